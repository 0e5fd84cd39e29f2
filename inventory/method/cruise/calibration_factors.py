"""Applies a record's calibration to the cruise."""

import numpy as np
import pandas as pd

from inventory.method.arrays import Floats
from inventory.method.record.run_record import Record
from tabular.frames import groups_of


def factor_of(aircraft_type: str, airline: str, record: Record) -> float:
    """The airline's own factor for the type, or else the type's, or else 1."""
    of_airlines = record.airline_calibration.get(aircraft_type, {})
    return of_airlines.get(airline, record.calibration.get(aircraft_type, 1))


def calibrated_kg(cruise_kg: Floats, lto_kg: Floats, legs: pd.DataFrame, record: Record) -> Floats:
    """The factor is on the block fuel, and its whole effect goes into the cruise."""
    fleet_of_leg, first_legs = groups_of([legs["aircraft"], legs["airline"]])
    fleets = legs[["aircraft", "airline"]].take(first_legs).itertuples(index=False)
    factors = np.array(
        [factor_of(record.aircraft[number].aircraft_type, airline, record) for number, airline in fleets]
    )
    block_kg = cruise_kg + lto_kg
    return np.maximum(cruise_kg + (factors[fleet_of_leg] - 1) * block_kg, 0)
