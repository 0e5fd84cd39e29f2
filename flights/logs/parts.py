"""Reads each part of a log's shape, and joins their rows. One line of the file may give several rows."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights.columns import DTYPES
from flights.logs import rules
from flights.logs.claims import Clock
from flights.logs.layouts import DetectedLayout, Part
from flights.logs.parsing import read_columns
from flights.logs.times import FIELDS_THAT_SHOW_THE_ORDER, Times
from flights.names.places import Places
from tabular.errors import Refusal
from tabular.table import Table

_WHERE_NOT_GIVEN = {"log_id": 0, "count": 1}
_LABELS = ("registration", "aircraft_type", "airline", "origin", "destination", "other_airport", "engine")
# What pivot tables call their sums, besides the words that every table may have.
_SUBTOTAL = re.compile(
    r"(all|alle|tous|toutes|tutti)( .*)|.* (total|totale|ergebnis|summe)|(sub)?total|gesamt(ergebnis)?"
    r"|average|mean|durchschnitt|mittel(wert)?|moyenne|media|cumul\w*|kumul\w*"
    r"|(previous|last|prior) year|vorjahr|ann[eé]e pr[eé]c[eé]dente|anno precedente",
    re.I,
)


@dataclass(frozen=True)
class ReadPart:
    """`rows` have the columns of a movement, those that the rules add, `written_day` and `written_minute`."""

    table: Table
    times: Times
    rows: pd.DataFrame


def read_parts(table: Table, detected: DetectedLayout, places: Places) -> list[ReadPart]:
    """Each part notes its bad cells and its remarks in `table`."""
    dates = {part.headers.get(name, "") for part in detected.parts for name in FIELDS_THAT_SHOW_THE_ORDER}
    if len(detected.parts) > 1:
        order = table.date_order(dates - {""}, detected.mapping.date_order)
        detected = replace(detected, mapping=replace(detected.mapping, date_order=order))
    read = []
    for part, is_shown in zip(detected.parts, _rows_of_parts(table, detected.parts), strict=True):
        if is_shown.any():
            own_table, own_layout = _view_of(part, table, detected)
            own_table.keep(is_shown)
            read.append(_read(own_table, own_layout, places))
            _refuse_bad_values(own_table, detected.mapping.values)
    if detected.whole_flights and places.own_airport:
        for each in read:
            _reject_other_airports(each.rows, each.table, places.own_airport)
    return read


def _reject_other_airports(flights: pd.DataFrame, table: Table, own_airport: str) -> None:
    elsewhere = (flights["airport"] != own_airport) & (flights["other_airport"] != own_airport)
    reason = f"this is the log of {own_airport}, where this flight neither starts nor ends"
    table.reject(elsewhere.to_numpy(), "origin", reason)


def clock_of(parts: list[ReadPart], airports: pd.Index) -> Clock:
    first, *others = (part.times.clock_of(airports) for part in parts)
    return first if all(other == first for other in others) else Clock()


def _rows_of_parts(table: Table, parts: tuple[Part, ...]) -> NDArray[np.bool_]:
    is_shown = np.ones((len(parts), len(table)), dtype=bool)
    for number, part in enumerate(parts):
        if part.shown_by:
            is_shown[number] = np.any([table.filled(header) for header in part.shown_by], axis=0)
    is_empty = np.asarray(~is_shown.any(axis=0))
    table.reject(is_empty, "", "this row has neither an arrival nor a departure")
    is_shown[0] |= is_empty
    return is_shown


def _header_of_value(name: str) -> str:
    return f"{name} (the same in every row)"


def _view_of(part: Part, table: Table, detected: DetectedLayout) -> tuple[Table, DetectedLayout]:
    """A value that holds for every row becomes a column, and so is checked like any other cell."""
    cells = table.cells.copy(deep=False)
    for position, value in enumerate(part.values.values(), len(table.header)):
        cells[position] = pd.Categorical([value]).repeat(len(table))
    added = {name: _header_of_value(name) for name in part.values}
    view = replace(table, header=[*table.header, *added.values()], cells=cells)
    headers = part.headers | added
    view.rename(headers)
    return view, replace(detected, headers=headers, shape=None)


def _read(table: Table, detected: DetectedLayout, places: Places) -> ReadPart:
    times = Times(table, detected)
    parsed = read_columns(table, detected, places, times)
    parsed = rules.amended(parsed, table, detected, places)
    if times.is_monthly and not detected.layout.has_own_columns:
        _reject_subtotals(table)
    blank = pd.Categorical([""]).repeat(len(table))
    empty = {name: blank if dtype == "category" else np.nan for name, dtype in DTYPES.items()}
    written = {"written_day": times.days_as_written, "written_minute": times.minutes_as_written}
    rows = pd.DataFrame(empty | _WHERE_NOT_GIVEN | parsed | written | {"line": table.lines}, copy=False)
    return ReadPart(table, times, rows)


def _reject_subtotals(table: Table) -> None:
    for name in _LABELS:
        sums = {text: "sum" for text in table.distinct(name) if _SUBTOTAL.fullmatch(text)}
        if sums:
            is_sum = table.choice(name, sums, otherwise="") == "sum"
            table.reject(is_sum, name, "this row is a total, and not a flight")


def _refuse_bad_values(table: Table, values: dict[str, str]) -> None:
    """A value that is wrong in every row is a mistake of the option, and not of the file."""
    for name, value in values.items():
        problems = [problem for problem in table.problems if problem.column == _header_of_value(name)]
        if len({problem.line for problem in problems}) == len(table):
            raise Refusal(
                f"The value {value!r} for {name} cannot be used: {problems[0].reason}. Correct --set."
            )
