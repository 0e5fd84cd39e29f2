"""The types that the log and the register name. A guess counts only where their other cells allow it."""

from dataclasses import dataclass, replace

from flights import terms
from flights.names.type_guessing import TypeGuesser, category_in
from flights.names.type_matching import TypeMatch
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, TypeFacts
from inventory.method.record.aircraft import AircraftEvidence, Registered


@dataclass(frozen=True)
class NamedTypes:
    evidence: AircraftEvidence
    entry: Registered
    types: dict[str, TypeFacts]
    guesser: TypeGuesser

    def in_register(self) -> TypeMatch | None:
        """A glider's name with an engine beside it means the version with an engine."""
        entry = self.entry
        matcher = self.guesser.matcher
        match = matcher.match(entry.aircraft_type) or matcher.match(entry.model)
        if match and match.motorised in self.types and entry.engine:
            return TypeMatch(match.motorised, "")
        return match or self._guess_in_register(entry.aircraft_type) or self._guess_in_register(entry.model)

    def in_log(self, in_register: TypeMatch | None) -> TypeMatch | None:
        """Clubs also write Discus for a Discus with an engine, and the register knows which it is."""
        evidence = self.evidence
        match = self.guesser.matcher.match(evidence.aircraft_type)
        if match and in_register and match.motorised == in_register.designator:
            return replace(in_register)  # a copy, since the log names it too
        if match:
            return match
        guess = self._guess(evidence.aircraft_type, evidence.aircraft_class)
        is_too_light = guess and evidence.is_beyond_light_aircraft and self.types[guess.designator].is_light
        return None if is_too_light else guess

    def _guess_in_register(self, name: str) -> TypeMatch | None:
        entry = self.entry
        guess = self._guess(name, entry.aircraft_class)
        if not guess:
            return None
        kinds = ENGINE_KINDS[self.types[guess.designator].aircraft_class]
        has_other_kind = entry.engine_kind and entry.engine_kind not in kinds
        return None if has_other_kind else guess

    def _guess(self, name: str, category: str) -> TypeMatch | None:
        """A log of airline flights has small aircraft too, so that category rules out no guess."""
        guess = self.guesser.guess(name) if name else None
        if not guess:
            return None
        known = self.types[guess.designator]
        categories = {category, category_in(name)} - {"", terms.AIRLINER}
        return guess if all(map(known.fits, categories)) else None
