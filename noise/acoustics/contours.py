"""The total load on a grid over flat ground, and the areas between its contours."""

from collections.abc import Sequence
from dataclasses import dataclass

import contourpy
import numpy as np

from noise.acoustics.levels import Floats, energy, level
from noise.acoustics.propagation import propagate
from noise.acoustics.rating import Receiver, Source, places_of

COLUMNS, ROWS = 121, 81
CONTOURS_DB = tuple(range(30, 75, 5))


@dataclass(frozen=True)
class Grid:
    x_m: Floats
    y_m: Floats
    ground_m: float
    levels_db: Floats  # rows by columns

    def rings_above(self, level_db: float) -> list[Floats]:
        """The outlines of where the load is higher, and of the holes in that."""
        lines = contourpy.contour_generator(
            self.x_m, self.y_m, np.maximum(self.levels_db, 0), fill_type="OuterOffset"
        )
        shapes = zip(*lines.filled(level_db, np.inf), strict=True)
        return [ring for points, starts in shapes for ring in np.split(points, starts[1:-1])]


def total_load(
    sources: Sequence[Source], receivers: Sequence[Receiver], c0_db: float, height_m: float, at_night: bool
) -> Grid:
    """Around all sources and receivers, on the receivers' mean ground level, and without rest periods."""
    spots = places_of(receivers)
    corners = np.vstack([spots[:, :2], *(each.emitter.corners for each in sources)])
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    step_m = max(1.25 * (np.ptp(corners, axis=0) / (COLUMNS, ROWS)).max(), 1)
    x_m, y_m = (at + step_m * (np.arange(n) - n // 2) for at, n in zip(middle, (COLUMNS, ROWS), strict=True))
    ground_m = float((spots[:, 2] - spots[:, 3]).mean())
    columns = np.broadcast_arrays(x_m, y_m[:, None], ground_m + height_m, height_m)
    places = np.stack(columns, axis=-1).reshape(-1, 4)
    total = np.zeros(len(places))
    for source in sources:
        levels_db = propagate(source.emitter, places, c0_db, 0.5, step_m / 2).level_db
        total += energy(levels_db + source.surcharges_db + (source.at_night_db if at_night else 0))
    return Grid(x_m, y_m, ground_m, level(total).reshape(ROWS, COLUMNS))
