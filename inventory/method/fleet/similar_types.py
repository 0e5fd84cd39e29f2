"""Finds a type that can stand in for another, or for an aircraft of which only the engines are known."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from engines import sheets
from engines.catalogue import Catalogue, Installed
from engines.sheets import Sheet
from flights import terms
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, TypeFacts


def installed_on(
    category: str, text: str, catalogue: Catalogue, kind: str = "", rating: float | None = None
) -> list[Installed]:
    """The engines that a text names, unless they are of several kinds or put a jet on a helicopter."""
    is_helicopter = category == terms.HELICOPTER if category else None
    found = catalogue.installed(text, is_helicopter, kind, rating)
    kinds = {engine.sheet.kind for engine in found}
    if len(kinds) > 1 or (is_helicopter and sheets.JET in kinds):
        return []
    return found


@dataclass(frozen=True)
class SimilarTypes:
    types: dict[str, TypeFacts]
    catalogue: Catalogue

    def with_stand_ins(self, first: TypeFacts | None) -> list[TypeFacts]:
        """The type, then its stand-in, then the stand-in of that."""
        chain: list[TypeFacts] = []
        while first and first not in chain:
            chain.append(first)
            first = self.types.get(first.stand_in or "")
        return chain

    def by_engines(self, sheet: Sheet, count: float | None, classes: tuple[str, ...]) -> list[TypeFacts]:
        """Types of these classes. Those come first whose default engines are nearest in total rating."""

        def distance(known: TypeFacts) -> tuple[object, ...]:
            count_ratio = count / known.engine_count if count else 1
            rating_ratio = sheet.rating / self._default_ratings[known] * count_ratio
            return abs(math.log(rating_ratio)), known.engine_count, bool(known.stand_in), known.designator

        return sorted(
            (known for known in self._default_ratings if known.aircraft_class in classes), key=distance
        )

    def airframe_for(self, sheet: Sheet, count: int | None, aircraft_class: str) -> TypeFacts:
        """For engines that are known without a type. Piston aircraft and helicopters are assumed singles."""
        is_helicopter = aircraft_class == terms.HELICOPTER or (
            not aircraft_class and sheet.kind in sheets.HELICOPTER_KINDS
        )
        aeroplanes = tuple(
            name for name, kinds in ENGINE_KINDS.items() if sheet.kind in kinds and name != terms.HELICOPTER
        )
        nearest = self.by_engines(sheet, count, (terms.HELICOPTER,) if is_helicopter else aeroplanes)[0]
        if nearest.aircraft_class in (terms.PISTON, terms.HELICOPTER):
            return replace(nearest, engine_count=1)
        return nearest

    @cached_property
    def _default_ratings(self) -> dict[TypeFacts, float]:
        """The rating of one default engine, for each type that has one."""
        ratings = {}
        for known in self.types.values():
            engines = installed_on(known.aircraft_class, known.engine, self.catalogue) if known.engine else []
            if engines and engines[0].sheet.rating:
                ratings[known] = engines[0].sheet.rating
        return ratings
