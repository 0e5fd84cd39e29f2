"""Sums by route, so that the geometry is done once for each."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from inventory.method.arrays import Floats
from inventory.method.calculation import Calculation
from inventory.method.geography.great_circles import Arcs, vectors
from inventory.method.geography.paths import LOW, SHAPE_OF
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import NONE
from tabular.frames import sums_by

ROUTE = ["origin", "destination", "shape"]


def cruise_sums(calculation: Calculation, keys: Sequence[str] = ()) -> pd.DataFrame:
    """The `count` and the masses of the cruises, by `ROUTE` and by these columns of the legs."""
    legs, cruise = calculation.legs, calculation.cruise
    shapes = np.array([SHAPE_OF.get(each.aircraft_class, LOW) for each in calculation.record.aircraft])
    masses = {name: each * legs["count"].to_numpy() for name, each in cruise.masses_kg.items()}
    rows = legs.assign(shape=shapes[legs["aircraft"]], assumed=calculation.cruise_assumed, **masses)
    rows = rows[[*ROUTE, *keys, "count", *masses]][cruise.basis != NONE]
    return sums_by(rows, [*ROUTE, *keys], ["count", *masses])


def positions_of(codes: pd.Series, record: Record) -> tuple[Floats, Floats]:
    """The latitudes and the longitudes. They are NaN for an unknown place."""
    known = {place.code: (place.latitude, place.longitude) for place in record.places.values()}
    numbers, distinct = pd.factorize(codes)
    latitude, longitude = np.array([known[code] for code in distinct], dtype=float).reshape(-1, 2)[numbers].T
    return latitude, longitude


def arcs_of(start: tuple[Floats, Floats], end: tuple[Floats, Floats], record: Record) -> Arcs:
    return Arcs.between(vectors(*start), vectors(*end), record.rules.earth_radius_km)
