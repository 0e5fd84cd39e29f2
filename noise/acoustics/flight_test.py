"""From a test's overflights to its result."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean

from noise.acoustics import overflight
from noise.acoustics.levels import settled
from noise.acoustics.validity import (
    AIRSHIP,
    FRENCH_CLASS_6,
    HEADWIND,
    RULES,
    TAILWIND,
    ULTRALIGHT,
    Run,
    Setup,
    objections,
)
from tabular.errors import plural

PASSED, FAILED, INCOMPLETE = "passed", "failed", "incomplete"
LEAST_RUNS, WIDEST_INTERVAL_DB = 6, 1.5
LOWER_SPEEDS, RUNS_A_SPEED = 2, 4


@dataclass
class Judged:
    """A run with its corrections. `counts` says whether the result, or an airship's K, rests on it."""

    run: Run
    objections: list[str]
    measured_db: float
    height_correction_db: float = 0
    mach_correction_db: float = 0
    wind_correction_db: float = 0
    tip_mach: float | None = None

    @property
    def counts(self) -> bool:
        return not self.objections and not self.run.excluded_because

    @property
    def corrected_db(self) -> float:
        corrections = self.height_correction_db + self.mach_correction_db + self.wind_correction_db
        return self.measured_db + corrections


@dataclass
class Result:
    """`lacking` says what keeps the test from a verdict. The French rule has no limit, so none fails it."""

    runs: list[Judged]
    verdict: str = INCOMPLETE
    lacking: list[str] = field(default_factory=list)
    level_db: float | None = None
    confidence_db: float | None = None
    margin_db: float | None = None
    reference_height_m: float | None = None
    reference_mach: float | None = None
    mach_slope_db: float | None = None
    measured_at_m: float | None = None
    lowest_cruise_m: float | None = None


def evaluate(runs: Sequence[Run], setup: Setup) -> Result:
    rule, is_sel = RULES[setup.rule], setup.rule == AIRSHIP
    result = Result([Judged(r, objections(r, setup), r.sel_db if is_sel else r.lamax_db) for r in runs])
    counted = [each for each in result.runs if each.counts and not each.run.series_rpm]
    (_french if rule.is_french else _austrian)(result, counted, setup)
    ways = Counter(each.run.direction for each in counted)
    if rule.both_ways and ways[HEADWIND] != ways[TAILWIND]:
        result.lacking.append(
            "Equally many valid overflights are needed against and with the wind. "
            f"There are {ways[HEADWIND]} against it and {ways[TAILWIND]} with it."
        )
    if not result.lacking:
        result.verdict = FAILED if settled(result.margin_db or 0) < 0 else PASSED
    return result


def _austrian(result: Result, counted: list[Judged], setup: Setup) -> None:
    result.reference_height_m = reference_m = (
        overflight.reference_height_m(setup.d15_m, setup.climb_rate_m_s, setup.vy_m_s)
        if setup.rule == ULTRALIGHT
        else overflight.LEVEL_FLIGHT_M
    )
    slope_db = 13.5 if setup.rule == AIRSHIP else 20
    for each in result.runs:
        each.height_correction_db = overflight.height_correction_db(each.run.height_m, reference_m, slope_db)
    if setup.rule == AIRSHIP:
        _correct_for_mach(result, setup)
    if levels_db := [each.corrected_db for each in counted]:
        result.level_db = fmean(levels_db)
        result.margin_db = setup.limit_db - result.level_db
    if len(levels_db) > 1:
        result.confidence_db = overflight.confidence_db(levels_db)
    if len(levels_db) < LEAST_RUNS:
        result.lacking.append(f"{LEAST_RUNS} valid overflights are needed, and the test has {len(counted)}.")
    elif settled(result.confidence_db or 0) > WIDEST_INTERVAL_DB:
        result.lacking.append(
            f"The 90% confidence interval is ±{result.confidence_db:.2f} dB, and must be within "
            f"±{WIDEST_INTERVAL_DB} dB. More overflights are needed."
        )


def _correct_for_mach(result: Result, setup: Setup) -> None:
    def mach(run: Run) -> float:
        return overflight.tip_mach(setup.propeller_diameter_m, run.rpm, run.temperature_c, run.height_m)

    result.reference_mach = reference = overflight.tip_mach(
        setup.propeller_diameter_m, setup.reference_rpm, overflight.REFERENCE_C, overflight.LEVEL_FLIGHT_M
    )
    for each in result.runs:
        each.tip_mach = mach(each.run)
    slower = [each for each in result.runs if each.counts and each.run.series_rpm]
    flown = Counter(each.run.series_rpm for each in slower)
    if (full := sum(count >= RUNS_A_SPEED for count in flown.values())) < LOWER_SPEEDS:
        result.lacking.append(
            f"K needs {RUNS_A_SPEED} valid overflights at each of {LOWER_SPEEDS} lower propeller speeds. "
            f"The test has them at {plural(full, 'speed')}."
        )
        return
    result.mach_slope_db = slope_db = overflight.mach_slope_db(
        [mach(each.run) for each in slower], [each.corrected_db for each in slower]
    )
    if settled(slope_db) < 0:
        result.lacking.append(
            f"K is {slope_db:.1f}, which means that the propeller is quieter at a higher speed. Check the "
            "overflights at the lower speeds."
        )
        return
    for each in result.runs:
        if not each.run.series_rpm:
            each.mach_correction_db = overflight.mach_correction_db(slope_db, reference, mach(each.run))


def _french(result: Result, counted: list[Judged], setup: Setup) -> None:
    def outcome(runs: list[Run]) -> tuple[float, float, float]:
        wind_db = overflight.wind_correction_db(fmean(run.wind_m_s for run in runs))
        level_db, height_m = fmean(r.lamax_db for r in runs) + wind_db, fmean(r.height_m for r in runs)
        return overflight.lowest_cruise_m(level_db, height_m), level_db, height_m

    for each in result.runs:
        each.wind_correction_db = overflight.wind_correction_db(each.run.wind_m_s)
    runs = [each.run for each in counted]
    if setup.rule == FRENCH_CLASS_6 and len(runs) != 2:
        result.lacking.append(f"This rule needs exactly two valid passes, and the test has {len(runs)}.")
    elif not runs:
        result.lacking.append("One valid overflight is needed.")
    else:
        groups = [runs] if setup.rule == FRENCH_CLASS_6 else [[run] for run in runs]
        result.lowest_cruise_m, result.level_db, result.measured_at_m = max(map(outcome, groups))
