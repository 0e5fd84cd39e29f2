"""The reports `sources` and `species`."""

import pandas as pd

from inventory.method.airport.other_sources import DUST, VALUES
from inventory.method.airport.species import species_of
from inventory.method.columns import MASS_NAMES, PARTICLES
from inventory.method.record.rules import Rules
from inventory.method.record.vocabulary import EMITTERS
from reports.sums import YearSums, assumed_in

COLUMNS = ["airport", "source", *DUST, PARTICLES, "assumed", *MASS_NAMES]
NOTE = (
    "The APU follows ICAO Doc 9889, ground equipment follows AEIC, and tyres and brakes follow Open-ALAQS. "
    "A cell without a figure is not estimated."
)
OF_EARLIER_RUNS = "This run was made before Skyledger had other sources than the APU, by its simple approach."
SPECIES_NOTE = (
    "They are shares of the HC of turbines, engine starts and APUs, after the US EPA. Piston "
    "engines add only "
    "the carbonyls that FOCA measured. A cell without a figure is not estimated."
)


def table(sums: YearSums) -> pd.DataFrame:
    return by_source(sums.at_airports, ["airport"])[COLUMNS]


def by_source(rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    groups = rows.assign(order=rows["source"].map(list(EMITTERS).index)).groupby([*keys, "order", "source"])
    assumed = [assumed_in(own, has_particles=True) for _, own in groups[["assumed"]]]
    return groups[VALUES].sum(min_count=1).assign(assumed=assumed).reset_index().drop(columns="order")


def species(sums: YearSums) -> pd.DataFrame:
    return species_in(sums.at_airports, sums.record.rules)


def species_in(rows: pd.DataFrame, rules: Rules) -> pd.DataFrame:
    masses = species_of(rows, rules).rename_axis(index="airport", columns="species")
    return masses.stack().rename("mass_kg").reset_index()
