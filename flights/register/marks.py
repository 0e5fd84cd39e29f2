"""Registration marks and their nationality prefixes (ICAO Annex 7)."""

import re
from collections import Counter
from collections.abc import Iterable

from flights import terms
from tabular.errors import Refusal

FOCA = "FOCA"
FAA = "FAA"
SHORTEST_MARK = 5  # with its prefix. Only those of the United States can be shorter.
ONE_LETTER_PREFIXES = "BCDFGIMNZ2"
# Prefixes that start like one of those.
LONGER_PREFIXES = re.compile("C[CNPSUX23569]|D[Q246](?=[A-Z])|Z[AJKLMPSTU3]")
# The registers that are not named after the prefix of a mark.
REGISTERS = {"HB": FOCA, "N": FAA, "EJ": "EI", "ZT": "ZS", "ZU": "ZS", "XB": "XA", "XC": "XA"}
REGISTERS |= dict.fromkeys(("PR", "PS", "PT", "PU"), "PP")
_US_MARK = re.compile(r"N[0-9][0-9A-Z]{0,4}")
_HYPHENATED = re.compile(r"[A-Z0-9]{1,4}[-\u2010-\u2015](?![0-9]{2,3}\b)[A-Z0-9]{3,5}")


def looks_like_mark(text: str) -> bool:
    """Names such as PA-28 and O-320 do not."""
    return bool(_HYPHENATED.fullmatch(text) or _US_MARK.fullmatch(text))


def lacks_prefix(mark: str) -> bool:
    return len(mark) < SHORTEST_MARK and not _US_MARK.fullmatch(mark)


def checked_prefix(text: str) -> str:
    prefix = terms.registration_key(text)
    if not re.fullmatch("[A-Z0-9]{0,4}", prefix):
        raise Refusal(f"A prefix has up to four letters or digits, such as VH. {text!r} is not one.")
    return prefix


def with_prefix(text: str, prefix: str) -> str:
    """VHA becomes VHVHA, but VH-XXA, VHXXA and ZK-XXA have their prefix already."""
    mark = terms.registration_key(text)
    has_this_prefix = mark.startswith(prefix) and not lacks_prefix(mark)
    return mark if has_this_prefix or _HYPHENATED.fullmatch(text.upper()) else prefix + mark


def _register_of(mark: str) -> str:
    has_one_letter = mark[:1] in ONE_LETTER_PREFIXES and not LONGER_PREFIXES.match(mark)
    prefix = mark[:1] if has_one_letter else mark[:2]
    return REGISTERS.get(prefix, prefix)


def registers_of(marks: Iterable[str]) -> list[str]:
    """The national registers that these marks belong to. The one with most of them comes first."""
    return [name for name, _ in Counter(map(_register_of, sorted(marks))).most_common()]
