"""The substances that the conventions ask for, from the nine that are modelled."""

from typing import TypeVar

import numpy as np
import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.lto.masses_per_minute import CRUISE
from inventory.method.record.reporting import Derivation
from inventory.method.record.run_record import Record

Masses = TypeVar("Masses", float, pd.Series)

# What is reported: CO2 is the fossil part alone, and so is what it adds to the CO2 equivalent.
REPORTED = (
    *(
        "fuel_kg",
        "energy_tj",
        "co2_kg",
        "biogenic_co2_kg",
        "ch4_kg",
        "n2o_kg",
        "co2e_kg",
        "nox_kg",
        "nmvoc_kg",
    ),
    *("so2_kg", "pm_kg", "soot_kg", "co_kg", "hc_kg", "lead_kg", "h2o_kg"),
)


def co2_equivalent(co2: Masses, ch4: Masses, n2o: Masses, factors: Derivation) -> Masses:
    return co2 + factors.gwp_ch4 * ch4 + factors.gwp_n2o * n2o


def with_derived(rows: pd.DataFrame, record: Record, year: int) -> pd.DataFrame:
    """The rows have the nine quantities, `mode`, `fuel`, `aircraft_class`, and perhaps `biogenic_share`."""
    factors, mode, fuel_kg, hc_kg = record.reporting.derivation, rows["mode"], rows["fuel_kg"], rows["hc_kg"]
    mj_kg = {row.fuel: record.fuel_in(row.fuel, year).energy_mj_kg for row in record.fuels}
    energy_tj = fuel_kg * rows["fuel"].map(mj_kg).astype(float).fillna(0) / 10**6
    ch4_kg = hc_kg * np.where(mode == CRUISE, factors.ch4_cruise_percent, factors.ch4_lto_percent) / 100
    organics_mg_g = {
        "takeoff": factors.organics_takeoff_mg_g,
        "approach": factors.organics_approach_mg_g,
        **dict.fromkeys(["climbout", CRUISE], factors.organics_climbout_mg_g),
        **dict.fromkeys(["taxi_out", "taxi_in"], factors.organics_taxi_mg_g),
    }
    turbine = (rows["fuel"] == JET_FUEL) & (rows["aircraft_class"] != terms.PISTON)
    volatile_kg = (
        fuel_kg * factors.sulphate_mg_kg / 10**6 + hc_kg * mode.map(organics_mg_g).astype(float) / 1000
    )
    biogenic_kg, n2o_kg = rows["co2_kg"] * rows.get("biogenic_share", 0), energy_tj * factors.n2o_kg_tj
    return rows.assign(
        energy_tj=energy_tj,
        ch4_kg=ch4_kg,
        nmvoc_kg=hc_kg - ch4_kg,
        n2o_kg=n2o_kg,
        pm_kg=rows["soot_kg"] + volatile_kg * turbine,
        nox_kg=rows["nox_kg"] * np.where(turbine, 1, factors.piston_nox_factor),
        co2_kg=rows["co2_kg"] - biogenic_kg,
        biogenic_co2_kg=biogenic_kg,
        co2e_kg=co2_equivalent(rows["co2_kg"] - biogenic_kg, ch4_kg, n2o_kg, factors),
    )
