"""The rules of flight tests, and whether an overflight is valid under one."""

from collections.abc import Iterator
from dataclasses import dataclass

from noise.acoustics import overflight
from noise.acoustics.levels import settled

ULTRALIGHT, MOTOR_GLIDER, AIRSHIP, HOT_AIR = "B", "C", "D", "E"
FRENCH, FRENCH_CLASS_6 = "FR", "FR6"
HEADWIND, TAILWIND = "headwind", "tailwind"


@dataclass(frozen=True)
class Rule:
    standard: str
    aircraft: str
    heights_m: tuple[float, float] | None
    both_ways: bool = True  # equally many runs with and against the wind
    may_fly_lower: bool = False
    is_french: bool = False


RULES = {
    ULTRALIGHT: Rule("ZLZV 2005, annex B", "ultralights and gyroplanes", (75, 150), False, True),
    MOTOR_GLIDER: Rule("ZLZV 2005, annex C", "motor gliders that cannot self-launch", (270, 310)),
    AIRSHIP: Rule("ZLZV 2005, annex D", "propeller airships", (260, 340), may_fly_lower=True),
    HOT_AIR: Rule("ZLZV 2005, annex E", "hot-air airships", (260, 340), may_fly_lower=True),
    FRENCH: Rule("French ultralight rule, classes 1 to 5", "at take-off", None, False, is_french=True),
    FRENCH_CLASS_6: Rule("French ultralight rule, class 6", "in level flight", (120, 180), is_french=True),
}


@dataclass(frozen=True)
class Setup:
    """What holds for a whole test. What its rule does not use may stay at zero."""

    rule: str
    limit_db: float = 0
    lower_height_approved: bool = False
    d15_m: float = 0
    climb_rate_m_s: float = 0
    vy_m_s: float = 0
    propeller_diameter_m: float = 0
    reference_rpm: float = 0
    calibration_drift_db: float = 0


@dataclass(frozen=True)
class Run:
    """One overflight. `series_rpm` is the lower propeller speed that it aimed at, if any."""

    lamax_db: float
    height_m: float
    background_db: float
    temperature_c: float
    precipitation: bool = False
    humidity_pct: float = 0
    wind_km_h: float = 0
    crosswind_km_h: float = 0
    wind_m_s: float = 0
    off_vertical_deg: float = 0
    direction: str = ""
    airspeed_km_h: float = 0
    rpm: float = 0
    series_rpm: float = 0
    sel_db: float = 0
    excluded_because: str = ""


def objections(run: Run, setup: Setup) -> list[str]:
    """Why a run is not valid. A valid one has none."""
    rule = RULES[setup.rule]
    found = ["there was precipitation"] * run.precipitation
    if (above_db := settled(run.lamax_db - run.background_db)) < 10:
        found.append(
            f"the level is {above_db:g} dB above the background, and must be at least 10 dB above it"
        )
    if rule.heights_m:
        lowest, highest = rule.heights_m
        may_be_lower = rule.may_fly_lower and setup.lower_height_approved
        found += _outside("the height", run.height_m, 0 if may_be_lower else lowest, highest, " m")
    return [*found, *(_french if rule.is_french else _austrian)(run, setup)]


def _outside(what: str, value: float, lowest: float, highest: float, unit: str) -> Iterator[str]:
    if settled(value - lowest) < 0:
        yield f"{what} of {value:g}{unit} is below {lowest:g}{unit}"
    if settled(value - highest) > 0:
        yield f"{what} of {value:g}{unit} is above {highest:g}{unit}"


def _french(run: Run, setup: Setup) -> Iterator[str]:
    yield from _outside("the wind", run.wind_m_s, 0, 3, " m/s")
    if run.temperature_c <= 0:
        yield f"the temperature of {run.temperature_c:g} °C is not above 0 °C"
    if (drift_db := abs(setup.calibration_drift_db)) >= 0.5:
        yield f"the calibration drifted by {drift_db:g} dB, and must stay under 0.5 dB"


def _austrian(run: Run, setup: Setup) -> Iterator[str]:
    weather = [
        *_outside("the temperature", run.temperature_c, 2, 35, " °C"),
        *_outside("the humidity", run.humidity_pct, 20, 95, "%"),
    ]
    yield from weather or _too_dry(run, setup.rule)
    yield from _outside("the wind", run.wind_km_h, 0, 19, " km/h")
    yield from _outside("the crosswind", abs(run.crosswind_km_h), 0, 9, " km/h")
    yield from _outside("the angle off the vertical", abs(run.off_vertical_deg), 0, 10, "°")
    if setup.rule == ULTRALIGHT:
        vy_km_h = 3.6 * setup.vy_m_s
        yield from _outside("the airspeed", run.airspeed_km_h, vy_km_h - 5, vy_km_h + 5, " km/h")
    if setup.rule == AIRSHIP:
        aim = run.series_rpm or setup.reference_rpm
        yield from _outside("the propeller speed", run.rpm, 0.99 * aim, 1.01 * aim, " rpm")


def _too_dry(run: Run, rule: str) -> Iterator[str]:
    if rule in (MOTOR_GLIDER, HOT_AIR):
        least_pct = overflight.least_humidity_pct(run.temperature_c)
        if settled(run.humidity_pct - least_pct) < 0:
            yield f"at {run.temperature_c:g} °C the humidity must be at least {least_pct:.1f}%"
    if rule == AIRSHIP and (db := overflight.absorption_db_100_m(run.temperature_c, run.humidity_pct)) > 10:
        yield f"the air absorbs {db:.2f} dB in 100 m at 8 kHz, which is above 10 dB"
