"""Every report, from a run or from an estimate. Every format is written from these frames."""

import json
from collections.abc import Iterable

import numpy as np
import pandas as pd
from django.db.models import Q, Sum

from engines.sheets import FUELS, NO_FUEL
from flights import terms
from inventory.method import results
from inventory.method.assumptions import in_words
from inventory.method.calculation import Calculation
from inventory.method.counting import SCOPES
from inventory.method.record import BASES, CRUISE_BASES, NONE
from inventory.method.substances import CRUISE, QUANTITIES
from inventory.models import PublishedReport, Run
from inventory.runs import replay
from reports.official import REPORTS
from reports.sums import YearSums
from tabular.errors import Refusal
from tasks.bulk import read_frame
from tasks.progress import Progress, silent

SKIPPED = "skipped"
TITLES = {
    "national": "National inventory: every stage that departs from a home airport",
    "airports": "Airport inventories: LTO of main engines",
    "types": "Stages by aircraft type and engine",
    "flights": "Stages, one by one",
    "quality": "What the engines and the cruise rest on",
    **{name: report.title for name, report in REPORTS.items()},
}
FOR_READERS = tuple(name for name in TITLES if name != "flights")  # single flights name aircraft
# Of each summed report: the view of the results that it reads, and what it has a row for.
SUMMED = {
    "national": (results.STAGE, ["scope", "phase", "fuel"]),
    "airports": (results.PLACE, ["airport"]),
    "types": (results.STAGE, ["aircraft_type", "engine"]),
    "quality": (results.STAGE, ["basis", "cruise_basis"]),
}
FLIGHT_COLUMNS = [
    *("line", "date", "origin", "destination", "aircraft_type", "engine", "engine_count", "count", "basis"),
    *("cruise_basis", "lto_fuel_kg", "cruise_fuel_kg", "log", "movement", "registration", "scope", "fuel"),
    *("assumed", *QUANTITIES),
]
_ORDER = {
    "scope": SCOPES,
    "phase": (results.LTO, CRUISE),
    "fuel": (*FUELS, NO_FUEL),
    "basis": tuple(BASES),
    "cruise_basis": tuple(CRUISE_BASES),
}


def of_run(name: str, run: Run, progress: Progress = silent, airport: str = "") -> pd.DataFrame:
    """Summed here, in a fixed order: a database's sums may differ in the last digit from call to call."""
    if name == "flights":
        return _flights(replay(run, progress))
    if published := PublishedReport.objects.filter(publication__run=run, name=name).first():
        frozen = json.loads(published.content)
        table = pd.DataFrame(frozen["rows"], columns=frozen["columns"])
        return table[table["airport"] == airport] if airport else table
    if name in REPORTS:
        return REPORTS[name].make(YearSums.of_run(run))
    view, keys = SUMMED[name]
    rows = run.results.filter(view=view, **({"airport": airport} if airport else {})).order_by("month", "pk")
    dtypes = dict.fromkeys([*keys, "movement", "mode"], "str") | dict.fromkeys(["assumed", "count"], "int64")
    table = summed_report(name, read_frame(rows, dtypes | dict.fromkeys(QUANTITIES, "float64")))
    return _with_skipped(name, table, skipped_rows_of(run))


def skipped_rows_of(run: Run) -> int:
    return sum(run.logs.values_list("skipped_rows", flat=True))


def of_sums(name: str, sums: YearSums, skipped_rows: int) -> pd.DataFrame:
    if name in REPORTS:
        return REPORTS[name].make(sums)
    rows = sums.stages if SUMMED[name][0] == results.STAGE else sums.places
    return _with_skipped(name, summed_report(name, rows), skipped_rows)


def _with_skipped(name: str, table: pd.DataFrame, skipped_rows: int) -> pd.DataFrame:
    """Bad rows that were left out of a log are no flights, so they have a row and a column of their own."""
    if name != "quality":
        return table
    table.insert(table.columns.get_loc("assumed"), "skipped_rows", 0)
    skipped = dict.fromkeys(table, 0) | {
        "basis": SKIPPED,
        "cruise_basis": NONE,
        "assumed": "",
        "skipped_rows": skipped_rows,
    }
    return pd.concat([table, pd.DataFrame([skipped])], ignore_index=True) if skipped_rows else table


def sums_of(run: Run, keys: list[str], where: Q) -> pd.DataFrame:
    values = ["count", *QUANTITIES]
    rows = run.results.filter(where).values(*keys).annotate(*map(Sum, values))
    rows = rows.values_list(*keys, *(f"{name}__sum" for name in values))
    return pd.DataFrame(rows, columns=[*keys, *values]).astype(
        {"count": int} | dict.fromkeys(QUANTITIES, float)
    )


def of_calculations(name: str, calculations: list[Calculation], skipped_rows: int = 0) -> pd.DataFrame:
    if name == "flights":
        return _flights(calculations)
    tables = [results.summed(calculation) for calculation in calculations]
    if name in REPORTS:
        if len(calculations) != 1:
            raise Refusal(
                f"The report {name} is of one year, but the file's flights count in {len(calculations)}."
            )
        return REPORTS[name].make(YearSums.of_rows(calculations[0].year, calculations[0].record, tables[0]))
    rows = pd.concat(tables) if tables else pd.DataFrame(columns=results.COLUMNS)
    return _with_skipped(name, summed_report(name, rows[rows["view"] == SUMMED[name][0]]), skipped_rows)


def counted_rows(rows: pd.DataFrame, view: str, of_each_phase: bool = False) -> dict[str, pd.Series]:
    """A flight passes through several modes, so its count is taken from one of them."""
    takeoff, movement = rows["mode"] == "takeoff", rows["movement"]
    if view == results.PLACE:
        counted = {
            "departures": takeoff & (movement == terms.DEPARTURE),
            "arrivals": (rows["mode"] == "approach") & (movement == terms.ARRIVAL),
            "circuits": takeoff & (movement == terms.CIRCUIT),
        }
    else:
        counted = {"flights": takeoff | (rows["mode"] == CRUISE) if of_each_phase else takeoff}
    return {column: rows["count"] * where for column, where in counted.items()}


def summed_report(name: str, rows: pd.DataFrame) -> pd.DataFrame:
    view, keys = SUMMED[name]
    counted = counted_rows(rows, view, of_each_phase="phase" in keys)
    groups = rows.astype(dict.fromkeys(keys, str)).assign(**counted).groupby(keys)
    table = groups[[*counted, *QUANTITIES]].sum()
    assumed = [in_words(int(np.bitwise_or.reduce(bits.to_numpy()))) for _, bits in groups["assumed"]]
    table.insert(len(counted), "assumed", assumed)
    return table.reset_index().sort_values(keys, key=_in_order, ignore_index=True)


def _in_order(column: pd.Series) -> pd.Series:
    return column.map(_ORDER[column.name].index) if column.name in _ORDER else column


def _flights(calculations: Iterable[Calculation]) -> pd.DataFrame:
    tables = [results.stages(calculation) for calculation in calculations]
    if not tables:
        return pd.DataFrame(columns=FLIGHT_COLUMNS)
    table = pd.concat(tables).sort_values(["log_id", "line"], kind="stable", ignore_index=True)
    return table.assign(
        log=table["log_id"].astype("Int64").replace(0, pd.NA),
        date=table["date"].astype("category").cat.rename_categories(lambda day: day.date().isoformat()),
        assumed=table["assumed"].astype("category").cat.rename_categories(in_words),
    )[FLIGHT_COLUMNS]
