"""The best guess for a name that matches no type: its model, else its family, else its category."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flights import terms
from flights.names.type_matching import LONGEST_TEXT, ModelRule, TypeMatch, TypeMatcher, tidy

SHORTEST_NAME = 3
_IN_NO_NAME = re.compile(r"[=<>{}@]")
SHORTEST_NAME_AFTER_MAKER = 4
CATEGORY_WORDS = {
    terms.MOTOR_GLIDER: r"(MOTOR|POWERED)[ -]?GLIDER|(REISE)?MOTORSEGLER|MOTOPLANEUR|MOTOALIANTE|TMG",
    terms.HELICOPTER: r"HELI|HELI[CK]OPTERE?S?|HUBSCHRAUBER|ELICOTTERO|EUROCOPTER|AGUSTA|SIKORSKY",
    terms.BUSINESS_JET: r"(BUSINESS|BIZ)[ -]?JET",
    terms.TURBOPROP: r"TURBO[ -]?PROP",
    terms.PISTON: r"PISTON",
}


def category_in(text: str) -> str:
    """The category that a word of the text names, if any."""
    text = tidy(text[:LONGEST_TEXT])
    return next((name for name, words in CATEGORY_WORDS.items() if re.search(rf"\b({words})\b", text)), "")


@dataclass(frozen=True)
class TypeGuesser:
    """The pattern of one of the `families` may start at any word of a name."""

    matcher: TypeMatcher
    families: Sequence[ModelRule]

    def guess(self, text: str) -> TypeMatch | None:
        name = tidy(text)
        if len(name) > LONGEST_TEXT or re.fullmatch(r"BTS ?\d+", name) or _IN_NO_NAME.search(name):
            return None
        found = (
            self._first_match(_without_variant(name))
            or self._of_family(name)
            or self.matcher.nearest_model(name)
            or self._first_match(_without_maker(name))
        )
        if not found:
            return None
        why = f"{name} is not known; the {found.designator} is a guess, by its model or family."
        return replace(found, why=why, engine="", is_guess=True)

    def _first_match(self, names: Iterator[str]) -> TypeMatch | None:
        for name in names:
            if not _is_mistakable(name) and (found := self.matcher.match(name)):
                return found
        return None

    def _of_family(self, name: str) -> TypeMatch | None:
        for family in self.families:
            if re.search(rf"\b({family.pattern})(?!(?<=\d)\d)", name):
                return TypeMatch(family.designator, "")
        return None


def _without_variant(name: str) -> Iterator[str]:
    """Ever shorter starts of a name. Each step drops a letter that follows a number, or else a word."""
    name = whole = name.partition("(")[0].strip()
    yield name
    while True:
        name, dropped = re.subn(r"(?<=\d)([A-Z]*)[A-Z]\Z", r"\1", name)
        if not dropped:
            name = re.sub(r"[^\w]*\w*[^\w]*\Z", "", name, count=1)
        if len(name) < SHORTEST_NAME:
            return
        is_half_a_nickname = not re.search(r"\d", name) and re.search(r"[A-Z]{4}", whole[len(name) :])
        if not is_half_a_nickname:  # the Grand Commander is no Agusta Grand
            yield name


def _without_maker(name: str) -> Iterator[str]:
    """The ends of a name, since a builder that is not known may stand before the model."""
    words = name.split()
    for first in range(1, len(words)):
        model = " ".join(words[first:])
        if len(terms.type_key(model)) >= SHORTEST_NAME_AFTER_MAKER:
            yield model


def _is_mistakable(part: str) -> bool:
    """The Cessna 340A is not IATA's 340, and B737 before a variant is the family, and not the 737-700."""
    return part == "B737" or bool(re.fullmatch(r"\d\d\w", part))
