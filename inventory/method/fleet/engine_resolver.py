"""Which engines an aircraft has: the log's, the register's, its type's or its class's, in that order."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from engines import sheets
from engines.catalogue import Catalogue, Installed
from engines.sheets import Sheet
from flights import terms
from flights.names.type_guessing import TypeGuesser
from flights.names.type_matching import TypeMatcher
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, TypeFacts
from inventory.method.fleet.freighters import freighter_because
from inventory.method.fleet.identity import Identity, identify
from inventory.method.fleet.name_guesses import NameGuesses
from inventory.method.fleet.similar_types import SimilarTypes, installed_on
from inventory.method.record.aircraft import AircraftEvidence, DataIssue, Guessed
from inventory.method.record.run_record import ClassDefaults
from inventory.method.record.vocabulary import (
    ACCEPTED,
    ACCEPTED_FOR,
    AIRCRAFT_TYPE,
    CLASS,
    ENGINE,
    GUESSED,
    IMPLAUSIBLE,
    LOGGED,
    NO_ENGINE,
    REGISTER,
    REGISTRATION,
    TYPE,
    UNKNOWN,
    UNPOWERED,
)
from tabular.errors import Refusal

GLIDER = "GLID"
USUAL_MOTOR_GLIDER = "DIMO"  # assumed
# Assumed: the usual types of a class, for a number of engines that its default type does not have.
USUAL_BY_ENGINE_COUNT = {
    terms.JET: ("SF50", "A320", "MD11", "A343"),
    terms.BUSINESS_JET: ("SF50", "C56X", "FA7X", "L29B"),
    terms.TURBOPROP: ("PC12", "BE20", "C130"),
    terms.PISTON: ("C172", "PA34", "DC6"),
    terms.HELICOPTER: ("AS50", "EC35", "EH10"),
}
MOST_ENGINES_OF_LIGHT_AIRCRAFT = 2
DOUBTED = (GUESSED, UNKNOWN)
NOTHING_NAMES = "Nothing names"  # how the reason for an assumed engine starts


@dataclass(frozen=True)
class Candidate:
    """An engine's name, and where it comes from."""

    basis: str
    engine: str
    why: str
    default_of: TypeFacts | None = None
    kind: str = ""
    rating: float | None = None


@dataclass(frozen=True)
class Resolution:
    """`airframe` is the type whose class and cruise model the aircraft takes. A glider has none."""

    aircraft_type: str
    basis: str
    reason: str
    airframe: TypeFacts | None = None
    engines: tuple[tuple[Sheet, float], ...] = ()
    fuel: str = sheets.NO_FUEL
    mtom_kg: float | None = None
    is_count_assumed: bool = False
    issues: tuple[DataIssue, ...] = ()
    engine_name: str = ""  # as the log or the register writes it
    has_known_type: bool = False
    is_count_given: bool = False  # by the log or the register
    is_freighter: bool = False
    is_type_accepted: bool = False  # nothing but an accepted suggestion tells its type

    @property
    def first_sheet(self) -> Sheet:
        """Mixed engines are all of one kind, so the first tells the kind of all."""
        sheet, _ = self.engines[0]
        return sheet


@dataclass(frozen=True)
class EngineResolver:
    catalogue: Catalogue
    types: dict[str, TypeFacts]
    classes: dict[str, ClassDefaults]
    matcher: TypeMatcher
    guesser: TypeGuesser
    guesses: NameGuesses = field(default_factory=NameGuesses)

    @cached_property
    def similar_types(self) -> SimilarTypes:
        return SimilarTypes(self.types, self.catalogue)

    def resolve(self, evidence: AircraftEvidence) -> Resolution:
        """An accepted suggestion is used only where the log and the register leave a doubt."""
        plain = self._resolve(evidence)
        guessed = evidence.guessed or Guessed()
        designator = self.guesses.type_for(plain.issues)
        if plain.aircraft_type not in self.types:
            designator = guessed.aircraft_type or designator
        found = plain
        if designator in self.types:
            evidence = replace(evidence, aircraft_type=designator)
            found = self._resolve(evidence)
            if plain.basis in (LOGGED, REGISTER) and found.basis != plain.basis:
                return plain
            found = replace(
                found,
                reason=f"The type {designator} is an accepted suggestion. {found.reason}",
                is_type_accepted=plain.aircraft_type not in self.types,
            )
        if found.basis in ACCEPTED_FOR and (engine := self._accepted_engine(guessed, found)):
            with_engine = self._resolve(evidence, engine)
            note = f"The type {designator} is an accepted suggestion. " * (found is not plain)
            found = replace(
                with_engine, reason=note + with_engine.reason, is_type_accepted=found.is_type_accepted
            )
        if found is plain:
            return plain
        is_guess = found.basis in (*ACCEPTED_FOR, ACCEPTED)
        basis = ACCEPTED_FOR.get(plain.basis, ACCEPTED_FOR[CLASS]) if is_guess else found.basis
        return replace(found, basis=basis, issues=tuple(dict.fromkeys((*plain.issues, *found.issues))))

    def _accepted_engine(self, guessed: Guessed, found: Resolution) -> str:
        """A registration's guess is for one type. The mark may be logged with another type too."""
        of_mark = guessed.engine if guessed.aircraft_type in ("", found.aircraft_type) else ""
        named = self.guesses.engine_for(found.issues)
        uid = named or of_mark or self.guesses.default_engine_for(found.issues)
        return uid if uid and self.catalogue.installed(uid) else ""

    def _resolve(self, evidence: AircraftEvidence, accepted_engine: str = "") -> Resolution:
        """The first candidate that has a fitting data sheet gives the engines."""
        identity = identify(evidence, self.types, self.guesser, self.catalogue)
        if _has_no_engine(evidence, identity):
            return _unpowered(identity, "The number of its engines is given as 0.")
        for candidate in self._candidates(evidence, identity, accepted_engine):
            found = self._sheets_for(candidate, identity)
            if found and found[0].sheet.kind == sheets.ELECTRIC:
                return _unpowered(identity, f"{candidate.why} {found[0].sheet.name}, an electric motor.")
            if found:
                return self._resolution(evidence, identity, candidate, found)
            identity.notes.append(
                f"{candidate.why} {candidate.engine}, for which there is no fitting data sheet."
            )
            identity.issues.append(DataIssue(ENGINE, candidate.engine, UNKNOWN))
        if terms.UNPOWERED not in (identity.category, evidence.aircraft_class):
            notes = " ".join(identity.notes)
            raise Refusal(f"The type {identity.designator} gets no engine. {notes} Correct it in the admin.")
        return _unpowered(identity, "It is unpowered or electric.")

    def _candidates(
        self, evidence: AircraftEvidence, identity: Identity, accepted_engine: str
    ) -> Iterator[Candidate]:
        if evidence.aircraft_class == terms.UNPOWERED:
            return
        yield from _named_engines(evidence, identity)
        if identity.category == terms.UNPOWERED and not _may_burn_fuel(evidence, identity):
            return
        if accepted_engine:
            yield Candidate(ACCEPTED, accepted_engine, "An accepted suggestion names")
        for known in self.similar_types.with_stand_ins(identity.known):
            if known.engine and known is identity.known:
                yield Candidate(TYPE, known.engine, f"The default engine of the {known.designator} is", known)
            elif known.engine:
                why = f"The type has no default. Assumed, as on the {known.designator}:"
                yield Candidate(CLASS, known.engine, why, known)
        usual = self._usual_type(identity.category, evidence.flies_far, _given_count(evidence, identity))
        why = f"{NOTHING_NAMES} the engine. Assumed, as on the {usual.designator}:"
        yield Candidate(CLASS, usual.engine, why, usual)

    def _usual_type(self, category: str, flies_far: bool, count: int | None) -> TypeFacts:
        """The default of the class, unless another of its usual types is nearer in the number of engines."""
        if category in (terms.MOTOR_GLIDER, terms.UNPOWERED):
            return self.types[USUAL_MOTOR_GLIDER]
        aircraft_class = _assumed_class(category, flies_far, count)
        default = self.types[self.classes[aircraft_class].default_type]
        if not count:
            return default
        others = (self.types.get(name) for name in USUAL_BY_ENGINE_COUNT[aircraft_class])
        usual = [default, *(known for known in others if known and known.engine)]
        return min(usual, key=lambda known: abs(known.engine_count - count))

    def _sheets_for(self, candidate: Candidate, identity: Identity) -> list[Installed]:
        """An interpreted name leads to no sheet of another class, but for a registered conversion."""
        category = candidate.default_of.aircraft_class if candidate.default_of else identity.category
        found = installed_on(category, candidate.engine, self.catalogue, candidate.kind, candidate.rating)
        kinds = ENGINE_KINDS.get(category)
        if not kinds or candidate.kind:
            return found
        interpreted = [engine.sheet for engine in found if engine.why]
        if candidate.basis == REGISTER:
            interpreted = [sheet for sheet in interpreted if not _is_turbine_conversion(category, sheet)]
        if any(sheet.kind not in (*kinds, sheets.ELECTRIC) for sheet in interpreted):
            return installed_on(category, candidate.engine, self.catalogue, kinds[0])
        return found

    def _resolution(
        self, evidence: AircraftEvidence, identity: Identity, candidate: Candidate, found: list[Installed]
    ) -> Resolution:
        identity.notes.append(f"{candidate.why} {' and '.join(engine.sheet.name for engine in found)}.")
        if not candidate.default_of:
            identity.notes += [engine.why for engine in found if engine.why]

        count = _engine_count(evidence, identity, candidate)
        airframe = self._airframe(identity, candidate, found[0].sheet, count)
        is_count_assumed = not count and not all(engine.count for engine in found)
        if is_count_assumed:
            identity.notes.append("The number of engines is assumed.")
        why_freighter = freighter_because(evidence, identity.entry)
        if why_freighter:
            identity.notes.append(why_freighter)
        identity.issues += _issues_of_default_engine(evidence, identity, candidate)
        return Resolution(
            aircraft_type=identity.designator,
            basis=candidate.basis,
            reason=" ".join(identity.notes),
            airframe=airframe,
            engines=_shared_out(found, count or airframe.engine_count),
            fuel=_fuel(identity, found[0].sheet),
            mtom_kg=_mtom_kg(identity, candidate),
            is_count_assumed=is_count_assumed,
            issues=tuple(identity.issues),
            engine_name=candidate.engine,
            has_known_type=identity.known is not None,
            is_count_given=bool(_given_count(evidence, identity)),
            is_freighter=bool(why_freighter),
        )

    def _airframe(
        self, identity: Identity, candidate: Candidate, sheet: Sheet, count: int | None
    ) -> TypeFacts:
        """The aircraft's own type if the engine fits it, and else the type that is most like the engine."""
        known = identity.known
        airframe = known if known and known.aircraft_class != terms.UNPOWERED else candidate.default_of
        if airframe and sheet.kind in ENGINE_KINDS[airframe.aircraft_class]:
            return airframe
        if airframe and not identity.entry.engine_kind:
            identity.notes.append(
                f"Such an engine does not fit the {airframe.designator}, but it is named exactly."
            )
            identity.issues.append(DataIssue(ENGINE, candidate.engine, IMPLAUSIBLE))
        return self.similar_types.airframe_for(sheet, count, identity.category)


def _named_engines(evidence: AircraftEvidence, identity: Identity) -> Iterator[Candidate]:
    entry = identity.entry
    if evidence.engine:
        yield Candidate(LOGGED, evidence.engine, "The log names")
    if entry.engine or entry.engine_kind == sheets.ELECTRIC:
        yield Candidate(
            REGISTER, entry.engine, "The register names", kind=entry.engine_kind, rating=entry.engine_rating
        )
    for basis, match in ((REGISTER, identity.in_register), (TYPE, identity.in_log)):
        if match and match.engine and match.designator == identity.designator:
            yield Candidate(basis, match.engine, "That model has", identity.known)


def _has_no_engine(evidence: AircraftEvidence, identity: Identity) -> bool:
    """Published files also write 0 for "not known", so a count of 0 holds only if nothing contradicts it."""
    entry = identity.entry
    if 0 not in (evidence.engine_count, entry.engine_count) or _given_count(evidence, identity):
        return False
    if evidence.engine or entry.engine or entry.engine_kind:
        return False
    return not identity.category and not evidence.flies_far


def _may_burn_fuel(evidence: AircraftEvidence, identity: Identity) -> bool:
    """Of an unpowered type. A glider may have an engine, but an electric type's motor is electric."""
    entry = identity.entry
    if identity.known and identity.designator != GLIDER and not entry.engine_kind:
        return False
    return bool(entry.engine) or terms.MOTOR_GLIDER in (evidence.aircraft_class, entry.aircraft_class)


def _is_turbine_conversion(category: str, sheet: Sheet) -> bool:
    """Piston aeroplanes do get turboprops. A family with a number, such as 250-B17, is no chance likeness."""
    has_number = any(letter.isdigit() for letter in sheet.name)
    return category == terms.PISTON and sheet.kind == sheets.TURBOPROP and has_number


def _unpowered(identity: Identity, why: str) -> Resolution:
    """A guessed or unknown type stays an issue, since the right one may burn fuel."""
    issues = tuple(
        issue for issue in identity.issues if issue.kind == AIRCRAFT_TYPE and issue.cause in DOUBTED
    )
    return Resolution(identity.designator, UNPOWERED, " ".join([*identity.notes, why]), issues=issues)


def _assumed_class(category: str, flies_far: bool, count: int | None) -> str:
    if category not in ("", terms.AIRLINER):
        return category
    has_many_engines = (count or 0) > MOST_ENGINES_OF_LIGHT_AIRCRAFT
    if category == terms.AIRLINER or flies_far or has_many_engines:
        return terms.TURBOPROP if count == 1 else terms.JET
    return terms.PISTON


def _given_count(evidence: AircraftEvidence, identity: Identity) -> int | None:
    return evidence.engine_count or identity.entry.engine_count or None


def _engine_count(evidence: AircraftEvidence, identity: Identity, candidate: Candidate) -> int | None:
    """The log's number comes first, then the register's, then the type's."""
    usual = identity.known or candidate.default_of
    return _given_count(evidence, identity) or (usual.engine_count if usual else None)


def _fuel(identity: Identity, sheet: Sheet) -> str:
    """The register's fuel comes before the engine's own, if the engine can burn it."""
    registered = identity.entry.fuel
    return registered if registered and sheets.can_burn(sheet.fuel, registered) else sheet.fuel


def _mtom_kg(identity: Identity, candidate: Candidate) -> float | None:
    sources = (identity.entry, identity.known, candidate.default_of)
    return next((source.mtom_kg for source in sources if source and source.mtom_kg), None)


def _issues_of_default_engine(
    evidence: AircraftEvidence, identity: Identity, candidate: Candidate
) -> list[DataIssue]:
    """What the register or the table of types lacks, where a default engine had to be taken."""
    issues = []
    was_set_aside = any(issue.kind == REGISTRATION for issue in identity.issues)
    if candidate.basis in (TYPE, CLASS) and not identity.entry.engine and not was_set_aside:
        issues.append(DataIssue(REGISTRATION, "", NO_ENGINE if evidence.registered else UNKNOWN))
    known = identity.known
    if candidate.basis == CLASS and known and known.aircraft_class != terms.UNPOWERED:
        issues.append(DataIssue(AIRCRAFT_TYPE, known.designator, NO_ENGINE))
    return issues


def _shared_out(engines: list[Installed], count: int) -> tuple[tuple[Sheet, float], ...]:
    """Engines named without a number share what the numbered ones leave, and are at least one each."""
    unnumbered = sum(engine.count is None for engine in engines)
    left = max(count - sum(engine.count or 0 for engine in engines), unnumbered)
    counts: dict[str, float] = {}
    for engine in engines:
        counts[engine.sheet.uid] = counts.get(engine.sheet.uid, 0) + (engine.count or left / unnumbered)
    by_uid = {engine.sheet.uid: engine.sheet for engine in engines}
    return tuple((by_uid[uid], float(number)) for uid, number in counts.items())
