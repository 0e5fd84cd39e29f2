"""What one analysis of the exhaust says: emission indices by carbon balance, and lambda."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from engines.sheets import JET_FUEL

INDICES = {"hc_g_kg": "HC", "co_g_kg": "CO", "nox_g_kg": "NOx"}
LITRES_PER_US_GALLON = 3.785411784

# Molar masses in g/mol. HC counts as methane, and NOx as 85% NO with 15% NO2.
CARBON, HYDROGEN, CO, HC, NOX = 12.011, 1.008, 28.011, 16.04, 32.412
NOX_PER_NO = 1.18
NO2_PER_NOX = 1.42

# What an engine's exhaust can hold. Complete combustion gives about 15% of CO2.
RANGES = {
    "co_pct": (0, 20),
    "co2_pct": (0, 17),
    "hc_ndir_ppm": (0, 30_000),
    "hc_fid_ppmc": (0, 150_000),
    "o2_pct": (0, 21),
    "no_ppm": (0, 10_000),
}
LEAST_CARBON_PCT, MOST_CARBON_PCT, MOST_OXYGEN_PCT = 0.5, 25, 22


@dataclass(frozen=True)
class FuelKind:
    """A mean molecule, and the factors that bring indices from an NDIR's HC to those from an FID's."""

    carbon_atoms: int
    hydrogen_atoms: int
    density_kg_l: float
    ndir_hc_factor: float
    ndir_co_nox_factor: float
    ndir_hc_error_pct: int

    @property
    def formula(self) -> str:
        return f"C{self.carbon_atoms}H{self.hydrogen_atoms}"


GASOLINE = FuelKind(7, 13, 0.72, 16.3, 0.9839, 25)
DIESEL = FuelKind(12, 23, 0.80, 5.8, 0.9976, 40)


def kind_of(fuel_code: str) -> FuelKind:
    return DIESEL if fuel_code == JET_FUEL else GASOLINE


def fuel_flow_kg_s(fuel_flow_l_h: Any, density_kg_l: float) -> Any:
    return fuel_flow_l_h * density_kg_l / 3600


def _by_carbon_balance(exhaust: pd.DataFrame, hc_ppm: pd.Series, fuel: FuelKind) -> pd.DataFrame:
    """All of the fuel's carbon leaves as CO2, CO or HC (appendix 5 c)."""
    co, hc, nox = exhaust["co_pct"] / 100, hc_ppm / 1e6, NOX_PER_NO * exhaust["no_ppm"] / 1e6
    carbon_mol_kg = 1000 / (CARBON + HYDROGEN * fuel.hydrogen_atoms / fuel.carbon_atoms)
    exhaust_mol_kg = carbon_mol_kg / (exhaust["co2_pct"] / 100 + co + hc)
    return pd.DataFrame({"hc_g_kg": hc * HC, "co_g_kg": co * CO, "nox_g_kg": nox * NOX}).mul(
        exhaust_mol_kg, axis=0
    )


def indices(exhaust: pd.DataFrame, fuel: FuelKind) -> pd.DataFrame:
    """From the FID's HC where there is one, else from the NDIR's (appendix 5 d and e)."""
    by_fid = _by_carbon_balance(exhaust, exhaust["hc_fid_ppmc"], fuel)
    factors = [fuel.ndir_hc_factor, fuel.ndir_co_nox_factor, fuel.ndir_co_nox_factor]
    by_ndir = _by_carbon_balance(exhaust, exhaust["hc_ndir_ppm"], fuel) * factors
    return by_fid.fillna(by_ndir).assign(hc_ndir_g_kg=by_ndir["hc_g_kg"])


def at_15_c(found: pd.DataFrame, air_temp_c: pd.Series) -> pd.DataFrame:
    """For normally aspirated engines, which run richer in warm air (appendix 5 f)."""
    colder = 15 - air_temp_c
    hydrocarbons = {name: found[name] + 0.0164 * colder for name in ("hc_g_kg", "hc_ndir_g_kg")}
    return found.assign(co_g_kg=found["co_g_kg"] + 3.1259 * colder, **hydrocarbons)


def brettschneider_lambda(exhaust: pd.DataFrame) -> pd.Series:
    """Air over the air that complete combustion takes. It needs O2, and takes HC as hexane."""
    co, co2 = exhaust["co_pct"], exhaust["co2_pct"]
    hc_carbon_pct = (6 * exhaust["hc_ndir_ppm"]).fillna(exhaust["hc_fid_ppmc"]) / 1e4
    in_water = (0.4315 * 3.5 / (3.5 + co / co2) - 0.0088) * (co2 + co)
    return (co2 + co / 2 + exhaust["o2_pct"] + in_water) / (1.4227 * (co2 + co + hc_carbon_pct))


def co2_as_emitted(complete_co2: float, co: float, hc: float) -> float:
    """Less the carbon that leaves as CO and HC. All three are in one unit of mass."""
    return complete_co2 - 1.571 * co - 2.744 * hc


def impossible(exhaust: pd.DataFrame) -> Iterator[tuple[int, str, str]]:
    """The place of each row that cannot be an engine's exhaust, with a column and the reason."""
    faults, in_range = [], np.ones(len(exhaust), dtype=bool)
    for column, (lowest, highest) in RANGES.items():
        outside = ((exhaust[column] < lowest) | (exhaust[column] > highest)).to_numpy()
        unit = "%" if column.endswith("pct") else " ppm"
        faults.append((outside, column, f"exhaust holds between {lowest} and {highest:,}{unit} of this gas"))
        in_range &= ~outside
    carbon = exhaust["co_pct"] + exhaust["co2_pct"]
    oxygen = exhaust["o2_pct"] + exhaust["co2_pct"] + exhaust["co_pct"] / 2
    too_little = (
        f"CO and CO2 add up to less than {LEAST_CARBON_PCT}%, so the sample is air, or the values are not "
        "in per cent"
    )
    too_much = f"CO and CO2 add up to more than {MOST_CARBON_PCT}%, which is impossible for combustion in air"
    faults += [
        (in_range & (carbon < LEAST_CARBON_PCT), "co2_pct", too_little),
        (in_range & (carbon > MOST_CARBON_PCT), "co2_pct", too_much),
        (in_range & (oxygen > MOST_OXYGEN_PCT), "o2_pct", "O2, CO2 and CO hold more oxygen than air has"),
    ]
    for rows, column, reason in faults:
        yield from ((row, column, reason) for row in np.flatnonzero(rows).tolist())


def density_altitude_ft(elevation_ft: float, qnh_hpa: float, air_temp_c: float) -> float:
    """The height in the standard atmosphere that has the density of this air, taken as dry."""
    pressure_ratio = ((qnh_hpa / 1013.25) ** 0.190263 - elevation_ft / 145_442) ** 5.25588
    density_ratio = pressure_ratio * 288.15 / (273.15 + air_temp_c)
    return 145_442 * (1 - density_ratio**0.234969)
