"""What a record holds of aircraft: the evidence of each, and the engines and cruise that it was given."""

from dataclasses import dataclass, field

from engines.sheets import Figures
from flights import terms
from inventory.method.record.vocabulary import HELICOPTER_PISTON, IMPLAUSIBLE, NO_FIGURES, NONE


@dataclass(frozen=True)
class Registered:
    """What the register says of an aircraft."""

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
    freighter: bool | None = None


@dataclass(frozen=True)
class Guessed:
    """What staff have accepted for a registration in the work queue."""

    aircraft_type: str = ""
    engine: str = ""


@dataclass(frozen=True)
class AircraftEvidence:
    """All that the log, the register and the work queue say of a flight's aircraft."""

    registered: Registered | None = None
    aircraft_type: str = ""
    aircraft_class: str = ""
    engine: str = ""
    engine_count: int | None = None
    flies_far: bool = False
    is_beyond_light_aircraft: bool = False
    freighter: bool | None = None
    guessed: Guessed | None = None


@dataclass(frozen=True)
class DataIssue:
    """A name that was not known, was guessed at, or does not fit its flights.

    An issue about a registration has no name: aircraft that differ only in their marks are one `Aircraft`.
    """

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
    # The name of the engine that borrows this sheet, or empty. None where it was not recorded.
    stands_in_for: str | None = None
    nox_as_no2: bool = True
    particles_assumed: bool = False
    rated_thrust_kn: float = 0  # of a jet
    # For the particles of a jet's cruise: see `cruise.meem`.
    is_staged: bool = False
    peak_soot_mg_kg: float | None = None
    peak_particles_per_kg: float | None = None


@dataclass(frozen=True)
class Curve:
    """A jet's cruise at each of `Record.distances_km`."""

    minutes: list[float]
    fuel_kg: list[float]
    nox_g: list[float]
    co_g: list[float]
    hc_g: list[float]
    soot_mg: list[float]
    particles: list[float] = field(default_factory=list)
    # The two above, each step times its thrust. What a blend saves depends on that thrust.
    soot_mg_thrust: list[float] = field(default_factory=list)
    particles_thrust: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class Cruise:
    """How an aircraft's cruise is computed.

    FEAT's coefficients give kg from km, squared term first; an hourly burn has one, in kg/h.
    """

    model: str = NONE
    basis: str = NONE
    of_type: str = ""
    coefficients: tuple[float, ...] = ()
    curve: int | None = None  # an index into `Record.curves`
    has_floor: bool = True  # whether it always burns at least its time on a row of its data sheet
    speed_kmh: float | None = None  # the type's own
    winglet_saving_percent: float = 0
    # By mode, with the default engines of `of_type`. If it is empty, the aircraft's own engines count.
    default_lto_kg_per_min: dict[str, float] = field(default_factory=dict)
    assumed: int = 0  # bits of `Assumed`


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
    doubts: tuple[DataIssue, ...] = ()  # the name is stored
    is_known_airliner: bool = False
    is_unknown_airliner: bool = False
    is_inferred: bool = False
    mtom_kg: float | None = None
    has_given_engine_count: bool = False  # of an unknown airliner: the log or the register gives it
    is_freighter: bool = False

    @property
    def is_implausible(self) -> bool:
        return any(issue.cause == IMPLAUSIBLE for issue in self.doubts)

    @property
    def has_turbines(self) -> bool:
        return self.cycle not in ("", terms.PISTON, HELICOPTER_PISTON)

    @property
    def has_stand_in_engine(self) -> bool:
        return any(issue.cause == NO_FIGURES for issue in self.doubts)

    @property
    def engine(self) -> str:
        return "+".join(engine.uid for engine in self.engines)

    @property
    def engine_count(self) -> int:
        return round(sum(engine.count for engine in self.engines))
