"""Finds the data sheet for an engine's UID or name, and a stand-in where it has no figures."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from engines import names
from engines.matching import Match, Matcher, electric_motor
from engines.sheets import (
    ELECTRIC,
    HELICOPTER_KINDS,
    HELICOPTER_PISTON,
    JET,
    JET_FUEL,
    PISTON,
    PISTON_KINDS,
    TURBOPROP,
    TURBOSHAFT,
    Figures,
    Sheet,
)

CRUISE_SHARE_OF_TAKEOFF_FLOW = 0.55  # FOCA 2007, appendix 3, 6.3.1
SAME_RATING_WITHIN = 0.15
DIESEL_WORDS = re.compile(r"DIESEL|THIELERT|TECHNIFY|DELTA ?HAWK|WILKSCH", re.IGNORECASE)
USUAL_DIESEL_HP = 155  # assumed
GENERATION_YEARS = 30  # assumed: a turboprop that is this much older burns far more for its power


@dataclass(frozen=True)
class Installed:
    """Engines of one model on an aircraft. The count is None where the text gave none."""

    sheet: Sheet
    count: int | None = None
    why: str = ""  # how the name led to the sheet, unless it is the sheet's own


class Catalogue:
    """`aliases` lead from a name to a UID, or to None for an electric motor."""

    def __init__(
        self,
        sheets: Iterable[Sheet],
        aliases: Mapping[str, str | None] | Iterable[tuple[str, str | None]] = (),
    ) -> None:
        self.sheets = {sheet.uid: sheet for sheet in sheets}
        self.aliases = dict(aliases)
        self._matcher = Matcher(self.sheets, self.aliases)
        self._match = lru_cache(maxsize=10_000)(self._matcher.match)
        self._nearest: dict[tuple[object, ...], Sheet] = {}

    def find(self, text: str, helicopter: bool | None = None) -> Sheet | None:
        """The sheet for one engine's UID or name."""
        match = self._match(text.strip(), helicopter, "", None)
        return match.sheet if match else None

    def installed(
        self, text: str, helicopter: bool | None = None, kind: str = "", rating: float | None = None
    ) -> list[Installed]:
        """The engines of `A`, `A + B`, `A, B` or `2 x A + 1 x B`; nothing unless all are known.

        `kind` and `rating` are a register's word on the engine. No sheet of another class is taken,
        and the two together make a sheet without figures for a name that is not found. The name
        of a known series gets none: a rating that fits no member of it is wrong.
        """
        parts = [(text.strip(), None)] if self._matcher.is_one_name(text) else names.parts(text)
        engines = []
        for name, count in parts:
            match = self._match(name, helicopter, kind, rating)
            if match is None and (kind == ELECTRIC or not self._matcher.is_series(name)):
                match = _as_described(name, kind, rating)
            if match is None:
                return []
            engines.append(Installed(match.sheet, count, match.why))
        return engines

    def on_aeroplane(self, engine: Sheet) -> tuple[Sheet, dict[str, Figures]]:
        """The sheet that gives this engine's figures, and those figures.

        An engine with none takes the measured one most like it (FOCA 2007, section 2.1.6), with the
        fuel flow scaled by rating.
        """
        if engine.is_measured and engine.kind not in HELICOPTER_KINDS:
            return engine, self._modes(engine)
        kind = {TURBOSHAFT: TURBOPROP, HELICOPTER_PISTON: PISTON}.get(engine.kind, engine.kind)
        key = (kind, engine.rating, engine.fuel, engine.combustion, engine.cooling, engine.design_year)
        if key not in self._nearest:
            self._nearest[key] = min(self._measured[kind], key=lambda sheet: _distance(engine, sheet))
        nearest = self._nearest[key]
        scale = engine.rating / nearest.rating
        return nearest, {
            mode: replace(figures, fuel_flow_kg_s=figures.fuel_flow_kg_s * scale)
            for mode, figures in self._modes(nearest).items()
        }

    @cached_property
    def _measured(self) -> dict[str, list[Sheet]]:
        """By kind."""
        found = defaultdict(list)
        for sheet in self.sheets.values():
            if sheet.is_measured and sheet.superseded_by not in self.sheets:
                found[sheet.kind].append(sheet)
        return found

    def _modes(self, sheet: Sheet) -> dict[str, Figures]:
        """A measured sheet's modes, with an estimated cruise where a piston engine lacks one."""
        if sheet.kind != PISTON or "cruise_lean" in sheet.modes:
            return sheet.modes
        alike = [
            other
            for other in self._measured[PISTON]
            if "cruise_lean" in other.modes and other.combustion == sheet.combustion
        ]
        indices = sheet.modes["climbout"]
        if alike:
            indices = min(alike, key=lambda other: _distance(sheet, other)).modes["cruise_lean"]
        flow = CRUISE_SHARE_OF_TAKEOFF_FLOW * sheet.modes["takeoff"].fuel_flow_kg_s
        cruise = replace(indices, fuel_flow_kg_s=flow, soot_mg_kg=None, particles_per_kg=None, estimated=True)
        return sheet.modes | {"cruise_lean": cruise}


def _as_described(name: str, kind: str, rating: float | None) -> Match | None:
    if kind == ELECTRIC:
        return Match(electric_motor(name or "Electric motor"), "The register gives an electric motor.")
    if kind in ("", PISTON) and DIESEL_WORDS.search(name):
        return _diesel(name, rating if kind else None)
    if not (name and kind and rating):
        return None
    if kind == JET:
        sheet = Sheet(name, name, kind, rated_thrust_kn=rating)
    elif kind not in PISTON_KINDS:
        sheet = Sheet(name, name, kind, rated_power_hp=rating)
    elif name.endswith(names.TWO_STROKE):
        sheet = Sheet(name, name, kind, "mogas", rated_power_hp=rating, combustion="two_stroke")
    else:
        sheet = Sheet(name, name, kind, "avgas_100ll", rated_power_hp=rating)
    size = f"{round(rating, 1):g} {'kN' if kind == JET else 'hp'}"
    return Match(sheet, f"{name} has no data sheet; the register gives a {kind.replace('_', ' ')} of {size}.")


def _diesel(name: str, rating_hp: float | None) -> Match:
    power_hp = rating_hp or USUAL_DIESEL_HP
    sheet = Sheet(name, name, PISTON, JET_FUEL, rated_power_hp=power_hp, combustion="diesel")
    source = "the register gives" if rating_hp else "it is assumed to have"
    return Match(
        sheet, f"{name} has no data sheet. By its name it is a diesel, and {source} {power_hp:g} hp."
    )


def _distance(engine: Sheet, other: Sheet) -> tuple[object, ...]:
    """Ratings within 15% count as equal, so that combustion, cooling and age can decide."""
    ratio = abs(math.log(other.rating / engine.rating))
    years = abs(engine.design_year - other.design_year) if engine.design_year and other.design_year else 0
    return (
        (engine.fuel == JET_FUEL) != (other.fuel == JET_FUEL),
        (engine.combustion == "two_stroke") != (other.combustion == "two_stroke"),
        engine.fuel != other.fuel,
        other.kind == TURBOPROP and years >= GENERATION_YEARS,
        ratio // math.log(1 + SAME_RATING_WITHIN),
        engine.combustion != other.combustion,
        engine.cooling != other.cooling,
        years,
        ratio,
        other.uid,
    )
