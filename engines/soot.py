"""Jet soot from the smoke number: ICAO's first-order approximation, version 4 (FOA4)."""

import math

from engines.sheets import CERTIFIED_MODES

AIR_FUEL_RATIO = dict(zip(CERTIFIED_MODES, (45, 51, 83, 106), strict=True))
SHARE_OF_MAXIMUM_SMOKE = dict(zip(CERTIFIED_MODES, (1.0, 0.9, 0.3, 0.3), strict=True))


def foa4_soot_mg_kg(smoke_number: float, mode: str, bypass_ratio: float = 0.0) -> float:
    """The bypass ratio is that of a mixed turbofan, and 0 for any other engine."""
    concentration_ug_m3 = (
        648.4 * math.exp(0.0766 * smoke_number) / (1 + math.exp(-1.098 * (smoke_number - 3.064)))
    )
    exhaust_m3_kg = 0.777 * AIR_FUEL_RATIO[mode] * (1 + bypass_ratio) + 0.767
    in_core = concentration_ug_m3 * (1 + bypass_ratio)
    loss_correction = math.log((3.219 * in_core + 312.5) / (in_core + 42.6))
    return loss_correction * concentration_ug_m3 * exhaust_m3_kg / 1000


def foa4_particles_per_kg(soot_mg_kg: float, mode: str) -> float:
    """The particles are 20 nm across at low thrust, and 40 nm at high thrust and (assumed) in cruise."""
    return soot_mg_kg * (5.0432e13 if mode in ("taxi", "approach") else 6.3040e12)
