"""From logged movements to the legs that count."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import NOT_FOUND
from inventory.method.movements.routes import Airports, routes_of
from inventory.method.movements.scope import scope_of
from inventory.method.movements.sources import period_of_each, roles_of
from inventory.method.record.run_record import Record


def count_legs(movements: pd.DataFrame, record: Record) -> pd.DataFrame:
    """The legs that count in any inventory, with `columns.LEGS` up to `arrives`."""
    legs, is_landing, is_from_list = _legs_in_force(movements, record)
    is_circuit = (legs["movement"] == terms.CIRCUIT).to_numpy()
    airports = Airports(record.places)
    routes = routes_of(legs, is_landing, is_circuit, airports)
    roles = roles_of(
        legs["date"],
        routes,
        record.spans,
        is_landing=is_landing,
        is_circuit=is_circuit,
        is_from_list=is_from_list,
    )
    legs = legs.assign(
        origin=pd.Categorical.from_codes(routes.origin, airports.codes),
        destination=pd.Categorical.from_codes(routes.destination, airports.codes),
        distance_km=routes.distance_km(record.rules.earth_radius_km),
        scope=scope_of(legs, routes),
        is_circuit=is_circuit,
        is_stage=roles.is_stage,
        departs=roles.departs,
        arrives=roles.arrives,
    )
    return legs[roles.is_stage | roles.arrives].reset_index(drop=True)


def _legs_in_force(movements: pd.DataFrame, record: Record) -> tuple[pd.DataFrame, np.ndarray, np.ndarray]:
    """The rows that no later log has replaced; which are landings; and which come from a list of flights.

    A row of LTO cycles gives two legs: a take-off and a landing.
    """
    period = period_of_each(movements, record.spans)
    in_force = np.flatnonzero(period != NOT_FOUND)
    is_cycle = (movements["movement"] == terms.LTO).to_numpy()
    rows = np.concatenate([in_force, in_force[is_cycle[in_force]]])
    legs = movements.take(rows).reset_index(drop=True)

    is_landing_of_cycle = np.arange(len(legs)) >= len(in_force)
    is_landing = (legs["movement"] == terms.ARRIVAL).to_numpy() | is_landing_of_cycle
    is_list = np.array([each.whole_flights for each in record.spans], dtype=bool)
    return legs, is_landing, is_list[period[rows]]
