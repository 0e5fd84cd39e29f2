"""What a row of a log stands for: one movement or flight, a turnaround, or the counts of several months.

A shape is a list of parts. Each part reads the file as if it had one row per movement or per flight.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import pandas as pd

from flights import terms
from flights.logs import turnarounds
from flights.logs.layouts import DetectedLayout, Headers, Part, Shape, usual_headers, without
from flights.logs.unwritten import direction_in
from flights.names.places import Places
from tabular.errors import Refusal, some_of
from tabular.moments import Month, month_of, months_across
from tabular.table import Table, header_key

_DATES = ("date", "scheduled_date", "reference_date", "year_month")
_COUNTS_OF_A_DIRECTION = {"arrivals": terms.ARRIVAL, "departures": terms.DEPARTURE}
_OF_A_WHOLE_FLIGHT = {"airborne_min", "flight_time", "landing_time", "launch", "tug"}
_WHOLE_NUMBER = re.compile(r"[0-9]+([.,' \u2019][0-9]{3})*([.,]0+)?")
_NUMBER = re.compile(r"[-+]?[0-9][-0-9.,' \u2019]*")
_CELLS_EXAMINED = 200
# These hold a count whatever is below them. `Flights` may stand above flight numbers.
_ALWAYS_A_COUNT = ("count", "anzahl", "nombre", "quantita")


def shaped(table: Table, detected: DetectedLayout, places: Places, months: pd.PeriodIndex) -> DetectedLayout:
    """`months` are those of the period that the user has named, if any."""
    _refuse_values_beside_columns(table, detected)
    if detected.layout.has_own_columns:
        return replace(detected, shape=Shape((Part(detected.headers, detected.mapping.values),)))
    finder = _ShapeFinder(table, detected, places, months)
    shape = finder.shape()
    read = {header for part in shape.parts for header in part.headers.values()}
    headers = {name: header for name, header in finder.headers.items() if header in read}
    return replace(detected, headers=headers, shape=shape)


def _refuse_values_beside_columns(table: Table, detected: DetectedLayout) -> None:
    for name in detected.mapping.values:
        if name in detected.headers:
            raise Refusal(
                f"{table.name} already gives the field {name}, in the column {detected.headers[name]}. Use "
                "--set only for a field that has no column."
            )
        if name == "movement" and detected.layout.movement:
            raise Refusal(f"Every row of {table.name} is {detected.layout.movement}. Leave out --set.")


def _directions_under_months(headers: list[str]) -> dict[str, dict[str, Month]]:
    """For each direction, the month of each header such as `Jan Arrivals`. Both must be there."""
    columns: dict[str, dict[str, Month]] = {terms.ARRIVAL: {}, terms.DEPARTURE: {}}
    for header in headers:
        start, _, last_word = header.rpartition(" ")
        if (month := month_of(start)) and (direction := direction_in(last_word)):
            columns[direction][header] = month
    return columns if all(columns.values()) else {}


@dataclass
class _ShapeFinder:
    table: Table
    detected: DetectedLayout
    places: Places
    months: pd.PeriodIndex

    @cached_property
    def headers(self) -> Headers:
        return self._with_months(self._without_false_counts(self.detected.headers))

    def shape(self) -> Shape:
        row = self._with_year_of_period(Part(self.headers, self.detected.mapping.values))
        if turnaround := turnarounds.shape_of(self.table, row, self.places):
            return turnaround
        row = turnarounds.with_plain_times(self.table, row)
        if not row.fields & {*_DATES, "month", "day"}:
            if across := months_across(self.table.header):
                return self._months_across(row, across)
            if not row.has_direction and (columns := _directions_under_months(self.table.header)):
                return self._months_by_direction(row, columns)
        shape = self._counts_by_direction(row) or self._directed(self._with_count(row))
        return replace(shape, questions=self._about_unread_numbers(shape.parts[0]))

    # What the columns hold

    def _cells(self, header: str) -> list[str]:
        return self.table.distinct(header)[:_CELLS_EXAMINED]

    def _holds(self, header: str, matches: Callable[[str], object]) -> bool:
        """Whether more than half of the column's distinct cells match."""
        cells = self._cells(header)
        return 2 * sum(bool(matches(cell)) for cell in cells) > len(cells)

    def _unread(self, row: Part) -> list[str]:
        keys = [header_key(header) for header in self.table.header]
        unread = self.table.other_columns(row.headers.values())
        return [header for header in unread if keys.count(header_key(header)) == 1]

    def _without_false_counts(self, headers: Headers) -> Headers:
        guessed = headers.keys() & {"count", *_COUNTS_OF_A_DIRECTION} - self.detected.mapping.columns.keys()
        false = [
            name
            for name in guessed
            if header_key(headers[name]) not in _ALWAYS_A_COUNT
            and not self._holds(headers[name], _NUMBER.fullmatch)
        ]
        return without(headers, *false)

    def _with_months(self, headers: Headers) -> Headers:
        """A month needs no column of years, and a column of dates may hold only months, such as 2024-06."""
        dates = self._cells(headers["date"]) if "date" in headers else []
        if dates and all(month_of(cell, with_day=False) and not cell.isdigit() for cell in dates):
            headers = without(headers, "date") | {"month": headers["date"]}
        if (headers.keys() | self.detected.mapping.values.keys()) & set(_DATES):
            return headers
        month = self._usual_column("month", headers, lambda cell: cell.isdigit() or month_of(cell))
        year = self._usual_column("year", headers, str.isdigit)
        day = self._usual_column("day", headers, str.isdigit)
        return headers | month | year | day

    def _usual_column(self, name: str, headers: Headers, matches: Callable[[str], object]) -> Headers:
        if name in headers | self.detected.mapping.columns | self.detected.mapping.values:
            return {}
        usual = set(map(header_key, usual_headers()[name]))
        found = (
            header
            for header in self.table.header
            if header_key(header) in usual and header not in headers.values() and self._holds(header, matches)
        )
        return {name: header} if (header := next(found, "")) else {}

    # Months

    def _with_year_of_period(self, row: Part) -> Part:
        years = set(self.months.year)
        if "month" not in row.fields or row.fields & {"year", *_DATES} or len(years) != 1:
            return row
        return row.with_values(year=str(years.pop()))

    def _months_across(self, row: Part, across: dict[str, Month]) -> Shape:
        """A column of totals is not read, and neither is any other count beside the months."""
        row = row.without("count", "landings", *_COUNTS_OF_A_DIRECTION)
        shape = self._directed(row)
        filled = [header for header in across if set(self.table.distinct(header)) - {"0"}]
        parts = []
        for header in filled or across:
            year, month = across[header]
            part = shape.parts[0].with_headers(count_of_part=header).with_values(month=str(month))
            if year := year or (None if "year" in row.fields else self._year_of(month)):
                part = part.without("year").with_values(year=str(year))
            parts.append(part)
        if len(set(across.values())) < len(across):
            raise Refusal(f"{self.table.name} has a month in two columns. Add the year to each month's name.")
        self._refuse_new_year_within(row, list(across.values()))
        note = f"Each of these columns is read as the count of one month: {some_of(filled, 24)}."
        return Shape(tuple(parts), "months across the columns", (*shape.notes, note))

    def _refuse_new_year_within(self, row: Part, months: list[Month]) -> None:
        """A season from November to February does not lie in one year."""
        has_new_year = ((None, 12), (None, 1)) in pairwise(months)
        if has_new_year and "year" not in row.fields and len(set(self.months.year)) == 1:
            raise Refusal(
                f"In {self.table.name}, January follows December, so the months are of two years. Give "
                "--period its first and its last month, such as 2023-11..2024-02."
            )

    def _months_by_direction(self, row: Part, columns: dict[str, dict[str, Month]]) -> Shape:
        shapes = [self._months_across(row.with_values(movement=way), each) for way, each in columns.items()]
        parts = tuple(part for shape in shapes for part in shape.parts)
        notes = tuple(note for shape in shapes for note in shape.notes)
        return Shape(parts, "months across the columns", notes)

    def _year_of(self, month: int) -> int | None:
        """A month outside the period gets the period's first year, so that its rows are refused."""
        years = self.months.year[self.months.month == month]
        if self.months.empty or len(years) > 1:
            return None
        return int(years[0] if len(years) else self.months.year[0])

    # Counts

    def _counts_by_direction(self, row: Part) -> Shape | None:
        """As in `Month, Type, Arrivals, Departures`."""
        if row.has_direction or "count" in row.fields or row.fields & _OF_A_WHOLE_FLIGHT:
            return None
        counts = {name: row.headers[name] for name in _COUNTS_OF_A_DIRECTION if name in row.headers}
        if not counts:
            return None
        if "landings" in row.headers:
            counts.setdefault("arrivals", row.headers["landings"])
        rest = row.without("landings", *_COUNTS_OF_A_DIRECTION)
        parts = (
            rest.with_headers(count_of_part=header).with_values(movement=_COUNTS_OF_A_DIRECTION[name])
            for name, header in counts.items()
        )
        return Shape(tuple(parts), "counts by direction")

    def _with_count(self, row: Part) -> Part:
        """In a table of months, `Landings` is not one flight with many landings."""
        if "count" not in row.fields and row.is_monthly:
            counts = [
                row.headers[name] for name in (*_COUNTS_OF_A_DIRECTION, "landings") if name in row.headers
            ]
            if len(counts) == 1 and (row.has_direction or "landings" not in row.headers):
                row = row.without("landings").with_headers(count=counts[0])
            elif counts and row.has_direction:
                row = row.without("landings")
        return row.without(*_COUNTS_OF_A_DIRECTION)

    def _about_unread_numbers(self, row: Part) -> tuple[str, ...]:
        if not row.is_monthly or row.fields & {"count", "count_of_part"}:
            return ()
        unread = [header for header in self._unread(row) if header != "line_in_original"]
        return tuple(header for header in unread if self._holds(header, _WHOLE_NUMBER.fullmatch))

    # Directions

    def _directed(self, row: Part) -> Shape:
        """A file without directions may still show what its rows are."""
        if row.has_direction or "other_airport" in row.fields or self._may_have_unread_direction(row):
            return Shape((row,))
        ends = row.fields & {"origin", "destination"}
        end = next(iter(ends), "")
        if end in row.headers and self._is_other_end(row, end):
            movement = terms.ARRIVAL if end == "origin" else terms.DEPARTURE
            note = f"The file has only the column {row.headers[end]}, so every row is read as one {movement}."
            return Shape((row.with_values(movement=movement),), f"one row per {movement}", (note,))
        if row.fields & _OF_A_WHOLE_FLIGHT and not row.is_monthly and not self._lacks_an_end(row, end):
            return self._local_flights(row, end or "airport")
        if "landings" in row.headers and "count" not in row.fields and not ends:
            cycles = row.without("landings").with_headers(count=row.headers["landings"])
            note = f"Each landing in the column {row.headers['landings']} is read as one LTO cycle."
            return Shape((cycles.with_values(movement=terms.LTO),), "counts of landings", (note,))
        return Shape((row,))

    def _may_have_unread_direction(self, row: Part) -> bool:
        """Then the user must say what that column holds."""
        directions = self.detected.words_by_key("movement")

        def is_direction_or_airport(cell: str) -> bool:
            return header_key(cell) in directions or (cell.isupper() and cell in self.places.codes)

        return any(self._holds(header, is_direction_or_airport) for header in self._unread(row))

    def _is_other_end(self, row: Part, end: str) -> bool:
        """A column `From` that mostly holds the log's own airport does not make a list of arrivals."""
        if not self.places.own_airport:
            return "airport" in row.fields or not row.fields & _OF_A_WHOLE_FLIGHT
        is_own = turnarounds.is_own_airport(self.table, row.headers[end], self.places)
        return 2 * int(is_own.sum()) <= len(self.table)

    def _lacks_an_end(self, row: Part, end: str) -> bool:
        """Many places under `From` suggest flights whose column `To` is lost, unless they are launches."""
        has_many_places = end in row.headers and len(self._cells(row.headers[end])) > 1
        return has_many_places and not row.fields & {"launch", "tug"}

    def _local_flights(self, row: Part, place: str) -> Shape:
        rest = row.without(place)
        if header := row.headers.get(place):
            flights = rest.with_headers(origin=header, destination=header)
        elif code := row.values.get(place, self.places.own_airport):
            flights = rest.with_values(origin=code, destination=code)
        else:
            return Shape((row,))
        note = "The file gives one place and no direction, so every row is read as a local flight."
        return Shape((flights,), "one row per local flight", (note,))
