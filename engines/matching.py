"""From one engine's name to its data sheet: by UID, alias, name, family and series, in that order."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from engines import names, sheets
from engines.names import Piece, name_key
from engines.sheets import Sheet

# No name leads from one of these classes to another.
CLASS_OF = {
    sheets.JET: "jet",
    sheets.TURBOPROP: "shaft turbine",
    sheets.TURBOSHAFT: "shaft turbine",
    sheets.PISTON: "piston",
    sheets.HELICOPTER_PISTON: "piston",
    sheets.ELECTRIC: "electric",
}
# Factors between a register's rating and a sheet's, beyond which a like name is another engine's.
MEASURED_RATINGS_WITHIN = 2.0
ASSUMED_RATINGS_WITHIN = 1.5
SERIES_RATINGS_WITHIN = 1.25
ALIAS_RANK = 3
SHORT_ALIAS = 2  # letters and digits

Fits = Callable[[Sheet], bool]


@dataclass(frozen=True)
class Match:
    sheet: Sheet
    why: str = ""


@dataclass(frozen=True)
class _Name:
    rank: int
    sheet: Sheet


def electric_motor(name: str) -> Sheet:
    return Sheet(name, name, sheets.ELECTRIC, sheets.NO_FUEL)


class Matcher:
    def __init__(self, by_uid: Mapping[str, Sheet], aliases: Mapping[str, str | None]) -> None:
        self._by_uid = {uid.upper(): sheet for uid, sheet in by_uid.items()}
        self._by_name: dict[str, list[_Name]] = {}
        for sheet in by_uid.values():
            latest = _successor(sheet, by_uid)
            for rank, key in names.keys_of(sheet.name, sheet.other_names, sheet.kind):
                self._by_name.setdefault(key, []).append(_Name(rank, latest))
        self._aliases = {
            name_key(name): by_uid[uid] if uid else electric_motor(name)
            for name, uid in sorted(aliases.items())
            if name_key(name) and (not uid or uid in by_uid)
        }
        for key, sheet in self._aliases.items():
            if len(key) > SHORT_ALIAS:
                self._by_name.setdefault(key, []).append(_Name(ALIAS_RANK, sheet))

    @cached_property
    def _by_stem(self) -> dict[str, dict[str, Sheet]]:
        """The members of each series, by UID. Slow to make, and most names never need it."""
        by_stem: dict[str, dict[str, Sheet]] = {}
        for key, known in self._by_name.items():
            members = {name.sheet.uid: name.sheet for name in known if name.rank != ALIAS_RANK}
            for stem in names.stems(key) if members else ():
                by_stem.setdefault(stem, {}).update(members)
        return by_stem

    def is_one_name(self, text: str) -> bool:
        """Some databank names and aliases hold commas."""
        return name_key(text) in self._by_name

    def is_series(self, text: str) -> bool:
        """Whether the text names just a known series, such as CFM56, and none of its models."""
        pieces = (piece for spelling in names.spellings(text) for piece in names.pieces(spelling))
        return any(piece.is_rest and piece.key in self._by_stem for piece in pieces)

    def match(self, text: str, helicopter: bool | None, kind: str, rating: float | None) -> Match | None:
        def of_class(sheet: Sheet) -> bool:
            return not kind or CLASS_OF[sheet.kind] == CLASS_OF[kind]

        def of_aeroplane(sheet: Sheet) -> bool:
            return of_class(sheet) and sheet.kind != sheets.HELICOPTER_PISTON

        if (sheet := self._by_uid.get(text.upper())) and of_class(sheet):
            return Match(sheet)
        words = text.split()
        for start in range(len(words)):
            key = name_key(" ".join(words[start:]))
            is_suffix = len(key) <= SHORT_ALIAS and re.search(r"\d", "".join(words[:start]))  # RB211-535 E4
            if not is_suffix and (sheet := self._aliases.get(key)) and of_class(sheet):
                return _by_alias(text, sheet)
        choices = {True: [of_class], False: [of_aeroplane], None: [of_aeroplane, of_class]}[helicopter]
        spelt = [list(names.pieces(spelling)) for spelling in names.spellings(text)]
        rating = rating if kind else None  # the kind gives its unit
        for find in (self._by_family, self._by_series):
            for fits in choices:
                for pieces in spelt:
                    if found := find(text, pieces, fits, bool(helicopter), rating):
                        return found
        return None

    def _by_family(
        self, text: str, pieces: list[Piece], fits: Fits, helicopter: bool, rating: float | None
    ) -> Match | None:
        """The first known name in the text, or one that starts within it and reaches further."""
        found = [
            (piece, name)
            for piece in pieces
            for name in self._by_name.get(piece.key, ())
            if fits(name.sheet) and (piece.is_rest or _of_like_size(name.sheet, rating))
        ]
        if not found:
            return None
        first_end = max(piece.end for piece, _ in found if piece.start == found[0][0].start)
        piece, name = max(
            (pair for pair in found if pair[0].start < first_end),
            key=lambda pair: (
                pair[0].end,
                pair[1].rank == ALIAS_RANK,
                len(pair[0].key),
                _preference(pair[1].sheet, helicopter, pair[1].rank),
            ),
        )
        sheet = name.sheet
        if name.rank == ALIAS_RANK and (piece.is_rest or sheet.kind == sheets.ELECTRIC):
            return _by_alias(text, sheet)
        if piece.is_rest and piece.key == name_key(sheet.name) and name_key(text).endswith(piece.key):
            return Match(sheet)
        own = (sheet.name, *map(str.strip, sheet.other_names.split(",")))
        family = next((known for known in own if name_key(known) == piece.key), sheet.name)
        if name_key(family) == name_key(text):
            return Match(sheet)
        return Match(sheet, f"{text} is of the family {family}.")

    def _by_series(
        self, text: str, pieces: list[Piece], fits: Fits, helicopter: bool, rating: float | None
    ) -> Match | None:
        """For a name cut short, or an unknown model of a known series: the member of like rating.

        With no rating to go by, the name must be just the series, and its members much alike.
        """
        for piece in sorted(pieces, key=lambda piece: (piece.start, -piece.end)):
            members = [sheet for sheet in self._by_stem.get(piece.key, {}).values() if fits(sheet)]
            if not members:
                continue
            ratings = sorted(sheet.rating for sheet in members)
            alike = ratings[-1] <= ratings[0] * SERIES_RATINGS_WITHIN
            if not rating and not (piece.is_rest and alike and len({CLASS_OF[m.kind] for m in members}) == 1):
                return None
            wanted = rating or ratings[(len(ratings) - 1) // 2]
            sheet = max(members, key=lambda s: (-round(_apart(s, wanted), 2), _preference(s, helicopter)))
            if _apart(sheet, wanted) <= SERIES_RATINGS_WITHIN:
                how = "nearest to it in rating" if rating else "of middle rating"
                return Match(sheet, f"{text} takes the {sheet.name}, the engine of its series {how}.")
        return None


def _by_alias(text: str, sheet: Sheet) -> Match:
    if sheet.kind == sheets.ELECTRIC:
        return Match(electric_motor(text), f"{text} is an electric motor.")
    return Match(sheet, f"An alias gives {text} the sheet {sheet.name}.")


def _of_like_size(sheet: Sheet, rating: float | None) -> bool:
    return _apart(sheet, rating) <= (MEASURED_RATINGS_WITHIN if sheet.modes else ASSUMED_RATINGS_WITHIN)


def _apart(sheet: Sheet, rating: float | None) -> float:
    """The factor between two ratings; 1 where either is not known."""
    return math.exp(abs(math.log(sheet.rating / rating))) if rating and sheet.rating else 1.0


def _successor(sheet: Sheet, by_uid: Mapping[str, Sheet]) -> Sheet:
    seen = {sheet.uid}
    while sheet.superseded_by in by_uid and sheet.superseded_by not in seen:
        sheet = by_uid[sheet.superseded_by]
        seen.add(sheet.uid)
    return sheet


def _preference(sheet: Sheet, helicopter: bool, rank: int = 0) -> tuple[object, ...]:
    """Among sheets of one name: the airframe's kind, then measured figures, then the latest entry."""
    entry = re.match(r"(?:(\d+)P)?(\d+)", sheet.uid)
    issue = (int(entry[1] or 0), int(entry[2])) if entry else (0, 0)
    fits = (sheet.kind in sheets.HELICOPTER_KINDS) == helicopter
    return (
        rank > 0,
        fits,
        sheet.is_measured,
        rank,
        sheet.soot_source == sheets.MEASURED_SOOT,
        issue,
        sheet.uid,
    )
