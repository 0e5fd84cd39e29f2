"""Which aircraft a flight's clues point to, before any engine is chosen."""

from dataclasses import dataclass, field

from engines import sheets
from engines.catalogue import Catalogue
from flights import terms
from flights.names.type_matching import TypeMatch, TypeMatcher
from inventory.method.fleet.aircraft_types import KINDS_OF_CATEGORY, Type
from inventory.method.record import run_record as record
from inventory.method.record.run_record import Clues, Doubt, Registered

NON_TYPES = ("GLID", "BALL", "SHIP", "GYRO", "ULAC", "UHEL", "PARA")
STAFF = "staff"  # the origin of an entry that a person has checked


@dataclass
class Identity:
    """`entry` is empty where the register has nothing, or was set aside."""

    designator: str
    known: Type | None
    category: str
    entry: Registered
    logged: TypeMatch | None
    listed: TypeMatch | None
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


def identify(clues: Clues, types: dict[str, Type], matcher: TypeMatcher, catalogue: Catalogue) -> Identity:
    entry = clues.registered or Registered()
    logged = matcher.match(clues.aircraft_type)
    listed = matcher.match(entry.aircraft_type) or matcher.match(entry.model)
    notes, doubts = [], []
    if clues.registered and (objection := _objection(clues, entry, logged, listed, types, catalogue)):
        notes.append(f"The register's entry was set aside: {objection}.")
        doubts.append(Doubt(record.REGISTRATION, "", record.IMPLAUSIBLE))
        entry, listed = Registered(), None

    written = {clues.aircraft_type: logged, entry.aircraft_type or entry.model: listed}
    match = listed if listed and (not logged or logged.is_guess) else logged
    for text, found in written.items():
        if text not in ("", terms.UNKNOWN_TYPE) and (not match or (found is match and match.is_guess)):
            doubts.append(Doubt(record.AIRCRAFT_TYPE, text, record.GUESSED if match else record.UNKNOWN))
    if not match:
        named = next(
            (text for text in (clues.aircraft_type, entry.aircraft_type) if text), terms.UNKNOWN_TYPE
        )
        return Identity(
            named, None, clues.aircraft_class or entry.aircraft_class, entry, None, None, notes, doubts
        )

    known = types[match.designator]
    notes += [f"The register gives the type {known.designator}."] * (match is listed) + [match.why] * bool(
        match.why
    )
    if clues.is_beyond_light_aircraft and known.is_light and entry.origin != STAFF:
        notes.append(f"The stage is too long for a {known.designator}, but the log says so.")
        doubts.append(Doubt(record.AIRCRAFT_TYPE, clues.aircraft_type, record.IMPLAUSIBLE))
    return Identity(known.designator, known, known.aircraft_class, entry, logged, listed, notes, doubts)


def _objection(
    clues: Clues,
    entry: Registered,
    logged: TypeMatch | None,
    listed: TypeMatch | None,
    types: dict[str, Type],
    catalogue: Catalogue,
) -> str:
    """The log's own word on the aircraft comes first, and then what the flight shows."""
    in_log, in_register = (match and types[match.designator] for match in (logged, listed))
    if in_log and in_log is in_register:
        return ""
    if logged and in_log and in_register and not logged.is_guess and in_register.designator not in NON_TYPES:
        return f"it has a {in_register.designator}, and the log a {in_log.designator}"

    kinds = {entry.engine_kind} - {""} or {engine.sheet.kind for engine in catalogue.installed(entry.engine)}
    what = in_register.designator if in_register else entry.model or entry.engine
    category = in_log.aircraft_class if in_log else clues.aircraft_class
    if category and not (entry.origin == STAFF and not in_log):
        if in_register and not (in_log and in_register.designator in NON_TYPES):
            fits = in_register.fits(category)
        elif category == terms.UNPOWERED:
            fits = True
        else:
            fits = kinds <= {*KINDS_OF_CATEGORY[category], *[sheets.ELECTRIC] * (category != terms.AIRLINER)}
        if not fits:
            return f"its {what} does not fit the log's {terms.CATEGORIES[category].lower()}"
    light = in_register.is_light if in_register else bool(kinds & {*sheets.PISTON_KINDS, sheets.ELECTRIC})
    if light and clues.is_beyond_light_aircraft and not in_log and entry.origin != STAFF:
        return f"the stage is too long for its {what}"
    return ""
