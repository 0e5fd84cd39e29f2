"""The standard path of a jet above 3,000 ft, in the standard atmosphere and still air.

Its speeds, rates and angles are assumed: they are usual in airline operations, and no publication sets them.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from inventory.method.arrays import Floats
from inventory.method.cruise import atmosphere
from inventory.method.record.run_record import Settings

TOP_OF_LTO_FT = 3000
HEAVY_KG = 136_000
CLIMB_FT_MIN = (2500, 600)  # at 3,000 ft and at the usual level
DESCENT_KM_FT = atmosphere.FOOT_M / 1000 / np.tan(np.radians(2.8))
LEVEL_SHARE = 0.25
STEP_FT = 2000
FREIGHTER_STAGES_KM = (500, 3500, 9000)


@dataclass(frozen=True)
class StandardFlight:
    """The settings with which a cruise table is flown."""

    mach_above_design: float
    mach_below_limit: float
    below_best_level_ft: float
    heaviest_takeoff_percent: float
    freighter_load_500_km_percent: float
    freighter_load_3500_km_percent: float
    freighter_load_9000_km_percent: float
    freighter_lighter_percent: float

    @classmethod
    def of(cls, settings: Settings) -> "StandardFlight":
        return cls(*(float(getattr(settings, field.name)) for field in fields(cls)))

    def cruise_mach(self, design_mach: float, limit_mach: float) -> float:
        """Airlines pay for time as well as fuel, so they fly faster than the wing's best Mach number."""
        return max(design_mach, min(limit_mach - self.mach_below_limit, design_mach + self.mach_above_design))

    def freighter_load(self, distance_km: float) -> float:
        """As a share of the greatest payload. After Dray et al. 2024, as quoted by pycontrails."""
        percents = [
            self.freighter_load_500_km_percent,
            self.freighter_load_3500_km_percent,
            self.freighter_load_9000_km_percent,
        ]
        return float(np.interp(distance_km, FREIGHTER_STAGES_KM, percents)) / 100


@dataclass(frozen=True)
class Airframe:
    mtom_kg: float
    wing_area_m2: float
    design_mach: float
    design_lift_coefficient: float
    ceiling_ft: float
    cruise_mach: float
    below_best_level_ft: float


@dataclass(frozen=True)
class Path:
    distance_km: Floats
    altitude_ft: Floats
    airspeed_m_s: Floats

    @property
    def seconds(self) -> Floats:
        mean_m_s = (self.airspeed_m_s[1:] + self.airspeed_m_s[:-1]) / 2
        return np.concatenate([[0], np.cumsum(np.diff(self.distance_km) * 1000 / mean_m_s)])


def airspeed_m_s(airframe: Airframe, altitude_ft: Floats) -> Floats:
    """250 kt below FL100, then 285 kt (300 kt for a heavy) up to the cruising Mach number."""
    calibrated_kt = np.interp(
        altitude_ft, [10_000, 12_000], [250, 300 if airframe.mtom_kg > HEAVY_KG else 285]
    )
    mach = np.minimum(atmosphere.mach_at(calibrated_kt, altitude_ft), airframe.cruise_mach)
    return mach * atmosphere.speed_of_sound_m_s(altitude_ft)


def best_level_ft(airframe: Airframe, mass_kg: Floats) -> Floats:
    """Where the wing works at its design lift coefficient: weight = 0.7 x pressure x Mach² x area x CL."""
    lift_per_pa = 0.7 * airframe.design_mach**2 * airframe.wing_area_m2 * airframe.design_lift_coefficient
    levels_ft = np.linspace(airframe.ceiling_ft, 10_000, 200)
    return np.interp(
        mass_kg * atmosphere.GRAVITY_M_S2 / lift_per_pa, atmosphere.pressure_pa(levels_ft), levels_ft
    )


def standard_path(airframe: Airframe, distance_km: float, mass_kg_at: Callable[[Floats], Floats]) -> Path:
    """Climb to the usual level, or as high as leaves a quarter of the way level; step up as fuel burns."""

    def usual_ft_at(along_km: Floats) -> Floats:
        return best_level_ft(airframe, mass_kg_at(along_km)) - airframe.below_best_level_ft

    first_usual_ft = usual_ft_at(np.array([min(200, distance_km / 2)])).item()

    def stepped_up_ft(along_km: Floats) -> Floats:
        return STEP_FT * np.floor((usual_ft_at(along_km) - first_usual_ft) / STEP_FT)

    heights_ft = np.linspace(TOP_OF_LTO_FT, first_usual_ft, 200)
    climbed_km = _climb_distance_km(airframe, heights_ft)
    up_and_down_km = climbed_km + _descent_distance_km(heights_ft)
    level_ft = np.interp((1 - LEVEL_SHARE) * distance_km, up_and_down_km, heights_ft)

    climb_ft = np.linspace(TOP_OF_LTO_FT, level_ft, 33)
    climb_km = np.interp(climb_ft, heights_ft, climbed_km)

    final_ft = level_ft + stepped_up_ft(distance_km - _descent_distance_km(np.array([level_ft]))).item()
    descent_ft = np.linspace(final_ft, TOP_OF_LTO_FT, 17)
    descent_km = distance_km - _descent_distance_km(descent_ft)

    cruise_km = np.linspace(climb_km[-1], descent_km[0], 8 + int(distance_km // 200))[1:-1]
    cruise_ft = np.clip(level_ft + stepped_up_ft(cruise_km), level_ft, final_ft)

    altitude_ft = np.concatenate([climb_ft, cruise_ft, descent_ft])
    along_km = np.concatenate([climb_km, cruise_km, descent_km])
    return Path(along_km, altitude_ft, airspeed_m_s(airframe, altitude_ft))


def _climb_distance_km(airframe: Airframe, heights_ft: Floats) -> Floats:
    """From the first of these heights to each, at a rate of climb that falls evenly."""
    km_per_min = airspeed_m_s(airframe, heights_ft) * 0.06
    km_per_ft = km_per_min / np.linspace(*CLIMB_FT_MIN, len(heights_ft))
    steps_km = np.diff(heights_ft) * (km_per_ft[1:] + km_per_ft[:-1]) / 2
    return np.concatenate([[0], np.cumsum(steps_km)])


def _descent_distance_km(heights_ft: Floats) -> Floats:
    return (heights_ft - TOP_OF_LTO_FT) * DESCENT_KM_FT
