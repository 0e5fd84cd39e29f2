"""How high a stage's cruise is along its way, and where it burns its fuel. All figures are assumed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flights import terms
from inventory.method.arrays import Floats, Integers

TOP_OF_LTO_KM = 0.9144
LEVEL_SHARE = 0.25  # of the way, at least


class Shape(NamedTuple):
    level_km: float
    climb_km_per_km: float
    descent_km_per_km: float
    climb_fuel: float  # for a kilometre, against level flight
    descent_fuel: float


SHAPES = np.array([Shape(11.0, 20, 20, 2.0, 0.3), Shape(6.5, 15, 19, 1.4, 0.5), Shape(1.5, 15, 19, 1.2, 0.8)])
JET, TURBOPROP, LOW = range(len(SHAPES))
SHAPE_OF = {terms.JET: JET, terms.BUSINESS_JET: JET, terms.TURBOPROP: TURBOPROP}


@dataclass(frozen=True)
class Paths:
    length_km: Floats
    rise_km: Floats
    climb_km: Floats
    descent_km: Floats
    climb_fuel: Floats
    descent_fuel: Floats

    @classmethod
    def of(cls, shape: Integers, length_km: Floats) -> "Paths":
        level_km, up, down, climb_fuel, descent_fuel = SHAPES[shape].T
        length_km = np.maximum(length_km, 1e-9)
        rise_km = np.minimum(level_km - TOP_OF_LTO_KM, (1 - LEVEL_SHARE) * length_km / (up + down))
        return cls(length_km, rise_km, rise_km * up, rise_km * down, climb_fuel, descent_fuel)

    def height_km(self, path: Integers, km: Floats) -> Floats:
        risen = np.minimum(km / self.climb_km[path], (self.length_km[path] - km) / self.descent_km[path])
        return TOP_OF_LTO_KM + self.rise_km[path] * np.minimum(risen, 1)

    def share_of_fuel(self, path: Integers, from_km: Floats, to_km: Floats) -> Floats:
        """A path with no length has one step, which takes all."""
        burnt = self._burnt(path, to_km) - self._burnt(path, from_km)
        return np.where(self.length_km[path] > 1e-6, burnt / self._burnt(path, self.length_km[path]), 1)

    def _burnt(self, path: Integers, km: Floats) -> Floats:
        climbed = np.minimum(km, self.climb_km[path])
        descended = np.maximum(km - (self.length_km[path] - self.descent_km[path]), 0)
        return km + climbed * (self.climb_fuel[path] - 1) + descended * (self.descent_fuel[path] - 1)
