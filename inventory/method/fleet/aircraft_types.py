"""An aircraft type as plain values, and which engines and categories fit it."""

from dataclasses import dataclass

from engines import sheets
from flights import terms

LIGHT_UP_TO_KG = 5700  # ICAO Annex 6's limit of a small aeroplane
AIRLINER_FROM_KG = 7000  # assumed

# The kinds of engine that an aircraft of each class can have.
ENGINE_KINDS = {
    terms.JET: (sheets.JET,),
    terms.BUSINESS_JET: (sheets.JET,),
    terms.TURBOPROP: (sheets.TURBOPROP, sheets.TURBOSHAFT),
    terms.PISTON: sheets.PISTON_KINDS,
    terms.HELICOPTER: (sheets.TURBOPROP, sheets.PISTON, *sheets.HELICOPTER_KINDS),
    terms.UNPOWERED: (),
}
KINDS_OF_CATEGORY = ENGINE_KINDS | {
    terms.AIRLINER: (sheets.JET, sheets.TURBOPROP),
    terms.MOTOR_GLIDER: (sheets.PISTON, sheets.JET),
}


@dataclass(frozen=True)
class TypeFacts:
    designator: str
    aircraft_class: str
    engine: str
    engine_count: int
    mtom_kg: float | None
    stand_in: str | None
    cruise_speed_kmh: float | None = None
    winglet_saving_percent: float | None = None

    @property
    def is_light(self) -> bool:
        if self.aircraft_class == terms.PISTON:
            return self.engine_count <= 2 and (self.mtom_kg or 0) <= LIGHT_UP_TO_KG
        return self.aircraft_class in (terms.HELICOPTER, terms.UNPOWERED)

    @property
    def is_airliner(self) -> bool:
        heavy = (self.mtom_kg or 0) >= AIRLINER_FROM_KG
        return self.aircraft_class == terms.JET or (self.aircraft_class == terms.TURBOPROP and heavy)

    def fits(self, category: str) -> bool:
        if category == terms.AIRLINER:
            return self.is_airliner
        if category == terms.MOTOR_GLIDER:
            return self.aircraft_class in (terms.PISTON, terms.UNPOWERED)
        return category == terms.UNPOWERED or ENGINE_KINDS[self.aircraft_class] == ENGINE_KINDS[category]
