"""What a blend of synthetic or biogenic jet fuel changes (ICAO Annex 16, as quoted by pycontrails)."""

import numpy as np

from inventory.method.arrays import Floats
from inventory.method.columns import PARTICLES

HYDROGEN_PER_BLEND = 0.015  # % of the fuel's mass, above 13.8, for each % of blend
SLOPES = {"soot_kg": (1.08, 1.31), PARTICLES: (0.99, 1.05)}
CRUISE_THRUST = 0.575  # assumed, where no curve tells: midway between approach and climb-out


def particle_factor(quantity: str, blend_percent: Floats, thrust: Floats | float) -> Floats:
    slope, offset = SLOPES[quantity]
    return np.exp((slope * thrust - offset) * HYDROGEN_PER_BLEND * blend_percent)


def sulphur_factor(blend_percent: Floats) -> Floats:
    return 1 - blend_percent / 100


def factors(blend_percent: Floats, is_turbine: Floats, thrust: Floats | float) -> dict[str, Floats]:
    """By quantity. A diesel piston engine changes only its SO2."""
    of_particles = {name: particle_factor(name, blend_percent * is_turbine, thrust) for name in SLOPES}
    return of_particles | {"so2_kg": sulphur_factor(blend_percent)}
