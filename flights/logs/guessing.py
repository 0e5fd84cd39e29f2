"""Guesses what the unknown columns of a file hold, from their cells and from the words in their headers."""

import difflib
import re
from dataclasses import dataclass
from functools import cached_property

from flights.logs.cell_tests import CellTests
from flights.logs.header_hints import hints_of
from flights.logs.layouts import DetectedLayout, usual_headers
from tabular.moments import split_date_time
from tabular.table import EMPTY_CELLS, Table, header_key

SAMPLED_VALUES = 30
SAMPLED_COLUMNS = 200
SAMPLED_LENGTH = 60
SHARE_THAT_MUST_MATCH = 0.6
SHARE_OF_A_FULL_COLUMN = 0.9
SIMILAR_FROM = 0.8
_SURNAME_AND_NAME = re.compile(r"[^\W\d_][^\W\dA-Z_]+, [^\W\d_]")

Headers = dict[str, str]  # the file's header for each field

# In the order in which fields choose their columns.
_GUESSED_BY_CELLS = (
    *("date", "scheduled_date", "tug", "tow_time", "launch", "status", "registration", "aircraft_type"),
    *("time", "scheduled_time", "landing_time", "flight_time"),
)
_NEEDED_HINT = {
    "scheduled_date": "scheduled",
    "scheduled_time": "scheduled",
    "tug": "tug",
    "tow_time": "tug",
    "landing_time": "destination",
    "flight_time": "duration",
}
_HELPFUL_HINT = {"date": "actual", "time": "origin"}  # for any other field, the hint has the field's name
_FORBIDDEN_HINTS = {
    "date": {"scheduled"},
    "time": {"scheduled", "duration"},
    "landing_time": {"scheduled", "duration", "block"},
    "flight_time": {"block"},
}


@dataclass(frozen=True)
class Column:
    header: str
    values: list[str]  # some of the distinct ones, and none if they are people's names
    filled_share: float

    @cached_property
    def hints(self) -> set[str]:
        return hints_of(self.header)

    @property
    def cells(self) -> list[str]:
        return [value for value in self.values if value not in EMPTY_CELLS]

    def may_hold(self, field: str) -> bool:
        """Whether its header allows that. No field is the time of a change, and the tug has its own."""
        if "bookkeeping" in self.hints or self.hints & _FORBIDDEN_HINTS.get(field, set()):
            return False
        return "tug" not in self.hints or field in ("tug", "tow_time")


def columns_of(table: Table) -> list[Column]:
    columns = {}
    for position, header in enumerate(table.header[:SAMPLED_COLUMNS]):
        cells = table.cells[position]
        distinct = cells.unique()[: SAMPLED_VALUES + 1]  # one of them may be empty
        values = [text[:SAMPLED_LENGTH] for text in map(str.strip, distinct) if text][:SAMPLED_VALUES]
        if _holds_people(header, values):
            values = []
        if header:
            columns[header] = Column(header, values, float((~cells.isin(EMPTY_CELLS)).mean()))
    return list(columns.values())


def _holds_people(header: str, values: list[str]) -> bool:
    names = [value for value in values if _SURNAME_AND_NAME.match(value)]
    return "person" in hints_of(header) or 2 * len(names) > len(values)


class Guesser:
    """`ruled_out` are the pairs of field and header that a trial has shown to be wrong."""

    def __init__(self, columns: list[Column], detected: DetectedLayout, tests: CellTests) -> None:
        self.ruled_out: set[tuple[str, str]] = set()
        self._columns = {column.header: column for column in columns}
        self._detected = detected
        self._tests = tests
        self._headers: Headers = {}

    def guesses(self) -> Headers:
        """Only for fields that have no column yet."""
        detected = self._detected
        known = {name: part.headers.get(name, "") for part in detected.parts for name in part.fields}
        known |= detected.headers
        self._headers = dict(known)
        if detected.shape and len(detected.shape.questions) == 1:
            self._headers["count"] = detected.shape.questions[0]
        if not {"origin", "destination"} <= self._headers.keys():
            self._guess("movement")
        for field in _GUESSED_BY_CELLS:
            if self._is_useful(field):
                self._guess(field)
        self._guess_places()
        self._guess_by_similar_headers()
        return {name: header for name, header in self._headers.items() if name not in known}

    def _is_useful(self, field: str) -> bool:
        """A second time of day would take the place of the one that stands with the date."""
        if field in ("time", "scheduled_time"):
            dates = self._columns.get(self._headers.get(field.replace("time", "date"), ""))
            return not (dates and any(split_date_time(cell)[1] for cell in dates.cells))
        if field == "landing_time":
            return "movement" not in self._headers
        return field != "tow_time" or "tug" in self._headers

    def _candidates(self, field: str) -> list[Column]:
        """The unread columns that may hold the field, best first."""
        if field in self._headers or field in self._detected.mapping.columns:
            return []
        taken = {*self._headers.values(), *self._detected.columns_read}
        ranks = {}
        for header, column in self._columns.items():
            is_free = header not in taken and (field, header) not in self.ruled_out
            if not (is_free and column.cells and column.may_hold(field)):
                continue
            is_hinted = _HELPFUL_HINT.get(field, field) in column.hints
            share = self._tests.share(field, column.cells, is_hinted)
            if share > SHARE_THAT_MUST_MATCH:
                ranks[header] = (is_hinted, share, column.filled_share, len(column.cells))
        return [self._columns[header] for header in sorted(ranks, key=ranks.__getitem__, reverse=True)]

    def _guess(self, field: str) -> None:
        candidates = self._candidates(field)
        if field in _NEEDED_HINT:
            candidates = [column for column in candidates if _NEEDED_HINT[field] in column.hints]
        if field in ("registration", "aircraft_type"):  # a column with gaps may be the tug's
            candidates = [
                column
                for column in candidates
                if field in column.hints or column.filled_share >= SHARE_OF_A_FULL_COLUMN
            ]
        if field == "time":  # of a take-off and its landing, the first in the file
            candidates.sort(
                key=lambda each: ("origin" not in each.hints, list(self._columns).index(each.header))
            )
        if candidates:
            self._headers[field] = candidates[0].header

    def _guess_places(self) -> None:
        if "other_airport" in self._headers:
            return
        places = self._candidates("other_airport")
        places.sort(key=lambda column: list(self._columns).index(column.header))
        ends = [end for end in ("origin", "destination") if end not in self._headers]
        if "movement" not in self._headers and ends and len(places) >= len(ends):
            places = places[: len(ends)]
            places.sort(key=lambda column: ("destination" in column.hints) - ("origin" in column.hints))
            self._headers |= {end: column.header for end, column in zip(ends, places, strict=True)}
        elif places and len(ends) == 2:
            self._guess_places_of_movements(places)

    def _guess_places_of_movements(self, places: list[Column]) -> None:
        hinted: Headers = {
            end: column.header
            for end in ("origin", "destination")
            for column in places
            if end in column.hints
        }
        if len(set(hinted.values())) == 2:
            self._headers |= hinted
            return
        # The log's own airport is the same in most rows, and the other airport varies.
        *less_varied, most_varied = sorted(places, key=lambda column: len(column.cells))
        own = self._tests.places.own_airport
        is_own = {self._tests.places.codes.get(cell) for cell in most_varied.cells} == {own}
        self._headers.setdefault("airport" if is_own else "other_airport", most_varied.header)
        if less_varied:
            self._headers.setdefault("airport", less_varied[0].header)

    def _guess_by_similar_headers(self) -> None:
        fields = {header_key(name): field for field, names in usual_headers().items() for name in names}
        for header, column in self._columns.items():
            for similar in difflib.get_close_matches(header_key(header), fields, n=1, cutoff=SIMILAR_FROM):
                field = fields[similar]
                if self._is_useful(field) and column in self._candidates(field):
                    self._headers[field] = header
