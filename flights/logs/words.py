"""The words in a log's cells that a user can teach: directions, launch methods and statuses."""

import re
from collections.abc import Iterable, Mapping

from flights import terms
from tabular.errors import Refusal, some_of
from tabular.table import header_key

SELF_LAUNCH = "self"
TOW = "tow"
# What a word can mean in each field. A meaning belongs to one field only, and so names its field.
MEANINGS = {
    "movement": {code: name for code, name in terms.MOVEMENTS.items() if code != terms.FLIGHT},
    "launch": {
        SELF_LAUNCH: "Self-launch, with its own engine",
        TOW: "Tow behind a tug",
        "winch": "Winch",
        "bungee": "Bungee",
        "car": "Tow behind a car",
    },
    "status": {"flown": "Flown", "cancelled": "Cancelled"},
}
_FIELD_OF = {meaning: field for field, meanings in MEANINGS.items() for meaning in meanings}
_NEGATIONS = {"not", "nicht", "non", "nao"}


def check_meanings(meanings: Iterable[str]) -> None:
    if unknown := set(meanings) - _FIELD_OF.keys():
        directions, launches, statuses = (", ".join(each) for each in MEANINGS.values())
        raise Refusal(
            f"{some_of(sorted(unknown))} is not a meaning that a word can have. The directions are "
            f"{directions}. The launch methods are {launches}. The statuses are {statuses}."
        )


def with_fields(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """A launch word is kept as `launch:1`, and a status likewise, because 1 may be a direction too."""
    taught = {}
    for word, meaning in pairs:
        field = _FIELD_OF.get(meaning, "movement")
        prefix = "" if field == "movement" else f"{field}:"
        taught[prefix + word.removeprefix(prefix)] = meaning
    return taught


def taught_for(field: str, taught: Mapping[str, str]) -> dict[str, str]:
    return {
        word.removeprefix(f"{field}:"): meaning
        for word, meaning in taught.items()
        if _FIELD_OF.get(meaning) == field
    }


def word_key(text: str) -> str:
    """A code may have been saved as 3.0. A sign such as a tick is its own key."""
    return header_key(re.sub(r"(?<=[0-9])[.,]0+$", "", text)) or text


class Vocabulary:
    """The meaning of a cell, or else of a word in it. The meaning that was declared first wins."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._by_key = {word_key(word): meaning for word, meaning in meanings.items()}

    def meaning_of(self, text: str) -> str:
        """Empty if it is not known."""
        if word_key(text) in self._by_key:
            return self._by_key[word_key(text)]
        words = set(map(header_key, re.findall(r"[^\W\d]{3,}", text)))
        if words & _NEGATIONS:
            return ""
        return next((meaning for key, meaning in self._by_key.items() if key in words), "")
