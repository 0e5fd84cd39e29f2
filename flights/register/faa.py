"""Reads the US register: MASTER, joined by code to ACFTREF and ENGINE. No column about owners is read."""

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Collection, Iterable
from functools import cache
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np

from engines import sheets
from engines.catalogue import Catalogue
from engines.matching import CLASS_OF
from engines.names import TWO_STROKE, engine_name
from flights import terms
from flights.register.snapshots import Snapshot, lacking_columns
from flights.register.timeline import Facts, Listing
from tabular import limits
from tabular.errors import Refusal, plural, some_of
from tabular.files import File, open_file
from tabular.reading import find_table
from tabular.table import Conventions, Table, header_key

SOURCE = "FAA"
MASTER, AIRFRAMES, ENGINES = "MASTER", "ACFTREF", "ENGINE"
COLUMNS = {
    MASTER: ("N-NUMBER", "MFR MDL CODE", "ENG MFR MDL", "CERT ISSUE DATE", "KIT MFR", "KIT MODEL"),
    AIRFRAMES: (
        "CODE",
        "MFR",
        "MODEL",
        "TYPE-ACFT",
        "TYPE-ENG",
        "BUILD-CERT-IND",
        "NO-ENG",
        "NO-SEATS",
        "AC-WEIGHT",
    ),
    ENGINES: ("CODE", "MFR", "MODEL", "TYPE", "HORSEPOWER", "THRUST"),
}
HOW_TO_GIVE = "Give the FAA's ZIP file, or one that holds MASTER, ACFTREF and ENGINE."
# The FAA's codes.
ENGINE_KINDS = dict.fromkeys(("1", "7", "8", "11"), sheets.PISTON) | {
    "2": sheets.TURBOPROP,
    "3": sheets.TURBOSHAFT,
    "4": sheets.JET,
    "5": sheets.JET,
    "10": sheets.ELECTRIC,
}
TWO_CYCLE, GLIDER, BALLOON, ROTORCRAFT, AMATEUR_BUILT, OVER_20_000_LB = "7", "1", "2", "6", "1", "CLASS 3"
KN_PER_LBF = 0.00444822
AIRLINERS_FROM_SEATS, AIRLINERS_FROM_KN = 30, 85
DAYS = (dt.date(1900, 1, 1), dt.date(2100, 1, 1))


class Airframe(NamedTuple):
    maker: str = ""
    model: str = ""
    shape: str = ""
    engine_kind: str = ""
    amateur_built: bool = False
    engine_count: int | None = None
    seats: float = 0
    heavy: bool = False


class Engine(NamedTuple):
    name: str = ""
    kind: str = ""
    power_hp: float = 0
    thrust_lbf: float = 0

    def rating(self, kind: str) -> float | None:
        value = round(self.thrust_lbf * KN_PER_LBF, 2) if kind == sheets.JET else self.power_hp
        return value if kind and 0.1 <= value <= 20_000 else None


def _part(name: str) -> str:
    """Which of the three a file is, by a name such as MASTER.txt or 2024_master.csv."""
    found = re.search(rf"(?<![A-Z])({'|'.join(COLUMNS)})(?![A-Z])", PurePosixPath(name).name.upper())
    return found[1] if found and not PurePosixPath(name).name.startswith(".") else ""


def _one_of_each(where: str, names: Iterable[str]) -> dict[str, str]:
    found: dict[str, list[str]] = {part: [] for part in COLUMNS}
    for name in sorted(names):
        found.get(_part(name), []).append(name)
    if missing := [part for part, files in found.items() if not files]:
        raise Refusal(f"{where} has no file {' and no file '.join(missing)}. {HOW_TO_GIVE}")
    if several := next((files for files in found.values() if len(files) > 1), None):
        raise Refusal(f"{where} has {some_of(several)}. Keep one of them there.")
    return {part: files[0] for part, files in found.items()}


def is_one_of_three(text: str) -> bool:
    """Whether a file starts with the header of MASTER, ACFTREF or ENGINE."""
    return header_key(text[:60]).startswith(("nnumber", "codemfrmodel"))


def files_at(path: Path) -> dict[str, File] | None:
    """The three files, if this is a folder or the FAA's MASTER."""
    try:
        if path.is_dir():
            folder, names = path, [file.name for file in path.iterdir() if file.is_file()]
        else:
            with path.open("rb") as file:
                if _part(path.name) != MASTER or not is_one_of_three(file.read(100).decode(errors="ignore")):
                    return None
            folder = path.parent
            names = [path.name, *(file.name for file in folder.iterdir() if _part(file.name) != MASTER)]
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error
    return {
        part: File.at(folder / name) for part, name in _one_of_each(f"The folder {folder}", names).items()
    }


def files_in(file: File) -> dict[str, File] | None:
    """The three files, if this is a ZIP file with MASTER among others."""
    if not file.content.startswith(b"PK"):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
            if len(names) < 2 or "[Content_Types].xml" in names or MASTER not in map(_part, names):
                return None
            parts = _one_of_each(file.name, names)
            limits.check_archive(file.name, archive)
            return {part: File(PurePosixPath(name).name, archive.read(name)) for part, name in parts.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise Refusal(f"{file.name} is damaged or protected by a password ({error}).") from error


def _table(file: File, columns: Collection[str], conventions: Conventions | None) -> Table:
    content = open_file(file, conventions.encoding if conventions else "")
    if isinstance(content, str):
        content = _only(content, columns) or content
    return find_table(file.name, content, columns, conventions)


def _only(text: str, columns: Collection[str]) -> str:
    """These columns of a file as the FAA writes it, where a quotation mark is a letter like any other.

    Nothing, if the file has been saved in another way.
    """
    lines = text.split("\n")
    header, keys = lines[0].split(","), set(map(header_key, columns))
    wanted = [position for position, name in enumerate(header) if header_key(name) in keys]
    if len(wanted) < 2 or any(line.count(",") != len(header) - 1 for line in lines if line.strip()):
        return ""
    pick = itemgetter(*wanted)
    return "\n".join(",".join(pick(line.split(","))) if line.strip() else "" for line in lines).replace(
        '"', ""
    )


def _code(text: str) -> str:
    """A spreadsheet drops leading zeros."""
    return text.upper().lstrip("0") or "0"


def _mark(text: str) -> str:
    return "N" + terms.registration_key(text).removeprefix("N")


def _numbers(table: Table, column: str) -> list[float]:
    return np.nan_to_num(table.number(column, 0, 10**6)).tolist()


def _airframes(table: Table) -> dict[str, Airframe]:
    table.require("CODE", "MFR", "MODEL")
    airframes = map(
        Airframe,
        table.text("MFR"),
        table.text("MODEL"),
        table.text("TYPE-ACFT"),
        [ENGINE_KINDS.get(code, "") for code in table.text("TYPE-ENG", _code)],
        [code == AMATEUR_BUILT for code in table.text("BUILD-CERT-IND")],
        [int(count) if 1 <= count <= 8 else None for count in _numbers(table, "NO-ENG")],
        _numbers(table, "NO-SEATS"),
        [weight == OVER_20_000_LB for weight in table.text("AC-WEIGHT", str.upper)],
    )
    found = dict(zip(table.text("CODE", _code, required=True), airframes, strict=True))
    table.check()
    return found


def _engines(table: Table) -> dict[str, Engine]:
    """By code. NONE and the codes for an unknown engine have no name."""
    table.require("CODE", "MFR", "MODEL")
    engines = {}
    for code, maker, model, kind, power_hp, thrust_lbf in zip(
        table.text("CODE", _code, required=True),
        table.text("MFR", longest=80),
        table.text("MODEL", longest=80),
        table.text("TYPE", _code),
        _numbers(table, "HORSEPOWER"),
        _numbers(table, "THRUST"),
        strict=True,
    ):
        name = engine_name(maker, model) + (f" {TWO_STROKE}" if kind == TWO_CYCLE else "")
        nameless = re.match("NONE|UNKNOWN", model.upper())
        engines[code] = (
            Engine() if nameless else Engine(name, ENGINE_KINDS.get(kind, ""), power_hp, thrust_lbf)
        )
    table.check()
    return engines


def read_faa(files: dict[str, File], catalogue: Catalogue, conventions: Conventions | None) -> Snapshot:
    tables = {part: _table(files[part], columns, conventions) for part, columns in COLUMNS.items()}
    airframes, engines, master = _airframes(tables[AIRFRAMES]), _engines(tables[ENGINES]), tables[MASTER]
    master.require("N-NUMBER", "MFR MDL CODE", "ENG MFR MDL")
    rows = zip(
        master.text("N-NUMBER", _mark, required=True, longest=20),
        master.date("CERT ISSUE DATE", *DAYS).tolist(),
        master.text("MFR MDL CODE", _code),
        master.text("ENG MFR MDL", _code),
        master.text("KIT MFR"),
        master.text("KIT MODEL"),
        strict=True,
    )
    master.check()

    @cache
    def kind_of(engine: Engine, airframe_kind: str) -> str:
        """ENGINE calls some pistons turbines. The airframe's word counts where the name bears it out."""
        if engine.kind and airframe_kind and CLASS_OF[engine.kind] != CLASS_OF[airframe_kind]:
            return airframe_kind if catalogue.installed(engine.name, kind=airframe_kind) else engine.kind
        return engine.kind or airframe_kind

    @cache
    def described(airframe_code: str, engine_code: str, kit_maker: str, kit_model: str) -> Facts:
        airframe, engine = airframes.get(airframe_code, Airframe()), engines.get(engine_code, Engine())
        if airframe.shape == BALLOON:
            airframe, engine = airframe._replace(engine_kind=""), Engine()
        if airframe.amateur_built:  # its maker is a person, and often its owner
            airframe = airframe._replace(maker=kit_maker, model=kit_model or airframe.model)
        kind = kind_of(engine, airframe.engine_kind)
        return Facts(
            aircraft_type="",
            model=engine_name(airframe.maker, airframe.model)[:200],
            engine=engine.name,
            engine_count=airframe.engine_count if kind else None,
            aircraft_class=_class(airframe, kind, engine.rating(kind)),
            engine_kind=kind,
            engine_rating=engine.rating(kind),
            mtom_kg=None,
            registered_on=None,
        )

    snapshot = Snapshot(SOURCE)
    for part, table in tables.items():
        snapshot.warnings += table.notes + lacking_columns(table, COLUMNS[part])
    lacking: dict[str, list[str]] = {AIRFRAMES: [], ENGINES: []}
    for mark, since, airframe_code, engine_code, kit_maker, kit_model in rows:
        if airframe_code not in airframes:
            lacking[AIRFRAMES].append(mark)
        if engine_code and engine_code not in engines:
            lacking[ENGINES].append(mark)
        facts = described(airframe_code, engine_code, kit_maker, kit_model)
        if facts.model or facts.engine or facts.aircraft_class:
            snapshot.listings.setdefault(mark, []).append(Listing(facts._replace(registered_on=since)))
    snapshot.warnings += [
        f"{files[part].name} lacks the code of {plural(len(marks), 'mark')}: {some_of(marks)}."
        for part, marks in lacking.items()
        if marks
    ]
    return snapshot


def _class(airframe: Airframe, kind: str, rating: float | None) -> str:
    if kind == sheets.ELECTRIC or airframe.shape == BALLOON:
        return terms.UNPOWERED
    if airframe.shape == GLIDER:
        return terms.MOTOR_GLIDER if kind else terms.UNPOWERED
    if airframe.shape == ROTORCRAFT:
        return terms.HELICOPTER
    if kind == sheets.JET:
        freighter = airframe.heavy and (rating or 0) >= AIRLINERS_FROM_KN
        return terms.JET if airframe.seats >= AIRLINERS_FROM_SEATS or freighter else terms.BUSINESS_JET
    return {sheets.PISTON: terms.PISTON, "": ""}.get(kind, terms.TURBOPROP)
