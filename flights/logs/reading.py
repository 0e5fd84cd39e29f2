"""Reads a movement log into a checked frame. Nothing is stored here."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from flights import terms
from flights.columns import DTYPES
from flights.coverage import CoveragePeriod
from flights.logs import implied_movements, layouts, mappings, rules, suggestions
from flights.logs.layout_detection import UnknownLayout, detect_layout
from flights.logs.layouts import DetectedLayout, Mapping
from flights.logs.parsing import read_columns
from flights.logs.times import Times
from flights.names.places import Places
from flights.names.unknown import unknown_names
from tabular.errors import BadRows, Problem, Refusal, plural, some_of
from tabular.files import File
from tabular.frames import compacted
from tabular.reading import read_table
from tabular.table import Conventions, Table
from tabular.writing import to_csv

_WHERE_NOT_GIVEN = {"log_id": 0, "count": 1}
_DEPARTING = [terms.DEPARTURE, terms.LTO, terms.FLIGHT]
_ARRIVING = [terms.ARRIVAL, terms.LTO]
_NAMES_AN_OPTION = re.compile(r" --\w")


class Period(NamedTuple):
    first_day: dt.date
    last_day: dt.date


@dataclass(frozen=True)
class LogOptions:
    airport: str = ""
    period: Period | None = None
    conventions: Conventions = field(default_factory=Conventions)
    mapping: Mapping = field(default_factory=Mapping)
    skip_bad_rows: bool = False


@dataclass(frozen=True)
class ReadLog:
    file: File
    options: LogOptions
    table: Table
    detected: DetectedLayout
    movements: pd.DataFrame
    period: Period
    cancelled: int
    bad_cells: list[Problem]
    places: Places

    @property
    def whole_flights(self) -> bool:
        return self.detected.whole_flights and not self.options.airport

    @property
    def skipped_rows(self) -> int:
        return len({problem.line for problem in self.bad_cells})

    def coverage(self) -> list[CoveragePeriod]:
        """The log's coverage period at each of its airports."""
        distinct = self.movements[["airport", "movement"]].drop_duplicates()
        return [
            CoveragePeriod(
                log_id=0,
                airport=str(airport),
                first_day=self.period.first_day,
                last_day=self.period.last_day,
                whole_flights=self.whole_flights,
                has_departures=bool(kinds.isin(_DEPARTING).any()),
                has_arrivals=bool(kinds.isin(_ARRIVING).any()),
            )
            for airport, kinds in distinct.groupby("airport")["movement"]
        ]

    @cached_property
    def file_to_store(self) -> File:
        """A column, title or sheet that was not read may hold people's names, so it is not stored either."""
        table = self.table
        columns = [*self.detected.headers.values(), *self.detected.layout.also_stored]
        if table.is_whole_file and not (table.other_columns(columns) or table.notes or self.bad_cells):
            return self.file
        cells = table.only(columns)
        lines_would_shift = table.lines[-1] != len(table) + 1
        if lines_would_shift:  # reports name a row by its line in the original
            cells = cells.assign(line_in_original=table.lines)
        return File(f"{self.file.name[:240]}.kept.csv", to_csv(cells))

    @property
    def notes(self) -> list[str]:
        """How the file was read, where that is not plain."""
        if self.detected.layout.has_own_columns:
            notes = list(self.table.notes)
        else:
            notes = self.table.unread_warning(self.detected.headers.values())
        if self.bad_cells:
            notes.append(
                f"Left out: {plural(self.skipped_rows, 'bad row')}. The first is {self.bad_cells[0]}."
            )
        if names := [f"{name} as {code}" for name, code in self.places.taken_by_name.items()]:
            notes.append(f"These places were found by their names: {some_of(names, 100)}.")
        return notes

    @cached_property
    def warnings(self) -> list[str]:
        def names_in(column: str) -> set[str]:
            return set(self.movements[column].cat.categories)

        airports = names_in("airport") | names_in("other_airport")
        unknown_airports = airports - self.places.codes.keys()
        return self.notes + unknown_names(unknown_airports, names_in("aircraft_type"), names_in("engine"))

    @property
    def fingerprint(self) -> str:
        """The same for every export of the same data."""
        file = self.file_to_store if self.detected.layout.is_exported_anew else self.file
        return file.sha256


def parse_period(text: str) -> Period:
    """`2024-01-01..2024-03-31`, `2024-01..2024-03`, `2024-06` or `2024`."""
    first, last = text.split("..", 1) if ".." in text else (text, text)
    try:
        if not all(re.fullmatch(r"[12]\d{3}(-\d\d){0,2}", end) for end in (first, last)):
            raise ValueError
        period = Period(pd.Period(first).start_time.date(), pd.Period(last).end_time.date())
    except ValueError:
        raise Refusal(f"{text!r} is not a period. Write it as 2024-01-01..2024-03-31.") from None
    if period.first_day > period.last_day:
        raise Refusal(f"The period {text} ends before it starts.")
    return period


def read_log(
    file: File,
    options: LogOptions,
    on_header: Callable[[Table, DetectedLayout, Places], None] = lambda *found: None,
) -> ReadLog:
    """`on_header` is called before anything can be refused for its columns or rows."""
    places = Places.for_log_of(options.airport)
    known_headers = [*layouts.known_headers(), *options.mapping.columns.values()]
    table = read_table(file, known_headers, options.conventions, any_header=True)
    mapping = mappings.completed(options.mapping, table, places.own_airport)
    detected = detect_layout(table, mapping)
    on_header(table, detected, places)
    _require_columns(table, detected, places)
    table.rename(detected.headers)

    times = Times(table, detected)
    rows = _parse_rows(table, detected, places, times)
    if options.period:
        _reject_other_days(rows, table, times, options.period)
    if detected.whole_flights and places.own_airport:
        _reject_other_airports(rows, table, places.own_airport)
    bad_cells = _bad_cells(rows, table, options.skip_bad_rows)
    good_rows = rows[~rows["line"].isin([problem.line for problem in bad_cells])]

    flown = good_rows[~good_rows["cancelled"] & (good_rows["count"] > 0)]
    if flown.empty:
        table.check()
        raise Refusal(f"Every flight in {file.name} was cancelled, so there is nothing to count.")
    return ReadLog(
        file=file,
        options=options,
        table=table,
        detected=detected,
        movements=_movements_of(flown, detected, places),
        period=options.period or _period_of(good_rows, times),
        cancelled=int(good_rows["cancelled"].sum()),
        bad_cells=bad_cells,
        places=places,
    )


def _require_columns(table: Table, detected: DetectedLayout, places: Places) -> None:
    if missing := detected.missing_columns():
        suggested = suggestions.sample_of(table, detected, places.codes).suggested
        guesses = dict(sorted(suggested.items() - detected.headers.items()))
        cause = f"{table.name} has no column {'; no column '.join(missing)}."
        raise UnknownLayout(cause, table.header, guesses)


def _parse_rows(table: Table, detected: DetectedLayout, places: Places, times: Times) -> pd.DataFrame:
    """One row for each row of the file, with the columns of a movement and those that the rules add."""
    parsed = read_columns(table, detected, places, times)
    parsed = rules.amended(parsed, table, detected, places)
    blank = pd.Categorical([""]).repeat(len(table))
    empty = {name: blank if dtype == "category" else np.nan for name, dtype in DTYPES.items()}
    return pd.DataFrame(empty | _WHERE_NOT_GIVEN | parsed | {"line": table.lines}, copy=False)


def _reject_other_days(rows: pd.DataFrame, table: Table, times: Times, period: Period) -> None:
    too_early = rows["date"] < pd.Timestamp(period.first_day)
    too_late = rows["date"] > pd.Timestamp(period.last_day)
    reason = f"outside the period {period.first_day}..{period.last_day}"
    table.reject((too_early | too_late).to_numpy(), times.date_field, reason)


def _reject_other_airports(flights: pd.DataFrame, table: Table, own_airport: str) -> None:
    elsewhere = (flights["airport"] != own_airport) & (flights["other_airport"] != own_airport)
    reason = f"this is the log of {own_airport}, where this flight neither starts nor ends"
    table.reject(elsewhere.to_numpy(), "origin", reason)


def _bad_cells(rows: pd.DataFrame, table: Table, skip: bool) -> list[Problem]:
    """The cells whose rows are skipped. Refuses the file if it has a bad row that may not be skipped."""
    cancelled_lines = set(rows["line"][rows["cancelled"]])  # a cancelled flight need not be complete
    table.problems = sorted({problem for problem in table.problems if problem.line not in cancelled_lines})
    if not skip:
        table.check()
    # Such a cell is not wrong but ambiguous, and the user can say what it means.
    ambiguous = [problem for problem in table.problems if _NAMES_AN_OPTION.search(problem.reason)]
    if ambiguous:
        raise BadRows(table.name, ambiguous)
    for problem in table.problems:
        if problem.value and problem.value in table.header:
            raise Refusal(
                f"{table.name} has another header on line {problem.line}. Put each table into a file of its "
                "own."
            )
    return table.problems


def _period_of(rows: pd.DataFrame, times: Times) -> Period:
    first = rows["date"].min()
    last = rows["date"].max()
    if times.is_monthly:
        last += pd.offsets.MonthEnd(0)
    return Period(first.date(), last.date())


def _movements_of(flown: pd.DataFrame, detected: DetectedLayout, places: Places) -> pd.DataFrame:
    """The flown rows and the movements that they imply, as a frame of `flights.columns.MOVEMENTS`."""
    rows = implied_movements.with_tugs(flown)
    if detected.whole_flights and places.own_airport:
        rows = implied_movements.as_own_log(rows, places.own_airport)
    rows = implied_movements.with_circuits(rows, from_list=detected.whole_flights)
    movements = rows[list(DTYPES)].astype(DTYPES)
    return compacted(movements.sort_values("line", kind="stable", ignore_index=True))
