"""Which engines an aircraft has: the log's, the register's, its type's or its class's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from engines import sheets
from engines.catalogue import Catalogue, Installed
from engines.sheets import Sheet
from flights import terms
from inventory.method.record import CLASS, LOGGED, REGISTER, TYPE, UNPOWERED, ClassDefaults, Clues, Registered
from tabular.errors import Refusal

# The kinds of engine that an aircraft of each class can have.
ENGINE_KINDS = {
    terms.JET: (sheets.JET,),
    terms.BUSINESS_JET: (sheets.JET,),
    terms.TURBOPROP: (sheets.TURBOPROP, sheets.TURBOSHAFT),
    terms.PISTON: sheets.PISTON_KINDS,
    terms.HELICOPTER: (sheets.TURBOPROP, sheets.PISTON, *sheets.HELICOPTER_KINDS),
    terms.UNPOWERED: (),
}


@dataclass(frozen=True)
class Type:
    designator: str
    aircraft_class: str
    engine: str
    engine_count: int
    mtom_kg: float | None
    stand_in: str | None


@dataclass(frozen=True)
class Answer:
    """`airframe` is the type whose class, and whose cruise model or stand-in, the aircraft takes."""

    aircraft_type: str
    basis: str
    reason: str
    airframe: Type | None = None
    engines: tuple[tuple[Sheet, float], ...] = ()
    fuel: str = sheets.NO_FUEL
    mtom_kg: float | None = None
    count_assumed: bool = False


@dataclass(frozen=True)
class Ladder:
    catalogue: Catalogue
    types: dict[str, Type]
    classes: dict[str, ClassDefaults]

    def climb(self, clues: Clues) -> Answer:
        objection = self._objection(clues)
        entry = Registered() if objection else clues.registered or Registered()
        known = self.types.get(clues.aircraft_type) or self.types.get(entry.aircraft_type)
        named = clues.aircraft_type if clues.aircraft_type != terms.UNKNOWN_TYPE else ""
        designator = known.designator if known else named or entry.aircraft_type or terms.UNKNOWN_TYPE
        aircraft_class = known.aircraft_class if known else clues.aircraft_class
        notes = [f"The register's entry was set aside: {objection}."] if objection else []
        if known and known.designator != clues.aircraft_type:
            notes.append(f"The register gives the type {known.designator}.")

        for basis, text, source, why in self._rungs(clues, entry, known):
            found = self._installed(text, source.aircraft_class if source else aircraft_class)
            if not found:
                notes.append(f"{why} {text}, for which there is no fitting data sheet.")
                continue
            count = clues.engine_count or entry.engine_count
            airframe = known or source
            count = count or (airframe.engine_count if airframe else None)
            if not airframe or found[0].sheet.kind not in ENGINE_KINDS[airframe.aircraft_class]:
                airframe = self.type_like(found[0].sheet, count, aircraft_class)
            engines = _shared_out(found, count or airframe.engine_count)
            fuel = engines[0][0].fuel
            notes.append(f"{why} {' and '.join(sheet.name for sheet, _ in engines)}.")
            if count_assumed := not count and not all(engine.count for engine in found):
                notes.append("The number of engines is assumed.")
            return Answer(
                designator,
                basis,
                " ".join(notes),
                airframe,
                engines,
                entry.fuel if entry.fuel and sheets.can_burn(fuel, entry.fuel) else fuel,
                entry.mtom_kg or next((t.mtom_kg for t in (known, source) if t and t.mtom_kg), None),
                count_assumed,
            )
        if terms.UNPOWERED not in (aircraft_class, clues.aircraft_class):
            raise Refusal(f"The type {designator} gets no engine. {' '.join(notes)} Correct it in the admin.")
        return Answer(designator, UNPOWERED, " ".join([*notes, "It is unpowered or electric."]))

    def _rungs(
        self, clues: Clues, entry: Registered, known: Type | None
    ) -> Iterator[tuple[str, str, Type | None, str]]:
        """A basis, an engine's name, the type that gave the name, and the start of an explanation."""
        if clues.aircraft_class == terms.UNPOWERED:
            return
        if clues.engine:
            yield LOGGED, clues.engine, None, "The log names"
        if entry.engine:
            yield REGISTER, entry.engine, None, "The register names"
        if known and known.aircraft_class == terms.UNPOWERED:
            return
        for step in self.with_stand_ins(known):
            if step.engine and step is known:
                yield TYPE, step.engine, step, f"The default engine of the {step.designator} is"
            elif step.engine:
                yield (
                    CLASS,
                    step.engine,
                    step,
                    f"The type has no default engine. Assumed, as on the {step.designator}:",
                )
        guess = terms.JET if clues.flies_far else terms.PISTON
        default = self.types[
            self.classes[known.aircraft_class if known else clues.aircraft_class or guess].default_type
        ]
        yield (
            CLASS,
            default.engine,
            default,
            f"Nothing names the engine. Assumed, as on the {default.designator}:",
        )

    def _installed(self, text: str, aircraft_class: str) -> list[Installed]:
        helicopter = aircraft_class == terms.HELICOPTER if aircraft_class else None
        found = self.catalogue.installed(text, helicopter)
        kinds = {engine.sheet.kind for engine in found}
        return [] if len(kinds) > 1 or (helicopter and sheets.JET in kinds) else found

    def _objection(self, clues: Clues) -> str:
        """Marks are reused and mistyped, so the log's own word on the aircraft comes first."""
        if clues.registered is None:
            return ""
        logged, listed = self.types.get(clues.aircraft_type), self.types.get(clues.registered.aircraft_type)
        if logged and listed:
            return (
                "" if logged is listed else f"it has a {listed.designator}, and the log a {logged.designator}"
            )
        logged_class = logged.aircraft_class if logged else clues.aircraft_class
        if logged_class in ("", terms.UNPOWERED):
            return ""
        if listed:
            fits = ENGINE_KINDS[listed.aircraft_class] == ENGINE_KINDS[logged_class]
        else:
            engines = self.catalogue.installed(clues.registered.engine)
            fits = all(engine.sheet.kind in ENGINE_KINDS[logged_class] for engine in engines)
        what = listed.designator if listed else clues.registered.engine
        return "" if fits else f"its {what} does not fit the log's {terms.CLASSES[logged_class].lower()}"

    def with_stand_ins(self, first: Type | None) -> list[Type]:
        chain: list[Type] = []
        while first and first not in chain:
            chain.append(first)
            first = self.types.get(first.stand_in or "")
        return chain

    @cached_property
    def _default_engines(self) -> list[tuple[Type, Sheet]]:
        found = ((t, self._installed(t.engine, t.aircraft_class)) for t in self.types.values() if t.engine)
        return [(known, engines[0].sheet) for known, engines in found if engines]

    def types_like(self, sheet: Sheet, count: float | None, classes: tuple[str, ...]) -> list[Type]:
        """Types of these classes, those first whose default engines are most like the given ones."""

        def distance(pair: tuple[Type, Sheet]) -> tuple[object, ...]:
            known, engine = pair
            ratio = sheet.rating / engine.rating * (count / known.engine_count if count else 1)
            return abs(math.log(ratio)), known.engine_count, bool(known.stand_in), known.designator

        pairs = [pair for pair in self._default_engines if pair[0].aircraft_class in classes]
        return [known for known, _ in sorted(pairs, key=distance)]

    def type_like(self, sheet: Sheet, count: int | None, aircraft_class: str) -> Type:
        """An airframe for engines that are known without one. Pistons and helicopters are assumed singles."""
        if aircraft_class == terms.HELICOPTER or (
            not aircraft_class and sheet.kind in sheets.HELICOPTER_KINDS
        ):
            classes: tuple[str, ...] = (terms.HELICOPTER,)
        else:
            classes = tuple(
                c for c, kinds in ENGINE_KINDS.items() if sheet.kind in kinds and c != terms.HELICOPTER
            )
        like = self.types_like(sheet, count, classes)[0]
        return (
            replace(like, engine_count=1) if like.aircraft_class in (terms.PISTON, terms.HELICOPTER) else like
        )


def _shared_out(engines: list[Installed], count: int) -> tuple[tuple[Sheet, float], ...]:
    """Engines named without a number share what the numbered ones leave, and are at least one each."""
    unnumbered = sum(engine.count is None for engine in engines)
    left = max(count - sum(engine.count or 0 for engine in engines), unnumbered)
    counts: dict[str, float] = {}
    for engine in engines:
        counts[engine.sheet.uid] = counts.get(engine.sheet.uid, 0) + (engine.count or left / unnumbered)
    by_uid = {engine.sheet.uid: engine.sheet for engine in engines}
    return tuple((by_uid[uid], float(number)) for uid, number in counts.items())
