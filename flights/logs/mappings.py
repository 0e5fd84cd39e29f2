"""Remembers the column mappings that users have made, and finds the one for a new file."""

from dataclasses import replace

import msgspec

from flights.logs.layouts import Mapping
from flights.models import ColumnMapping
from tabular.table import Table, header_key

_LASTING_VALUES = {("movement", "lto"), ("count", "1")}


def completed(given: Mapping, table: Table, airport: str) -> Mapping:
    """A mapping that names no columns is completed from the one that is remembered for such a file."""
    saved = _remembered(table, airport)
    if given.columns:
        return given
    words = saved.words | given.words
    return replace(saved, words=words, utc=saved.utc or given.utc, values=saved.values | given.values)


def lasting_values(mapping: Mapping) -> dict[str, str]:
    """Those that describe the table. A date, an aircraft or a direction may differ in the next file."""
    return {name: value for name, value in mapping.values.items() if (name, value) in _LASTING_VALUES}


def _keys(header: list[str]) -> set[str]:
    return set(map(header_key, header))


def _same_columns(header: list[str], other: list[str]) -> bool:
    return _keys(header) - {""} == _keys(other) - {""}


def _has_columns_of(table: Table, saved: ColumnMapping) -> bool:
    mapped = [header for header in saved.mapping["columns"].values() if header]
    has_mapped_columns = bool(mapped) and all(header in table for header in mapped)
    return has_mapped_columns and _keys(saved.header) <= _keys(table.header)


def _remembered(table: Table, airport: str) -> Mapping:
    """The airport's mapping for this header, else its newest mapping whose columns are all in the file.

    A file that names no airport may use any airport's mapping for the very same header.
    """
    saved = list(ColumnMapping.objects.filter(airport=airport) if airport else ColumnMapping.objects.all())
    suitable = [row for row in saved if _same_columns(row.header, table.header)]
    if airport and not suitable:
        suitable = [row for row in saved if _has_columns_of(table, row)]
    if not suitable:
        return Mapping()
    mapping = msgspec.convert(suitable[0].mapping, Mapping)
    is_same_table = suitable[0].airport == airport and _same_columns(suitable[0].header, table.header)
    return mapping if is_same_table else replace(mapping, values={})


def remember(header: list[str], mapping: Mapping, airport: str, by: str) -> None:
    mapping = replace(mapping, values=lasting_values(mapping))
    own = ColumnMapping.objects.filter(airport=airport)
    outdated = [row.pk for row in own if _same_columns(row.header, header)]
    own.filter(pk__in=outdated).delete()
    ColumnMapping.objects.create(
        airport=airport, header=header, mapping=msgspec.to_builtins(mapping), saved_by=by[:200]
    )
