"""A map of airports, drawn on the server so that it needs no tiles."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from flights.models import Airport
from reports.pages.base_map import HEIGHT, WIDTH, base_map
from reports.units import Unit
from web.figures import figure

LABELLED = 8


@dataclass(frozen=True)
class AirportMap:
    title: str
    masses_kg: pd.Series  # by airport
    unit: Unit
    link: Callable[..., str]

    def html(self) -> SafeString:
        known = Airport.objects.filter(code__in=list(self.masses_kg.index))
        airports = pd.DataFrame(known.values("code", "name", "longitude", "latitude"))
        if airports.empty:
            return SafeString("")
        airports = airports.assign(kg=airports["code"].map(self.masses_kg)).sort_values("kg", ascending=False)
        project, shapes = base_map(airports[["longitude", "latitude"]].to_numpy())
        unit, size = self.unit
        largest_kg, dots = airports["kg"].max(), []
        labelled: list[tuple[float, float]] = []
        for airport in airports.itertuples():
            x, y = project(np.array([[airport.longitude, airport.latitude]]))[0]
            radius = 3.5 + (18 * (airport.kg / largest_kg) ** 0.5 if largest_kg else 0)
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
        context = {"title": self.title, "size": f"{WIDTH} {HEIGHT}", "shapes": shapes, "dots": dots}
        return render_to_string("reports/map.html", context)
