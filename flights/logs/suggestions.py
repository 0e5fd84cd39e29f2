"""Suggests what the columns of a file hold, for a person to confirm."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from flights import terms
from flights.logs.ambiguous_headers import REGISTRATION
from flights.logs.layout_detection import fit
from flights.logs.layouts import Fit, Mapping, usual_headers
from flights.models import AircraftType
from tabular.moments import looks_like_date
from tabular.table import Table, header_key

SAMPLED_VALUES = 12
SAMPLED_COLUMNS = 200


@dataclass(frozen=True)
class Sample:
    """What the mapper's page shows of a file."""

    columns: list[tuple[str, list[str]]]  # each header with some values; stored JSON keeps no order of keys
    suggested: dict[str, str]  # headers by field
    fixed: list[str]  # the headers that a published layout reads
    directions: dict[str, str]  # the values that are known as one
    utc: bool

    @cached_property
    def values(self) -> dict[str, list[str]]:
        return dict(self.columns)


def sample_of(table: Table, fitted: Fit, airports: dict[str, str]) -> Sample:
    values, meanings = _values_of(table), {header_key(w): v for w, v in fitted.words("movement").items()}
    texts = (text for column in values.values() for text in column)
    is_settled = fitted.layout.has_own_columns or not fitted.lacks()
    return Sample(
        list(values.items()),
        fitted.headers if is_settled else _suggested(values, fitted, airports),
        list(dict.fromkeys(fit(table, Mapping()).headers.values())) if fitted.layout.has_own_columns else [],
        {text: meanings[header_key(text)] for text in texts if header_key(text) in meanings},
        fitted.mapping.utc,
    )


def _values_of(table: Table) -> dict[str, list[str]]:
    headers = enumerate(table.header[:SAMPLED_COLUMNS])
    columns = {header: table.cells[position] for position, header in headers if header}
    return {
        header: [text[:60] for text in map(str.strip, column.unique()[: SAMPLED_VALUES + 1]) if text][
            :SAMPLED_VALUES
        ]
        for header, column in columns.items()
    }


def _suggested(sample: dict[str, list[str]], fitted: Fit, airports: dict[str, str]) -> dict[str, str]:
    """Headers by field: the recognised ones, then by the look of their cells, then by a similar name."""
    headers = dict(fitted.headers)
    types = set(AircraftType.objects.values_list("designator", flat=True))
    directions = set(map(header_key, fitted.words("movement")))

    def take(field: str, fits: Callable[[str], object]) -> None:
        for header, values in sample.items():
            free = field not in headers and header not in headers.values()
            if free and sum(bool(fits(value)) for value in values) > 0.6 * len(values):
                headers[field] = header

    take("date", looks_like_date)
    take("time", re.compile(r"[0-2]?\d:[0-5]\d(:\d\d)?").fullmatch)
    take("movement", lambda value: header_key(value) in directions)
    take("aircraft_type", lambda value: terms.type_key(value) in types)
    take("registration", REGISTRATION.fullmatch)
    places = [
        header
        for header, values in sample.items()
        if values and all(value in airports for value in values[:3])
    ]
    places = [header for header in places if header not in headers.values()]
    if not headers.keys() & {"origin", "destination", "other_airport"}:
        if "movement" not in headers and len(places) > 1:
            headers |= {"origin": places[0], "destination": places[1]}
        elif places:
            *constant, headers["other_airport"] = sorted(places, key=lambda header: len(sample[header]))
            headers |= {"airport": constant[0]} if constant and "airport" not in headers else {}
    fields = {header_key(name): field for field, names in usual_headers().items() for name in names}
    for header in sample:
        close = difflib.get_close_matches(header_key(header), fields, 1, 0.8)
        if close and header not in headers.values():
            headers.setdefault(fields[close[0]], header)
    return headers
