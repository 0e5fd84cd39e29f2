"""Where an airport lies that is not known, by the first letters of its ICAO code."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, Protocol

ICAO_CODE = re.compile(r"[A-Z]{4}")
ANTARCTICA = "AQ"  # its airfields have the letters of the States that run them
# The airport data has a few codes under the wrong letters, so these leave room. All three are assumed.
LEAST_AIRPORTS = 3  # two letters that fewer airports share are no region
LARGEST_HOME_SHARE = 0.1
LEAST_STATE_SHARE = 0.97
# What logs write in place of a code, beside the words in the airports' own names and towns.
WORDS = frozenset(
    {"LOCL", "LOKA", "LOCA", "UNKN", "UNBK", "MISC", "DIVS", "OTHR", "VOID", "TEST", "HOME", "BASE", "SITE"}
    | {"HELI", "HOSP", "FELD", "LAND", "FLUG", "VOLO", "TOUR", "ZONE", "AREA", "SHIP", "GENF", "WIEN"}
)


class KnownAirport(Protocol):
    @property
    def code(self) -> str: ...

    @property
    def country(self) -> str: ...

    @property
    def is_home(self) -> bool: ...

    @property
    def name(self) -> str: ...

    @property
    def city(self) -> str: ...


class Region(NamedTuple):
    is_abroad: bool = False
    state: str = ""  # if it is abroad, and only one State has these letters


class Regions:
    """It learns the letters of each region from the airports that are known."""

    def __init__(self, airports: Iterable[KnownAirport]) -> None:
        self._airports = airports

    def of(self, code: str) -> Region:
        """Neither a word nor a code of no known region is abroad."""
        if not ICAO_CODE.fullmatch(code):
            return Region()
        alike = self._by_letters.get(code[:2], [])
        nearer = self._by_letters.get(code[:3], [])
        if len(alike) < LEAST_AIRPORTS or (nearer and not _state_of(alike)):
            alike = nearer
        is_abroad = sum(airport.is_home for airport in alike) < LARGEST_HOME_SHARE * len(alike)
        if not is_abroad or self._is_a_word(code):
            return Region()
        return Region(is_abroad=True, state=_state_of(alike))

    def _is_a_word(self, code: str) -> bool:
        return len(set(code)) == 1 or code in WORDS or code in self._words_in_names

    @cached_property
    def _by_letters(self) -> dict[str, list[KnownAirport]]:
        """By the first two letters, and by the first three."""
        by_letters = defaultdict(list)
        for airport in self._airports:
            if ICAO_CODE.fullmatch(airport.code) and airport.country != ANTARCTICA:
                by_letters[airport.code[:2]].append(airport)
                by_letters[airport.code[:3]].append(airport)
        return by_letters

    @cached_property
    def _words_in_names(self) -> set[str]:
        names = " ".join(f"{airport.name} {airport.city}" for airport in self._airports)
        without_accents = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", names))
        return {word.upper() for word in re.findall(r"\b[A-Z][a-z]{3}\b", without_accents)}


def _state_of(airports: list[KnownAirport]) -> str:
    [(state, count)] = Counter(airport.country for airport in airports).most_common(1)
    return state if count >= LEAST_STATE_SHARE * len(airports) else ""
