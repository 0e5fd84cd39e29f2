"""The substances that the conventions ask for, from those that are modelled."""

from collections.abc import Container
from typing import TypeVar

import numpy as np
import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.columns import PARTICLES
from inventory.method.record.reporting import Derivation
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import APU, CRUISE, ENGINE_START

Mass = TypeVar("Mass", float, pd.Series)

# What is reported. CO2 is the fossil part alone, and so is what it adds to the CO2 equivalent.
REPORTED = (
    *("fuel_kg", "energy_tj"),
    *("co2_kg", "biogenic_co2_kg", "ch4_kg", "n2o_kg", "co2e_kg"),
    *("nox_kg", "nmvoc_kg", "so2_kg", "pm_kg", "soot_kg", "co_kg", "hc_kg", "lead_kg", "h2o_kg"),
    PARTICLES,
)
SULPHUR_AS_SULPHATE = 0.024  # the share of the sulphur that leaves as sulphate


def reported_in(columns: Container[str]) -> list[str]:
    """An earlier run lacks a substance that was added later."""
    return [name for name in REPORTED if name in columns]


def co2_equivalent(co2: Mass, ch4: Mass, n2o: Mass, factors: Derivation) -> Mass:
    """By the warming potentials over 100 years. Their defaults are those of the IPCC's fifth assessment."""
    return co2 + factors.gwp_ch4 * ch4 + factors.gwp_n2o * n2o


def with_derived(rows: pd.DataFrame, record: Record, year: int) -> pd.DataFrame:
    """The rows have the quantities, `mode`, `fuel`, `aircraft_class`, and perhaps `biogenic_share`.

    They need `engine` too, if the record `has_mixed_nox`.
    """
    factors = record.reporting.derivation
    energy_tj = _energy_tj(rows, record, year)
    ch4_kg = _methane_kg(rows, factors)
    n2o_kg = energy_tj * factors.n2o_kg_tj  # IPCC 2006, volume 2, section 3.6
    biogenic_co2_kg = rows["co2_kg"] * rows.get("biogenic_share", 0)
    fossil_co2_kg = rows["co2_kg"] - biogenic_co2_kg
    return rows.assign(
        energy_tj=energy_tj,
        ch4_kg=ch4_kg,
        nmvoc_kg=(rows["hc_kg"] - ch4_kg) * factors.nmvoc_per_hc,
        n2o_kg=n2o_kg,
        pm_kg=particulate_matter_kg(rows, factors),
        nox_kg=rows["nox_kg"] * _to_no2(rows, record),
        co2_kg=fossil_co2_kg,
        biogenic_co2_kg=biogenic_co2_kg,
        co2e_kg=co2_equivalent(fossil_co2_kg, ch4_kg, n2o_kg, factors),
    )


def particulate_matter_kg(rows: pd.DataFrame, factors: Derivation) -> pd.Series:
    """Of the exhaust, all of which is finer than 2.5 µm."""
    return rows["soot_kg"] + _volatile_particles_kg(rows, factors).where(is_turbine(rows), 0)


def is_turbine(rows: pd.DataFrame) -> pd.Series:
    return (rows["fuel"] == JET_FUEL) & (rows["aircraft_class"] != terms.PISTON)


def _to_no2(rows: pd.DataFrame, record: Record) -> np.ndarray | float:
    """FOCA gives a piston engine's NOx as the mass of its NO and NO2 (FOCA 2007, appendix 5)."""
    factor = record.reporting.derivation.piston_nox_factor
    if record.rules.converts_all_piston_nox:
        return np.where(is_turbine(rows), 1, factor)
    if not record.has_mixed_nox:
        return 1
    of_engines = {
        (each.aircraft_class, each.engine): np.mean([1 if one.nox_as_no2 else factor for one in each.engines])
        for each in record.aircraft
        if not all(one.nox_as_no2 for one in each.engines)
    }
    return np.array(
        [of_engines.get(key, 1) for key in zip(rows["aircraft_class"], rows["engine"], strict=True)]
    )


def _energy_tj(rows: pd.DataFrame, record: Record, year: int) -> pd.Series:
    """By the net calorific value (IPCC 2006)."""
    mj_kg = {row.fuel: record.fuel_in(row.fuel, year).energy_mj_kg for row in record.fuels}
    return rows["fuel_kg"] * rows["fuel"].map(mj_kg).astype(float).fillna(0) / 10**6


def _methane_kg(rows: pd.DataFrame, factors: Derivation) -> pd.Series:
    """A share of the hydrocarbons (assumed)."""
    percent = np.where(rows["mode"] == CRUISE, factors.ch4_cruise_percent, factors.ch4_lto_percent)
    return rows["hc_kg"] * percent / 100


def _volatile_particles_kg(rows: pd.DataFrame, factors: Derivation) -> pd.Series:
    """A turbine's sulphate and organics, by ICAO's first-order approximation."""
    organics_mg_g = {
        "taxi_out": factors.organics_taxi_mg_g,
        "takeoff": factors.organics_takeoff_mg_g,
        "climbout": factors.organics_climbout_mg_g,
        "approach": factors.organics_approach_mg_g,
        "taxi_in": factors.organics_taxi_mg_g,
        CRUISE: factors.organics_climbout_mg_g,  # assumed
        APU: factors.organics_taxi_mg_g,  # assumed
        ENGINE_START: 0,
    }
    if factors.sulphate_mg_kg is None:  # SO2 has twice the mass of its sulphur, and sulphate three times
        sulphate_kg = rows["so2_kg"] / 2 / (1 - SULPHUR_AS_SULPHATE) * 3 * SULPHUR_AS_SULPHATE
    else:
        sulphate_kg = rows["fuel_kg"] * factors.sulphate_mg_kg / 10**6
    organics_kg = rows["hc_kg"] * rows["mode"].map(organics_mg_g).astype(float) / 1000
    return sulphate_kg + organics_kg
