"""Reads the Swiss register as FOCA exports it. The columns about owners are never looked at."""

import datetime as dt
import re
from functools import cache

import numpy as np

from engines import sheets
from engines.names import engine_name, makers
from flights import terms
from flights.models.fleet import MTOM_LIMITS
from flights.register.snapshots import Snapshot, lacking_columns
from flights.register.timeline import Facts, Listing
from tabular.errors import plural, some_of
from tabular.table import Table

SOURCE = "FOCA"
REGISTERED, DEREGISTERED = "Date of Registration", "Date of Deregistration"
MODELS = ("Aicraft Model", "Aircraft Model")  # FOCA's spelling, and the day that it is mended
COLUMNS = (
    "Registration",
    "Status",
    REGISTERED,
    DEREGISTERED,
    "Manufacturer",
    *MODELS,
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


def is_foca(table: Table) -> bool:
    return "ICAO Aircraft Type" in table or MODELS[0] in table


def read_foca(table: Table) -> Snapshot:
    table.require("Registration", "ICAO Aircraft Type", "Engine")
    statuses = table.text("Status", str.lower)
    first_days = table.date(REGISTERED, *DAYS, alike=[DEREGISTERED])
    last_days = table.date(DEREGISTERED, *DAYS, alike=[REGISTERED])
    struck_off = np.array(["deregist" in status for status in statuses])
    table.reject(struck_off & (last_days < first_days), DEREGISTERED, "before the date of registration")
    rows = zip(
        table.text("Registration", terms.registration_key, required=True, longest=20),
        statuses,
        first_days.tolist(),
        last_days.tolist(),
        table.text("ICAO Aircraft Type", str.upper, longest=40),
        table.text("Aircraft Type", str.lower),
        table.text("Manufacturer", longest=500),
        table.text(MODELS[0] if MODELS[0] in table else MODELS[1]),
        table.number("MTOM", 0, MTOM_LIMITS[1]).tolist(),
        table.text("Engine manufacturer", longest=500),
        table.text("Engine"),
        table.text("Engine Category", str.lower),
        strict=True,
    )
    table.check()
    snapshot, idle = Snapshot(SOURCE, warnings=table.notes + lacking_columns(table, EXPECTED)), []
    snapshot.table = table
    for mark, status, since, until, designator, category, maker, model, mtom, *engine_cells in rows:
        if since and until and until < since:  # struck off once, and registered again
            until = None
        engine_makers, engines, engine_category = engine_cells
        balloon = designator == "BALL" or "balloon" in category  # its "engine" is a burner
        engine, kind = ("", "") if balloon else (_engines(engine_makers, engines), _kind(engine_category))
        in_use = until or not re.search("reserv|progress|expired|deregist", status)
        if not in_use or not (designator or model or engine or category):
            idle.append(mark)
            continue
        mtom_kg = mtom if mtom >= MTOM_LIMITS[0] else None
        aircraft_class = _class(designator, category, bool(engine or kind), kind, mtom_kg)
        facts = Facts(
            aircraft_type="" if designator == terms.UNKNOWN_TYPE else designator,
            model=engine_name("" if "homebuil" in category else makers(maker)[0], model)[:200],
            engine=engine,
            engine_count=1 if aircraft_class == terms.MOTOR_GLIDER and "+" not in engine else None,
            aircraft_class=aircraft_class,
            engine_kind=kind,
            engine_rating=None,
            mtom_kg=mtom_kg,
            registered_on=since,
        )
        snapshot.listings.setdefault(mark, []).append(Listing(facts, until))
    if idle:
        snapshot.warnings.append(
            f"Left out, as reserved or in use on no known day: {plural(len(idle), 'row')} ({some_of(idle)})."
        )
    return snapshot


def _engines(maker_cell: str, engine_cell: str) -> str:
    """Commas join mixed engines and their makers, but also stand within a maker's name."""
    models = [model for model in re.split(r",(?!\d\b)", engine_cell) if model.strip()]
    named = makers(maker_cell)
    if len(named) != len(models):
        named = [named[0] if len(named) == 1 or len(models) == 1 else ""] * len(models)
    text = " + ".join(map(engine_name, named, models))
    return text if len(text) <= 200 else " + ".join(engine_name("", model) for model in models)[:200]


@cache
def _kind(cell: str) -> str:
    kinds = {
        next((kind for words, kind in ENGINE_WORDS.items() if re.search(words, part)), "")
        for part in cell.split(",")
    }
    return kinds.pop() if len(kinds) == 1 else ""


def _class(designator: str, category: str, has_engine: bool, kind: str, mtom_kg: float | None) -> str:
    if kind == sheets.ELECTRIC or designator == "BALL" or "balloon" in category:
        return terms.UNPOWERED
    if designator == "GLID" or "glider" in category:
        return terms.MOTOR_GLIDER if has_engine or "powered" in category else terms.UNPOWERED
    if "helicopter" in category:
        return terms.HELICOPTER
    if kind == sheets.JET:
        return terms.BUSINESS_JET if mtom_kg and mtom_kg <= BUSINESS_JETS_UP_TO_KG else terms.JET
    return {sheets.PISTON: terms.PISTON, "": ""}.get(kind, terms.TURBOPROP)
