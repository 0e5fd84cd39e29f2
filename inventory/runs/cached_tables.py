"""Cruise tables are built once, on first need, and kept in the database."""

from functools import cache
from importlib.metadata import version

import msgspec

from inventory import models
from inventory.method.cruise.tables import CruiseTable, ModelList

# Raise this with any change to how a table is flown, so that kept ones are not used again.
PROFILE_VERSION = 1
MODEL_LIST = "list of types"


class KeptTables:
    def __init__(self) -> None:
        packages = ", ".join(f"{name} {version(name)}" for name in ("pycontrails", "jetfuelburn"))
        self._version = f"profile {PROFILE_VERSION}, {packages}"
        self._types: ModelList | None = None
        self._tables: dict[str, CruiseTable] = {}

    def types(self) -> ModelList:
        if self._types is None:
            self._types = msgspec.json.decode(self._kept(MODEL_LIST), type=ModelList)
        return self._types

    def table(self, designator: str) -> CruiseTable:
        if designator not in self._tables:
            self._tables[designator] = msgspec.json.decode(self._kept(designator), type=CruiseTable)
        return self._tables[designator]

    def _kept(self, name: str) -> str:
        kept = models.CruiseTable.objects.filter(name=name, version=self._version)
        if not kept.exists():
            row = models.CruiseTable(name=name, version=self._version, content=_built(name))
            models.CruiseTable.objects.bulk_create(
                [row], ignore_conflicts=True
            )  # another process may be first
        return kept.get().content


@cache
def _built(name: str) -> str:
    from inventory.method.cruise import published_models

    built = published_models.model_list() if name == MODEL_LIST else published_models.build_table(name)
    return msgspec.json.encode(built).decode()
