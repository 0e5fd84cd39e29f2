"""A campaign's plan, readings and statistics as tables and plots."""

import math
from typing import Any

import pandas as pd

from engines.campaigns.models import UNITS, Campaign
from engines.campaigns.readings import Evaluation, records
from engines.measurement import checks, ground_test
from engines.measurement.exhaust import INDICES
from engines.measurement.ground_test import LEAN, LEAN_LAMBDA, SETTINGS, spread_column
from engines.sheets import MODES
from web import plots
from web.figures import exact
from web.parts import Cell, Table
from web.plots import Plot, Series

NAMES = {code: MODES[setting.sheet_mode] for code, setting in SETTINGS.items()}
HOW_TO_SET = {
    "TO": "Full throttle",
    LEAN: f"From rich cruise, lean to lambda {LEAN_LAMBDA} at the same RPM",
    "TA": "The flight manual's warm-up RPM",
}


def _fixed(value: float | None, decimals: int) -> str:
    return "" if value is None else f"{value:,.{decimals}f}"


def plan(campaign: Campaign, evaluated: pd.DataFrame) -> Table:
    maximum = ground_test.maximum_l_h(evaluated, campaign.setup) / campaign.unit_l_h
    counts, unit = ground_test.counted(evaluated)["mode"].value_counts(), UNITS[campaign.fuel_flow_unit]

    def flow(percent: float | None, l_h: float | None) -> Cell:
        share = f"{percent:g}%" if percent else ""
        return Cell(f"{l_h / campaign.unit_l_h:.1f} {unit}", note=share) if l_h else Cell(share)

    rows = [
        [
            Cell(NAMES[row["mode"]], note=row["mode"]),
            HOW_TO_SET.get(row["mode"], "Throttle to the target" + ", full rich" * campaign.setup.is_leaned),
            flow(row["target_pct"], row["target_l_h"]),
            flow(row["least_pct"], row["least_l_h"]),
            counts.get(row["mode"], 0),
        ]
        for row in records(ground_test.plan(evaluated, campaign.setup))
    ]
    notes = [f"Each mode needs {ground_test.LEAST_READINGS} valid readings."]
    if math.isnan(maximum):
        notes.append(f"Enter the maximum fuel flow to see the targets in {unit}.")
    else:
        assumed = " (assumed: the highest take-off reading)" * (not campaign.max_fuel_flow)
        notes.append(
            f"The percentages refer to a maximum fuel flow of {maximum:.4g} {unit}{assumed}. They are "
            "rounded to whole per cent before they are checked."
        )
    return Table(
        "Plan", ["Mode", "Setting", "Target", "At least", "Valid readings"], rows, labels=2, notes=notes
    )


def statistics(table: pd.DataFrame) -> Table:
    def index(row: dict[str, Any], name: str) -> Cell:
        sd, se, ci90 = (_fixed(row[spread_column(name, each)], 2) for each in ("sd", "se", "ci90"))
        mean = _fixed(row[name], 2)
        return Cell(f"{mean} ± {ci90}", note=f"SD {sd}, SE {se}") if sd else Cell(mean)

    rows = [
        [
            NAMES[row["mode"]],
            row["readings"],
            _fixed(row["fuel_flow_kg_s"], 5),
            *(index(row, name) for name in INDICES),
            _fixed(row["nox_as_no2_g_kg"], 2),
            _fixed(row["lambda"], 3),
        ]
        for row in records(table)
    ]
    indices = [Cell(label, note="g/kg") for label in (*INDICES.values(), "NOx as NO₂")]
    notes = [
        "The table gives means with their 90% confidence intervals, standard deviation (SD) and standard "
        "error (SE). These do not include the measuring system's own error of about 15%.",
        "A data sheet takes NOx as FOCA does: the mass of 85% NO and 15% NO₂.",
    ]
    header = ["Mode", "Readings", Cell("Fuel flow", note="kg/s"), *indices, "Lambda"]
    return Table("Statistics", header, rows, notes=notes, empty="Every reading is excluded.")


def readings(campaign: Campaign, evaluation: Evaluation) -> Table:
    failed = {finding.reading for finding in evaluation.findings if finding.fails}
    gases = ("co_pct", "co2_pct", "hc_ndir_ppm", "hc_fid_ppmc", "o2_pct", "no_ppm")
    rows, notes = [], []
    for row in records(evaluation.readings):
        number, share = row["number"], row["share_of_max_pct"]
        mark = "excluded" if row["excluded_because"] else "fails" * (number in failed)
        notes += [f"Reading {number} is excluded: {row['excluded_because']}"] * (mark == "excluded")
        rows.append(
            [
                Cell(number, note=mark, style={"excluded": "thin", "fails": "missing"}.get(mark, "")),
                row["mode"].replace(" ", "\u00a0"),
                exact(row["fuel_flow_l_h"] / campaign.unit_l_h),
                "" if share is None else checks.whole_pct(share),
                *("" if row[name] is None else exact(row[name]) for name in gases),
                Cell(
                    _fixed(row["lambda"], 3),
                    note="from O₂" * bool(row["lambda"] and row["lambda_is_computed"]),
                ),
                Cell(_fixed(row["hc_g_kg"], 2), note="by NDIR" * (row["hc_fid_ppmc"] is None)),
                _fixed(row["co_g_kg"], 1),
                _fixed(row["nox_g_kg"], 2),
            ]
        )
    units = [
        *(("Fuel", UNITS[campaign.fuel_flow_unit]), ("Share", "% of max."), ("CO", "%"), ("CO₂", "%")),
        *(("NDIR", "HC, ppm"), ("FID", "HC, ppmC"), ("O₂", "%"), ("NO", "ppm"), ("Lambda", "")),
        *((f"EI {label}", "g/kg") for label in INDICES.values()),
    ]
    notes += ["The indices of CO and HC are corrected to 15 °C."] * campaign.correct_to_15_c
    header = ["No.", "Mode", *(Cell(label, note=unit) for label, unit in units)]
    return Table("Readings", header, rows, labels=2, notes=notes)


def plots_of(campaign: Campaign, evaluated: pd.DataFrame, table: pd.DataFrame) -> list[Plot]:
    """A mode's readings stand side by side, with the mean and its interval to their right."""
    places = {mode: place for place, mode in enumerate(SETTINGS)}
    in_mode = evaluated.groupby("mode")["number"]
    shown = evaluated.assign(
        x=evaluated["mode"].map(places) - 0.3 + 0.4 * in_mode.cumcount() / in_mode.transform("size"),
        fuel_flow=evaluated["fuel_flow_l_h"] / campaign.unit_l_h,
    )
    valid = ground_test.counted(shown)
    means = table.assign(x=table["mode"].map(places) + 0.22)

    def points(rows: pd.DataFrame, name: str) -> list[tuple[float, float]]:
        return [(x, y) for x, y in rows[["x", name]].dropna().to_numpy().tolist()]

    def plot(title: str, unit: str, name: str) -> Plot:
        series = [
            Series("Reading", plots.DOTS, points(valid, name)),
            Series("Excluded", plots.CROSSES, points(shown.drop(valid.index), name), 3),
        ]
        if name in INDICES:
            spread = means[["x", name, spread_column(name, "ci90")]].dropna().to_numpy().tolist()
            ends = [(x, mean + side * half) for x, mean, half in spread for side in (-1, 1)]
            series += [
                Series("Mean", plots.RINGS, points(means, name), 1),
                Series("90% interval", plots.INTERVALS, ends, 1),
            ]
        return Plot(title, unit, series, labels=list(SETTINGS))

    found = [plot(f"Emission index of {label}", "g/kg", name) for name, label in INDICES.items()]
    found.append(plot("Fuel flow", UNITS[campaign.fuel_flow_unit], "fuel_flow"))
    return found + [plot("Lambda", "", "lambda")] * bool(evaluated["lambda"].notna().any())
