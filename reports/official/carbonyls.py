import pandas as pd

from engines.sheets import JET_FUEL, NO_FUEL
from engines.speciation import SUBSTANCES, speciate
from inventory.method.record.vocabulary import CRUISE, LTO
from reports.sums import YearSums

COLUMNS = ["substance", "phase", "mass_kg", "fuel_with_factor_kg", "fuel_without_factor_kg", "assumed"]


def table(sums: YearSums) -> pd.DataFrame:
    """Gasoline engines' stages. A mass is empty where none of the fuel has a factor."""
    rules = sums.record.rules
    gasoline = sums.stages[~sums.stages["fuel"].isin([JET_FUEL, NO_FUEL])]
    lines = []
    for phase in (LTO, CRUISE):
        burnt = gasoline[gasoline["phase"] == phase].groupby(["fuel", "mode"])[["fuel_kg", "lead_kg"]].sum()
        if burnt.empty:
            continue
        by_mode = [
            speciate(fuel, mode, fuel_kg, lead_kg, rules.carbonyl_table, rules.bromide_per_lead)
            for (fuel, mode), fuel_kg, lead_kg in burnt.itertuples()
        ]
        masses = pd.DataFrame(by_mode, burnt.index, dtype=float)
        for name in SUBSTANCES:
            has_factor = masses[name].notna()
            lines.append(
                {
                    "substance": name.removesuffix("_kg"),
                    "phase": phase,
                    "mass_kg": masses[name].sum(min_count=1),
                    "fuel_with_factor_kg": burnt["fuel_kg"][has_factor].sum(),
                    "fuel_without_factor_kg": burnt["fuel_kg"][~has_factor].sum(),
                    "assumed": "bromide" if name == "bromide_kg" else "",
                }
            )
    return pd.DataFrame(lines, columns=COLUMNS)
