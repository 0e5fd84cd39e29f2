"""Reads a ground test's readings, and a flight's recording."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from engines.measurement import exhaust
from engines.measurement.ground_test import RICH, SETTINGS
from engines.sheets import MODES
from tabular import moments, numbers
from tabular.errors import Refusal
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table

GASES = tuple(exhaust.RANGES)
NEEDED_GASES = ("co_pct", "co2_pct", "no_ppm")
HYDROCARBONS = ("hc_fid_ppmc", "hc_ndir_ppm")
# The columns that may give a quantity, each with its size in the unit of the first.
FLOWS = {"fuel_flow_l_h": 1, "fuel_flow_gal_h": exhaust.LITRES_PER_US_GALLON}
ALTITUDES = {"altitude_ft": 1, "altitude_m": 1 / 0.3048}
RANGES = {"fuel_flow_l_h": (0.1, 2000), "lambda": (0.4, 30), "air_temp_c": (-50, 55)}

READING_NUMBERS = ("fuel_flow_l_h", *GASES, "lambda", "air_temp_c")
READING_COLUMNS = ("mode", *READING_NUMBERS, "fuel_flow_gal_h", "excluded_because")
MODE_WORDS = {
    word: code for code, each in SETTINGS.items() for word in (code, each.sheet_mode, MODES[each.sheet_mode])
} | {"CR": RICH, "climb": "CL", "idle": "TA"}

SAMPLE_COLUMNS = ("time_s", "time", *ALTITUDES, *FLOWS, *GASES)
MOST_SAMPLES, DAY_S = 100_000, 86_400
NOTED_GAP_S = 60
ANY_NUMBER = (-(10**10), 10**10)


def reading_faults(readings: pd.DataFrame) -> Iterator[tuple[int, str, str]]:
    """Why a reading cannot be taken, typed or read: its place, a column and the reason."""
    for row in np.flatnonzero(readings[list(HYDROCARBONS)].isna().all(axis=1)).tolist():
        yield row, "hc_fid_ppmc", "HC is needed, from the FID or from the NDIR analyser"
    for column, (lowest, highest) in RANGES.items():
        outside = (readings[column] < lowest) | (readings[column] > highest)
        reason = f"must be between {lowest} and {highest:,}{' l/h' * (column in FLOWS)}"
        yield from ((row, column, reason) for row in np.flatnonzero(outside).tolist())
    yield from exhaust.impossible(readings)


def read_readings(file: File, conventions: Conventions | None = None) -> tuple[pd.DataFrame, list[str]]:
    """The readings, numbered from 1, and warnings."""
    table = _open(file, READING_COLUMNS, conventions)
    table.require("mode")
    flow = _one_of(table, FLOWS)
    readings = pd.DataFrame(
        {
            "number": range(1, len(table) + 1),
            "line_name": list(map(table.line_name, table.lines)),
            "mode": list(table.choice("mode", MODE_WORDS, required=True)),
            "fuel_flow_l_h": FLOWS[flow] * table.number(flow, *ANY_NUMBER, required=True),
            **{n: table.number(n, *ANY_NUMBER, required=n in NEEDED_GASES) for n in READING_NUMBERS[1:]},
            "excluded_because": list(table.text("excluded_because")),
        }
    )
    unreadable = {problem.line for problem in table.problems}
    hydrocarbons = next(name for name in HYDROCARBONS if name in table)
    in_file = {"fuel_flow_l_h": flow, "hc_fid_ppmc": hydrocarbons}
    for row, column, reason in reading_faults(readings):
        if table.lines[row] not in unreadable:
            name = f"reading {row + 1} ({readings['mode'][row]})"
            table.reject_row(row, in_file.get(column, column), f"{name}: {reason}")
    table.check()
    return readings, table.unread_warning(READING_COLUMNS)


def read_recording(file: File, conventions: Conventions | None = None) -> tuple[pd.DataFrame, list[str]]:
    """The samples, and remarks. A sample may lack its analysis, as while the analyser is purged."""
    table = _open(file, SAMPLE_COLUMNS, conventions)
    if not 2 <= len(table) <= MOST_SAMPLES:
        raise Refusal(f"A recording needs 2 to {MOST_SAMPLES:,} samples, and {file.name} has {len(table):,}.")
    flow, altitude = _one_of(table, FLOWS), _one_of(table, ALTITUDES)
    samples = pd.DataFrame(
        {
            "time_s": _seconds(table),
            "altitude_ft": ALTITUDES[altitude] * table.number(altitude, -2000, 50_000, required=True),
            "fuel_flow_l_h": FLOWS[flow] * table.number(flow, 0, RANGES["fuel_flow_l_h"][1], required=True),
            **{name: table.number(name, *ANY_NUMBER) for name in GASES},
        }
    )
    running = samples["fuel_flow_l_h"] > 0
    has_gases = samples[list(NEEDED_GASES)].notna().all(axis=1)
    analysed = running & has_gases & samples[list(HYDROCARBONS)].notna().any(axis=1)
    samples.loc[~analysed, list(GASES)] = np.nan
    for row, column, reason in exhaust.impossible(samples):
        table.reject_row(
            row, column, f"{reason}; empty the cell to interpolate this sample from its neighbours"
        )
    table.check()
    if not analysed.any():
        raise Refusal(f"{file.name} has no sample with a fuel flow and all of CO, CO2, HC and NO.")

    remarks = table.unread_warning(SAMPLE_COLUMNS)
    if bridged := int((running & ~analysed).sum()):
        remarks.append(
            f"The analysis is missing in {bridged:,} of {len(table):,} samples. Their emission indices are "
            "assumed to lie between those of the neighbouring samples."
        )
    if (gaps_s := np.diff(samples["time_s"])).max() > NOTED_GAP_S:
        remarks.append(
            f"The longest gap between samples is {gaps_s.max():,.0f} s, before "
            f"{table.line_name(table.lines[gaps_s.argmax() + 1])}. Values are assumed to change evenly "
            "across gaps."
        )
    return samples, remarks


def _open(file: File, columns: tuple[str, ...], conventions: Conventions | None) -> Table:
    table = read_table(file, columns, conventions)
    table.require(*NEEDED_GASES)
    if not any(name in table for name in HYDROCARBONS):
        raise Refusal(f"{table.name} needs a column {' or '.join(HYDROCARBONS)}.")
    # Analysers print CO as 9.027, which alone could be thousands. The other gases show the mark.
    shown = numbers.decimal_mark_shown(text for name in GASES for text in table.distinct(name))
    table.conventions = replace(table.conventions, decimal_mark=table.conventions.decimal_mark or shown)
    return table


def _one_of(table: Table, columns: Mapping[str, float]) -> str:
    """The first that holds something."""
    if not (present := [name for name in columns if name in table]):
        raise Refusal(f"{table.name} needs a column {' or '.join(columns)}.")
    return next((name for name in present if table.distinct(name)), present[0])


def _clock_s(text: str) -> float:
    date, time = moments.split_date_time(text)
    if ":" not in (time or date):
        raise ValueError("not a time of day; write it as 15:54:15, or name a column of seconds time_s")
    return round(60 * moments.parse_time(time or date)[0])


def _seconds(table: Table) -> np.ndarray:
    """A clock may pass midnight."""
    if (column := _one_of(table, {"time_s": 1, "time": 1})) == "time":
        time_s = table.number(column, 0, DAY_S, required=True, also=_clock_s)
        time_s = time_s + DAY_S * np.cumsum(np.diff(time_s, prepend=time_s[0]) < -DAY_S / 2)
    else:
        time_s = table.number(column, *ANY_NUMBER, required=True)
    table.reject(np.diff(time_s, prepend=-np.inf) <= 0, column, "must be later than the sample before")
    if (late := np.flatnonzero(time_s - time_s[0] > DAY_S)).size:
        table.reject_row(late[0], column, "is more than 24 hours after the first sample")
    return time_s
