"""A calculation, stage by stage."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.columns import FUEL_KG, OF_AIRCRAFT
from inventory.method.record.vocabulary import NONE

AS_LOGGED = ["log_id", "line", "date", "origin", "destination", "registration", "scope", "count"]


def stages(calculation: Calculation) -> pd.DataFrame:
    """One row for each counted stage, with its masses times its count."""
    legs = calculation.legs
    cruise = calculation.cruise
    count = legs["count"].to_numpy()
    lto_kg = {name: masses * count for name, masses in calculation.lto_masses_kg().items()}
    cruise_kg = {name: masses * count for name, masses in cruise.masses_kg.items()}
    engine_counts = np.array([aircraft.engine_count for aircraft in calculation.record.aircraft])
    table = legs[AS_LOGGED].assign(
        **{name: calculation.of_aircraft(name) for name in OF_AIRCRAFT},
        engine_count=engine_counts[legs["aircraft"].to_numpy()],
        movement=pd.Categorical.from_codes(legs["is_circuit"].astype(int), [terms.FLIGHT, terms.CIRCUIT]),
        cruise_basis=cruise.basis,
        assumed=calculation.lto_assumed | np.where(cruise.basis == NONE, 0, calculation.cruise_assumed),
        lto_fuel_kg=lto_kg[FUEL_KG],
        cruise_fuel_kg=cruise_kg[FUEL_KG],
        **{name: lto_kg[name] + cruise_kg[name] for name in lto_kg},
    )
    return table[legs["is_stage"]]
