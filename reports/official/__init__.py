"""The tables that an authority hands over."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from reports.official import carbonyls, crt, fuel_sold, intervals, nfr, places
from reports.sums import YearSums


@dataclass(frozen=True)
class Report:
    """A wide one is turned on its side to be read, with its first `headed_by` columns as the header."""

    title: str
    make: Callable[[YearSums], pd.DataFrame]
    note: str
    headed_by: int = 0


_FIGURES = "Figures are reconciled with the fuel sold wherever the run has sales, and else modelled."
REPORTS = {
    "reconciliation": Report(
        "Fuel modelled and fuel sold",
        fuel_sold.table,
        "Civil flights alone. A fuel without sales stays as modelled.",
    ),
    "nfr": Report("Air pollutants: the aviation rows of CLRTAP Annex I", nfr.table, _FIGURES, headed_by=1),
    "crt": Report(
        "Greenhouse gases: the aviation rows of the UNFCCC's common reporting tables",
        crt.table,
        f"{_FIGURES} Biogenic CO2 is a memo item. Military flights are 1.A.5.b.",
        headed_by=2,
    ),
    "uncertainty": Report(
        "95% intervals of the national totals",
        intervals.table,
        "The totals are those of the NFR and CRT tables. An interval is cut off at zero.",
    ),
    "state_pairs": Report(
        "International civil stages by State pair",
        places.state_pairs,
        "Modelled, for all operators' departures from home. This is a cross-check, not a CORSIA report.",
    ),
    "grid": Report(
        "LTO of main engines on the 0.1 degree grid",
        places.grid,
        "Modelled. An airport's whole LTO is in the cell of its reference point, named by its centre.",
    ),
    "carbonyls": Report(
        "Carbonyls and bromide of gasoline engines",
        carbonyls.table,
        "Modelled. Only some fuels and modes have a factor, so a mass covers only the fuel that has one.",
    ),
}
