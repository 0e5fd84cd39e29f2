"""A run's record: a copy of everything, other than the movements, that its numbers rest on.

Records are stored, so a field added here needs a default that gives the earlier results.
"""

import datetime as dt
from dataclasses import dataclass, field

from engines.sheets import Figures
from flights.coverage import Span
from inventory.method.record.reporting import Reporting

LOGGED, REGISTER, TYPE, SIMILAR, CLASS, UNPOWERED = (
    "logged",
    "register",
    "type",
    "similar",
    "class",
    "unpowered",
)
BASES = {
    LOGGED: "The engine named in the log",
    REGISTER: "The engine in the register",
    TYPE: "The type's default engine",
    SIMILAR: "A stand-in for an engine with no figures",
    CLASS: "An assumed engine: that of similar flights, or of the class",
    UNPOWERED: "Unpowered or electric",
}
MODELLED, ASSUMED, NONE = "modelled", "assumed", "none"
CRUISE_BASES = {
    MODELLED: "The aircraft's own model",
    SIMILAR: "A stand-in's model",
    ASSUMED: "An assumed distance or time",
    NONE: "No cruise",
}

# What a doubt is about, and why.
REGISTRATION, AIRCRAFT_TYPE, ENGINE, AIRPORT = "registration", "type", "engine", "airport"
UNKNOWN, GUESSED, NO_ENGINE, NO_FIGURES, IMPLAUSIBLE = (
    "unknown",
    "guessed",
    "no_engine",
    "no_figures",
    "implausible",
)

BY_TIME, TABLE, FEAT, HOURLY = "time", "table", "feat", "hourly"
CRUISE_MODELS = {
    NONE: "no cruise",
    BY_TIME: "cruise time at the engine's cruise figures",
    TABLE: "the Poll-Schumann model",
    FEAT: "the FEAT model, less the default LTO",
    HOURLY: "hourly burn, less the default LTO",
}


@dataclass(frozen=True)
class Settings:
    separate_circuits: bool = False
    full_throttle_climb: bool = False
    calibrated: bool = False
    detour_km: float = 95
    detour_limit_percent: float = 30
    time_detour_percent: float = 10
    local_cruise_min: float = 20
    turbine_soot_mg_kg: float = 50
    jet_from_km: float = 400
    light_range_km: float = 1500


@dataclass(frozen=True)
class FuelYear:
    """A fuel's factors from a year on. The soot indices are those of piston engines, by mode."""

    fuel: str
    from_year: int
    co2_kg_kg: float
    h2o_kg_kg: float
    so2_g_kg: float
    so2_assumed: bool
    lead_g_kg: float
    density_kg_l: float
    energy_mj_kg: float
    soot_mg_kg: dict[str, float]


@dataclass(frozen=True)
class Cycle:
    minutes: list[float]  # in the order of LTO_MODES
    assumed: bool


@dataclass(frozen=True)
class ClassDefaults:
    default_type: str
    speed_kmh: float
    distance_km: float | None


@dataclass(frozen=True)
class Place:
    """An airport that is not known has no position."""

    code: str
    latitude: float | None = None
    longitude: float | None = None
    home: bool = False
    name: str = ""
    state: str = ""  # the installation's country, if it is at home


@dataclass(frozen=True)
class Registered:
    aircraft_type: str = ""
    engine: str = ""
    engine_count: int | None = None
    fuel: str | None = None
    mtom_kg: float | None = None
    model: str = ""
    aircraft_class: str = ""
    engine_kind: str = ""
    engine_rating: float | None = None
    origin: str = ""


@dataclass(frozen=True)
class RegisterSpan:
    registration: str
    first_day: dt.date
    last_day: dt.date
    entry: Registered


@dataclass(frozen=True)
class Clues:
    """All that the log and the register say of a flight's aircraft."""

    registered: Registered | None = None
    aircraft_type: str = ""
    aircraft_class: str = ""
    engine: str = ""
    engine_count: int | None = None
    flies_far: bool = False
    is_beyond_light_aircraft: bool = False


@dataclass(frozen=True)
class Doubt:
    """A registration's has no name, because aircraft that differ only in their marks are one `Aircraft`."""

    kind: str
    name: str
    cause: str


@dataclass(frozen=True)
class Engine:
    """Engines of one model on an aircraft, with one engine's figures as they are used."""

    uid: str
    name: str
    count: float
    modes: dict[str, Figures]
    soot_assumed: bool = False
    climbs_at_full_throttle: bool = False
    version: int = 0  # of the data sheet; 0 where it was not recorded


@dataclass(frozen=True)
class Curve:
    """A jet's cruise at each of `Record.distances_km`."""

    minutes: list[float]
    fuel_kg: list[float]
    nox_g: list[float]
    co_g: list[float]
    hc_g: list[float]
    soot_mg: list[float]


@dataclass(frozen=True)
class Cruise:
    """FEAT's coefficients give kg from km, squared term first; an hourly burn has one, in kg/h."""

    model: str = NONE
    basis: str = NONE
    of_type: str = ""
    coefficients: tuple[float, ...] = ()
    curve: int | None = None


@dataclass(frozen=True)
class Aircraft:
    aircraft_type: str
    aircraft_class: str
    cycle: str
    fuel: str
    engines: list[Engine]
    basis: str
    reason: str
    cruise: Cruise = Cruise()
    engines_assumed: bool = False
    doubts: tuple[Doubt, ...] = ()
    is_known_airliner: bool = False
    is_unknown_airliner: bool = False
    is_inferred: bool = False
    mtom_kg: float | None = None

    @property
    def is_implausible(self) -> bool:
        return any(doubt.cause == IMPLAUSIBLE for doubt in self.doubts)

    @property
    def engine(self) -> str:
        return "+".join(engine.uid for engine in self.engines)

    @property
    def engine_count(self) -> int:
        return round(sum(engine.count for engine in self.engines))


@dataclass(frozen=True)
class Record:
    settings: Settings
    fuels: list[FuelYear]
    cycles: dict[str, Cycle]
    classes: dict[str, ClassDefaults]
    airport_times: dict[str, dict[str, list[float | None]]]  # by airport and class
    spans: list[Span]
    places: dict[str, Place]  # by the code in the log
    register: list[RegisterSpan]
    assignments: list[tuple[Clues, int]] = field(default_factory=list)  # an index into `aircraft`
    inferences: dict[str, int] = field(default_factory=dict)  # the same, by `inference.KEYS`
    aircraft: list[Aircraft] = field(default_factory=list)
    distances_km: list[float] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)
    mean_distances_km: dict[str, float] = field(default_factory=dict)  # by `stage_kind`
    implausible_flights: int = 0
    calibration: dict[str, float] = field(default_factory=dict)  # on block fuel, by aircraft type
    reporting: Reporting = field(default_factory=Reporting)

    def fuel_in(self, fuel: str, year: int) -> FuelYear:
        """The latest factors up to that year, or the first if all are later."""
        rows = sorted((row for row in self.fuels if row.fuel == fuel), key=lambda row: row.from_year)
        return next((row for row in reversed(rows) if row.from_year <= year), rows[0])


def stage_kind(aircraft: Aircraft, scope: str) -> str:
    """Stages of one kind lend their mean distance to those whose destination is unknown."""
    return f"{aircraft.aircraft_type} {aircraft.aircraft_class} {scope}"
