"""Finds the data sheet for an engine's UID or name, and a stand-in where it has no figures."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from engines.sheets import (
    HELICOPTER_KINDS,
    HELICOPTER_PISTON,
    JET_FUEL,
    MEASURED_SOOT,
    PISTON,
    TURBOPROP,
    TURBOSHAFT,
    Figures,
    Sheet,
)

CRUISE_SHARE_OF_TAKEOFF_FLOW = 0.55  # FOCA 2007, appendix 3, 6.3.1
SAME_RATING_WITHIN = 0.15


@dataclass(frozen=True)
class Installed:
    """Engines of one model on an aircraft. The count is None where the text gave none."""

    sheet: Sheet
    count: int | None = None


def name_key(name: str) -> str:
    """A name without case and punctuation, except that two numbers stay apart."""
    spaced = re.sub(r"[^A-Z0-9]+", " ", name.upper())
    return re.sub(r"(?<=\d) (?=\d)", "-", spaced).replace(" ", "")


class Catalogue:
    def __init__(self, sheets: Iterable[Sheet]) -> None:
        self.sheets = {sheet.uid: sheet for sheet in sheets}
        self._by_uid = {uid.upper(): sheet for uid, sheet in self.sheets.items()}
        self._by_name: dict[str, list[tuple[int, Sheet]]] = {}
        for sheet in self.sheets.values():
            for rank, name in _names(sheet):
                self._by_name.setdefault(name_key(name), []).append((rank, self._successor(sheet)))

    def _successor(self, sheet: Sheet) -> Sheet:
        seen = {sheet.uid}
        while sheet.superseded_by in self.sheets and sheet.superseded_by not in seen:
            sheet = self.sheets[sheet.superseded_by]
            seen.add(sheet.uid)
        return sheet

    def find(self, text: str, helicopter: bool | None = None) -> Sheet | None:
        """A UID is taken as named. A name takes the longest known name that it starts with.

        So a variant finds its family, and words before the model, such as the maker, are passed over.
        """
        if sheet := self._by_uid.get(text.strip().upper()):
            return sheet
        words = text.split()
        keys = [name_key(" ".join(words[start:])) for start in range(len(words))]
        starts = [
            key[:end]
            for key in keys
            for end in range(len(key), 2, -1)
            if not (key[end - 1].isdigit() and key[end : end + 1].isdigit())
        ]
        for start in sorted(starts, key=len, reverse=True):
            found = self._by_name.get(start, [])
            if helicopter is False:
                found = [entry for entry in found if entry[1].kind != HELICOPTER_PISTON]
            if found:
                return max(found, key=lambda entry: _preference(entry[0], entry[1], bool(helicopter)))[1]
        return None

    def installed(self, text: str, helicopter: bool | None = None) -> list[Installed]:
        """The engines of `A`, `A + B`, `A, B` or `2 x A + 1 x B`; nothing unless all are known."""
        whole = name_key(text) in self._by_name  # some databank names hold commas
        engines = []
        for part in [text] if whole else re.split(r"[+,;]", text):
            counted = re.fullmatch(r"\s*([1-8])\s*[x\u00d7*]\s*(\S.*)", part, flags=re.IGNORECASE)
            sheet = self.find(counted[2] if counted else part, helicopter)
            if sheet is None:
                return []
            engines.append(Installed(sheet, int(counted[1]) if counted else None))
        return engines

    def on_aeroplane(self, engine: Sheet) -> tuple[Sheet, dict[str, Figures]]:
        """The sheet that gives this engine's figures, and those figures.

        An engine with none takes the measured one most like it (FOCA 2007, section 2.1.6), with the
        fuel flow scaled by rating.
        """
        if engine.is_measured and engine.kind not in HELICOPTER_KINDS:
            return engine, self._modes(engine)
        kind = {TURBOSHAFT: TURBOPROP, HELICOPTER_PISTON: PISTON}.get(engine.kind, engine.kind)
        nearest = min(self._measured(kind), key=lambda sheet: _distance(engine, sheet))
        scale = engine.rating / nearest.rating
        return nearest, {
            mode: replace(figures, fuel_flow_kg_s=figures.fuel_flow_kg_s * scale)
            for mode, figures in self._modes(nearest).items()
        }

    def _measured(self, kind: str) -> Iterator[Sheet]:
        for sheet in self.sheets.values():
            if sheet.kind == kind and sheet.is_measured and sheet.superseded_by not in self.sheets:
                yield sheet

    def _modes(self, sheet: Sheet) -> dict[str, Figures]:
        """A measured sheet's modes, with an estimated cruise where a piston engine lacks one."""
        if sheet.kind != PISTON or "cruise_lean" in sheet.modes:
            return sheet.modes
        alike = [
            other
            for other in self._measured(PISTON)
            if "cruise_lean" in other.modes and other.combustion == sheet.combustion
        ]
        indices = sheet.modes["climbout"]
        if alike:
            indices = min(alike, key=lambda other: _distance(sheet, other)).modes["cruise_lean"]
        flow = CRUISE_SHARE_OF_TAKEOFF_FLOW * sheet.modes["takeoff"].fuel_flow_kg_s
        cruise = replace(indices, fuel_flow_kg_s=flow, soot_mg_kg=None, estimated=True)
        return sheet.modes | {"cruise_lean": cruise}


def _names(sheet: Sheet) -> Iterator[tuple[int, str]]:
    """Names as given rank 1; those read out of a databank name such as `JT8D-7 series` rank 0."""
    for name in [sheet.name, *sheet.other_names.split(",")]:
        if name.strip():
            yield 1, name
    if sheet.kind not in HELICOPTER_KINDS:
        first, *variants = re.sub(r"\(.*?\)|\b(series|ser\.|SelectOne|BS ).*", "", sheet.name).split(",")
        yield 0, first
        yield 0, first.partition("/")[0]
        for variant in map(str.strip, variants):
            if variant.startswith("-"):
                yield 0, first.partition("-")[0] + variant
            elif variant[:3] == first[:3]:
                yield 0, variant


def _preference(rank: int, sheet: Sheet, helicopter: bool) -> tuple[object, ...]:
    """Among sheets of one name: the airframe's kind, then measured figures, then the latest entry."""
    entry = re.match(r"(?:(\d+)P)?(\d+)", sheet.uid)
    issue = (int(entry[1] or 0), int(entry[2])) if entry else (0, 0)
    fits = (sheet.kind in HELICOPTER_KINDS) == helicopter
    return fits, sheet.is_measured, rank, sheet.soot_source == MEASURED_SOOT, issue, sheet.uid


def _distance(engine: Sheet, other: Sheet) -> tuple[object, ...]:
    """Ratings within 15% count as equal, so that combustion, cooling and age can decide."""
    ratio = abs(math.log(other.rating / engine.rating))
    years = abs(engine.design_year - other.design_year) if engine.design_year and other.design_year else 0
    return (
        (engine.fuel == JET_FUEL) != (other.fuel == JET_FUEL),
        (engine.combustion == "two_stroke") != (other.combustion == "two_stroke"),
        engine.fuel != other.fuel,
        ratio // math.log(1 + SAME_RATING_WITHIN),
        engine.combustion != other.combustion,
        engine.cooling != other.cooling,
        years,
        ratio,
        other.uid,
    )
