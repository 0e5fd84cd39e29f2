"""Auxiliary power units, by the advanced approach of ICAO Doc 9889, as quoted by openAVEM."""

from flights import terms
from inventory.method.columns import PARTICLES
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.apron import ENGINE_START, RUNNING, START_UP, ApuClass, ApuRates

ARRIVAL_MIN = 15
Minutes = dict[str, float]  # by load


def class_of(aircraft: Aircraft, classes: list[ApuClass]) -> ApuClass | None:
    """Only jets are taken to run one (assumed). A business jet has the smallest."""
    if aircraft.aircraft_class not in (terms.JET, terms.BUSINESS_JET):
        return None
    if named := next((each for each in classes if aircraft.aircraft_type in each.types), None):
        return named
    mtom_kg = (aircraft.mtom_kg or 0) if aircraft.aircraft_class == terms.JET else 0
    fitting = [each for each in classes if each.from_mtom_kg is not None and each.from_mtom_kg <= mtom_kg]
    return max(fitting, key=lambda each: each.from_mtom_kg or 0, default=None)


def departure_minutes(aircraft: Aircraft) -> Minutes:
    if aircraft.engine_count > 2:
        return {START_UP: 3, RUNNING: 5.3, ENGINE_START: 140 / 60}
    return {START_UP: 3, RUNNING: 3.6, ENGINE_START: 35 / 60}


def saved_by_ground_power(aircraft: Aircraft, with_ground_power_min: float) -> float:
    """The share of the running time, of the arrival and of the departure alike."""
    return max(0, 1 - with_ground_power_min / (departure_minutes(aircraft)[RUNNING] + ARRIVAL_MIN))


def emitted(rates: ApuRates, minutes: float) -> dict[str, float]:
    masses = {name: value * minutes / 60 for name, value in vars(rates).items()}
    masses[PARTICLES] = masses.pop("particles_1e17") * 1e17
    return masses
