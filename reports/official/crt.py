"""Aviation in the UNFCCC's common reporting tables: Table1.A(a)s3, Table1.D and Table1."""

import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.national.derived import co2_equivalent
from reports.official.fuel_sold import figures_of
from reports.sums import YearSums, assumed_in

CATEGORIES = {terms.DOMESTIC: "1.A.3.a", terms.INTERNATIONAL: "1.D.1.a", terms.MILITARY: "1.A.5.b"}
INDIRECT = {"nox_kt": "nox_kg", "co_kt": "co_kg", "nmvoc_kt": "nmvoc_kg", "sox_kt": "so2_kg"}
COLUMNS = [
    *("category", "fuel", "consumption_tj", "co2_kt", "ch4_kt", "n2o_kt", "co2e_kt", "biogenic_co2_kt"),
    *("implied_co2_t_tj", "implied_ch4_kg_tj", "implied_n2o_kg_tj", *INDIRECT, "figures", "assumed"),
]


def table(sums: YearSums) -> pd.DataFrame:
    """A fuel's biogenic share is in the row of biomass, whose CO2 is in a column of its own."""
    stages, factors, lines = sums.reported, sums.record.reporting.derivation, []
    is_jet, biogenic = stages["fuel"] == JET_FUEL, stages["biogenic_share"]
    shares = {
        "aviation_gasoline": ~is_jet * (1 - biogenic),
        "jet_kerosene": is_jet * (1 - biogenic),
        "biomass": biogenic,
    }
    stages = stages.assign(co2_kg=stages["co2_kg"] + stages["biogenic_co2_kg"])
    for scope, category in CATEGORIES.items():
        for fuel, share in shares.items():
            own = stages[(stages["scope"] == scope) & (share > 0)]
            kg = (
                own[["energy_tj", "co2_kg", "ch4_kg", "n2o_kg", *INDIRECT.values()]]
                .mul(share[own.index], axis=0)
                .sum()
            )
            if not (tj := kg["energy_tj"]):
                continue
            co2, ch4, n2o = kg[["co2_kg", "ch4_kg", "n2o_kg"]]
            fossil = co2 * (fuel != "biomass")
            gases = (fossil, ch4, n2o, co2_equivalent(fossil, ch4, n2o, factors), co2 - fossil)
            lines.append(
                [
                    *(
                        category,
                        fuel,
                        tj,
                        *(mass / 10**6 for mass in gases),
                        co2 / tj / 1000,
                        ch4 / tj,
                        n2o / tj,
                    ),
                    *(kg[list(INDIRECT.values())] / 10**6),
                    *(figures_of(own), assumed_in(own)),
                ]
            )
    return pd.DataFrame(lines, columns=COLUMNS)
