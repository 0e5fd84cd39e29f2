"""Sound from a fixed source to many places at once, by ISO 9613-2."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from noise.acoustics import outlines
from noise.acoustics.levels import Floats, energy, energy_sum, level

ALTERNATIVE, INTERIM = "alternative", "interim"
INTERIM_ABOVE_M, NEAREST_M = 50, 1
OCTAVES_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
ABSORPTION_DB_KM = np.array([0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117])  # at 10 °C and 70%
REFERENCE_SPECTRUM_DB = np.array([-20.3, -11.9, -7.7, -5.5, -6.0, -8.0, -12.0, -20.0])


@dataclass(frozen=True)
class Emitter:
    """A point, or an area with its whole power. `z_m` is absolute, and `height_m` above the ground."""

    corners: Floats  # rows of x and y; a point has one
    z_m: float
    height_m: float
    method: str
    lwa_db: float
    octaves_db: tuple[float, ...] = ()

    @property
    def is_point(self) -> bool:
        return len(self.corners) == 1

    def ground_distance_m(self, places: Floats) -> Floats:
        if self.is_point:
            return np.hypot(*(places[:, :2] - self.corners).T)
        return outlines.ground_distance_m(self.corners, places)

    def distance_m(self, places: Floats) -> Floats:
        return np.hypot(self.ground_distance_m(places), self.z_m - places[:, 2])


class Terms(NamedTuple):
    """For each place: level = LWA + Dc - Adiv - Aatm - Agr - Cmet."""

    adiv_db: Floats
    dc_db: Floats
    aatm_db: Floats
    agr_db: Floats
    cmet_db: Floats
    level_db: Floats


def divergence_db(distance_m: Floats) -> Floats:
    """Equation 7."""
    return 20 * np.log10(distance_m) + 11


def ground_reflection_db(ground_m: Floats, source_m: float, receiver_m: Floats) -> Floats:
    """Equation 11."""
    direct, mirrored = (ground_m**2 + (source_m + sign * receiver_m) ** 2 for sign in (-1, 1))
    return 10 * np.log10(1 + direct / mirrored)


def ground_effect_db(distance_m: Floats, mean_height_m: Floats) -> Floats:
    """Equation 10."""
    return np.maximum(0, 4.8 - 2 * mean_height_m / distance_m * (17 + 300 / distance_m))


def meteorology_db(c0_db: float, ground_m: Floats, source_m: float, receiver_m: Floats) -> Floats:
    """Equations 21 and 22."""
    reach_m = 10 * (source_m + receiver_m)
    return c0_db * (1 - reach_m / np.maximum(ground_m, reach_m))


def _gains_db(source: Emitter, ground_m: Floats, places: Floats, c0_db: float) -> list[Floats]:
    """What each of the terms adds, in their order."""
    distance_m, heights_m = np.maximum(np.hypot(ground_m, source.z_m - places[:, 2]), NEAREST_M), places[:, 3]
    if source.method == INTERIM:
        octaves_db = np.array(source.octaves_db or source.lwa_db + REFERENCE_SPECTRUM_DB)
        left_db = energy_sum(octaves_db - np.outer(distance_m / 1000, ABSORPTION_DB_KM), axis=1)
        none = np.zeros_like(distance_m)
        return [-divergence_db(distance_m), none, left_db - source.lwa_db, none + 3, none]
    return [
        -divergence_db(distance_m),
        ground_reflection_db(ground_m, source.height_m, heights_m),
        -1.9 * distance_m / 1000,
        -ground_effect_db(distance_m, (source.height_m + heights_m) / 2),
        -meteorology_db(c0_db, ground_m, source.height_m, heights_m),
    ]


def propagate(
    source: Emitter, places: Floats, c0_db: float = 0, fineness: float = 0.15, finest_m: float = 0
) -> Terms:
    """`places` has rows of x, y, z and height. Over octaves or parts, a term is its effect on their sum."""
    if source.is_point:
        running_db = np.cumsum(_gains_db(source, source.ground_distance_m(places), places, c0_db), axis=0)
    else:
        sums, finest_m = np.zeros((5, len(places))), max(finest_m, fineness * NEAREST_M)
        for owner, ground_m, share in outlines.parts_of(
            source.corners, places, source.z_m - places[:, 2], fineness, finest_m
        ):
            energies = share * energy(np.cumsum(_gains_db(source, ground_m, places[owner], c0_db), axis=0))
            sums += [np.bincount(owner, row, len(places)) for row in energies]
        running_db = level(sums)
    adiv, dc, aatm, agr, cmet = np.diff(running_db, axis=0, prepend=0)
    return Terms(-adiv, dc, -aatm, -agr, -cmet, source.lwa_db + running_db[-1])
