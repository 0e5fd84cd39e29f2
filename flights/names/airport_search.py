"""Finds airports by what a person types: a code, or the starts of words of a name or a town."""

import re
from typing import Any

from flights.models import Airport
from tabular.moments import without_accents


def _words(text: str) -> list[str]:
    """Zürich, Zuerich and Zurich are one word."""
    return re.findall(r"\w+", re.sub("(?<=[aou])e", "", without_accents(text).casefold()))


def codes_matching(text: str) -> list[str]:
    """The airport with that very code comes first, then those at home, then those with an IATA code."""
    typed, wanted = text.strip().upper(), _words(text)
    airports: Any = Airport.objects.with_home()
    found = []
    for code, iata, name, city, is_home in airports.values_list("code", "iata", "name", "city", "is_home"):
        words = _words(f"{name} {city}")
        is_named = bool(wanted) and all(any(word.startswith(start) for word in words) for start in wanted)
        if is_named or code.startswith(typed) or iata == typed:
            found.append((code != typed, iata != typed, not is_home, not iata, code))
    return [code for *_, code in sorted(found)]
