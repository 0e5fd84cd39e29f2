"""Remembers the column mappings that users have made, and finds the one for a new file."""

import msgspec

from flights.logs.layouts import Mapping
from flights.models import ColumnMapping
from tabular.table import Table, header_key


def _same(header: list[str], other: list[str]) -> bool:
    return set(map(header_key, header)) - {""} == set(map(header_key, other)) - {""}


def remembered(table: Table, airport: str) -> Mapping:
    """The airport's mapping for this header, else its newest whose columns are all there.

    A file that names no airport may use any airport's mapping for the very same header.
    """
    saved = list(ColumnMapping.objects.filter(airport=airport) if airport else ColumnMapping.objects.all())
    fitting = [row for row in saved if _same(row.header, table.header)] or [
        row
        for row in saved
        if airport
        and any(headers := row.mapping["columns"].values())
        and all(h in table for h in headers if h)
        and set(map(header_key, row.header)) <= set(map(header_key, table.header))
    ]
    return msgspec.convert(fitting[0].mapping, Mapping) if fitting else Mapping()


def remember(header: list[str], mapping: Mapping, airport: str, by: str) -> None:
    own = ColumnMapping.objects.filter(airport=airport)
    own.filter(pk__in=[row.pk for row in own if _same(row.header, header)]).delete()
    ColumnMapping.objects.create(
        airport=airport, header=header, mapping=msgspec.to_builtins(mapping), saved_by=by[:200]
    )
