"""Turns what a log calls a place into an ICAO code."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from flights import terms
from flights.models import Airport
from flights.models.airports import airport_codes
from tabular.errors import Refusal
from tabular.table import header_key

_KIND_OF_PLACE = re.compile(
    r"\b(international|airport|airfield|aerodrome|glider field|flugplatz|flughafen)\b", re.I
)


@dataclass
class Places:
    """ZZZZ becomes empty. A code or name that is not known stays as written, so that an alias can find it."""

    codes: dict[str, str]
    own_airport: str = ""
    taken_by_name: dict[str, str] = field(default_factory=dict)

    @classmethod
    def for_log_of(cls, airport: str) -> "Places":
        codes = airport_codes()
        if airport and airport.upper() not in codes:
            raise Refusal(f"No airport has the code {airport}. Staff can add one in the admin.")
        return cls(codes, codes.get(airport.upper(), ""))

    def any(self, text: str) -> str:
        if text.upper() in terms.UNKNOWN_PLACES:
            return ""
        if not re.search(r"[^\W\d_]", text):
            raise ValueError("not an airport code; write ZZZZ for an unknown place")
        return self._find(text) or text.upper()

    def known(self, text: str) -> str:
        if not (code := self._find(text)):
            raise ValueError("no airport has this code; staff can add the airport or an alias in the admin")
        return code

    def known_or_empty(self, text: str) -> str:
        return "" if text.upper() in terms.UNKNOWN_PLACES else self.known(text)

    def _find(self, text: str) -> str | None:
        if code := self.codes.get(text.upper()):
            looks_like_a_name = text.istitle() and text.isalpha()
            if not looks_like_a_name:
                return code
            if place_key(text) not in self._by_name:  # the town of Bex is not the airport with the code BEX
                return self.taken_by_name.setdefault(text, code)
        if re.fullmatch(r"[A-Z0-9]{1,4}", text):
            return None
        return self._code_within(text) or self._named(text)

    def _code_within(self, text: str) -> str | None:
        """As in `Birrfeld LSZF`. Among capitals any word may look like a code, so it needs brackets."""
        if text.isupper() and not re.search(r"\([A-Z]{4}\)", text):
            return None
        codes = {word for word in re.findall(r"\b[A-Z]{4}\b", text) if self.codes.get(word) == word}
        return codes.pop() if len(codes) == 1 else None

    def _named(self, text: str) -> str | None:
        codes = self._by_name.get(place_key(text), set())
        if len(codes) != 1:
            return None
        [code] = codes
        return self.taken_by_name.setdefault(text, code)

    @cached_property
    def _by_name(self) -> dict[str, set[str]]:
        """A name or town counts only if one airport in the world has it."""
        by_name: dict[str, set[str]] = {}
        for code, *names in Airport.objects.order_by().values_list("code", "name", "city"):
            for key in filter(None, map(place_key, names)):
                by_name.setdefault(key, set()).add(code)
        return by_name


def place_key(name: str) -> str:
    return header_key(_KIND_OF_PLACE.sub("", name))
