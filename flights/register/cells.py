"""Reads the cells of a register whose columns have the names of fields."""

import datetime as dt
import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.sheets import FUELS
from flights.models.fleet import LARGEST_MTOM_KG, SMALLEST_MTOM_KG
from flights.register import layouts
from flights.register.layouts import Layout
from flights.register.marks import with_prefix
from flights.register.quoting import may_be_a_name, may_hold_owners
from flights.register.vocabulary import category_of, engine_kind_of, means_no_engine, status_of, vocabulary
from tabular.errors import some_of
from tabular.table import Table, by_word, header_key

EARLIEST_DAY = dt.date(1900, 1, 1)
KG_PER_UNIT = {r"(?<![a-z])(lbs?|pounds)\b": 0.45359237, r"[(\[ _](t|tonnes|tonnen)\b": 1000}
HOMEBUILT = re.compile("home.?buil|amateur|eigenbau|selbstbau|amatoriale|autocostru", re.IGNORECASE)


class Row(NamedTuple):
    """A number that the file does not give is NaN."""

    mark: str
    status: str  # a key of the vocabulary's `statuses`, or empty
    first_day: dt.date | None
    last_day: dt.date | None
    aircraft_type: str
    category: str  # a key of the vocabulary's `categories`, or empty
    is_homebuilt: bool
    maker: str
    model: str
    mtom_kg: float
    engine_makers: str
    engines: str
    engine_kind: str
    engine_count: float
    fuel: str
    freighter: str  # yes, no or empty


def read_rows(table: Table, layout: Layout) -> list[Row]:
    prefix = layout.mapping.prefix
    statuses = table.text("status", status_of)
    first_days, last_days = _days(table, layout, is_deregistered=np.asarray(statuses == "deregistered"))
    columns = {
        "mark": table.text("registration", lambda text: with_prefix(text, prefix), required=True, longest=20),
        "status": statuses,
        "first_day": first_days.tolist(),
        "last_day": last_days.tolist(),
        "aircraft_type": table.text("aircraft_type", str.upper, longest=40),
        "category": table.text("aircraft_class", category_of),
        "is_homebuilt": table.text("aircraft_class", lambda text: "yes" if HOMEBUILT.search(text) else "")
        != "",
        "maker": table.text("manufacturer", longest=500),
        "model": table.text("model"),
        "mtom_kg": _masses_kg(table, layout).tolist(),
        "engine_makers": table.text("engine_manufacturer", _unless_none, longest=500),
        "engines": table.text("engine", _unless_none),
        "engine_kind": table.text("engine_kind", engine_kind_of),
        "engine_count": table.number("engine_count", 0, 8, whole=True).tolist(),
        "fuel": table.choice("fuel", {fuel: fuel for fuel in FUELS} | by_word(vocabulary().fuels)),
        "freighter": table.choice("freighter", by_word(vocabulary().freighter)),
    }
    return list(map(Row, *(columns[name] for name in Row._fields)))


def _unless_none(text: str) -> str:
    return "" if means_no_engine(text) else text


def _days(
    table: Table, layout: Layout, is_deregistered: NDArray[np.bool_]
) -> tuple[NDArray[np.datetime64], NDArray[np.datetime64]]:
    # A year of two digits may be read a century too late. Only a table of one's own plans ahead.
    is_own = header_key(layout.headers.get("valid_from", "valid_from")) == header_key("valid_from")
    latest = (
        dt.date.max if is_own or layout.name == layouts.FOCA else dt.date(dt.date.today().year + 1, 12, 31)
    )
    first_days = table.date("valid_from", EARLIEST_DAY, latest, alike=["valid_to"])
    last_days = table.date("valid_to", EARLIEST_DAY, dt.date.max, alike=["valid_from"])
    is_reversed = last_days < first_days
    if "status" not in table and layout.name != layouts.FOCA:
        table.reject(is_reversed, "valid_to", "before valid_from")
    table.reject(is_reversed & is_deregistered, "valid_to", "before the date of registration")
    # The others were deregistered once, and have been registered again.
    return first_days, np.where(is_reversed, np.datetime64("NaT", "D"), last_days)


def _masses_kg(table: Table, layout: Layout) -> NDArray[np.float64]:
    """Registers write 0 for a mass that they do not know."""
    header = unicodedata.normalize("NFKC", layout.headers.get("mtom_kg", "")).lower()
    kg_per_unit = next((kg for unit, kg in KG_PER_UNIT.items() if re.search(unit, header)), 1)
    masses = kg_per_unit * table.number("mtom_kg", 0, round(LARGEST_MTOM_KG / kg_per_unit), also=_with_unit)
    if layout.name != layouts.FOCA:
        is_too_small = (masses > 0) & (masses < SMALLEST_MTOM_KG)
        table.reject(
            is_too_small, "mtom_kg", f"must be between {SMALLEST_MTOM_KG} and {LARGEST_MTOM_KG:,} kg"
        )
    return np.where(masses >= SMALLEST_MTOM_KG, masses, np.nan)


def _with_unit(text: str) -> float | None:
    whole_kg = re.fullmatch(r"([0-9]+) ?kgs?", text, re.IGNORECASE)
    return float(whole_kg[1]) if whole_kg else None


def unknown_words(table: Table) -> list[str]:
    """Warnings. An unknown word is no bad cell, because the row is of use without it."""
    meanings = {
        "status": (status_of, "These statuses are not known, so their aircraft count as registered"),
        "aircraft_class": (_category_or_homebuilt, "These categories are not known, and were not used"),
        "engine_kind": (_kind_or_none, "These kinds of engine are not known, and were not used"),
    }
    warnings = []
    for name, (meaning, text) in meanings.items():
        if unknown := sorted({word for word in table.distinct(name) if not meaning(word)}):
            warnings.append(f"{text}: {some_of(_as_quoted(table, name, unknown))}.")
    return warnings


def _as_quoted(table: Table, column: str, words: list[str]) -> list[str]:
    """A word that only one row has may be a slipped owner, so its line stands for it."""
    cells = table.cells[table.position(column)].map(lambda cell: " ".join(cell.split()))
    is_alone = ~cells.duplicated(keep=False).to_numpy()
    line_of = dict(zip(cells[is_alone], table.lines[is_alone].tolist(), strict=True))
    return [
        f"the one on {table.line_name(line_of[word])}"
        if word in line_of and may_hold_owners(table) and may_be_a_name(word, table)
        else word
        for word in words
    ]


def _category_or_homebuilt(text: str) -> bool:
    return bool(category_of(text) or HOMEBUILT.search(text))


def _kind_or_none(text: str) -> bool:
    return bool(engine_kind_of(text) or means_no_engine(text))
