"""Arithmetic with decibels. Silence is minus infinity."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
SILENCE = -math.inf


def energy(level_db: ArrayLike) -> Any:
    return 10 ** (np.asarray(level_db, dtype=float) / 10)


def level(energies: ArrayLike) -> Any:
    with np.errstate(divide="ignore"):
        return 10 * np.log10(energies)


def energy_sum(levels_db: ArrayLike, axis: int | None = None) -> Any:
    return level(energy(levels_db).sum(axis=axis))


def settled(value: float) -> float:
    """Without a float's last digits, so that 64.1 - 54.1 is 10 when it meets a limit."""
    return round(value, 9)


def whole_db(level_db: float) -> float:
    """Halves go up (DIN 1333)."""
    return float(np.floor(settled(level_db) + 0.5))
