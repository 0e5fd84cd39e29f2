"""Reads the Swiss register as FOCA exports it. The columns about owners are never looked at."""

import datetime as dt
import re
from functools import cache
from typing import NamedTuple

import numpy as np

from engines import sheets
from engines.names import engine_name, makers
from flights import terms
from flights.models.fleet import LARGEST_MTOM_KG, SMALLEST_MTOM_KG
from flights.register.snapshots import Snapshot, lacking_columns
from flights.register.timeline import Facts, Listing
from tabular.errors import plural, some_of
from tabular.table import Table

SOURCE = "FOCA"
REGISTERED = "Date of Registration"
DEREGISTERED = "Date of Deregistration"
MISSPELT_MODEL = "Aicraft Model"  # as FOCA writes it
MODEL = "Aircraft Model"  # in case FOCA corrects it
COLUMNS = (
    "Registration",
    "Status",
    REGISTERED,
    DEREGISTERED,
    "Manufacturer",
    MISSPELT_MODEL,
    MODEL,
    "ICAO Aircraft Type",
    "Aircraft Type",
    "MTOM",
    "Engine manufacturer",
    "Engine",
    "Engine Category",
)
EXPECTED = (
    "Status",
    REGISTERED,
    DEREGISTERED,
    "Aircraft Type",
    "MTOM",
    "Engine manufacturer",
    "Engine Category",
)
DAYS = (dt.date(1900, 1, 1), dt.date(2100, 1, 1))
ENGINE_WORDS = {
    "electri": sheets.ELECTRIC,
    "piston|recipro|wankel|rotary|diesel": sheets.PISTON,
    "shaft": sheets.TURBOSHAFT,
    "prop": sheets.TURBOPROP,
    "jet|fan": sheets.JET,
}
BUSINESS_JETS_UP_TO_KG = 20_000
_NOT_IN_USE = re.compile("reserv|progress|expired|deregist")


class _Row(NamedTuple):
    mark: str
    status: str
    registered_on: dt.date | None
    deregistered_on: dt.date | None
    designator: str
    category: str
    maker: str
    model: str
    mtom_kg: float
    engine_makers: str
    engines: str
    engine_category: str

    @property
    def is_balloon(self) -> bool:
        return self.designator == "BALL" or "balloon" in self.category


def is_foca(table: Table) -> bool:
    return "ICAO Aircraft Type" in table or MISSPELT_MODEL in table


def read_foca(table: Table) -> Snapshot:
    rows = _rows(table)
    snapshot = Snapshot(SOURCE, warnings=table.notes + lacking_columns(table, EXPECTED), table=table)
    left_out = []
    for row in rows:
        if listing := _listing(row):
            snapshot.listings.setdefault(row.mark, []).append(listing)
        else:
            left_out.append(row.mark)
    if left_out:
        count = plural(len(left_out), "row")
        snapshot.warnings.append(
            f"Left out {count}, because the registration is only reserved, or the file does not say when or "
            f"by which aircraft it was used: {some_of(left_out)}."
        )
    return snapshot


def _rows(table: Table) -> list[_Row]:
    table.require("Registration", "ICAO Aircraft Type", "Engine")
    statuses = table.text("Status", str.lower)
    first_days = table.date(REGISTERED, *DAYS, alike=[DEREGISTERED])
    last_days = table.date(DEREGISTERED, *DAYS, alike=[REGISTERED])
    is_deregistered = np.array(["deregist" in status for status in statuses])
    table.reject(is_deregistered & (last_days < first_days), DEREGISTERED, "before the date of registration")
    columns = {
        "mark": table.text("Registration", terms.registration_key, required=True, longest=20),
        "status": statuses,
        "registered_on": first_days.tolist(),
        "deregistered_on": last_days.tolist(),
        "designator": table.text("ICAO Aircraft Type", str.upper, longest=40),
        "category": table.text("Aircraft Type", str.lower),
        "maker": table.text("Manufacturer", longest=500),
        "model": table.text(MISSPELT_MODEL if MISSPELT_MODEL in table else MODEL),
        "mtom_kg": table.number("MTOM", 0, LARGEST_MTOM_KG).tolist(),
        "engine_makers": table.text("Engine manufacturer", longest=500),
        "engines": table.text("Engine"),
        "engine_category": table.text("Engine Category", str.lower),
    }
    table.check()
    return list(map(_Row, *(columns[name] for name in _Row._fields)))


def _listing(row: _Row) -> Listing | None:
    """Nothing, if the row describes no aircraft or if no day is known on which its mark was in use."""
    deregistered_on = row.deregistered_on
    if row.registered_on and deregistered_on and deregistered_on < row.registered_on:
        deregistered_on = None  # it was deregistered once, and has been registered again
    if not deregistered_on and _NOT_IN_USE.search(row.status):
        return None
    facts = _facts(row)
    if not (row.designator or row.model or facts.engine or row.category):
        return None
    return Listing(facts, deregistered_on)


def _facts(row: _Row) -> Facts:
    # A balloon's "engine" is its burner.
    engine = "" if row.is_balloon else _engines(row.engine_makers, row.engines)
    kind = "" if row.is_balloon else _kind(row.engine_category)
    mtom_kg = row.mtom_kg if row.mtom_kg >= SMALLEST_MTOM_KG else None
    aircraft_class = _class(row, bool(engine or kind), kind, mtom_kg)
    maker = "" if "homebuil" in row.category else makers(row.maker)[0]  # a homebuilt's maker is a person
    return Facts(
        aircraft_type="" if row.designator == terms.UNKNOWN_TYPE else row.designator,
        model=engine_name(maker, row.model)[:200],
        engine=engine,
        engine_count=1 if aircraft_class == terms.MOTOR_GLIDER and "+" not in engine else None,
        aircraft_class=aircraft_class,
        engine_kind=kind,
        engine_rating=None,
        mtom_kg=mtom_kg,
        registered_on=row.registered_on,
    )


def _engines(maker_cell: str, engine_cell: str) -> str:
    """Commas join mixed engines and their makers, but also stand within a maker's name."""
    models = [model for model in re.split(r",(?!\d\b)", engine_cell) if model.strip()]
    named = makers(maker_cell)
    if len(named) != len(models):
        common_maker = named[0] if len(named) == 1 or len(models) == 1 else ""
        named = [common_maker] * len(models)
    text = " + ".join(map(engine_name, named, models))
    return text if len(text) <= 200 else " + ".join(engine_name("", model) for model in models)[:200]


@cache
def _kind(cell: str) -> str:
    """The kind that all of an aircraft's engines have, if they have one."""
    kinds = set(map(_kind_of_one, cell.split(",")))
    return kinds.pop() if len(kinds) == 1 else ""


def _kind_of_one(category: str) -> str:
    return next((kind for words, kind in ENGINE_WORDS.items() if re.search(words, category)), "")


def _class(row: _Row, has_engine: bool, kind: str, mtom_kg: float | None) -> str:
    if kind == sheets.ELECTRIC or row.is_balloon:
        return terms.UNPOWERED
    if row.designator == "GLID" or "glider" in row.category:
        return terms.MOTOR_GLIDER if has_engine or "powered" in row.category else terms.UNPOWERED
    if "helicopter" in row.category:
        return terms.HELICOPTER
    if kind == sheets.JET:
        return terms.BUSINESS_JET if mtom_kg and mtom_kg <= BUSINESS_JETS_UP_TO_KG else terms.JET
    if kind == sheets.PISTON:
        return terms.PISTON
    return terms.TURBOPROP if kind else ""
