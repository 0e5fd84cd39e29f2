"""How much of each step of a route lies inside an outline."""

from functools import cached_property

import numpy as np
import shapely

from inventory.method.arrays import Floats
from inventory.method.geography.great_circles import Arcs, Steps, vectors

STEP_KM = 10  # so short that a step is straight in longitude and latitude
TILE_DEGREES = 2
TILE_OFFSET = 0.0137  # no route runs along a tile's edge, where it would count twice
MARGIN = 0.01  # radians


class Border:
    def __init__(self, outline: shapely.Geometry) -> None:
        self.outline, self.line = outline, shapely.boundary(outline)
        shapely.prepare([self.outline, self.line])

    @cached_property
    def circle(self) -> tuple[Floats, float]:
        """A centre and an angle that hold the whole outline."""
        longitude, latitude = shapely.get_coordinates(shapely.segmentize(self.line, 0.5)).T
        points = vectors(latitude, longitude)
        centre = points.mean(axis=0) / np.linalg.norm(points.mean(axis=0))
        return centre, float(np.arccos(np.clip(points @ centre, -1, 1)).max()) + MARGIN

    @cached_property
    def _tiles(self) -> shapely.STRtree:
        """A step is cut far faster by a small piece than by the whole outline."""
        west, south, east, north = self.outline.bounds
        x, y = np.meshgrid(
            np.arange(west - TILE_OFFSET, east, TILE_DEGREES),
            np.arange(south - TILE_OFFSET, north, TILE_DEGREES),
        )
        boxes = shapely.box(x, y, x + TILE_DEGREES, y + TILE_DEGREES).ravel()
        return shapely.STRtree(
            shapely.intersection(boxes[shapely.intersects(self.outline, boxes)], self.outline)
        )

    def share_inside(self, arcs: Arcs, steps: Steps) -> Floats:
        """A step across the date line is tried on both sides of it."""
        from_y, from_x = arcs.at(steps.route, steps.from_km)
        to_y, to_x = arcs.at(steps.route, steps.to_km)
        turns = 360 * np.round((to_x - from_x) / 360)
        shares = self._share(from_x, from_y, to_x - turns, to_y)
        across = turns != 0
        shares[across] += self._share((from_x + turns)[across], from_y[across], to_x[across], to_y[across])
        return shares

    def _share(self, from_x: Floats, from_y: Floats, to_x: Floats, to_y: Floats) -> Floats:
        shares = shapely.contains_xy(self.outline, from_x, from_y).astype(float)
        lines = shapely.linestrings(np.stack([from_x, from_y, to_x, to_y], axis=1).reshape(-1, 2, 2))
        crossing = np.flatnonzero(shapely.intersects(self.line, lines) & (shapely.length(lines) > 0))
        line, tile = self._tiles.query(lines[crossing])
        inside = shapely.length(shapely.intersection(lines[crossing][line], self._tiles.geometries[tile]))
        shares[crossing] = np.bincount(line, inside, len(crossing)) / shapely.length(lines[crossing])
        return shares
