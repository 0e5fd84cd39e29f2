"""Reads a movement log into a checked frame. Nothing is stored here."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from flights.columns import DTYPES
from flights.coverage import CoveragePeriod
from flights.logs import (
    implied_movements,
    layouts,
    mappings,
    parts,
    shapes,
    sheet_names,
    start_lists,
    unwritten,
)
from flights.logs.advice import refuse_omissions
from flights.logs.claimed_days import Days
from flights.logs.claims import Claims
from flights.logs.layout_detection import detect_layout
from flights.logs.layouts import DetectedLayout, Mapping
from flights.logs.times import Times
from flights.moments import day_number, day_numbers
from flights.names.places import Places
from flights.names.unknown import unknown_names
from flights.repeats import LogTraits, placeholder_minutes
from tabular.errors import BadRows, Problem, Refusal, plural, some_of
from tabular.files import File
from tabular.frames import compacted
from tabular.reading import read_table
from tabular.table import Conventions, Table
from tabular.writing import to_csv

_NAMES_AN_OPTION = re.compile(r" --\w")


class Period(NamedTuple):
    first_day: dt.date
    last_day: dt.date

    def as_numbers(self) -> Days:
        return day_number(self.first_day), day_number(self.last_day)

    def months(self) -> pd.PeriodIndex:
        return pd.period_range(self.first_day, self.last_day, freq="M")


@dataclass(frozen=True)
class LogOptions:
    airport: str = ""
    period: Period | None = None
    conventions: Conventions = field(default_factory=Conventions)
    mapping: Mapping = field(default_factory=Mapping)
    skip_bad_rows: bool = False
    keep_duplicates: bool = False


@dataclass(frozen=True)
class ReadLog:
    file: File
    options: LogOptions
    table: Table
    detected: DetectedLayout
    movements: pd.DataFrame
    claims: Claims
    period: Period  # from its first row or declared day to its last
    cancelled: int
    lines_without_flights: list[int]  # the cancelled rows, and those whose count is 0
    placeholder_minutes: tuple[int, ...]
    bad_cells: list[Problem]
    places: Places

    @property
    def whole_flights(self) -> bool:
        return self.detected.whole_flights and not self.options.airport

    @property
    def skipped_rows(self) -> int:
        return len({problem.line for problem in self.bad_cells})

    @property
    def traits(self) -> LogTraits:
        return LogTraits(
            self.whole_flights,
            self.options.keep_duplicates,
            self.placeholder_minutes,
            tuple(self.months_of_long_lines),
            self.detected.has_block_times,
        )

    @cached_property
    def months_of_long_lines(self) -> dict[int, list[str]]:
        """Of the lines that gave movements in several months, in the order of those movements."""
        if len(self.detected.parts) == 1:
            return {}
        months = self.movements["date"].to_numpy().astype("datetime64[M]").astype(str)
        pairs = self.movements[["line"]].assign(month=months).drop_duplicates()
        return pairs[pairs["line"].duplicated(keep=False)].groupby("line")["month"].agg(list).to_dict()

    def coverage(self) -> list[CoveragePeriod]:
        if self.movements.empty and self.claims.declared:
            return [self.claims.declaration(self.places.own_airport, self.claims.declared)]
        return self.claims.periods

    @cached_property
    def file_to_store(self) -> File:
        """A column, title or sheet that was not read may hold people's names, so it is not stored either."""
        table = self.table
        columns = [*self.detected.columns_read, *self.detected.layout.also_stored]
        if table.is_whole_file and not (table.other_columns(columns) or table.notes or self.bad_cells):
            return self.file
        cells = table.only(columns)
        lines_would_shift = len(table) and table.lines[-1] != len(table) + 1
        if lines_would_shift:  # reports name a row by its line in the original
            cells = cells.assign(line_in_original=table.lines)
        if len(table.origins) > 1:
            sheets = pd.DataFrame(table.origins).iloc[table.origin_numbers()]
            own_lines = table.lines - sheets["lines_before"].to_numpy()
            cells = cells.assign(sheet_in_original=sheets["name"].to_numpy(), line_in_sheet=own_lines)
        return File(f"{self.file.name[:240]}.kept.csv", to_csv(cells))

    @property
    def notes(self) -> list[str]:
        """How the file was read, where that is not plain."""
        if self.detected.layout.has_own_columns:
            notes = list(self.table.notes)
        else:
            notes = self.table.unread_warning(self.detected.columns_read)
        notes = [*dict.fromkeys(notes), *(self.detected.shape.notes if self.detected.shape else ())]
        if values := [f"{name} is {value}" for name, value in self.detected.mapping.values.items()]:
            notes.append(
                f"These values were given for every row, and are not in the file: {', '.join(values)}."
            )
        if self.bad_cells:
            notes.append(
                f"Left out: {plural(self.skipped_rows, 'bad row')}. The first is {self.bad_cells[0]}."
            )
        if names := [f"{name} as {code}" for name, code in self.places.taken_by_name.items()]:
            notes.append(f"These places were found by their names: {some_of(names, 100)}.")
        if len(stray := self.claims.stray_rows.drop_duplicates("line")):
            rows = (f"{self.table.line_name(row.line)} ({row.date:%Y-%m-%d})" for row in stray.itertuples())
            notes.append(
                f"The date of {plural(len(stray), 'row')} stands apart from the rest of the file: "
                f"{some_of(rows)}. Such a row is counted, but the log does not cover that day. "
                "Check the date."
            )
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
        is_one_sheet = bool(self.options.conventions.sheet)  # another sheet of the file is another log
        file = self.file_to_store if self.detected.layout.is_exported_anew or is_one_sheet else self.file
        return file.sha256


def _year_first(text: str) -> str:
    """With points, the day comes first in every country."""
    if re.fullmatch(r"(\d\d?\.){1,2}\d{4}", text):
        return "-".join(part.zfill(2) for part in reversed(text.split(".")))
    return text


def parse_period(text: str) -> Period:
    """`2024-01-01..2024-03-31`, `2024-01..2024-03`, `2024-06` or `2024`. A day may be `31.03.2024`."""
    ends = re.split(r" *\.\. *| +- +", text.strip(), maxsplit=1)
    first, last = map(_year_first, (ends[0], ends[-1]))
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
    table = read_table(
        file,
        known_headers,
        options.conventions,
        any_header=True,
        may_be_empty=True,
        before_joining=partial(unwritten.add_directions, mapping=options.mapping),
    )
    sheet_names.add_columns(table, options.mapping)
    mapping = mappings.completed(options.mapping, table, places.own_airport)
    months = options.period.months() if options.period else pd.PeriodIndex([], freq="M")
    detected = shapes.shaped(table, detect_layout(table, mapping), places, months)
    on_header(table, detected, places)
    if not len(table):
        return _declared_empty(file, options, table, detected, places)
    refuse_omissions(table, detected, places, months)
    sheet_names.refuse_other_airports(table, detected, places)
    unwritten.fill_dates(table, detected)
    start_lists.withhold_names_among_tugs(table, detected)

    read_parts = parts.read_parts(table, detected, places)
    if options.period:
        _reject_other_days(read_parts, detected, options.period)
    rows = pd.concat([part.rows for part in read_parts], ignore_index=True)
    is_monthly = read_parts[0].times.is_monthly
    bad_cells = _bad_cells(rows, table, options.skip_bad_rows)
    good_rows = rows[~rows["line"].isin([problem.line for problem in bad_cells])]

    flown = good_rows[~good_rows["cancelled"] & (good_rows["count"] > 0)]
    if flown.empty:
        table.check()
        raise Refusal(f"Every flight in {file.name} was cancelled, so there is nothing to count.")
    not_flown = good_rows["line"].drop(flown.index)
    with_written = _with_implied_movements(flown, detected, places)
    movements = compacted(with_written[list(DTYPES)].astype(DTYPES))
    claims = Claims(
        movements,
        written_days=day_numbers(with_written["written_day"]),
        file_days=day_numbers(good_rows["written_day"]),
        whole_flights=detected.whole_flights and not options.airport,
        is_monthly=is_monthly,
        declared=options.period and options.period.as_numbers(),
        clock=parts.clock_of(read_parts, movements["airport"].cat.categories),
    )
    return ReadLog(
        file=file,
        options=options,
        table=table,
        detected=detected,
        movements=movements,
        claims=claims,
        period=_period_of(good_rows, is_monthly, options.period),
        cancelled=good_rows["line"][good_rows["cancelled"]].nunique(),
        lines_without_flights=sorted(set(not_flown[~not_flown.isin(flown["line"])].tolist())),
        placeholder_minutes=placeholder_minutes(movements, with_written["written_minute"].to_numpy()),
        bad_cells=bad_cells,
        places=places,
    )


def _declared_empty(
    file: File, options: LogOptions, table: Table, detected: DetectedLayout, places: Places
) -> ReadLog:
    """A header without rows says that an airport had no movements in a period."""
    if not (places.own_airport and options.period) or "date" in detected.missing_columns():
        raise Refusal(
            f"{file.name} has a header but no rows. To declare that an airport had no movements, send the "
            "header of a movement log, and name the airport with --airport and the days with --period."
        )
    table.rename(detected.headers)
    movements = pd.DataFrame(columns=list(DTYPES)).astype(DTYPES)
    no_days = day_numbers(movements["date"])
    clock = Times(table, detected).clock_of([places.own_airport])
    return ReadLog(
        file=file,
        options=options,
        table=table,
        detected=detected,
        movements=movements,
        claims=Claims(movements, no_days, no_days, False, declared=options.period.as_numbers(), clock=clock),
        period=options.period,
        cancelled=0,
        lines_without_flights=[],
        placeholder_minutes=(),
        bad_cells=[],
        places=places,
    )


def _reject_other_days(read_parts: list[parts.ReadPart], detected: DetectedLayout, period: Period) -> None:
    """The period is in the file's own clock. One half of a turnaround may lie outside it."""

    def is_outside(rows: pd.DataFrame) -> pd.Series:
        too_early = rows["written_day"] < np.datetime64(period.first_day)
        too_late = rows["written_day"] > np.datetime64(period.last_day)
        return too_early | too_late

    lines_inside: list[int] = []
    if detected.shape and detected.shape.has_turnarounds:
        lines_inside = [line for part in read_parts for line in part.rows["line"][~is_outside(part.rows)]]
    reason = f"outside the period {period.first_day}..{period.last_day}"
    for part in read_parts:
        is_bad = is_outside(part.rows) & ~part.rows["line"].isin(lines_inside)
        if "count_of_part" in part.table:
            part.table.reject((is_bad & (part.rows["count"] > 0)).to_numpy(), "count_of_part", reason)
        else:
            part.table.reject(is_bad.to_numpy(), part.times.date_field, reason)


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
                f"{table.name} has another header on {table.line_name(problem.line)}. Put each table into "
                "a file of its "
                "own."
            )
    return table.problems


def _period_of(rows: pd.DataFrame, is_monthly: bool, declared: Period | None) -> Period:
    first = rows["date"].min()
    last = rows["date"].max()
    if is_monthly:
        last += pd.offsets.MonthEnd(0)
    days = [first.date(), last.date(), *(declared or ())]
    return Period(min(days), max(days))


def _with_implied_movements(flown: pd.DataFrame, detected: DetectedLayout, places: Places) -> pd.DataFrame:
    """The flown rows and the movements that they imply, in the order of the file."""
    rows = implied_movements.with_tugs(flown)
    if detected.whole_flights and places.own_airport:
        rows = implied_movements.as_own_log(rows, places.own_airport)
    rows = implied_movements.with_circuits(rows, from_list=detected.whole_flights)
    if rows["line"].is_monotonic_increasing:
        return rows.reset_index(drop=True)
    return rows.sort_values("line", kind="stable", ignore_index=True)
