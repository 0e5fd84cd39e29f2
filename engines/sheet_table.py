"""Reads data sheets from Skyledger's own table: one row for each mode of each engine."""

import math
import re
from dataclasses import replace
from typing import Any

import pandas as pd

from engines import sheets
from engines.models import FIGURES, LIMITS, UID_PATTERN
from engines.plausibility import implausible_figures, implausible_in_words
from engines.sheets import Figures, Sheet
from tabular.table import Table

TEXTS = ("name", "other_names", "manufacturer", "source")
RATINGS = ("rated_thrust_kn", "rated_power_hp", "design_year")
CHOICES = {
    "kind": sheets.KINDS,
    "fuel": sheets.FUELS,
    "combustion": sheets.COMBUSTIONS,
    "cooling": sheets.COOLINGS,
}
NOX_AS = {"no2": "no2", "mixture": "mixture"}
COLUMNS = ("uid", "mode", *FIGURES, *TEXTS, *CHOICES, *RATINGS, "nox_as")
MODE_WORDS = {mode: mode for mode in sheets.MODES} | {"idle": "taxi", "climb": "climbout"}


def _uid(text: str) -> str:
    if not re.fullmatch(UID_PATTERN, text):
        raise ValueError("a UID starts with a letter or a digit, and has no other signs than - . _ and /")
    return text


def read_sheets(table: Table) -> tuple[list[Sheet], list[str]]:
    """The sheets, and warnings. An engine's facts may stand on any one of its rows, or on all."""
    table.require("uid", "name", "kind")
    facts: dict[str, list[Any]] = {name: list(table.text(name)) for name in TEXTS}
    facts |= {name: list(table.choice(name, {w: w for w in words})) for name, words in CHOICES.items()}
    facts |= {name: _numbers(table, name) for name in RATINGS}
    facts["nox_as"] = list(table.choice("nox_as", NOX_AS))
    figures: dict[str, list[Any]] = {name: _numbers(table, name) for name in FIGURES}
    modes, uids = table.choice("mode", MODE_WORDS), table.text("uid", _uid, required=True, longest=40)
    for name in FIGURES:
        table.reject(
            table.filled(name) & ~table.filled("mode"), name, "this figure needs a mode, and the row has none"
        )
        if name not in sheets.OF_PARTICLES:
            table.reject(table.filled("mode") & ~table.filled(name), name, "must not be empty")
    table.check()

    rows_of: dict[str, list[int]] = {}
    for row, uid in enumerate(uids):
        rows_of.setdefault(uid.upper(), []).append(row)
    found, warnings = [], []
    for rows in rows_of.values():
        uid, by_mode = uids[rows[0]], {}
        for row in rows:
            if modes[row] in by_mode:
                table.reject_row(row, "mode", f"{uid} has this mode on an earlier row")
            elif modes[row]:
                by_mode[modes[row]] = Figures(**{name: figures[name][row] for name in FIGURES})
        if sheet := _sheet(table, uid, rows, facts):
            lines = {modes[row]: table.line_name(table.lines[row]) for row in rows}
            doubted = [
                implausible_in_words(uid, lines[mode], name, getattr(by_mode[mode], name), reason)
                for mode, name, reason in implausible_figures(by_mode)
            ]
            if fault := sheets.mode_fault(sheet.kind, by_mode):
                table.reject_row(rows[0], "uid", ". ".join([fault, *doubted]))
            warnings += doubted
            found.append(replace(sheet, modes=by_mode))
    table.check()
    return found, warnings


def silent_on_nox(table: Table) -> set[str]:
    """The UIDs, in capitals, of which no row says how their NOx is given."""
    uids = pd.Series(table.text("uid", str.upper))
    return set(uids) - set(uids[table.filled("nox_as")])


def _numbers(table: Table, name: str) -> list[float | None]:
    whole = name == "design_year"
    values = table.number(name, *LIMITS[name], whole=whole).tolist()
    return [None if math.isnan(value) else int(value) if whole else value for value in values]


def _sheet(table: Table, uid: str, rows: list[int], facts: dict[str, list[Any]]) -> Sheet | None:
    given: dict[str, Any] = {}
    for name, values in facts.items():
        for row in rows:
            if values[row] and given.setdefault(name, values[row]) != values[row]:
                table.reject_row(row, name, f"an earlier row of {uid} says {given[name]}")
    needed = ["name", "kind"] + ["fuel"] * (given.get("kind") in sheets.PISTON_KINDS)
    faults = {name: "must not be empty" for name in needed if name not in given}
    given.setdefault("source", table.name[:200])
    given["nox_as_no2"] = given.pop("nox_as", "") != "mixture"
    sheet = None if faults else Sheet(uid=uid, **given)
    for name, fault in (sheets.fact_faults(sheet) if sheet else faults).items():
        table.reject_row(rows[0], name, fault)
    return sheet
