"""Recognises a register's layout, and reads the native one and the planes of nycflights13."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from engines.models import load_catalogue
from engines.sheets import FUELS
from flights import terms
from flights.models import RegisterEntry
from flights.models.fleet import MTOM_LIMITS, engine_faults
from flights.names.type_names import load_type_matcher
from flights.names.unknown import unknown_names
from flights.register import faa, foca
from flights.register.snapshots import Snapshot
from tabular.errors import Refusal, some_of
from tabular.files import File, open_file
from tabular.reading import find_table
from tabular.table import Conventions, Table

NATIVE = (
    "registration",
    "aircraft_type",
    "engine",
    "engine_count",
    "fuel",
    "mtom_kg",
    "valid_from",
    "valid_to",
)
PLANES = ("tailnum", "year", "type", "manufacturer", "model", "engines", "seats", "speed", "engine")
DAYS = (dt.date(1900, 1, 1), dt.date.max)


@dataclass(frozen=True)
class ReadRegister:
    table: Table
    entries: list[RegisterEntry]  # one for each row of the table
    mark_column: str
    warnings: list[str]


def read_register(file: File, conventions: Conventions | None = None) -> ReadRegister | Snapshot:
    content = open_file(file, conventions.encoding if conventions else "")
    if isinstance(content, str) and faa.is_one_of_three(content):
        raise Refusal(f"{file.name} is only one of the FAA's three files. {faa.HOW_TO_GIVE}")
    table = find_table(file.name, content, (*NATIVE, *PLANES, *foca.COLUMNS), conventions)
    if foca.is_foca(table):
        return foca.read_foca(table)
    read = _planes(table) if "tailnum" in table else _native(table)
    table.check()
    return read


def _entries(columns: dict[str, Sequence[Any]]) -> list[RegisterEntry]:
    rows = zip(*columns.values(), strict=True)
    return [RegisterEntry(**dict(zip(columns, row, strict=True))) for row in rows]


def _native(table: Table) -> ReadRegister:
    table.require("registration")
    if "aircraft_type" not in table and "engine" not in table:
        raise Refusal(f"{table.name} needs a column aircraft_type or a column engine.")
    entries = _native_entries(table)
    _reject_contradictions(table, entries)
    types = {entry.aircraft_type for entry in entries}
    engines = {entry.engine for entry in entries}
    warnings = table.unread_warning(NATIVE) + unknown_names(airports=[], types=types, engines=engines)
    return ReadRegister(table, entries, "registration", warnings)


def _native_entries(table: Table) -> list[RegisterEntry]:
    counts = table.number("engine_count", 0, 8, whole=True)
    fuels = table.choice("fuel", {fuel: fuel for fuel in FUELS})
    masses = table.number("mtom_kg", *MTOM_LIMITS).tolist()
    return _entries(
        {
            "registration": table.text("registration", terms.registration_key, required=True, longest=20),
            "aircraft_type": table.text("aircraft_type", str.upper, longest=40),
            "engine": table.text("engine"),
            "engine_count": [int(count) if count > 0 else None for count in counts],
            "fuel_id": [fuel or None for fuel in fuels],
            "mtom_kg": [None if math.isnan(kg) else kg for kg in masses],
            "valid_from": table.date("valid_from", *DAYS, alike=["valid_to"]).tolist(),
            "valid_to": table.date("valid_to", *DAYS, alike=["valid_from"]).tolist(),
        }
    )


def _reject_contradictions(table: Table, entries: list[RegisterEntry]) -> None:
    neither = ~table.filled("aircraft_type") & ~table.filled("engine")
    table.reject(neither, "aircraft_type", "give a type or an engine")
    catalogue = load_catalogue()
    engines = {name: catalogue.installed(name) for name in {entry.engine for entry in entries}}
    for row, entry in enumerate(entries):
        faults = engine_faults(engines[entry.engine], entry.engine_count, entry.fuel_id or "")
        for column, fault in faults.items():
            table.reject_row(row, column, fault)
        if entry.first_day > entry.last_day:
            table.reject_row(row, "valid_to", "before valid_from")


def _planes(table: Table) -> ReadRegister:
    """Only the names are read, because the file gives three engines to some twin-engined aircraft."""
    table.require("model")
    models = table.text("model", required=True)
    matcher = load_type_matcher()
    found = [
        matcher.match(f"{maker} {model}") or matcher.match(model)
        for maker, model in zip(table.text("manufacturer"), models, strict=True)
    ]
    entries = _entries(
        {
            "registration": table.text("tailnum", terms.registration_key, required=True, longest=20),
            "model": models,
            "aircraft_type": [match.designator if match and not match.is_guess else "" for match in found],
            "engine": [match.engine if match else "" for match in found],
        }
    )
    warnings = table.unread_warning(PLANES)
    if unknown := sorted({model for model, match in zip(models, found, strict=True) if not match}):
        warnings.append(
            f"No ICAO type designator is known for these models, so a default applies: {some_of(unknown)}."
        )
    return ReadRegister(table, entries, "tailnum", warnings)
