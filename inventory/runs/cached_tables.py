"""Finds a cruise table: ready-made, or else flown on first need and cached in the database."""

from functools import cache

import msgspec

from inventory import models
from inventory.method.cruise.tables import CruiseTable, ModelList, TableName
from inventory.runs import ready_tables


class CachedTables:
    def __init__(self) -> None:
        self._tables: dict[TableName, CruiseTable] = {}
        self._types: ModelList | None = None

    def types(self) -> ModelList:
        if self._types is None:
            self._types = msgspec.json.decode(_content(None), type=ModelList)
        return self._types

    def table(self, name: TableName) -> CruiseTable:
        if name not in self._tables:
            self._tables[name] = msgspec.json.decode(_content(name), type=CruiseTable)
        return self._tables[name]


def _content(name: TableName | None) -> str | bytes:
    """Of a table, or of the list of the models' types."""
    key = ready_tables.key_of(name)
    if ready := ready_tables.read(key):
        return ready
    cached = models.CruiseTable.objects.filter(name=key.name, version=key.version)
    if not cached.exists():
        row = models.CruiseTable(name=key.name, version=key.version, content=_built(name).decode())
        # Another process may have built it in the meantime.
        models.CruiseTable.objects.bulk_create([row], ignore_conflicts=True)
    return cached.get().content


@cache
def _built(name: TableName | None) -> bytes:
    return ready_tables.build(name)
