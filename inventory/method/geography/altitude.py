"""The national inventory's stages in cells of 0.5 degrees and 25 levels, for chemistry models."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from inventory.method.arrays import Floats, Integers
from inventory.method.calculation import Calculation
from inventory.method.columns import estimated_in
from inventory.method.geography.landing_places import lto_by_place
from inventory.method.geography.paths import TOP_OF_LTO_KM, Paths
from inventory.method.geography.route_sums import ROUTE, arcs_of, cruise_sums, positions_of
from inventory.method.geography.runways import cell_numbers
from inventory.method.record.run_record import Record
from tabular.frames import groups_of, joined, sums_by

CELLS_A_DEGREE = 2
LEVELS, LEVEL_KM = 25, 0.61
SHAPE = (LEVELS, 180 * CELLS_A_DEGREE, 360 * CELLS_A_DEGREE)
STEP_KM = 15
IN_LOWEST_LEVEL = {"climbout": LEVEL_KM / TOP_OF_LTO_KM, "approach": LEVEL_KM / TOP_OF_LTO_KM}


@dataclass(frozen=True)
class AltitudeGrid:
    """`rows` has a `month`, masses, and a `way` through the cells, which is a column of `shares`."""

    cells: Integers  # as flat indices into `SHAPE`
    shares: sparse.csr_array
    rows: pd.DataFrame

    def kg_in(self, month: int, quantity: str) -> Floats:
        """For each of `cells`."""
        rows = self.rows[self.rows["month"] == month]
        return self.shares @ np.bincount(rows["way"], rows[quantity], self.shares.shape[1])


def cell_areas_m2(radius_km: float) -> Floats:
    """For each row of cells, from the south."""
    edges = np.radians(np.linspace(-90, 90, SHAPE[1] + 1))
    return (1000 * radius_km) ** 2 * np.radians(1 / CELLS_A_DEGREE) * np.diff(np.sin(edges))


def altitude_grid(calculations: Iterable[Calculation], record: Record) -> AltitudeGrid:
    """Each calculation is of one month."""
    located = {place.code for place in record.places.values() if place.latitude is not None}
    cruises, ltos = [], []
    for calculation in calculations:
        legs, masses = calculation.legs, list(calculation.cruise.masses_kg)
        month = legs["date"].iloc[0].month
        cruises.append(cruise_sums(calculation).assign(month=month))
        lto = lto_by_place(calculation, legs["is_stage"], legs["destination"].isin(located))
        ltos.append(sums_by(lto, ["place", "mode"], masses).assign(month=month))
    cruise, lto = joined(cruises), joined(ltos)
    route_of_row, first_of_route = groups_of(cruise[name] for name in ROUTE)
    place_of_row, first_of_place = groups_of([lto["place"], lto["mode"]])
    shares = sparse.vstack(
        [_of_routes(cruise.take(first_of_route), record), _of_ltos(lto.take(first_of_place), record)]
    ).tocsr()
    cells, columns = np.unique(shares.indices, return_inverse=True)
    used = sparse.csr_array((shares.data, columns, shares.indptr), shape=(shares.shape[0], len(cells)))
    kept = ["month", *estimated_in(lto)]
    rows = pd.concat(
        [cruise[kept].assign(way=route_of_row), lto[kept].assign(way=place_of_row + len(first_of_route))]
    )
    return AltitudeGrid(cells, used.T.tocsr(), rows)


def _flat(height_km: Floats, latitude: Floats, longitude: Floats) -> Integers:
    rows, columns = cell_numbers(latitude, longitude, CELLS_A_DEGREE)
    levels = np.minimum(height_km // LEVEL_KM, LEVELS - 1).astype(np.int64)
    return np.ravel_multi_index((levels, rows + SHAPE[1] // 2, columns + SHAPE[2] // 2), SHAPE)


def _at_home(codes: pd.Series, record: Record) -> Floats:
    """An unknown place at home is put where the run's middle airport is (assumed)."""
    home = sorted(
        (each.latitude, each.longitude)
        for each in record.places.values()
        if each.home and each.latitude is not None
    )
    positions = np.array(positions_of(codes, record))
    return np.where(
        np.isnan(positions), np.array(home[len(home) // 2] if home else (0, 0))[:, None], positions
    )


def _of_routes(routes: pd.DataFrame, record: Record) -> sparse.csr_array:
    """A cruise to an unknown place stays above its origin (assumed)."""
    start, end = _at_home(routes["origin"], record), np.array(positions_of(routes["destination"], record))
    arcs = arcs_of(tuple(start), tuple(np.where(np.isnan(end), start, end)), record)
    paths, size = Paths.of(routes["shape"].to_numpy(), arcs.length_km), (len(routes), int(np.prod(SHAPE)))
    shares = sparse.csr_array(size)
    for steps in arcs.steps(STEP_KM):
        middle_km = (steps.from_km + steps.to_km) / 2
        cells = _flat(paths.height_km(steps.route, middle_km), *arcs.at(steps.route, middle_km))
        fuel = paths.share_of_fuel(steps.route, steps.from_km, steps.to_km)
        shares += sparse.csr_array((fuel, (steps.route, cells)), shape=size)
    return shares


def _of_ltos(rows: pd.DataFrame, record: Record) -> sparse.csr_array:
    """Climb-out and approach rise evenly through the two lowest levels."""
    position = _at_home(rows["place"], record)
    lowest = rows["mode"].astype(str).map(IN_LOWEST_LEVEL).fillna(1).to_numpy(dtype=float)
    cells = [_flat(np.full(len(rows), height_km), *position) for height_km in (0, TOP_OF_LTO_KM)]
    values = (np.concatenate([lowest, 1 - lowest]), (np.tile(np.arange(len(rows)), 2), np.concatenate(cells)))
    return sparse.csr_array(values, shape=(len(rows), int(np.prod(SHAPE))))
