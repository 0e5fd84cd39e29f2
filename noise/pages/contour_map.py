"""A site's contours, sources and receivers as a drawing."""

import math

import numpy as np

from noise.acoustics.contours import CONTOURS_DB, total_load
from noise.acoustics.levels import Floats
from noise.models import Site
from noise.pages.parts import Drawn

WIDTH = 900
# They darken in order, so that they also print in grey.
COLOURS = ("#f4fae1", "#fff3b0", "#fedf85", "#fdc05f", "#fb9a47", "#f26d3a", "#d9412f", "#ab1f3c", "#6f1450")


def contour_map(site: Site, period: str) -> Drawn:
    sources, receivers = site.plain_rows()
    grid = total_load(sources, receivers, site.c0_db, site.map_height_m, period == "night")
    wide_m = float(np.ptp(grid.x_m))
    scale = WIDTH / wide_m

    def drawn(points: Floats) -> Floats:
        return (points - (grid.x_m[0], grid.y_m[-1])) * (scale, -scale)

    def path(rings: list[Floats]) -> str:
        return "".join(f"M{' '.join(f'{x:.1f},{y:.1f}' for x, y in drawn(ring))}Z" for ring in rings)

    def marker(name: str, corners: Floats) -> dict[str, str]:
        x, y = drawn(corners).mean(axis=0)
        outline = path([corners]) if len(corners) > 1 else ""
        return {"name": name, "at": f"{x:.1f} {y:.1f}", "outline": outline}

    bands = zip(CONTOURS_DB, COLOURS, strict=True)
    decade_m = 10 ** math.floor(math.log10(wide_m / 4))
    bar_m = max(decade_m * factor for factor in (1, 2, 5) if decade_m * factor <= wide_m / 4)
    height = round(np.ptp(grid.y_m) * scale)
    context = {
        "period": period,
        "box": f"0 0 {WIDTH} {height}",
        "bands": [(level_db, colour, path(grid.rings_above(level_db))) for level_db, colour in bands],
        "sources": [marker(each.name, each.emitter.corners) for each in sources],
        "receivers": [marker(each.name, np.array([(each.x_m, each.y_m)])) for each in receivers],
        "bar": {"at": f"20 {height - 20}", "length": f"{bar_m * scale:.1f}", "text": f"{bar_m:,} m"},
        "note": (
            "North is up. The levels do not include the surcharge for rest periods, and are computed on a "
            f"grid of {grid.x_m[1] - grid.x_m[0]:.1f} m. Assumed: a height of {site.map_height_m:g} m above "
            f"flat ground at {grid.ground_m:.1f} m, which is the mean ground level of the receivers."
        ),
    }
    return Drawn("map", context)
