"""The fields of a register, and the headers and words that `data/register_layouts.toml` knows for them."""

import re
from functools import cache

import msgspec

from engines.origins import own_file
from tabular.moments import without_accents

FIELDS = {
    "registration": "Registration",
    "aircraft_type": "Aircraft type (ICAO designator)",
    "manufacturer": "Manufacturer",
    "model": "Model",
    "aircraft_class": "Category, such as glider",
    "engine_manufacturer": "Engine manufacturer",
    "engine": "Engine",
    "engine_kind": "Kind of engine, such as piston",
    "engine_count": "Number of engines",
    "fuel": "Fuel",
    "mtom_kg": "Maximum take-off mass",
    "freighter": "Freighter: yes or no",
    "status": "Status of the registration",
    "valid_from": "Date of registration, or first day",
    "valid_to": "Date of deregistration, or last day",
}
# The columns of a table of one's own.
NATIVE = (
    "registration",
    "aircraft_type",
    "engine",
    "engine_count",
    "fuel",
    "mtom_kg",
    "valid_from",
    "valid_to",
    "freighter",
)

Patterns = dict[str, str]  # a regular expression for each meaning


class Vocabulary(msgspec.Struct, forbid_unknown_fields=True):
    owners: str
    no_engine: str
    columns: dict[str, list[str]]
    categories: Patterns
    engine_kinds: Patterns
    statuses: Patterns
    fuels: dict[str, list[str]]
    freighter: dict[str, list[str]]


@cache
def vocabulary() -> Vocabulary:
    return msgspec.toml.decode(own_file("flights", "register_layouts.toml").read_bytes(), type=Vocabulary)


def plain(text: str) -> str:
    return without_accents(text).casefold().strip()


def is_about_owners(header: str) -> bool:
    return bool(re.search(vocabulary().owners, plain(header)))


def means_no_engine(cell: str) -> bool:
    return bool(re.search(vocabulary().no_engine, plain(cell)))


def _meaning(cell: str, patterns: Patterns) -> str:
    text = plain(cell)
    return next((meaning for meaning, pattern in patterns.items() if re.search(pattern, text)), "")


def category_of(cell: str) -> str:
    return _meaning(cell, vocabulary().categories)


def status_of(cell: str) -> str:
    return _meaning(cell, vocabulary().statuses)


def engine_kind_of(cell: str) -> str:
    """The kind that all of an aircraft's engines have, if they have one."""
    kinds = {_meaning(part, vocabulary().engine_kinds) for part in cell.split(",")}
    return kinds.pop() if len(kinds) == 1 else ""
