"""Warnings for what is stored as written, but means nothing yet."""

from collections.abc import Iterable

from engines.models import load_catalogue
from flights import terms
from flights.names.type_names import load_type_matcher, type_guesser
from tabular.errors import some_of


def unknown_names(airports: Iterable[str], types: Iterable[str], engines: Iterable[str]) -> list[str]:
    types = set(types) - {"", terms.UNKNOWN_TYPE}
    engines = set(engines) - {""}
    guesses = {}
    if types:
        matcher = load_type_matcher()
        types = {name for name in types if not matcher.match(name)}
        guesser = type_guesser(matcher)
        guesses = {name: guess.designator for name in types if (guess := guesser.guess(name))}
    if engines:
        catalogue = load_catalogue()
        engines = {name for name in engines if not catalogue.installed(name)}
    return unknown_in_words(set(airports), types - guesses.keys(), engines) + _guesses_in_words(guesses)


def _guesses_in_words(guesses: dict[str, str]) -> list[str]:
    if not guesses:
        return []
    listed = some_of([f"{name} as {designator}" for name, designator in sorted(guesses.items())])
    return [
        f"These aircraft types are not known, and are guessed from their model or family: {listed}. "
        "Staff can confirm or correct each with a type alias in the admin."
    ]


def unknown_in_words(airports: set[str], types: set[str], engines: set[str]) -> list[str]:
    warnings = []
    if airports := airports - {""}:
        warnings.append(
            f"These airports are not known, and count as unknown places: {some_of(sorted(airports))}. "
            "Staff can add them all at once, by importing a table under Airports in the admin."
        )
    unknown = {
        "These aircraft types are not known, so their engines must come from elsewhere": types,
        "These engines have no data sheet, so a default applies": engines,
    }
    return warnings + [f"{text}: {some_of(sorted(names))}." for text, names in unknown.items() if names]
