"""Whether the register's aircraft can have flown a flight. Marks are reused and mistyped."""

from dataclasses import dataclass
from functools import cached_property

from engines import sheets
from engines.catalogue import Catalogue
from flights import terms
from inventory.method.fleet.aircraft_types import KINDS_OF_CATEGORY, TypeFacts
from inventory.method.record.aircraft import AircraftEvidence, Registered

# Designators of Doc 8643 that name a category, and not a type.
NON_TYPES = ("GLID", "BALL", "SHIP", "GYRO", "ULAC", "UHEL", "PARA")
STAFF = "staff"  # the origin of an entry that a person has checked
LIGHT_ENGINE_KINDS = {*sheets.PISTON_KINDS, sheets.ELECTRIC}


@dataclass(frozen=True)
class EntryCheck:
    """Holds a register entry against what the log says of one flight."""

    evidence: AircraftEvidence
    entry: Registered
    catalogue: Catalogue
    logged_type: TypeFacts | None
    registered_type: TypeFacts | None
    is_a_type_guessed: bool  # the log's or the register's

    def objection(self) -> str:
        """Why the entry cannot be this flight's aircraft. It is empty if the entry is plausible."""
        if self.logged_type and self.logged_type is self.registered_type:
            return ""
        if self.entry.origin == STAFF and not self.logged_type:
            return ""
        return self._other_type() or self._other_category() or self._stage_too_long()

    def _other_type(self) -> str:
        logged, registered = self.logged_type, self.registered_type
        if not logged or self.is_a_type_guessed:
            return ""
        if not registered or registered.designator in NON_TYPES:
            return ""
        return f"it has a {registered.designator}, and the log a {logged.designator}"

    def _other_category(self) -> str:
        category = self.logged_type.aircraft_class if self.logged_type else self.evidence.aircraft_class
        if not category or self._fits(category):
            return ""
        return f"its {self._name} does not fit the log's {terms.CATEGORIES[category].lower()}"

    def _fits(self, category: str) -> bool:
        registered = self.registered_type
        if registered and not (self.logged_type and registered.designator in NON_TYPES):
            return registered.fits(category)
        if category == terms.UNPOWERED:
            return True
        possible = set(KINDS_OF_CATEGORY[category])
        if category != terms.AIRLINER:
            possible.add(sheets.ELECTRIC)
        return self._engine_kinds <= possible

    def _stage_too_long(self) -> str:
        if self.logged_type or not self.evidence.is_beyond_light_aircraft:
            return ""
        registered = self.registered_type
        is_light = registered.is_light if registered else bool(self._engine_kinds & LIGHT_ENGINE_KINDS)
        return f"the stage is too long for its {self._name}" if is_light else ""

    @cached_property
    def _engine_kinds(self) -> set[str]:
        if self.entry.engine_kind:
            return {self.entry.engine_kind}
        return {engine.sheet.kind for engine in self.catalogue.installed(self.entry.engine)}

    @property
    def _name(self) -> str:
        if self.registered_type:
            return self.registered_type.designator
        return self.entry.model or self.entry.engine
