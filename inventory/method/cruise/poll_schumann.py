"""Reads a jet's cruise off a curve of the record. `tables` makes the curves from the Poll-Schumann model."""

import numpy as np

from inventory.method.arrays import Flags, Floats, Integers
from inventory.method.record.run_record import Record, Settings


def cruise_distance_km(great_circle_km: Floats, settings: Settings, inside_lto_km: float) -> Floats:
    """The great circle and a detour (assumed), less what is flown below 3,000 ft."""
    detour_km = np.minimum(settings.detour_km, great_circle_km * settings.detour_limit_percent / 100)
    return np.maximum(great_circle_km + detour_km - inside_lto_km, 0)


def distance_flown_in(minutes: Floats, curve_numbers: Integers, record: Record) -> Floats:
    """The cruise distance that takes this long."""
    distance_km = np.zeros(len(minutes))
    for number in np.unique(curve_numbers):
        on_curve: Flags = curve_numbers == number
        distance_km[on_curve] = np.interp(
            minutes[on_curve], record.curves[number].minutes, record.distances_km
        )
    return distance_km


class CurveReading:
    """Some cruises, each at a distance on its own curve. Values are interpolated linearly."""

    def __init__(self, curve_numbers: Integers, distance_km: Floats, record: Record) -> None:
        grid_km = np.array(record.distances_km)
        # An index needs some fuel to divide by, and it is the same all along the first stretch.
        read_at_km = np.maximum(distance_km, grid_km[1])
        below = np.minimum(np.searchsorted(grid_km, read_at_km, side="right"), len(grid_km) - 1) - 1
        self._curves = record.curves
        self._numbers = curve_numbers
        self._below = below
        self._share_above = (read_at_km - grid_km[below]) / (grid_km[below + 1] - grid_km[below])
        self._share_flown = distance_km / read_at_km
        self._fuel_kg = self._read("fuel_kg")

    @property
    def fuel_kg(self) -> Floats:
        return self._fuel_kg * self._share_flown

    @property
    def minutes(self) -> Floats:
        return self._read("minutes") * self._share_flown

    def per_kg_of_fuel(self, field: str) -> Floats:
        return self._read(field) / self._fuel_kg

    def _read(self, field: str) -> Floats:
        table = np.array([getattr(curve, field) for curve in self._curves])
        below = table[self._numbers, self._below]
        above = table[self._numbers, self._below + 1]
        return below * (1 - self._share_above) + above * self._share_above
