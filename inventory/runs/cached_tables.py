"""Cruise tables are built once, on first need, and cached in the database."""

from functools import cache
from importlib.metadata import version

import msgspec

from inventory import models
from inventory.method.cruise.tables import CruiseTable, ModelList

# Raise this with any change to how a table is flown, so that cached ones are not used again.
PROFILE_VERSION = 1
MODEL_LIST = "list of types"


class CachedTables:
    def __init__(self) -> None:
        packages = ", ".join(f"{name} {version(name)}" for name in ("pycontrails", "jetfuelburn"))
        self._version = f"profile {PROFILE_VERSION}, {packages}"
        self._types: ModelList | None = None
        self._tables: dict[str, CruiseTable] = {}

    def types(self) -> ModelList:
        if self._types is None:
            self._types = msgspec.json.decode(self._cached(MODEL_LIST), type=ModelList)
        return self._types

    def table(self, designator: str) -> CruiseTable:
        if designator not in self._tables:
            self._tables[designator] = msgspec.json.decode(self._cached(designator), type=CruiseTable)
        return self._tables[designator]

    def _cached(self, name: str) -> str:
        cached = models.CruiseTable.objects.filter(name=name, version=self._version)
        if not cached.exists():
            row = models.CruiseTable(name=name, version=self._version, content=_built(name))
            # Another process may have built it in the meantime.
            models.CruiseTable.objects.bulk_create([row], ignore_conflicts=True)
        return cached.get().content


@cache
def _built(name: str) -> str:
    from inventory.method.cruise import published_models

    built = published_models.model_list() if name == MODEL_LIST else published_models.build_table(name)
    return msgspec.json.encode(built).decode()
