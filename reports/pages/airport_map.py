"""A map of airports, drawn on the server so that it needs no tiles."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from engines.origins import package_file
from flights.models import Airport, HomeCountry
from inventory.method.arrays import Floats
from reports.units import unit_for
from web.figures import figure

WIDTH, HEIGHT = 1100, 440
LEAST_SPAN_DEGREES = 2.2
LABELLED = 8


@cache
def _outlines() -> list[tuple[str, Floats]]:
    """Each country's code with each of its rings of longitudes and latitudes."""
    rings = []
    for path in sorted(package_file("countryinfo", "countryinfo/data").glob("*.json")):
        country = json.loads(path.read_bytes())
        for feature in (country.get("geoJSON") or {}).get("features", []):
            shape = feature["geometry"]
            for polygon in (
                shape["coordinates"] if shape["type"] == "MultiPolygon" else [shape["coordinates"]]
            ):
                rings.append((country["ISO"]["alpha2"], np.array(polygon[0], dtype=float)))
    return rings


@dataclass(frozen=True)
class AirportMap:
    title: str
    masses_kg: pd.Series  # by airport
    link: Callable[..., str]

    def html(self) -> SafeString:
        known = Airport.objects.filter(code__in=list(self.masses_kg.index))
        airports = pd.DataFrame(known.values("code", "name", "longitude", "latitude"))
        if airports.empty:
            return SafeString("")
        airports = airports.assign(kg=airports["code"].map(self.masses_kg)).sort_values("kg", ascending=False)
        project = _projection(airports[["longitude", "latitude"]].to_numpy())
        home, shapes = set(HomeCountry.objects.values_list("code", flat=True)), []
        for country, ring in _outlines():
            points = project(ring)
            if (points.max(axis=0) > 0).all() and (points.min(axis=0) < (WIDTH, HEIGHT)).all():
                shapes.append((country in home, "M" + "L".join(f"{x:.0f},{y:.0f}" for x, y in points) + "Z"))

        largest_kg, dots = airports["kg"].max(), []
        labelled: list[tuple[float, float]] = []
        for airport in airports.itertuples():
            x, y = project(np.array([[airport.longitude, airport.latitude]]))[0]
            radius = 3.5 + (18 * (airport.kg / largest_kg) ** 0.5 if largest_kg else 0)
            unit, size = unit_for(airport.kg)
            has_room = len(labelled) < LABELLED and all(
                abs(x - a) > 60 or abs(y - b) > 14 for a, b in labelled
            )
            if has_room:
                labelled.append((x, y))
            dots.append(
                {
                    "at": [f"{value:.1f}" for value in (x, y, radius, x + radius + 3, y + 4)],
                    "label": airport.code if has_room else "",
                    "title": f"{airport.code} {airport.name}: {figure(airport.kg / size)} {unit}",
                    "link": self.link(airport=airport.code),
                }
            )
        context = {"title": self.title, "size": f"{WIDTH} {HEIGHT}", "shapes": sorted(shapes), "dots": dots}
        return render_to_string("reports/map.html", context)


def _projection(points: Floats) -> Callable[[Floats], Floats]:
    """Equirectangular about the points' middle, and fitted to them, also across the date line."""

    def near(longitudes: Floats, to: float) -> Floats:
        return longitudes - 360 * np.round((longitudes - to) / 360)

    points = np.column_stack([near(points[:, 0], points[0, 0]), points[:, 1]])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    stretch = np.array([np.cos(np.radians(middle[1])), -1])
    spans = np.maximum(np.ptp(points, axis=0) * abs(stretch) * 1.2, LEAST_SPAN_DEGREES)
    scale = min(WIDTH / spans[0], HEIGHT / spans[1])

    def project(shape: Floats) -> Floats:
        turns = near(shape[:, 0].mean(), middle[0]) - shape[:, 0].mean()
        return (shape + np.array([turns, 0]) - middle) * stretch * scale + (WIDTH / 2, HEIGHT / 2)

    return project
