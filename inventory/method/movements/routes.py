"""The two ends of each leg, as numbers of the record's airports."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inventory.method.arrays import Flags, Floats, Integers
from inventory.method.movements.distance import great_circle_km
from inventory.method.record.run_record import Place
from tabular.lookup import NOT_FOUND, numbered


class Airports:
    """A record's places as arrays. An airport has one number, whichever of its codes a log uses."""

    def __init__(self, places: dict[str, Place]) -> None:
        certain = {replace(place, is_guess=False) if place.is_guess else place for place in places.values()}
        distinct = sorted(certain, key=lambda place: place.code)
        self.codes = [place.code for place in distinct]
        self.is_home = np.array([place.home for place in distinct])
        self.has_foreign_code = np.array([bool(place.has_foreign_code) for place in distinct])
        self.latitude = np.array([place.latitude for place in distinct], dtype=float)
        self.longitude = np.array([place.longitude for place in distinct], dtype=float)
        by_code = {code: number for number, code in enumerate(self.codes)}
        self._numbers = {logged_code: by_code[place.code] for logged_code, place in places.items()}

    def number_of(self, logged_code: str) -> int:
        """A code that only replaced rows use may be missing from the record."""
        return self._numbers.get(logged_code, NOT_FOUND)


@dataclass(frozen=True)
class Routes:
    airports: Airports
    origin: Integers
    destination: Integers

    @property
    def starts_at_home(self) -> Flags:
        return self.airports.is_home[self.origin]

    @property
    def ends_at_home(self) -> Flags:
        return self.airports.is_home[self.destination]

    def distance_km(self, earth_radius_km: float) -> Floats:
        """NaN where one end has no position."""
        latitude, longitude = self.airports.latitude, self.airports.longitude
        route_of_leg, routes = pd.factorize(self.origin * len(latitude) + self.destination)
        start, end = np.divmod(routes, len(latitude))
        of_routes = great_circle_km(
            latitude[start], longitude[start], latitude[end], longitude[end], earth_radius_km
        )
        return of_routes[route_of_leg]


def routes_of(legs: pd.DataFrame, is_landing: Flags, is_circuit: Flags, airports: Airports) -> Routes:
    here = numbered(legs["airport"], airports.number_of)
    there = np.where(is_circuit, here, numbered(legs["other_airport"], airports.number_of))
    if (here == NOT_FOUND).any() or (there == NOT_FOUND).any():
        raise LookupError("A movement names an airport that is not in the record.")
    origin = np.where(is_landing, there, here)
    destination = np.where(is_landing, here, there)
    return Routes(airports, origin, destination)
