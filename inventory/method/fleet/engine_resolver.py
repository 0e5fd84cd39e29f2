"""Which engines an aircraft has: the log's, the register's, its type's or its class's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from engines import sheets
from engines.catalogue import Catalogue, Installed
from engines.sheets import Sheet
from flights import terms
from flights.names.type_matching import TypeMatcher
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, Type
from inventory.method.fleet.identity import Identity, identify
from inventory.method.record import run_record as record
from inventory.method.record.run_record import (
    CLASS,
    LOGGED,
    REGISTER,
    TYPE,
    UNPOWERED,
    ClassDefaults,
    Clues,
    Doubt,
)
from tabular.errors import Refusal

USUAL_MOTOR_GLIDER = "DIMO"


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
    doubts: tuple[Doubt, ...] = ()
    engine_name: str = ""  # as the log or the register writes it
    is_typed: bool = False


@dataclass(frozen=True)
class Rung:
    basis: str
    engine: str
    why: str
    source: Type | None = None  # the type whose default it is
    kind: str = ""
    rating: float | None = None


@dataclass(frozen=True)
class Ladder:
    catalogue: Catalogue
    types: dict[str, Type]
    classes: dict[str, ClassDefaults]
    matcher: TypeMatcher

    def climb(self, clues: Clues) -> Answer:
        identity = identify(clues, self.types, self.matcher, self.catalogue)
        for rung in self._rungs(clues, identity):
            found = self._fitting(rung, identity)
            if found and found[0].sheet.kind == sheets.ELECTRIC:
                return self._unpowered(identity, f"{rung.why} {found[0].sheet.name}, an electric motor.")
            if found:
                return self._answer(clues, identity, rung, found)
            identity.notes.append(f"{rung.why} {rung.engine}, for which there is no fitting data sheet.")
            identity.doubts.append(Doubt(record.ENGINE, rung.engine, record.UNKNOWN))
        if terms.UNPOWERED not in (identity.category, clues.aircraft_class):
            notes = " ".join(identity.notes)
            raise Refusal(f"The type {identity.designator} gets no engine. {notes} Correct it in the admin.")
        return self._unpowered(identity, "It is unpowered or electric.")

    def _unpowered(self, identity: Identity, why: str) -> Answer:
        return Answer(identity.designator, UNPOWERED, " ".join([*identity.notes, why]))

    def _answer(self, clues: Clues, identity: Identity, rung: Rung, found: list[Installed]) -> Answer:
        entry, known, notes, doubts = identity.entry, identity.known, identity.notes, identity.doubts
        airframe = known if known and known.aircraft_class != terms.UNPOWERED else rung.source
        usual = known or airframe
        count = clues.engine_count or entry.engine_count or (usual.engine_count if usual else None)
        notes += [f"{rung.why} {' and '.join(engine.sheet.name for engine in found)}."]
        notes += [engine.why for engine in found if engine.why and not rung.source]
        if not airframe or found[0].sheet.kind not in ENGINE_KINDS[airframe.aircraft_class]:
            if airframe and not entry.engine_kind:
                notes.append(
                    f"Such an engine does not fit the {airframe.designator}, but it is named exactly."
                )
                doubts.append(Doubt(record.ENGINE, rung.engine, record.IMPLAUSIBLE))
            airframe = self.type_like(found[0].sheet, count, identity.category)
        if count_assumed := not count and not all(engine.count for engine in found):
            notes.append("The number of engines is assumed.")
        if (
            rung.basis in (TYPE, CLASS)
            and not entry.engine
            and not any(d.kind == record.REGISTRATION for d in doubts)
        ):
            doubts.append(
                Doubt(record.REGISTRATION, "", record.NO_ENGINE if clues.registered else record.UNKNOWN)
            )
        if rung.basis == CLASS and known and known.aircraft_class != terms.UNPOWERED:
            doubts.append(Doubt(record.AIRCRAFT_TYPE, known.designator, record.NO_ENGINE))
        engines = _shared_out(found, count or airframe.engine_count)
        fuel = engines[0][0].fuel
        return Answer(
            identity.designator,
            rung.basis,
            " ".join(notes),
            airframe,
            engines,
            entry.fuel if entry.fuel and sheets.can_burn(fuel, entry.fuel) else fuel,
            entry.mtom_kg or next((t.mtom_kg for t in (known, rung.source) if t and t.mtom_kg), None),
            count_assumed,
            tuple(doubts),
            rung.engine,
            is_typed=known is not None,
        )

    def _rungs(self, clues: Clues, identity: Identity) -> Iterator[Rung]:
        entry, known, category = identity.entry, identity.known, identity.category
        if clues.aircraft_class == terms.UNPOWERED:
            return
        if clues.engine:
            yield Rung(LOGGED, clues.engine, "The log names")
        if entry.engine or entry.engine_kind == sheets.ELECTRIC:
            yield Rung(
                REGISTER, entry.engine, "The register names", None, entry.engine_kind, entry.engine_rating
            )
        for basis, match in ((REGISTER, identity.listed), (TYPE, identity.logged)):
            if match and match.engine and match.designator == identity.designator:
                yield Rung(basis, match.engine, "That model has", known)
        has_motor = entry.engine or terms.MOTOR_GLIDER in (clues.aircraft_class, entry.aircraft_class)
        if category == terms.UNPOWERED and not has_motor:
            return
        for step in self.with_stand_ins(known):
            if step.engine and step is known:
                yield Rung(TYPE, step.engine, f"The default engine of the {step.designator} is", step)
            elif step.engine:
                yield Rung(
                    CLASS,
                    step.engine,
                    f"The type has no default. Assumed, as on the {step.designator}:",
                    step,
                )
        if category in (terms.MOTOR_GLIDER, terms.UNPOWERED):
            default = self.types[USUAL_MOTOR_GLIDER]
        else:
            airliner = category == terms.AIRLINER or (not category and clues.flies_far)
            default = self.types[
                self.classes[terms.JET if airliner else category or terms.PISTON].default_type
            ]
        yield Rung(
            CLASS,
            default.engine,
            f"Nothing names the engine. Assumed, as on the {default.designator}:",
            default,
        )

    def _fitting(self, rung: Rung, identity: Identity) -> list[Installed]:
        """A name that has to be interpreted never leads to a sheet of another class than the aircraft's."""
        category = rung.source.aircraft_class if rung.source else identity.category
        found = self._installed(rung.engine, category, rung.kind, rung.rating)
        kinds = ENGINE_KINDS.get(category)
        if (
            kinds
            and not rung.kind
            and any(e.why and e.sheet.kind not in (*kinds, sheets.ELECTRIC) for e in found)
        ):
            return self._installed(rung.engine, category, kinds[0])
        return found

    def _installed(
        self, text: str, category: str, kind: str = "", rating: float | None = None
    ) -> list[Installed]:
        helicopter = category == terms.HELICOPTER if category else None
        found = self.catalogue.installed(text, helicopter, kind, rating)
        kinds = {engine.sheet.kind for engine in found}
        return [] if len(kinds) > 1 or (helicopter and sheets.JET in kinds) else found

    def with_stand_ins(self, first: Type | None) -> list[Type]:
        chain: list[Type] = []
        while first and first not in chain:
            chain.append(first)
            first = self.types.get(first.stand_in or "")
        return chain

    @cached_property
    def _default_engines(self) -> list[tuple[Type, Sheet]]:
        found = ((t, self._installed(t.engine, t.aircraft_class)) for t in self.types.values() if t.engine)
        return [(known, engines[0].sheet) for known, engines in found if engines and engines[0].sheet.rating]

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
