"""Reads a movement log into a checked frame. Nothing is stored here."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from flights import terms
from flights.columns import DTYPES
from flights.coverage import Span
from flights.logs import implied_movements, layout_detection, layouts, mappings, rules, suggestions
from flights.logs.layout_detection import UnknownLayout
from flights.logs.layouts import Fit, Mapping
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

Period = tuple[dt.date, dt.date]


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
    fit: Fit
    movements: pd.DataFrame
    period: Period
    cancelled: int
    bad_cells: list[Problem]
    places: Places

    @property
    def whole_flights(self) -> bool:
        return self.fit.whole_flights and not self.options.airport

    @property
    def skipped_rows(self) -> int:
        return len({problem.line for problem in self.bad_cells})

    def spans(self) -> list[Span]:
        kinds = self.movements[["airport", "movement"]].drop_duplicates().groupby("airport")["movement"]
        return [
            Span(
                0,
                str(airport),
                *self.period,
                whole_flights=self.whole_flights,
                has_departures=bool(kind.isin([terms.DEPARTURE, terms.LTO, terms.FLIGHT]).any()),
                has_arrivals=bool(kind.isin([terms.ARRIVAL, terms.LTO]).any()),
            )
            for airport, kind in kinds
        ]

    @cached_property
    def file_to_keep(self) -> File:
        """A column, title or sheet that was not read may hold people's names, so it is not kept either."""
        table, columns = self.table, [*self.fit.headers.values(), *self.fit.layout.also_kept]
        if table.is_whole_file and not (table.other_columns(columns) or table.notes or self.bad_cells):
            return self.file
        kept = table.only(columns)
        if table.lines[-1] != len(table) + 1:  # reports name a row by its line in the original
            kept = kept.assign(line_in_original=table.lines)
        return File(f"{self.file.name[:240]}.kept.csv", to_csv(kept))

    @property
    def notes(self) -> list[str]:
        """How the file was read, where that is not plain."""
        published, table = self.fit.layout.has_own_columns, self.table
        notes = list(table.notes) if published else table.unread_warning(self.fit.headers.values())
        if self.bad_cells:
            notes.append(
                f"Left out: {plural(self.skipped_rows, 'bad row')}. The first is {self.bad_cells[0]}."
            )
        if names := [f"{name} as {code}" for name, code in self.places.taken_by_name.items()]:
            notes.append(f"These places were found by their names: {some_of(names, 100)}.")
        return notes

    @cached_property
    def warnings(self) -> list[str]:
        names = {
            column: set(self.movements[column].cat.categories)
            for column in DTYPES
            if DTYPES[column] == "category"
        }
        airports = (names["airport"] | names["other_airport"]) - self.places.codes.keys()
        return self.notes + unknown_names(airports, names["aircraft_type"], names["engine"])

    @property
    def fingerprint(self) -> str:
        return (self.file_to_keep if self.fit.layout.is_exported_anew else self.file).sha256


def parse_period(text: str) -> Period:
    """`2024-01-01..2024-03-31`, `2024-01..2024-03`, `2024-06` or `2024`."""
    first, last = text.split("..", 1) if ".." in text else (text, text)
    try:
        if not all(re.fullmatch(r"[12]\d{3}(-\d\d){0,2}", end) for end in (first, last)):
            raise ValueError
        period = pd.Period(first).start_time.date(), pd.Period(last).end_time.date()
    except ValueError:
        raise Refusal(f"{text!r} is not a period. Write it as 2024-01-01..2024-03-31.") from None
    if period[0] > period[1]:
        raise Refusal(f"The period {text} ends before it starts.")
    return period


def read_log(
    file: File, options: LogOptions, on_header: Callable[[Table, Fit, Places], None] = lambda *found: None
) -> ReadLog:
    """`on_header` is called before anything can be refused for its columns or rows."""
    places = Places.for_log_of(options.airport)
    known = [*layouts.known_headers(), *options.mapping.columns.values()]
    table = read_table(file, known, options.conventions, any_header=True)
    saved, given = mappings.remembered(table, places.own_airport), options.mapping
    if not given.columns:
        given = replace(saved, words=saved.words | given.words, utc=saved.utc or given.utc)
    fit = layout_detection.fit(table, given)
    on_header(table, fit, places)
    if lacking := fit.lacks():
        guesses = suggestions.sample_of(table, fit, places.codes).suggested.items() - fit.headers.items()
        raise UnknownLayout(f"{table.name} has no column {lacking}.", table.header, dict(sorted(guesses)))
    table.rename(fit.headers)

    times = Times(table, fit)
    columns = rules.amended(read_columns(table, fit, places, times), table, fit, places)
    blank = pd.Categorical([""]).repeat(len(table))
    empty = {name: blank if dtype == "category" else np.nan for name, dtype in DTYPES.items()}
    rows = pd.DataFrame(empty | _WHERE_NOT_GIVEN | columns | {"line": table.lines}, copy=False)
    own = places.own_airport if fit.whole_flights else ""
    _check_fit(rows, table, times, options.period, own)
    bad_cells = _bad_cells(table, set(rows["line"][rows["cancelled"]]), options.skip_bad_rows)
    rows = rows[~rows["line"].isin([problem.line for problem in bad_cells])]
    flown = rows[~rows["cancelled"] & (rows["count"] > 0)]
    if flown.empty:
        table.check()
        raise Refusal(f"Every flight in {file.name} was cancelled, so there is nothing to count.")

    last = rows["date"].max() + pd.offsets.MonthEnd(0) if times.is_monthly else rows["date"].max()
    period = options.period or (rows["date"].min().date(), last.date())
    flown = implied_movements.with_tugs(flown)
    flown = implied_movements.with_circuits(
        implied_movements.as_own_log(flown, own) if own else flown, fit.whole_flights
    )
    frame = compacted(
        flown[list(DTYPES)].astype(DTYPES).sort_values("line", kind="stable", ignore_index=True)
    )
    return ReadLog(file, options, table, fit, frame, period, int(rows["cancelled"].sum()), bad_cells, places)


def _check_fit(
    rows: pd.DataFrame, table: Table, times: Times, period: Period | None, own_list_of: str
) -> None:
    if period:
        outside = (rows["date"] < pd.Timestamp(period[0])) | (rows["date"] > pd.Timestamp(period[1]))
        table.reject(outside.to_numpy(), times.date_field, f"outside the period {period[0]}..{period[1]}")
    if own_list_of:
        away = (rows["airport"] != own_list_of) & (rows["other_airport"] != own_list_of)
        reason = f"this is the log of {own_list_of}, where this flight neither starts nor ends"
        table.reject(away.to_numpy(), "origin", reason)


def _bad_cells(table: Table, cancelled_lines: set[int], skip: bool) -> list[Problem]:
    """A cancelled flight need not be complete. A cell that an option would settle is never skipped."""
    table.problems = sorted({problem for problem in table.problems if problem.line not in cancelled_lines})
    if not skip:
        table.check()
    if unsettled := [problem for problem in table.problems if re.search(r" --\w", problem.reason)]:
        raise BadRows(table.name, unsettled)
    if again := [problem for problem in table.problems if problem.value and problem.value in table.header]:
        raise Refusal(f"{table.name} has another header on line {again[0].line}. Give each table as a file.")
    return table.problems
