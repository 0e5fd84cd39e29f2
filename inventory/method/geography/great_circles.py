"""Routes as arcs on a sphere, cut into short steps. Vectors know no date line and no pole."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inventory.method.arrays import Floats, Integers

STEPS_A_PART = 1_000_000


def vectors(latitude: Floats, longitude: Floats) -> Floats:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


def degrees(points: Floats) -> tuple[Floats, Floats]:
    """The latitudes and the longitudes."""
    x, y, z = points.T
    return np.degrees(np.arcsin(np.clip(z, -1, 1))), np.degrees(np.arctan2(y, x))


@dataclass(frozen=True)
class Steps:
    route: Integers
    from_km: Floats
    to_km: Floats


@dataclass(frozen=True)
class Arcs:
    start: Floats
    heading: Floats  # a unit vector, at right angles to the start
    length_km: Floats
    radius_km: float

    @classmethod
    def between(cls, start: Floats, end: Floats, radius_km: float) -> "Arcs":
        along = (start * end).sum(axis=1)
        heading = end - along[:, None] * start
        size = np.linalg.norm(heading, axis=1)
        # Between equal or opposite points, any way will do.
        any_way = np.cross(start, (0.6, 0.0, 0.8))
        heading = np.where(size[:, None] > 1e-12, heading, any_way)
        heading /= np.linalg.norm(heading, axis=1, keepdims=True)
        return cls(start, heading, np.arctan2(size, along) * radius_km, radius_km)

    def at(self, route: Integers, km: Floats) -> tuple[Floats, Floats]:
        """Beyond its ends, an arc goes straight on."""
        angle = (km / self.radius_km)[:, None]
        return degrees(self.start[route] * np.cos(angle) + self.heading[route] * np.sin(angle))

    def steps(self, longest_km: float, near: tuple[Floats, float] | None = None) -> Iterator[Steps]:
        """A part at a time. `near` is a centre and an angle: steps far outside that circle are left out."""
        counts = np.maximum(np.ceil(self.length_km / longest_km), 1)
        step_km = self.length_km / counts
        first, last = np.zeros(len(counts)), counts
        if near and near[1] < np.pi / 2:
            from_km, to_km = self._within(*near)
            some_km = np.maximum(step_km, 1e-9)
            first, last = (
                np.clip(np.floor(from_km / some_km), 0, counts),
                np.clip(np.ceil(to_km / some_km), 0, counts),
            )
        taken = np.maximum(last - first, 0).astype(np.int64)
        part_of = np.cumsum(taken) // STEPS_A_PART
        for part in np.unique(part_of):
            routes = np.flatnonzero(part_of == part)
            route = np.repeat(routes, taken[routes])
            before = np.repeat(np.cumsum(taken[routes]) - taken[routes], taken[routes])
            number = np.arange(len(route)) - before + first[route]
            yield Steps(route, number * step_km[route], (number + 1) * step_km[route])

    def _within(self, centre: Floats, angle: float) -> tuple[Floats, Floats]:
        """From where to where each whole great circle is inside that circle."""
        x, y = self.start @ centre, self.heading @ centre
        nearest = (np.arctan2(y, x) + np.pi / 2) % (2 * np.pi) - np.pi / 2
        reach = np.cos(angle) / np.maximum(np.hypot(x, y), 1e-12)
        half = np.where(reach < 1, np.arccos(np.minimum(reach, 1)), -2 * np.pi)
        return (nearest - half) * self.radius_km, (nearest + half) * self.radius_km
