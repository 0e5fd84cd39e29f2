"""A recorded flight's inventory, beside what its engine's data sheet predicts."""

from typing import Any

import numpy as np
import pandas as pd
from django.urls import reverse

from engines.campaigns.models import RecordedFlight
from engines.measurement import flight
from engines.measurement.flight import CRUISE, LTO_CEILING_FT, MASSES
from engines.models import load_catalogue
from engines.sheets import MODES
from web import plots
from web.figures import figure
from web.layout import Buttons, InPairs, Notice
from web.parts import Cell, Facts, Table
from web.plots import Plot, Series

PHASES = {"lto": "LTO", "cruise": "Cruise", "flight": "Whole flight"}
HEADER = [Cell(label, note=name.partition("_")[2]) for name, label in MASSES.items()]
PLOTTED_POINTS = 600


def parts_of(recorded: RecordedFlight) -> list[Any]:
    samples, fuel = recorded.frame(), recorded.fuel_kind
    notes, elevations = [], []
    for end, sample, row in (("departure", "first", 0), ("arrival", "last", -1)):
        given = getattr(recorded, f"{end}_elevation_ft")
        elevations.append(samples["altitude_ft"].iloc[row] if given is None else given)
        assumed = f" (assumed: the {sample} sample's altitude)" * (given is None)
        notes.append(f"{elevations[-1]:,.0f} ft at {end}{assumed}")
    density = recorded.density_kg_l or fuel.density_kg_l
    flown = flight.steps(samples, fuel, density, *elevations)

    catalogue = load_catalogue()
    sheet = catalogue.sheets[recorded.sheet.uid]
    used, modes = catalogue.on_aeroplane(sheet)
    predicted = flight.predicted(flown, modes)
    notes = [
        f"The figures come from {len(samples):,} samples of {recorded.file_name}, with a fuel density of "
        f"{density:g} kg/l{' (assumed)' * (not recorded.density_kg_l)}. Cruise is the part of the flight "
        f"that is more than {LTO_CEILING_FT:,} ft above the aerodrome, which is at {' and '.join(notes)}.",
        f"The prediction uses the recorded time in each mode, and version {used.version} of {used.uid}"
        + f", which is the stand-in for the {sheet.name}, scaled by rating" * (used.uid != sheet.uid)
        + ". The sheet's cruise figures are estimated" * modes[CRUISE].estimated
        + ".",
    ]
    if (samples["hc_fid_ppmc"].isna() & samples["hc_ndir_ppm"].notna()).any():
        notes.append(
            f"HC is estimated from the NDIR analyser, and is accurate to about {fuel.ndir_hc_error_pct}%."
        )
    facts = {"Engine": recorded.sheet, "Aircraft": recorded.aircraft, "Fuel": recorded.fuel}
    return [
        Buttons({"Data sheet": reverse("staff:sheet", args=[recorded.sheet_id])}, can_print=True),
        Facts("The flight", {name: value for name, value in facts.items() if value}),
        *(Notice(remark, "warning") for remark in recorded.file_remarks),
        _phases(flown, predicted, notes),
        InPairs(_plots(flown, predicted)),
        _modes(flown, predicted),
    ]


def _phases(flown: pd.DataFrame, predicted: pd.DataFrame, notes: list[str]) -> Table:
    measured, expected = flight.by_phase(flown), flight.by_phase(predicted)
    rows: list[list[object]] = []
    for phase, label in PHASES.items():
        own, sheets = measured.loc[phase, list(MASSES)], expected.loc[phase, list(MASSES)]
        differences = [f"{b / a - 1:+z.0%}" if a else "" for a, b in zip(own, sheets, strict=True)]
        rows += [
            [label, "Measured", f"{measured.loc[phase, 'minutes']:.1f}", *map(figure, own)],
            [
                "",
                "Data sheet",
                "",
                *(Cell(figure(b), note=d) for b, d in zip(sheets, differences, strict=True)),
            ],
        ]
    header = ["Phase", "Source", Cell("Time", note="min"), *HEADER]
    return Table("The flight's inventory, for one engine", header, rows, labels=2, notes=notes)


def _modes(flown: pd.DataFrame, predicted: pd.DataFrame) -> Table:
    measured, expected = flight.by_mode(flown), flight.by_mode(predicted)
    rows = [
        [
            "Cruise" if mode == CRUISE else MODES[mode],
            f"{row['minutes']:.1f}",
            *(Cell(figure(row[name]), note=f"sheet {figure(expected.loc[mode, name])}") for name in MASSES),
        ]
        for mode, row in measured.iterrows()
    ]
    rule = (
        f"Assumed: up to {flight.GROUND_FT} ft, a sample is take-off if its fuel flow reaches "
        f"{flight.TAKEOFF_SHARE_OF_HIGHEST_FLOW:.0%} of the flight's highest, and otherwise taxi. Above "
        f"that height, a climb of over {flight.CLIMB_FT_MIN} ft/min is climb-out, and the rest of the LTO "
        "is approach."
    )
    return Table("By mode", ["Mode", Cell("Time", note="min"), *HEADER], rows, notes=[rule])


def _plots(flown: pd.DataFrame, predicted: pd.DataFrame) -> list[Plot]:
    rows = np.unique(np.linspace(0, len(flown) - 1, PLOTTED_POINTS).astype(int))

    def points(values: pd.Series) -> list[Any]:
        shown = zip(flown["end_min"].iloc[rows].round(3), values.iloc[rows].round(3), strict=True)
        return [(minute, None if np.isnan(value) else value) for minute, value in shown]

    def both(title: str, unit: str, own: pd.Series, sheets: pd.Series) -> Plot:
        series = [
            Series("Measured", plots.LINE, points(own)),
            Series("Data sheet", plots.DASHES, points(sheets), 1),
        ]
        return Plot(title, unit, series, "minutes")

    def kg_h(steps: pd.DataFrame) -> pd.Series:
        return (60 * steps["fuel_kg"] / steps["minutes"]).fillna(0)

    altitude_ft, cruising = flown["altitude_ft"], flown["mode"] == CRUISE
    profile = [
        Series("LTO", plots.LINE, points(altitude_ft.mask(cruising)), 4),
        Series("Cruise", plots.LINE, points(altitude_ft.where(cruising)), 2),
    ]
    return [
        Plot("Altitude", "ft", profile, "minutes"),
        both("Fuel flow", "kg/h", kg_h(flown), kg_h(predicted)),
        *(
            both(
                f"{label} since the start",
                name.partition("_")[2],
                flown[name].cumsum(),
                predicted[name].cumsum(),
            )
            for name, label in MASSES.items()
        ),
    ]
