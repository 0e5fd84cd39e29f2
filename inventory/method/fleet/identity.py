"""Which aircraft a flight's evidence points to, before any engine is chosen."""

from dataclasses import dataclass, field

from engines.catalogue import Catalogue
from flights import terms
from flights.names.type_guessing import TypeGuesser, category_in
from flights.names.type_matching import TypeMatch
from inventory.method.fleet.aircraft_types import TypeFacts
from inventory.method.fleet.named_types import NamedTypes
from inventory.method.fleet.plausibility import STAFF, EntryCheck
from inventory.method.record.aircraft import AircraftEvidence, DataIssue, Registered
from inventory.method.record.vocabulary import AIRCRAFT_TYPE, GUESSED, IMPLAUSIBLE, REGISTRATION, UNKNOWN


@dataclass
class Identity:
    """`entry` is empty where the register has nothing, or where its entry was set aside."""

    designator: str
    known: TypeFacts | None
    category: str
    entry: Registered
    in_log: TypeMatch | None = None
    in_register: TypeMatch | None = None
    notes: list[str] = field(default_factory=list)
    issues: list[DataIssue] = field(default_factory=list)


def identify(
    evidence: AircraftEvidence, types: dict[str, TypeFacts], guesser: TypeGuesser, catalogue: Catalogue
) -> Identity:
    entry = evidence.registered or Registered()
    named_types = NamedTypes(evidence, entry, types, guesser)
    in_register = named_types.in_register()
    in_log = named_types.in_log(in_register)
    notes = []
    issues = []
    if evidence.registered:
        check = EntryCheck(
            evidence,
            entry,
            catalogue,
            logged_type=types[in_log.designator] if in_log else None,
            registered_type=types[in_register.designator] if in_register else None,
            is_a_type_guessed=any(match and match.is_guess for match in (in_log, in_register)),
        )
        if objection := check.objection():
            notes.append(f"The register's entry was set aside: {objection}.")
            issues.append(DataIssue(REGISTRATION, "", IMPLAUSIBLE))
            entry = Registered()
            in_register = None

    match = in_register if in_register and (not in_log or in_log.is_guess) else in_log
    written = {evidence.aircraft_type: in_log, entry.aircraft_type or entry.model: in_register}
    issues += _issues_of_names(written, match)
    if not match:
        named = evidence.aircraft_type or entry.aircraft_type or terms.UNKNOWN_TYPE
        category = evidence.aircraft_class or entry.aircraft_class
        if category in ("", terms.AIRLINER):
            category = category_in(named) or category_in(entry.model) or category
        return Identity(named, None, category, entry, notes=notes, issues=issues)

    known = types[match.designator]
    if match is in_register:
        notes.append(f"The register gives the type {known.designator}.")
    if match.why:
        notes.append(match.why)
    if evidence.is_beyond_light_aircraft and known.is_light and entry.origin != STAFF:
        notes.append(f"The stage is too long for a {known.designator}, but the log says so.")
        issues.append(DataIssue(AIRCRAFT_TYPE, evidence.aircraft_type, IMPLAUSIBLE))
    return Identity(known.designator, known, known.aircraft_class, entry, in_log, in_register, notes, issues)


def _issues_of_names(written: dict[str, TypeMatch | None], chosen: TypeMatch | None) -> list[DataIssue]:
    """Every name is unknown if none led to a type. Else only the chosen one can be an issue, as a guess."""
    names = {text: match for text, match in written.items() if text not in ("", terms.UNKNOWN_TYPE)}
    if not chosen:
        return [DataIssue(AIRCRAFT_TYPE, text, UNKNOWN) for text in names]
    guessed = [text for text, match in names.items() if match is chosen and chosen.is_guess]
    return [DataIssue(AIRCRAFT_TYPE, text, GUESSED) for text in guessed]
