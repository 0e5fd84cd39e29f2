"""Reads the US register: MASTER, joined by code to ACFTREF and ENGINE. No column about owners is read."""

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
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
from flights.register.bad_rows import LeftOut
from flights.register.marks import FAA, with_prefix
from flights.register.snapshots import Snapshot, lacking_columns
from flights.register.timeline import Facts, Listing
from tabular import limits
from tabular.errors import Refusal, plural, some_of
from tabular.files import File, open_file
from tabular.reading import find_table
from tabular.table import Conventions, Table, header_key

SOURCE = FAA
# The roles of the three files.
MASTER = "MASTER"
AIRFRAMES = "ACFTREF"
ENGINES = "ENGINE"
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
TWO_CYCLE = "7"  # in TYPE
GLIDER = "1"  # in TYPE-ACFT
BALLOON = "2"  # in TYPE-ACFT
ROTORCRAFT = "6"  # in TYPE-ACFT
AMATEUR_BUILT = "1"  # in BUILD-CERT-IND
OVER_20_000_LB = "CLASS 3"  # in AC-WEIGHT

KN_PER_LBF = 0.00444822
AIRLINERS_FROM_SEATS = 30
AIRLINERS_FROM_KN = 85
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


class MasterRow(NamedTuple):
    mark: str
    registered_on: dt.date | None
    airframe_code: str
    engine_code: str
    kit_maker: str
    kit_model: str


def _role_of(path: str) -> str:
    """Which of the three a file is, by a name such as MASTER.txt or 2024_master.csv."""
    name = PurePosixPath(path).name
    found = re.search(rf"(?<![A-Z])({'|'.join(COLUMNS)})(?![A-Z])", name.upper())
    return found.group() if found and not name.startswith(".") else ""


def _one_of_each(where: str, names: Iterable[str]) -> dict[str, str]:
    found: dict[str, list[str]] = {role: [] for role in COLUMNS}
    for name in sorted(names):
        if role := _role_of(name):
            found[role].append(name)
    if missing := [role for role, files in found.items() if not files]:
        raise Refusal(f"{where} has no file {' and no file '.join(missing)}. {HOW_TO_GIVE}")
    if several := next((files for files in found.values() if len(files) > 1), None):
        raise Refusal(f"{where} has {some_of(several)}. Only one of them can be read, so remove the others.")
    return {role: files[0] for role, files in found.items()}


def is_one_of_three(text: str) -> bool:
    """Whether a file starts with the header of MASTER, ACFTREF or ENGINE."""
    return header_key(text[:60]).startswith(("nnumber", "codemfrmodel"))


def files_at(path: Path) -> dict[str, File] | None:
    """The three files, if this is a folder or the FAA's MASTER."""
    try:
        if path.is_dir():
            folder = path
            names = [file.name for file in folder.iterdir() if file.is_file()]
        elif _is_master(path):
            folder = path.parent
            others = [file.name for file in folder.iterdir() if _role_of(file.name) != MASTER]
            names = [path.name, *others]
        else:
            return None
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error
    name_of = _one_of_each(f"The folder {folder}", names)
    return {role: File.at(folder / name) for role, name in name_of.items()}


def _is_master(path: Path) -> bool:
    with path.open("rb") as file:
        return _role_of(path.name) == MASTER and is_one_of_three(file.read(100).decode(errors="ignore"))


def files_in(file: File) -> dict[str, File] | None:
    """The three files, if this is a ZIP file with MASTER among others."""
    if not file.content.startswith(b"PK"):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
            is_workbook = "[Content_Types].xml" in names
            if len(names) < 2 or is_workbook or MASTER not in map(_role_of, names):
                return None
            name_of = _one_of_each(file.name, names)
            limits.check_archive(file.name, archive)
            return {
                role: File(PurePosixPath(name).name, archive.read(name)) for role, name in name_of.items()
            }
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
    header = lines[0].split(",")
    keys = set(map(header_key, columns))
    wanted = [position for position, name in enumerate(header) if header_key(name) in keys]
    if len(wanted) < 2 or any(line.count(",") != len(header) - 1 for line in lines if line.strip()):
        return ""
    pick = itemgetter(*wanted)
    narrowed = (",".join(pick(line.split(","))) if line.strip() else "" for line in lines)
    return "\n".join(narrowed).replace('"', "")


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
        if model.upper().startswith(("NONE", "UNKNOWN")):
            engines[code] = Engine()
            continue
        name = engine_name(maker, model)
        if kind == TWO_CYCLE:
            name += f" {TWO_STROKE}"
        engines[code] = Engine(name, ENGINE_KINDS.get(kind, ""), power_hp, thrust_lbf)
    table.check()
    return engines


def _master_rows(table: Table) -> Iterator[MasterRow]:
    table.require("N-NUMBER", "MFR MDL CODE", "ENG MFR MDL")
    columns = {
        "mark": table.text("N-NUMBER", _mark, required=True, longest=20),
        "registered_on": table.date("CERT ISSUE DATE", *DAYS).tolist(),
        "airframe_code": table.text("MFR MDL CODE", _code),
        "engine_code": table.text("ENG MFR MDL", _code),
        "kit_maker": table.text("KIT MFR"),
        "kit_model": table.text("KIT MODEL"),
    }
    table.check()
    return map(MasterRow, *(columns[name] for name in MasterRow._fields))


def read_faa(
    files: dict[str, File], catalogue: Catalogue, conventions: Conventions | None, left_out: LeftOut
) -> Snapshot:
    tables = {role: _table(files[role], columns, conventions) for role, columns in COLUMNS.items()}
    airframes = _airframes(tables[AIRFRAMES])
    engines = _engines(tables[ENGINES])
    facts_of = _describer(airframes, engines, catalogue)

    rows = left_out.without_bad_rows(tables[MASTER], "N-NUMBER", lambda: list(_master_rows(tables[MASTER])))
    snapshot = Snapshot(SOURCE, unread={with_prefix(number, "N") for number in left_out.marks})
    marks_with_unknown_code: dict[str, list[str]] = {AIRFRAMES: [], ENGINES: []}
    for row in rows:
        if row.airframe_code not in airframes:
            marks_with_unknown_code[AIRFRAMES].append(row.mark)
        if row.engine_code and row.engine_code not in engines:
            marks_with_unknown_code[ENGINES].append(row.mark)
        facts = facts_of(row.airframe_code, row.engine_code, row.kit_maker, row.kit_model)
        if facts.model or facts.engine or facts.aircraft_class:
            listing = Listing(facts._replace(registered_on=row.registered_on))
            snapshot.listings.setdefault(row.mark, []).append(listing)

    for role, table in tables.items():
        snapshot.warnings += table.notes + lacking_columns(table, COLUMNS[role])
    for role, marks in marks_with_unknown_code.items():
        if marks:
            snapshot.warnings.append(
                f"For {plural(len(marks), 'registration')}, {files[MASTER].name} gives a code that is not "
                f"in {files[role].name}: {some_of(marks)}."
            )
    return snapshot


def _describer(
    airframes: dict[str, Airframe], engines: dict[str, Engine], catalogue: Catalogue
) -> Callable[[str, str, str, str], Facts]:
    """A function from the codes of MASTER to facts. It is cached, because many aircraft share them."""

    @cache
    def kind_of(engine: Engine, airframe_kind: str) -> str:
        """ENGINE calls some pistons turbines. ACFTREF's kind is taken if the engine's name confirms it."""
        if engine.kind and airframe_kind and CLASS_OF[engine.kind] != CLASS_OF[airframe_kind]:
            return airframe_kind if catalogue.installed(engine.name, kind=airframe_kind) else engine.kind
        return engine.kind or airframe_kind

    @cache
    def facts_of(airframe_code: str, engine_code: str, kit_maker: str, kit_model: str) -> Facts:
        airframe = airframes.get(airframe_code, Airframe())
        engine = engines.get(engine_code, Engine())
        if airframe.shape == BALLOON:
            airframe = airframe._replace(engine_kind="")
            engine = Engine()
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

    return facts_of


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
    if kind == sheets.PISTON:
        return terms.PISTON
    return terms.TURBOPROP if kind else ""
