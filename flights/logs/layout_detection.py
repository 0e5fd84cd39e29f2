"""Finds a log's layout and the column of each field: by the header, and if that is unclear by the cells."""

import json
import re
import shlex
from typing import Any

from flights.logs.ambiguous_headers import resolve_by_content
from flights.logs.layouts import SAYS_UTC, Fit, Layout, Mapping, declared, usual_headers
from tabular.errors import Refusal, some_of
from tabular.table import Table, header_key

_ZONE_OR_UNIT = re.compile(r"(utc|gmt|local|lokal|locale|lt|minutes|minuten|min)$|^(utc|gmt|local)")
# Over places these headers are a flight's two ends. Elsewhere they stand over times or directions.
# C-172 and PA-28R are types.


class UnknownLayout(Refusal):
    code = "unknown_layout"

    def __init__(self, cause: str, header: list[str], guesses: dict[str, str]) -> None:
        self.cause, self.guesses = f"{cause}\nIts columns are {some_of(header, 40)}.", guesses
        flags = " ".join(f"--map {shlex.quote(f'{name}={each}')}" for name, each in guesses.items())
        super().__init__(self._asking("with --map FIELD=COLUMN", flags))

    def _asking(self, how: str, guesses: str) -> str:
        return f"{self.cause} Say what they hold {how}" + (f", perhaps: {guesses}" if self.guesses else ".")

    def for_the_web(self) -> dict[str, Any]:
        guesses = json.dumps(self.guesses, ensure_ascii=False)
        return super().for_the_web() | {"message": self._asking("in the field columns", guesses)}


def fit(table: Table, mapping: Mapping) -> Fit:
    mapping.check()
    if missing := [header for header in mapping.columns.values() if header and header not in table]:
        raise UnknownLayout(f"{table.name} has no column {some_of(missing)}.", table.header, {})
    layout = next((layout for layout in declared().layouts if _applies(layout, table)), declared().usual)
    taken = {header_key(header) for header in mapping.columns.values()}
    free = [header for header in table.header if header_key(header) not in taken]
    free.sort(key=lambda header: not SAYS_UTC.search(header))  # a local time beats its twin in UTC
    by_key = {_stem(header): header for header in free} | {header_key(header): header for header in free}
    headers = {}
    for name, candidates in (layout.columns or usual_headers()).items():
        if found := next((by_key[key] for key in map(header_key, candidates) if key in by_key), None):
            headers[name] = found
    in_utc = {_stem(header): header for header in free if SAYS_UTC.search(header)}
    for date, time in (("date", "time"), ("scheduled_date", "scheduled_time")):
        if time in headers and SAYS_UTC.search(headers.get(date, "")):  # but not beside a date in UTC
            headers[time] = in_utc.get(_stem(headers[time]), headers[time])
    fitted = Fit(
        layout, {name: header for name, header in (headers | mapping.columns).items() if header}, mapping
    )
    return fitted if layout.has_own_columns else resolve_by_content(table, fitted)


def _stem(header: str) -> str:
    return _ZONE_OR_UNIT.sub("", header_key(header))


def _applies(layout: Layout, table: Table) -> bool:
    signed = all(any(header in table for header in either.split("|")) for either in layout.signature)
    read = {header_key(header) for headers in layout.columns.values() for header in headers}
    unread = [
        h for name in layout.not_with_fields for h in usual_headers()[name] if header_key(h) not in read
    ]
    return signed and not any(header in table for header in [*layout.not_with, *unread])
