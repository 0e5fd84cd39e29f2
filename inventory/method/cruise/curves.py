"""Reads jets' cruises off the curves of a record. `tables` makes the curves from the Poll-Schumann model."""

from dataclasses import dataclass

import numpy as np

from inventory.method.arrays import Floats, Integers
from inventory.method.record.run_record import Record


class Curves:
    """A record's curves as arrays. Between two distances, values are interpolated linearly."""

    def __init__(self, record: Record) -> None:
        self._curves = record.curves
        self._grid_km = np.array(record.distances_km, dtype=float)
        self._tables: dict[str, Floats] = {}

    def table(self, field: str) -> Floats:
        """A row for each curve, and a column for each distance."""
        if field not in self._tables:
            unrecorded = [0.0] * len(self._grid_km)
            self._tables[field] = np.array([getattr(curve, field) or unrecorded for curve in self._curves])
        return self._tables[field]

    @property
    def speed_m_s(self) -> Floats:
        """Of each curve: the mean on its longest flight, which is close to the cruising speed."""
        return self._grid_km[-1] * 1000 / (self.table("minutes")[:, -1] * 60)

    def at(self, numbers: Integers, distance_km: Floats) -> "CurveReading":
        grid_km = self._grid_km
        # An index needs some fuel to divide by, and it is the same all along the first stretch.
        read_at_km = np.maximum(distance_km, grid_km[1])
        below = np.minimum(np.searchsorted(grid_km, read_at_km, side="right"), len(grid_km) - 1) - 1
        return CurveReading(
            curves=self,
            cell_below=numbers * len(grid_km) + below,
            share_above=(read_at_km - grid_km[below]) / np.diff(grid_km)[below],
            share_flown=distance_km / read_at_km,
        )

    def distance_flown_in(self, numbers: Integers, minutes: Floats) -> Floats:
        """The cruise distance that takes this long, up to the end of the curve."""
        table = self.table("minutes")
        minutes = np.minimum(minutes, table[numbers, -1])
        # With each curve's minutes put after those of the one before, one search serves all curves.
        starts = np.arange(len(table)) * (table.max() + 1)
        cell = np.searchsorted((table + starts[:, None]).ravel(), minutes + starts[numbers], side="right") - 1
        below = np.minimum(cell - numbers * len(self._grid_km), len(self._grid_km) - 2)
        km_per_min = np.diff(self._grid_km) / np.diff(table)
        return self._grid_km[below] + (minutes - table[numbers, below]) * km_per_min[numbers, below]


@dataclass(frozen=True)
class CurveReading:
    """Some cruises, each at a distance on its own curve."""

    curves: Curves
    cell_below: Integers  # in a table whose rows are put end to end
    share_above: Floats
    share_flown: Floats  # below 1 only on the first stretch

    @property
    def minutes(self) -> Floats:
        return self._read("minutes") * self.share_flown

    @property
    def fuel_kg(self) -> Floats:
        return self._read("fuel_kg") * self.share_flown

    def per_kg_of_fuel(self, fields: list[str]) -> dict[str, Floats]:
        fuel_kg = self._read("fuel_kg")
        return {field: self._read(field) / fuel_kg for field in fields}

    def _read(self, field: str) -> Floats:
        cells = self.curves.table(field).ravel()
        return cells[self.cell_below] * (1 - self.share_above) + cells[self.cell_below + 1] * self.share_above
