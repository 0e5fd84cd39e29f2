"""Carbonyls and bromide of gasoline engines (FOCA 2007, appendix 4). It knows no Django.

Each fuel was measured on one engine and in three settings, so many combinations have no factor.
"""

import math
from functools import cache
from importlib import resources
from typing import Any

from engines.sheets import FUELS, JET_FUEL
from tabular.files import File
from tabular.reading import read_table

CARBONYLS = {
    "formaldehyde": "Formaldehyde",
    "acetaldehyde": "Acetaldehyde",
    "acrolein": "Acrolein",
    "propanal": "Propanal",
    "propynal": "Propynal",
    "acetone": "Acetone",
    "butenone": "Butenone",
    "methacrolein": "Methacrolein",
    "butanal": "Butanal",
    "isobutanal": "Isobutanal",
    "benzaldehyde": "Benzaldehyde",
    "o_tolualdehyde": "o-Tolualdehyde",
    "m_tolualdehyde": "m-Tolualdehyde",
    "p_tolualdehyde": "p-Tolualdehyde",
    "dimethylbenzaldehyde_2_4": "2,4-Dimethylbenzaldehyde",
    "dimethylbenzaldehyde_2_5": "2,5-Dimethylbenzaldehyde",
    "dimethylbenzaldehyde_3_4": "3,4-Dimethylbenzaldehyde",
}
SUBSTANCES = {f"{name}_kg": label for name, label in CARBONYLS.items()} | {
    "carbonyls_kg": "All measured carbonyls",
    "bromide_kg": "Bromide",
}

# The measured settings that are used for each mode of a run. The unleaded fuels climbed at full throttle.
SETTINGS_OF = {
    "taxi_out": ("taxi",),
    "takeoff": ("full_throttle",),
    "climbout": ("climbout", "full_throttle"),
    "approach": ("approach",),
    "taxi_in": ("taxi",),
    "cruise": ("cruise",),
}


@cache
def _factors_mg_kg(table_name: str) -> dict[tuple[str, str], dict[str, float]]:
    file = File(table_name, resources.files("engines").joinpath("data", table_name).read_bytes())
    table = read_table(file, ["fuel", "setting"])
    columns = {name: table.number(f"{name}_mg_kg", 0, 1000).tolist() for name in CARBONYLS}
    table.check()
    return {
        key: {name: values[row] for name, values in columns.items() if not math.isnan(values[row])}
        for row, key in enumerate(zip(table.text("fuel"), table.text("setting"), strict=True))
    }


def speciate(
    fuel: str, mode: str, fuel_kg: Any, lead_kg: Any, table_name: str, bromide_per_lead: float
) -> dict[str, Any]:
    """Kilograms of each of `SUBSTANCES`, or None where there is no factor. Masses may be arrays."""
    known = _factors_mg_kg(table_name)
    factors = next((known[fuel, each] for each in SETTINGS_OF[mode] if (fuel, each) in known), {})
    masses: dict[str, Any] = dict.fromkeys(SUBSTANCES)
    masses |= {f"{name}_kg": fuel_kg * mg_kg / 1e6 for name, mg_kg in factors.items()}
    if factors:
        masses["carbonyls_kg"] = fuel_kg * sum(factors.values()) / 1e6
    if fuel in FUELS and fuel != JET_FUEL:
        masses["bromide_kg"] = lead_kg * bromide_per_lead
    return masses
