"""Warnings for what is stored as written, but means nothing yet."""

from collections.abc import Iterable

from engines.models import load_catalogue
from flights import terms
from flights.names.type_names import load_type_matcher
from tabular.errors import some_of


def unknown_names(airports: Iterable[str], types: Iterable[str], engines: Iterable[str]) -> list[str]:
    types = set(types) - {"", terms.UNKNOWN_TYPE}
    engines = set(engines) - {""}
    if types:
        matcher = load_type_matcher()
        types = {name for name in types if not matcher.match(name)}
    if engines:
        catalogue = load_catalogue()
        engines = {name for name in engines if not catalogue.installed(name)}
    return unknown_in_words(set(airports), types, engines)


def unknown_in_words(airports: set[str], types: set[str], engines: set[str]) -> list[str]:
    unknown = {
        "These airports are not known, and count as unknown places": airports - {""},
        "These aircraft types are not known, so their engines must come from elsewhere": types,
        "These engines have no data sheet, so a default applies": engines,
    }
    return [f"{text}: {some_of(sorted(names))}." for text, names in unknown.items() if names]
