"""Gliders, motor gliders and ultralights as clubs spell them. Doc 8643 lists no glider without an engine."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

# What may stand before a model's name.
MAKER = re.compile(
    r"(ALEXANDER)?SCHLEICHER|SCHEMPP(HIRTH)?|ROLLADEN(SCHNEIDER)?|GLASERDIRKS|DGFLUGZEUGBAU|(BURKHART)?GROB"
    r"|GLASFLUGEL|SCHEIBE|CENTRAIR|WASSMER|PZL(BIELSKO)?|LET|SCHWEIZER|PILATUS|LANGE|STEMME|DIAMOND|HOFFMANN"
    r"|HOAC|FOURNIER|SPORTAVIA|(COMCO)?IKARUS|COMCO|FLIGHTDESIGN|EVEKTOR|AEROSPOOL|TECNAM|PIPISTREL"
)
LEGAL_FORM = re.compile(r"(SEGEL)?(FLUGZEUGBAU)?(GMBH)?(COKG|CO)?")


@dataclass(frozen=True)
class ClubName:
    pattern: str  # of the name in capitals, without spaces or punctuation
    designator: str
    motorised: str = ""  # for a glider: the designator of its version with an engine


class ClubNames:
    def __init__(self, names: Sequence[ClubName]) -> None:
        self._names = names

    def find(self, key: str) -> ClubName | None:
        """The whole name must fit, since one more letter often means an engine."""
        spellings = (key, _without_maker(key))
        return next(
            (name for pattern, name in self._patterns if any(map(pattern.fullmatch, spellings))), None
        )

    @cached_property
    def _patterns(self) -> list[tuple[re.Pattern[str], ClubName]]:
        return [(re.compile(name.pattern), name) for name in self._names]


def _without_maker(key: str) -> str:
    maker = MAKER.match(key)
    return LEGAL_FORM.sub("", key[maker.end() :], count=1) if maker else key
