"""Single hydrocarbons: a turbine's by the US EPA's SPECIATE profile 5565, and a piston engine's by FOCA."""

import pandas as pd

from engines.speciation import CARBONYLS, speciate
from inventory.method.record.rules import Rules
from inventory.method.record.vocabulary import ENGINES

ORGANIC_GASES_PER_HC = 1.16
PERCENT = {
    "ethene": 15.46,
    "formaldehyde": 12.31,
    "acetaldehyde": 4.27,
    "acrolein": 2.44,
    "benzene": 1.68,
    "1,3-butadiene": 1.68,
    "propanal": 0.72,
    "toluene": 0.64,
    "naphthalene": 0.54,
    "xylenes": 0.44,
    "styrene": 0.30,
    "ethylbenzene": 0.17,
}


def species_of(sources: pd.DataFrame, rules: Rules) -> pd.DataFrame:
    """By airport, a column for each species. It is NaN where no source of the airport has a factor."""
    turbines = sources[sources["is_turbine"]].groupby("airport")["hc_kg"].sum() * ORGANIC_GASES_PER_HC
    parts = [pd.DataFrame({name: turbines * percent / 100 for name, percent in PERCENT.items()})]
    pistons = sources[(sources["source"] == ENGINES) & ~sources["is_turbine"]]
    for (fuel, mode), rows in pistons.groupby(["fuel", "mode"]):
        fuel_kg = rows.groupby("airport")["fuel_kg"].sum()
        masses = speciate(fuel, mode, fuel_kg, 0, rules.carbonyl_table, 0)
        known = {name: masses[f"{name}_kg"] for name in CARBONYLS if masses[f"{name}_kg"] is not None}
        parts.append(pd.DataFrame(known, index=fuel_kg.index))
    return pd.concat(parts).groupby(level=0).sum(min_count=1)
