"""The polygon of an area source, and its division into parts that are small against their distance.

The models import this module, so shapely is loaded only when an outline is first used.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from noise.acoustics.levels import Floats

MOST_CORNERS, WIDEST_M = 200, 20_000


def _polygon(corners: Floats) -> Any:
    from shapely import Polygon

    return Polygon(corners)


def corners_of(text: str) -> Floats:
    """From corners written as `x y; x y; x y`, or as WKT. Raises ValueError with the reason."""
    inner = re.sub(r"(?i)^\s*polygon\s*\(\(|\)\)\s*$", "", text)
    pairs = [pair.replace(",", ".").split() for pair in re.split(";" if ";" in inner else "[,\n]", inner)]
    try:
        corners = np.array([(float(x), float(y)) for x, y in filter(None, pairs)])
    except ValueError:
        raise ValueError("write the corners as x y; x y; x y") from None
    if not 3 <= len(corners) <= MOST_CORNERS:
        raise ValueError(f"an outline needs 3 to {MOST_CORNERS} corners")
    if not (np.abs(corners) <= 10**8).all() or np.ptp(corners, axis=0).max() > WIDEST_M:
        raise ValueError(f"its corners must lie within {WIDEST_M:,} m of each other")
    polygon = _polygon(corners)
    if not polygon.is_valid or polygon.area < 0.01:
        raise ValueError("its sides cross, or enclose no area; list the corners in their order")
    return corners


def area_m2(corners: Floats) -> float:
    return _polygon(corners).area


def ground_distance_m(corners: Floats, places: Floats) -> Floats:
    """To the nearest point of the area, so zero within it."""
    from shapely import points

    return _polygon(corners).distance(points(places[:, :2]))


def parts_of(
    outline: Floats, places: Floats, above_m: Floats, fineness: float, finest_m: float
) -> Iterator[tuple[NDArray[np.intp], Floats, Floats]]:
    """Batches of parts: the place that each is for, its ground distance, and its share of the area.

    For all places at once, a triangle is halved until its longest side is at most `fineness` times its
    distance, or `finest_m`. ISO 9613-2, section 4, asks for a fineness of 0.5.
    """
    from shapely import constrained_delaunay_triangles

    polygon, spots = _polygon(outline), places[:, 0] + 1j * places[:, 1]
    for triangle in constrained_delaunay_triangles(polygon).geoms:
        corners = np.array([complex(*corner) for corner in triangle.exterior.coords[:3]])
        near, owner = corners - spots[:, None], np.arange(len(spots))
        share = triangle.area / polygon.area
        while len(owner):
            sides_m, ground_m = np.abs(near - np.roll(near, -1, axis=1)), np.abs(near.mean(axis=1))
            small = sides_m.max(axis=1) <= np.maximum(fineness * np.hypot(ground_m, above_m[owner]), finest_m)
            yield owner[small], ground_m[small], np.full(small.sum(), share)
            longest_first = (sides_m[~small].argmax(axis=1)[:, None] + np.arange(3)) % 3
            a, b, c = np.take_along_axis(near[~small], longest_first, axis=1).T
            near = np.concatenate([np.stack([end, (a + b) / 2, c], axis=1) for end in (a, b)])
            owner, share = np.tile(owner[~small], 2), share / 2
