"""A calculation, stage by stage."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.lto.masses_per_minute import QUANTITIES
from inventory.method.record.run_record import NONE
from inventory.method.totals.results import OF_AIRCRAFT


def stages(calculation: Calculation) -> pd.DataFrame:
    """One row for each counted stage, with its masses times its count."""
    legs, cruise = calculation.legs, calculation.cruise
    fleet, numbers = calculation.record.aircraft, legs["aircraft"].to_numpy()
    count = legs["count"].to_numpy()[:, None]
    lto_kg, cruise_kg = calculation.lto_masses_kg() * count, cruise.masses_kg * count
    table = legs[
        ["log_id", "line", "date", "origin", "destination", "registration", "scope", "count"]
    ].assign(
        **{name: pd.Categorical([getattr(a, name) for a in fleet]).take(numbers) for name in OF_AIRCRAFT},
        engine_count=np.array([a.engine_count for a in fleet])[numbers],
        movement=pd.Categorical.from_codes(legs["is_circuit"].astype(int), [terms.FLIGHT, terms.CIRCUIT]),
        cruise_basis=cruise.basis,
        assumed=calculation.lto_assumed | np.where(cruise.basis == NONE, 0, calculation.cruise_assumed),
        lto_fuel_kg=lto_kg[:, 0],
        cruise_fuel_kg=cruise_kg[:, 0],
        **dict(zip(QUANTITIES, (lto_kg + cruise_kg).T, strict=True)),
    )
    return table[legs["is_stage"]]
