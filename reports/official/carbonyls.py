import pandas as pd

from engines.sheets import JET_FUEL, NO_FUEL
from engines.speciation import SUBSTANCES, speciate
from reports.sums import YearSums

COLUMNS = ["substance", "phase", "mass_kg", "fuel_with_factor_kg", "fuel_without_factor_kg", "assumed"]


def table(sums: YearSums) -> pd.DataFrame:
    """Gasoline engines' stages. A mass is empty where none of the fuel has a factor."""
    stages, lines = sums.stages, []
    gasoline = stages[~stages["fuel"].isin([JET_FUEL, NO_FUEL])]
    for phase, rows in gasoline.groupby("phase", sort=False):
        burnt = rows.groupby(["fuel", "mode"])[["fuel_kg", "lead_kg"]].sum()
        masses = pd.DataFrame([speciate(*key, *kg) for key, kg in burnt.iterrows()], burnt.index, dtype=float)
        for name in SUBSTANCES:
            known, assumed = masses[name].notna(), "bromide" * (name == "bromide_kg")
            fuel_kg = (burnt["fuel_kg"][where].sum() for where in (known, ~known))
            lines.append([name.removesuffix("_kg"), phase, masses[name].sum(min_count=1), *fuel_kg, assumed])
    return pd.DataFrame(lines, columns=COLUMNS)
