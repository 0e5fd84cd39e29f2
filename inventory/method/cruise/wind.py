"""The mean wind aloft, and the distance through the air that it makes of a distance over the ground.

The wind is a jet stream from the west in each hemisphere. Its constants are assumed, and are settings.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from inventory.method.arrays import Floats, ratio
from inventory.method.record.run_record import Record, Settings
from tabular.frames import groups_of

SHARES_OF_THE_WAY = np.array([0.1, 0.3, 0.5, 0.7, 0.9])  # where along the great circle the wind is taken
MONTHS_A_YEAR = 12


class Tailwind(NamedTuple):
    """The mean along each route."""

    yearly_m_s: Floats
    january_excess_m_s: Floats  # negative where the tailwind is strongest in July

    def in_month(self, month: Floats) -> Floats:
        season = np.cos(2 * np.pi * (month - 1) / MONTHS_A_YEAR)
        return self.yearly_m_s + self.january_excess_m_s * season


def westerly_m_s(latitude: Floats, settings: Settings) -> Floats:
    """The yearly mean: a bell curve around the latitude of the jet stream."""
    widths_away = (np.abs(latitude) - settings.jet_stream_latitude) / settings.jet_stream_width
    return settings.jet_stream_m_s * np.exp(-(widths_away**2))


def share_aloft(great_circle_km: Floats, settings: Settings) -> Floats:
    """A short flight stays low, and so meets only this share of the wind."""
    return 1 - np.exp(-great_circle_km / settings.wind_reach_km)


def air_distance_km(
    ground_km: Floats, tailwind_m_s: Floats, scatter_m_s: Floats, speed_m_s: Floats
) -> Floats:
    """The wind scatters around its mean, and a headwind costs more time than the same tailwind saves."""
    return ground_km / (1 + tailwind_m_s / speed_m_s) * (1 + (scatter_m_s / speed_m_s) ** 2)


def tailwind_along(start: Floats, end: Floats, settings: Settings) -> Tailwind:
    """Each row of `start` and `end` is a latitude and a longitude, in degrees."""
    first, last = _on_unit_sphere(start), _on_unit_sphere(end)
    normal = np.cross(first, last)
    sine_of_arc = np.linalg.norm(normal, axis=1)
    arc = np.arctan2(sine_of_arc, np.sum(first * last, axis=1))
    # Clairaut's relation: along a great circle, cos(latitude) x sin(course) does not change.
    clairaut = ratio(normal[:, 2], sine_of_arc)

    yearly_m_s, january_excess_m_s = [], []
    for share in SHARES_OF_THE_WAY:
        height = first[:, 2] * np.sin((1 - share) * arc) + last[:, 2] * np.sin(share * arc)
        latitude = np.arcsin(np.clip(ratio(height, sine_of_arc), -1, 1))
        eastward = np.clip(ratio(clairaut, np.cos(latitude)), -1, 1)
        tailwind_m_s = eastward * westerly_m_s(np.degrees(latitude), settings)
        yearly_m_s.append(tailwind_m_s)
        january_excess_m_s.append(tailwind_m_s * np.sign(latitude) * settings.jet_stream_season_percent / 100)
    return Tailwind(np.mean(yearly_m_s, axis=0), np.mean(january_excess_m_s, axis=0))


def tailwind_of_legs_m_s(legs: pd.DataFrame, record: Record) -> Floats:
    """At the level of the jet stream. Both airports of each leg have a position."""
    route_of_leg, first_legs = groups_of([legs["origin"], legs["destination"]])
    positions = {place.code: (place.latitude, place.longitude) for place in record.places.values()}

    def positions_of(end: str) -> Floats:
        airports = legs[end].cat
        of_airports = np.array([positions[code] for code in airports.categories], dtype=float)
        return of_airports[airports.codes.to_numpy()[first_legs]]

    of_routes = tailwind_along(positions_of("origin"), positions_of("destination"), record.settings)
    of_legs = Tailwind(*(speeds_m_s[route_of_leg] for speeds_m_s in of_routes))
    return of_legs.in_month(legs["date"].dt.month.to_numpy())


def _on_unit_sphere(positions: Floats) -> Floats:
    latitude, longitude = np.radians(positions).T
    from_axis = np.cos(latitude)
    return np.column_stack([from_axis * np.cos(longitude), from_axis * np.sin(longitude), np.sin(latitude)])
