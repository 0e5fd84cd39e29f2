"""The sound insulation of roofs and rooms, by Maack's tables (ITA Wiesbaden)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from noise.acoustics.levels import energy, level


class Insulation(NamedTuple):
    rw_db: float
    c_db: float | None
    ctr_db: float


class Rafters(NamedTuple):
    by_boards_db: tuple[int, int, int]
    c_db: int
    ctr_db: int
    resilient_bars_db: int


MEMBRANE, PANELS = "membrane", "panels"
RAFTER_ROOFS = {MEMBRANE: Rafters((49, 53, 56), -4, -12, 1), PANELS: Rafters((48, 52, 55), -5, -13, 3)}
SOLID_ROOFS = {"brick": Insulation(63, -2, -7), "aerated_concrete": Insulation(54, -2, -8)}
BOARD_KG_M2, CLAY_TILES_DB = 8.6, -2


def rafter_roof(
    under_tiles: str,
    boards: int | None = 1,
    lining_kg_m2: float | None = None,
    resilient_bars: bool = False,
    clay_tiles: bool = False,
) -> Insulation:
    """With 20 cm of fibre insulation, and either 1 to 3 boards or another lining of this mass."""
    roof = RAFTER_ROOFS[under_tiles]
    rw_db: float = roof.by_boards_db[boards - 1 if boards else 0]
    if lining_kg_m2:
        rw_db = roof.by_boards_db[0] + 13.3 * math.log10(lining_kg_m2 / BOARD_KG_M2)
    rw_db += roof.resilient_bars_db * resilient_bars + CLAY_TILES_DB * (
        clay_tiles and under_tiles == MEMBRANE
    )
    return Insulation(rw_db, roof.c_db, roof.ctr_db)


def _let_through(areas_m2: Sequence[float], ratings_db: Sequence[float]) -> np.ndarray:
    return np.array(areas_m2) * energy(-np.array(ratings_db))


def combined_db(areas_m2: Sequence[float], ratings_db: Sequence[float]) -> float:
    return float(-level(_let_through(areas_m2, ratings_db).sum() / sum(areas_m2)))


def shares_pct(areas_m2: Sequence[float], ratings_db: Sequence[float]) -> list[float]:
    """Of the sound that gets in."""
    parts = _let_through(areas_m2, ratings_db)
    return (100 * parts / parts.sum()).tolist()
