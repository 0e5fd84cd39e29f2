"""Reports by geography: State pairs, and the grid."""

import json
import math

import numpy as np
import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.columns import MASS_NAMES
from inventory.method.totals.tables import PLACE, STAGE
from reports.sums import YearSums, assumed_in
from tabular.writing import plain_rows

UNKNOWN_STATE = "ZZ"


def state_pairs(sums: YearSums) -> pd.DataFrame:
    rows = sums.results.by(STAGE, ["to_state", "fuel", "mode", "assumed"], scope=terms.INTERNATIONAL)
    reporting = sums.record.reporting
    factors, lines = reporting.derivation, []
    rows = rows[rows["fuel_kg"] > 0]
    fuels = np.where(rows["fuel"] == JET_FUEL, JET_FUEL, "gasoline")
    for (state, fuel), own in rows.groupby([rows["to_state"].replace("", UNKNOWN_STATE), fuels]):
        flights, fuel_kg = own["count"][own["mode"] == "takeoff"].sum(), own["fuel_kg"].sum()
        factor = factors.corsia_jet_kg_kg if fuel == JET_FUEL else factors.corsia_gasoline_kg_kg
        lines.append([reporting.country, state, fuel, flights, assumed_in(own), fuel_kg, fuel_kg * factor])
    columns = ["from_state", "to_state", "fuel", "flights", "assumed", "fuel_kg", "co2_kg"]
    return pd.DataFrame(lines, columns=columns)


def _centre(degrees: float | None, highest: int, cells_a_degree: int) -> float | None:
    """A point on a cell's edge lies in the cell to its north or east."""
    if degrees is None:
        return None
    cell = min(math.floor(round(degrees * cells_a_degree, 9)), highest * cells_a_degree - 1)
    return round((cell + 0.5) / cells_a_degree, 2)


def grid(sums: YearSums) -> pd.DataFrame:
    """Airports whose position is not known share a row with no cell."""
    rows = sums.results.by(PLACE, ["airport", "scope", "assumed"])
    places = sums.record.places.values()
    per_degree = sums.record.rules.grid_cells_a_degree
    keys = {
        "longitude": rows["airport"]
        .map({p.code: _centre(p.longitude, 180, per_degree) for p in places})
        .astype(float),
        "latitude": rows["airport"]
        .map({p.code: _centre(p.latitude, 90, per_degree) for p in places})
        .astype(float),
        "service": rows["scope"].where(rows["scope"] == terms.MILITARY, terms.CIVIL),
    }
    lines = [
        [
            *key,
            " ".join(sorted(set(own["airport"]))),
            assumed_in(own),
            *own.reindex(columns=MASS_NAMES).sum(min_count=1),
        ]
        for key, own in rows.groupby(list(keys.values()), dropna=False)
    ]
    return pd.DataFrame(lines, columns=[*keys, "airports", "assumed", *MASS_NAMES])


def to_geojson(cells: pd.DataFrame, cells_a_degree: int) -> bytes:
    def square(east: float, north: float) -> dict[str, object]:
        half = 0.5 / cells_a_degree
        corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
        ring = [[round(east + x * half, 1), round(north + y * half, 1)] for x, y in corners]
        return {"type": "Polygon", "coordinates": [ring]}

    features = [
        {
            "type": "Feature",
            "geometry": None if row["longitude"] is None else square(row["longitude"], row["latitude"]),
            "properties": row,
        }
        for row in plain_rows(cells)
    ]
    return (
        json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode() + b"\n"
    )
