"""Suggests what the columns of a file hold, for a person to confirm."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from flights import terms
from flights.logs.ambiguous_headers import REGISTRATION
from flights.logs.layout_detection import detect_layout
from flights.logs.layouts import DetectedLayout, Mapping, usual_headers
from flights.models import AircraftType
from tabular.moments import looks_like_date
from tabular.table import Table, header_key

SAMPLED_VALUES = 12
SAMPLED_COLUMNS = 200
SAMPLED_LENGTH = 60
SHARE_THAT_MUST_MATCH = 0.6
SIMILAR_FROM = 0.8
_TIME_OF_DAY = re.compile(r"[0-2]?\d:[0-5]\d(:\d\d)?")

Headers = dict[str, str]  # the file's header for each field
Values = dict[str, list[str]]  # some values of each header


@dataclass(frozen=True)
class Sample:
    """What the mapper's page shows of a file."""

    columns: list[tuple[str, list[str]]]  # each header with some values; stored JSON keeps no order of keys
    suggested: dict[str, str]  # headers by field
    fixed: list[str]  # the headers that a published layout reads
    directions: dict[str, str]  # the movement that each known word means
    utc: bool
    months: tuple[str, ...] = ()  # the headers that are read as the counts of a month

    @cached_property
    def values(self) -> dict[str, list[str]]:
        return dict(self.columns)


def sample_of(table: Table, detected: DetectedLayout, airports: dict[str, str]) -> Sample:
    values = _values_of(table)
    meanings = detected.words_by_key("movement")
    texts = (text for column in values.values() for text in column)
    needs_no_guess = detected.layout.has_own_columns or not detected.missing_columns()
    return Sample(
        columns=list(values.items()),
        suggested=detected.headers if needs_no_guess else _suggested(values, detected, airports),
        fixed=_headers_of_layout(table) if detected.layout.has_own_columns else [],
        directions={text: meanings[header_key(text)] for text in texts if header_key(text) in meanings},
        utc=detected.mapping.utc,
        months=tuple(header for header in detected.columns_read if header not in detected.headers.values()),
    )


def _headers_of_layout(table: Table) -> list[str]:
    headers = detect_layout(table, Mapping()).headers
    return list(dict.fromkeys(headers.values()))


def _values_of(table: Table) -> Values:
    values = {}
    for position, header in enumerate(table.header[:SAMPLED_COLUMNS]):
        if header:
            distinct = table.cells[position].unique()[: SAMPLED_VALUES + 1]  # one of them may be empty
            texts = [text[:SAMPLED_LENGTH] for text in map(str.strip, distinct) if text]
            values[header] = texts[:SAMPLED_VALUES]
    return values


def _suggested(values: Values, detected: DetectedLayout, airports: dict[str, str]) -> Headers:
    """The recognised headers, then guesses from the cells, then guesses from similar headers."""
    headers = _with_guesses_by_cells(detected.headers, values, detected)
    headers = _with_guessed_places(headers, values, airports)
    return _with_similar_headers(headers, values)


def _with_guesses_by_cells(headers: Headers, values: Values, detected: DetectedLayout) -> Headers:
    types = set(AircraftType.objects.values_list("designator", flat=True))
    directions = detected.words_by_key("movement")
    tests: dict[str, Callable[[str], object]] = {
        "date": looks_like_date,
        "time": _TIME_OF_DAY.fullmatch,
        "movement": lambda cell: header_key(cell) in directions,
        "aircraft_type": lambda cell: terms.type_key(cell) in types,
        "registration": REGISTRATION.fullmatch,
    }
    headers = dict(headers)
    for field, matches in tests.items():
        for header, cells in values.items():
            if field in headers or header in headers.values():
                continue
            matching = [cell for cell in cells if matches(cell)]
            if len(matching) > SHARE_THAT_MUST_MATCH * len(cells):
                headers[field] = header
    return headers


def _with_guessed_places(headers: Headers, values: Values, airports: dict[str, str]) -> Headers:
    places = [
        header
        for header, cells in values.items()
        if header not in headers.values() and cells and all(cell in airports for cell in cells[:3])
    ]
    if not places or headers.keys() & {"origin", "destination", "other_airport"}:
        return headers
    if "movement" not in headers and len(places) > 1:
        return headers | {"origin": places[0], "destination": places[1]}
    # The log's own airport is the same in most rows, and the other airport varies.
    *less_varied, most_varied = sorted(places, key=lambda header: len(values[header]))
    headers = headers | {"other_airport": most_varied}
    if less_varied:
        headers.setdefault("airport", less_varied[0])
    return headers


def _with_similar_headers(headers: Headers, values: Values) -> Headers:
    fields = {header_key(name): field for field, names in usual_headers().items() for name in names}
    headers = dict(headers)
    for header in values:
        similar = difflib.get_close_matches(header_key(header), fields, n=1, cutoff=SIMILAR_FROM)
        if similar and header not in headers.values():
            headers.setdefault(fields[similar[0]], header)
    return headers
