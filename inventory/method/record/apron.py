"""What a record holds for an airport's sources other than main engines, and of how the airport works."""

from dataclasses import dataclass

# The loads of an APU.
START_UP, RUNNING, ENGINE_START = "start_up", "running", "engine_start"
APU_LOADS = {START_UP: "Start-up", RUNNING: "Running", ENGINE_START: "Main engine start"}


@dataclass(frozen=True)
class ApuRates:
    """In an hour. The particles are in units of 1e17."""

    fuel_kg: float
    nox_kg: float
    hc_kg: float
    co_kg: float
    soot_kg: float
    particles_1e17: float


@dataclass(frozen=True)
class ApuClass:
    """It is for the types that it names, and for other jets from its MTOM on."""

    name: str
    from_mtom_kg: float | None
    types: list[str]
    rates: dict[str, ApuRates]  # by load


@dataclass(frozen=True)
class Turnaround:
    """What the ground equipment emits for one arrival and one departure."""

    name: str
    from_mtom_kg: float
    nox_kg: float
    hc_kg: float
    co_kg: float
    pm10_kg: float
    co2_kg: float


@dataclass(frozen=True)
class Practice:
    """An airport's own figures. What it lacks is taken from the method's settings."""

    taxi_out_min: float | None = None
    taxi_in_min: float | None = None
    takeoff_thrust_percent: float | None = None
    fewer_engines_percent: float | None = None
    ground_power_percent: float | None = None
    electric_percent: float | None = None
    takeoff_s: float | None = None
    climbout_s: float | None = None
