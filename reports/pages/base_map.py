"""The whole country with its borders, drawn on the server so that it needs no tiles."""

from collections.abc import Callable

import numpy as np

from flights.models import HomeCountry
from flights.names.borders import area_of, outlines
from inventory.method.arrays import Floats

WIDTH, HEIGHT = 1100, 440
LEAST_SPAN_DEGREES = 2.2
LEAST_SHARE_IN_VIEW = 0.01  # of the country's area: a smaller island shows only if it is near, or has a point


def base_map(points: Floats) -> tuple[Callable[[Floats], Floats], list[tuple[bool, str]]]:
    """The projection that shows these longitudes and latitudes too, and each country's path, home ones
    last.
    """
    home = set(HomeCountry.objects.values_list("code", flat=True))
    project = _projection(np.concatenate([points, *_mainlands()]))
    shapes = [
        (country in home, path)
        for country, rings in outlines().items()
        if (path := "".join(_path_in_view(project(ring)) for ring in rings))
    ]
    return project, sorted(shapes)


def _mainlands() -> list[Floats]:
    rings = outlines().get(HomeCountry.objects.get(is_main=True).code, [])
    whole = sum(map(area_of, rings))
    return [ring for ring in rings if area_of(ring) >= LEAST_SHARE_IN_VIEW * whole]


def _path_in_view(points: Floats) -> str:
    """With one point a pixel. What lies outside the view is drawn along its edge, out of sight."""
    points = np.clip(points.round(), -2, (WIDTH + 2, HEIGHT + 2)).astype(int)
    if not np.ptp(points, axis=0).all():
        return ""
    points = points[np.diff(points, axis=0, prepend=-9).any(axis=1)]
    steps = np.diff(points, axis=0)
    return f"M{points[0, 0]},{points[0, 1]}l{' '.join(f'{x},{y}' for x, y in steps.tolist())}Z"


def _projection(points: Floats) -> Callable[[Floats], Floats]:
    """Equirectangular about the points' middle, and fitted to them, also across the date line."""

    def near(longitudes: Floats, to: float) -> Floats:
        return longitudes - 360 * np.round((longitudes - to) / 360)

    points = np.column_stack([near(points[:, 0], points[0, 0]), points[:, 1]])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    stretch = np.array([np.cos(np.radians(middle[1])), -1])
    spans = np.maximum(np.ptp(points, axis=0) * abs(stretch) * 1.1, LEAST_SPAN_DEGREES)
    scale = min(WIDTH / spans[0], HEIGHT / spans[1])

    def project(shape: Floats) -> Floats:
        turns = near(shape[:, 0].mean(), middle[0]) - shape[:, 0].mean()
        return (shape + np.array([turns, 0]) - middle) * stretch * scale + (WIDTH / 2, HEIGHT / 2)

    return project
