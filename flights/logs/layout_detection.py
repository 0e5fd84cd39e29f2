"""Finds a log's layout and the column of each field: by the header, and if that is unclear by the cells."""

import json
import re
import shlex
from typing import Any

from flights.logs.ambiguous_headers import resolve_by_content
from flights.logs.layouts import (
    DATE_OF_TIME,
    SAYS_UTC,
    DetectedLayout,
    Layout,
    Mapping,
    declared,
    usual_headers,
)
from tabular.errors import Refusal, some_of, without_flags
from tabular.moments import ZONE_IN_HEADER
from tabular.table import Table, header_key

_ZONE_OR_UNIT = re.compile(r"(utc|gmt|local|lokal|locale|lt|minutes|minuten|min)$|^(utc|gmt|local)")


class UnknownLayout(Refusal):
    """`guesses` gives the header that may hold each field. `obstacle` says why they are not enough."""

    code = "unknown_layout"

    def __init__(self, cause: str, header: list[str], guesses: dict[str, str], obstacle: str = "") -> None:
        self.cause = f"{cause}\nIts columns are {some_of(header, 40)}."
        self.guesses = guesses
        self.obstacle = obstacle
        pairs = (shlex.quote(f"{name}={column}") for name, column in guesses.items())
        flags = " ".join(f"--map {pair}" for pair in pairs)
        super().__init__(self._message("with --map FIELD=COLUMN", flags))

    def _message(self, how: str, guesses: str) -> str:
        request = f"{self.cause} Say what they hold {how}"
        if self.obstacle:
            return f"{request}.\nThe following is not enough. {self.obstacle} Settle that, and add: {guesses}"
        return f"{request}, perhaps: {guesses}" if self.guesses else f"{request}."

    def for_the_web(self) -> dict[str, Any]:
        guesses = json.dumps(self.guesses, ensure_ascii=False)
        message = without_flags(self._message("in the field columns", guesses))
        return super().for_the_web() | {"message": message}


def detect_layout(table: Table, mapping: Mapping) -> DetectedLayout:
    _check_mapping(table, mapping)
    layout = _layout_of(table)
    unmapped = _unmapped_headers(table, mapping)
    recognised = _recognised_headers(layout, unmapped)
    recognised |= _utc_times_of_utc_dates(recognised, unmapped)
    headers = {name: header for name, header in (recognised | mapping.columns).items() if header}
    detected = DetectedLayout(layout, headers, mapping)
    return detected if layout.has_own_columns else resolve_by_content(table, detected)


def _check_mapping(table: Table, mapping: Mapping) -> None:
    mapping.check()
    missing = [header for header in mapping.columns.values() if header and header not in table]
    if missing:
        raise UnknownLayout(f"{table.name} has no column {some_of(missing)}.", table.header, {})


def _layout_of(table: Table) -> Layout:
    """The first published layout that applies, else the usual headers."""
    for layout in declared().layouts:
        if _has_signature(table, layout) and not _has_excluding_header(table, layout):
            return layout
    return declared().usual


def _has_signature(table: Table, layout: Layout) -> bool:
    return all(any(header in table for header in either.split("|")) for either in layout.signature)


def _has_excluding_header(table: Table, layout: Layout) -> bool:
    read = {header_key(header) for headers in layout.columns.values() for header in headers}
    usual = [header for name in layout.not_with_fields for header in usual_headers()[name]]
    unread = [header for header in usual if header_key(header) not in read]
    return any(header in table for header in [*layout.not_with, *unread])


def _unmapped_headers(table: Table, mapping: Mapping) -> list[str]:
    mapped = {header_key(header) for header in mapping.columns.values()}
    return [header for header in table.header if header_key(header) not in mapped]


def _recognised_headers(layout: Layout, headers: list[str]) -> dict[str, str]:
    """The header of each field. Where a file has a time both in UTC and in local time, the local one wins."""
    utc_first = sorted(headers, key=lambda header: not SAYS_UTC.search(header))
    by_key = {_stem(header): header for header in utc_first}
    by_key |= {header_key(header): header for header in utc_first}
    recognised = {}
    for name, candidates in (layout.columns or usual_headers()).items():
        present = [key for key in map(header_key, candidates) if key in by_key]
        if present:
            recognised[name] = by_key[present[0]]
    return recognised


def _utc_times_of_utc_dates(recognised: dict[str, str], headers: list[str]) -> dict[str, str]:
    """A date in UTC belongs with the time in UTC, even if the file also has a local time."""
    in_utc = {_stem(header): header for header in headers if SAYS_UTC.search(header)}
    times = {}
    for time, date in DATE_OF_TIME.items():
        if time in recognised and SAYS_UTC.search(recognised.get(date, "")):
            times[time] = in_utc.get(_stem(recognised[time]), recognised[time])
    return times


def _stem(header: str) -> str:
    """A header's key without a time zone or a unit."""
    return _ZONE_OR_UNIT.sub("", header_key(ZONE_IN_HEADER.sub("", header)))
