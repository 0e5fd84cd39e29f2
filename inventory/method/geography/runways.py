"""Where around an airport each mode of the LTO lies, as shares of the cells of a grid."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inventory.method.arrays import Floats, Integers
from inventory.method.geography.great_circles import Arcs, vectors
from inventory.method.geography.paths import TOP_OF_LTO_KM
from inventory.method.record.rules import Rules
from inventory.method.record.run_record import Place

CLIMB_OUT_TO_KM = 7  # assumed: from the start of the roll
APPROACH_KM = TOP_OF_LTO_KM / np.tan(np.radians(3))
POINTS = 400  # on each line
Cell = tuple[float, float]  # the longitude and the latitude of its centre


@dataclass(frozen=True)
class Runway:
    start_latitude: float
    start_longitude: float
    end_latitude: float
    end_longitude: float
    takeoffs_percent: float | None = None
    landings_percent: float | None = None


def cell_numbers(latitude: Floats, longitude: Floats, cells_a_degree: float) -> tuple[Integers, Integers]:
    """From the equator and from Greenwich. A point on an edge lies in the cell to its north or east."""
    rows = np.minimum(np.floor(np.round(latitude * cells_a_degree, 9)), 90 * cells_a_degree - 1)
    columns = np.floor(np.round(longitude * cells_a_degree, 9))
    columns = (columns + 180 * cells_a_degree) % (360 * cells_a_degree) - 180 * cells_a_degree
    return rows.astype(np.int64), columns.astype(np.int64)


def points_of(mode: str, runway: Runway, rules: Rules) -> tuple[Floats, Floats]:
    """Evenly spread latitudes and longitudes."""
    ends = vectors(
        np.array([runway.start_latitude, runway.end_latitude]),
        np.array([runway.start_longitude, runway.end_longitude]),
    )
    line = Arcs.between(ends[:1], ends[1:], rules.earth_radius_km)
    length_km = line.length_km.item()
    from_km, to_km = {
        "takeoff": (0, length_km),
        "climbout": (length_km, max(length_km, CLIMB_OUT_TO_KM)),
        "approach": (-APPROACH_KM, 0),
    }[mode]
    along = (np.arange(POINTS) + 0.5) / POINTS
    return line.at(np.zeros(POINTS, dtype=np.int64), from_km + along * (to_km - from_km))


def cells_of(mode: str, place: Place, runways: Sequence[Runway], rules: Rules) -> dict[Cell, float]:
    """Their shares add up to 1. The place has a position."""
    spread = [(1.0, (np.array([place.latitude]), np.array([place.longitude])))]
    if runways and mode in ("takeoff", "climbout", "approach"):
        given = [each.landings_percent if mode == "approach" else each.takeoffs_percent for each in runways]
        spread = [
            (share, points_of(mode, each, rules)) for share, each in zip(_shares(given), runways, strict=True)
        ]
    cells: dict[Cell, float] = {}
    for share, points in spread:
        rows, columns = cell_numbers(*points, rules.grid_cells_a_degree)
        for numbers, count in Counter(zip(columns.tolist(), rows.tolist(), strict=True)).items():
            east, north = (round((number + 0.5) / rules.grid_cells_a_degree, 2) for number in numbers)
            cells[east, north] = cells.get((east, north), 0) + share * count / len(rows)
    return {cell: share for cell, share in cells.items() if share}


def _shares(percents: list[float | None]) -> Floats:
    """Those with none take the rest in equal parts. If no rest is taken, the given ones are scaled up."""
    given = np.array(percents, dtype=float)
    rest = max(100 - np.nansum(given), 0) / max(np.isnan(given).sum(), 1)
    shares = np.nan_to_num(given, nan=rest)
    return shares / shares.sum() if shares.sum() else np.full(len(shares), 1 / len(shares))
