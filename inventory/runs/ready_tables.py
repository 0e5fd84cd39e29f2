"""The cruise tables that come with Skyledger, flown with the default settings.

`make cruise-tables` runs this module, which flies them again.
"""

import hashlib
import io
import zipfile
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import msgspec

from inventory.method.cruise.profile import StandardFlight
from inventory.method.cruise.tables import ModelList, TableName
from inventory.method.record.run_record import TODAYS_SETTINGS

# Raise this with any change to how a table is flown, so that cached ones are not used again.
PROFILE_VERSION = 2
ARCHIVE = Path(__file__).parents[1] / "data" / "cruise_tables.zip"
MODEL_LIST = "list of types"
USUAL_FREIGHTERS = (
    *("A306", "A30B", "A310", "A321", "A332", "A333", "A346", "B722", "B732", "B733", "B734", "B737", "B738"),
    *("B742", "B744", "B748", "B752", "B762", "B763", "B77L", "B77W", "MD82", "MD83"),
)


class Key(NamedTuple):
    name: str
    version: str  # all else that the content depends on

    @property
    def path(self) -> str:
        return f"{self.version}/{self.name}.json"


def key_of(name: TableName | None) -> Key:
    """None stands for the list of the models' types."""
    if name is None:
        return Key(MODEL_LIST, _packages())
    settings = hashlib.sha256(msgspec.json.encode(name.flight)).hexdigest()[:12]
    return Key(str(name), f"profile {PROFILE_VERSION}, settings {settings}, {_packages()}")


def read(key: Key) -> bytes | None:
    archive = _archive(ARCHIVE)
    return archive.read(key.path) if key.path in archive.namelist() else None


@cache
def _archive(path: Path) -> zipfile.ZipFile:
    return zipfile.ZipFile(io.BytesIO(path.read_bytes()))


def build(name: TableName | None) -> bytes:
    from inventory.method.cruise import published_models

    return msgspec.json.encode(published_models.build_table(name) if name else published_models.model_list())


def names_in(models: ModelList) -> list[TableName]:
    flight = StandardFlight.of(TODAYS_SETTINGS)
    freighters = [TableName(designator, True, flight) for designator in USUAL_FREIGHTERS]
    return [TableName(designator, False, flight) for designator in sorted(models.thrust_kn)] + freighters


@cache
def _packages() -> str:
    return ", ".join(f"{name} {version(name)}" for name in ("pycontrails", "jetfuelburn"))


def write_archive() -> None:
    """Its entries carry no date, so the same tables give the same file."""
    names = [None, *names_in(msgspec.json.decode(build(None), type=ModelList))]
    with ProcessPoolExecutor() as pool:
        contents = list(pool.map(build, names))
    with zipfile.ZipFile(ARCHIVE, "w") as archive:
        for name, content in zip(names, contents, strict=True):
            archive.writestr(zipfile.ZipInfo(key_of(name).path), content, zipfile.ZIP_DEFLATED, 9)
    print(f"Wrote {len(names) - 1} tables to {ARCHIVE}.")


if __name__ == "__main__":
    write_archive()
