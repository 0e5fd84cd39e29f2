"""Tells an international flight by where it was first or last seen, if a list lacks one of its airports.

No borders are used, but the distances to the airports at home and abroad. So the home country is what
staff have made it, with its territories. Where the distances leave a doubt, the flight gets no scope.
"""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.layouts import DetectedLayout
from flights.logs.parsing import Columns
from flights.models import Airport
from flights.names.places import Places
from tabular.errors import plural
from tabular.table import Table

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Points = NDArray[np.float64]  # a row of x, y and z for each, on a sphere of radius 1

EARTH_RADIUS_KM = 6371
# All of these are assumed.
BORDER_KM = 30  # an approach to a home airport may lead this far over another country
OPEN_SEA_KM = 200  # from the nearest home airport
AT_AIRPORT_KM = 3
NEAR_AIRPORT_KM = 30
LOW_M = 2000
DETOUR_SHARE = 0.1  # of the distance flown so far

POINTS_AT_ONCE = 50
# For each position: the column of the airport that it stands for, and that of the flight's other airport.
ENDS = {"first": ("airport", "other_airport"), "last": ("other_airport", "airport")}


def scopes_by_position(columns: Columns, table: Table, detected: DetectedLayout, places: Places) -> Columns:
    """The column `scope`, if a position adds to it. A scope that the log states stays."""
    if not detected.whole_flights:
        return {}
    world = None
    is_international = np.zeros(len(table), dtype=bool)
    for seen, (this_end, other_end) in ENDS.items():
        is_unknown = ~pd.Series(columns[this_end]).isin(places.codes).to_numpy()
        rows = np.flatnonzero(is_unknown & (np.asarray(columns["scope"]) == ""))
        if not len(rows):
            continue
        world = world or _World()
        at_home = world.home_number_of(np.asarray(columns[other_end])[rows])
        rows, at_home = rows[at_home >= 0], at_home[at_home >= 0]
        latitude, longitude, altitude_m = (
            _numbers(table, detected, f"{seen}_{name}", rows)
            for name in ("latitude", "longitude", "altitude_m")
        )
        is_given = (abs(latitude) <= 90) & (abs(longitude) <= 180) & ((latitude != 0) | (longitude != 0))
        is_international[rows[is_given]] = world.has_left_home(
            _points(latitude[is_given], longitude[is_given]),
            altitude_m[is_given],
            home_airport=world.home[at_home[is_given]],
        )
    if not is_international.any():
        return {}
    table.notes.append(
        f"The list lacks an airport of {plural(int(is_international.sum()), 'flight')} that began or ended "
        f"abroad, first on {table.line_name(table.lines[is_international][0])}. Such a flight counts as "
        "international, "
        "by the position where it was first or last seen."
    )
    return {"scope": np.where(is_international, terms.INTERNATIONAL, columns["scope"])}


def _numbers(table: Table, detected: DetectedLayout, field: str, rows: NDArray[np.intp]) -> Floats:
    """NaN where a cell holds no number. A flight counts without its position, so that is no bad row."""
    if field not in table:
        return np.full(len(rows), np.nan)
    cells = table.only([detected.headers[field]]).iloc[rows, 0].astype(str)
    return pd.to_numeric(cells.str.replace(",", "."), errors="coerce").to_numpy(dtype=float)


class _World:
    """The airports at home and abroad."""

    def __init__(self) -> None:
        query: Any = Airport.objects.with_home().order_by()
        names = ["code", "latitude", "longitude", "is_home"]
        airports = pd.DataFrame(list(query.values_list(*names)), columns=names)
        at_home, abroad = airports[airports["is_home"]], airports[~airports["is_home"]]
        self._home_codes = pd.Index(at_home["code"])
        self.home = _points(at_home["latitude"], at_home["longitude"])
        self._abroad = _points(abroad["latitude"], abroad["longitude"])
        # One airport in each half degree shows well enough in which directions the home country lies.
        cells = (2 * at_home[["latitude", "longitude"]]).round()
        self._parts_of_home = self.home[~cells.duplicated().to_numpy()]

    def home_number_of(self, codes: NDArray) -> NDArray[np.intp]:
        """An index into `home`, or -1."""
        return self._home_codes.get_indexer(codes)

    def has_left_home(self, seen: Points, altitude_m: Floats, home_airport: Points) -> Flags:
        """For flights between these home airports and unknown places."""
        home_km = _nearest_km(seen, self.home)
        abroad_km = _nearest_km(seen, self._abroad)
        is_low = altitude_m < LOW_M
        is_abroad = home_km > 2 * abroad_km + BORDER_KM
        is_at_foreign_airport = is_low & (abroad_km < AT_AIRPORT_KM) & (home_km > 3 * AT_AIRPORT_KM)
        lands_abroad = is_at_foreign_airport | (is_low & is_abroad & (abroad_km < NEAR_AIRPORT_KM))

        is_high_and_far = (altitude_m >= LOW_M) & (home_km > OPEN_SEA_KM)  # a low one may serve an oil rig
        is_away = (is_abroad | is_high_and_far) & ~lands_abroad
        is_away[is_away] = ~self._is_on_a_domestic_route(seen[is_away], home_airport[is_away])
        return lands_abroad | is_away

    def _is_on_a_domestic_route(self, seen: Points, home_airport: Points) -> Flags:
        """A domestic flight may cross the sea or another country, as from Lisbon to Madeira."""
        is_on_route = np.zeros(len(seen), dtype=bool)
        # Single precision is good to 3 km, and several times as fast.
        seen, home_airport, home = (each.astype("f4") for each in (seen, home_airport, self._parts_of_home))
        for start in range(0, len(seen), POINTS_AT_ONCE):
            rows = slice(start, start + POINTS_AT_ONCE)
            flown_km = _arc_km((seen[rows] * home_airport[rows]).sum(axis=1))
            onward_km = _arc_km(seen[rows] @ home.T)
            direct_km = _arc_km(home_airport[rows] @ home.T)
            least_detour_km = flown_km + (onward_km - direct_km).min(axis=1)
            is_on_route[rows] = least_detour_km < DETOUR_SHARE * flown_km + BORDER_KM
        return is_on_route


def _points(latitude: Any, longitude: Any) -> Points:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _arc_km(cosine: Floats) -> Floats:
    return EARTH_RADIUS_KM * np.arccos(np.clip(cosine, -1, 1))


def _nearest_km(points: Points, airports: Points) -> Floats:
    from scipy.spatial import KDTree  # it is slow to import, and most logs have no positions

    chord, _ = KDTree(airports).query(points)
    return _arc_km(1 - chord**2 / 2)
