"""A run's record: a copy of everything, other than the movements, that its numbers rest on.

Records are stored as JSON. So no field is ever renamed, and a new field needs a default that gives
the results of release 0.1.0.
"""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field

from flights.coverage import CoveragePeriod
from inventory.method.columns import COMPUTED, Quantity
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Curve, Guessed, Registered
from inventory.method.record.reporting import Reporting
from inventory.method.record.rows import FateCount, RowDecisions, StoredLogs
from inventory.method.record.rules import Rules


@dataclass(frozen=True)
class Settings:
    """What staff can set. `models.MethodSettings` describes each.

    Never change a default: these are the first edition's. A new installation starts with `TODAYS_SETTINGS`.
    """

    separate_circuits: bool = False
    full_throttle_climb: bool = False
    calibrated: bool = False
    fill_gaps: bool = False
    detour_km: float = 95
    detour_limit_percent: float = 30
    time_detour_percent: float = 10
    local_cruise_min: float = 20
    turbine_soot_mg_kg: float = 50
    jet_from_km: float = 400
    light_range_km: float = 1500
    detour_percent: float = 0
    # The standard flight
    mach_above_design: float = 0
    mach_below_limit: float = 0.04
    below_best_level_ft: float = 0
    heaviest_takeoff_percent: float = 100
    freighter_load_500_km_percent: float = 46
    freighter_load_3500_km_percent: float = 54
    freighter_load_9000_km_percent: float = 66
    freighter_lighter_percent: float = 6
    # The wind
    jet_stream_m_s: float = 0
    jet_stream_latitude: float = 40
    jet_stream_width: float = 17
    jet_stream_season_percent: float = 30
    wind_reach_km: float = 600
    wind_scatter_m_s: float = 0
    # A logged airborne time
    shortest_time_percent: float = 65
    longest_time_percent: float = 150
    longest_holding_min: float = 60
    # The models of a whole flight
    feat_wear_percent: float = 0
    business_jet_extra_min: float = 14
    business_jet_ground_min: float = 0
    # The operational cycle
    operational: bool = False
    takeoff_s: float = 68
    climbout_s: float = 61
    takeoff_thrust_percent: float = 90
    fewer_engines_percent: float = 0
    warm_up_min: float = 5
    cool_down_min: float = 3
    # Other sources
    starts_in_annex: bool = False
    apu_in_annex: bool = False
    turboprop_start_g: float = 100
    ground_power_percent: float = 0
    apu_with_ground_power_min: float = 7
    electric_percent: float = 0
    wear_pm2_5_percent: float = 55
    wear_tsp_percent: float = 135
    # A piston engine's particles on leaded fuel, in 1e15 per kg
    piston_particles_taxi: float = 3.1
    piston_particles_approach: float = 12
    piston_particles_climbout: float = 17
    piston_particles_takeoff: float = 12


TODAYS_SETTINGS = Settings(
    detour_km=40.5,
    detour_percent=3.87,
    mach_above_design=0.04,
    below_best_level_ft=2000,
    heaviest_takeoff_percent=120,
    jet_stream_m_s=25,
    wind_scatter_m_s=15,
    feat_wear_percent=2.5,
    business_jet_ground_min=10,
)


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
    # Of an unknown code: whether its first letters are those of a region abroad, which may give `state`.
    # None for a known airport, and where it was not recorded.
    has_foreign_code: bool | None = None
    is_guess: bool = False  # only an accepted suggestion leads from the logged name to this airport
    is_outside_annex: bool = False  # it is at home for the UNFCCC, but not for CLRTAP's Annex I


@dataclass(frozen=True)
class RegistrationPeriod:
    registration: str
    first_day: dt.date
    last_day: dt.date
    entry: Registered


@dataclass(frozen=True)
class FilledMonth:
    """Flights that stand in for an airport's missing month. See `movements.filling`."""

    airport: str
    month: int
    source: str  # in words
    movements: int
    packed_legs: bytes


@dataclass(frozen=True)
class Record:
    settings: Settings
    fuels: list[FuelYear]
    cycles: dict[str, Cycle]
    classes: dict[str, ClassDefaults]
    airport_times: dict[str, dict[str, list[float | None]]]  # by airport and class
    spans: list[CoveragePeriod]  # the coverage periods of the logs that were read
    places: dict[str, Place]  # by the code in the log
    register: list[RegistrationPeriod]
    assignments: list[tuple[AircraftEvidence, int]] = field(default_factory=list)  # an index into `aircraft`
    inferences: dict[str, int] = field(default_factory=dict)  # the same, by `inference.KEYS`
    aircraft: list[Aircraft] = field(default_factory=list)
    distances_km: list[float] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)
    mean_distances_km: dict[str, float] = field(default_factory=dict)  # by `stage_kind`
    implausible_flights: int = 0
    calibration: dict[str, float] = field(default_factory=dict)  # on block fuel, by aircraft type
    airline_calibration: dict[str, dict[str, float]] = field(default_factory=dict)  # by type, then airline
    reporting: Reporting = field(default_factory=Reporting)
    rules: Rules = field(default_factory=Rules)
    default_settings: Settings = field(default_factory=Settings)  # its edition's, to tell what staff set
    logs: StoredLogs | None = None
    decisions: RowDecisions = field(default_factory=RowDecisions)
    fates: list[FateCount] | None = None  # of the rows that were in force
    guesses: dict[int, dict[str, Guessed]] = field(default_factory=dict)  # by year and registration
    filled: list[FilledMonth] = field(default_factory=list)
    cuts: dict[int, list[int]] = field(default_factory=dict)  # by month: the ids at which further parts start

    @property
    def quantities(self) -> list[Quantity]:
        """Those that this run estimates."""
        return [quantity for quantity in COMPUTED if quantity.name in self.rules.quantities]

    @property
    def has_mixed_nox(self) -> bool:
        return not all(engine.nox_as_no2 for aircraft in self.aircraft for engine in aircraft.engines)

    @property
    def outside_annex(self) -> set[str]:
        """The codes of those airports."""
        return {place.code for place in self.places.values() if place.is_outside_annex}

    @property
    def engine_names(self) -> dict[str, str]:
        """By UID."""
        return {engine.uid: engine.name for aircraft in self.aircraft for engine in aircraft.engines}

    def at_each(self, airports: Iterable[str], figure: str) -> list[float]:
        """A figure of `Practice`: each airport's own, or else the setting of that name."""
        own = (getattr(self.reporting.practices.get(code), figure, None) for code in airports)
        return [getattr(self.settings, figure) if each is None else each for each in own]

    def fuel_in(self, fuel: str, year: int) -> FuelYear:
        """The latest factors up to that year, or the first if all are later."""
        rows = sorted((row for row in self.fuels if row.fuel == fuel), key=lambda row: row.from_year)
        return next((row for row in reversed(rows) if row.from_year <= year), rows[0])


def stage_kind(aircraft: Aircraft, scope: str) -> str:
    """Stages of one kind lend their mean distance to those whose destination is unknown."""
    return f"{aircraft.aircraft_type} {aircraft.aircraft_class} {scope}"
