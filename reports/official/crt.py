"""Aviation in the UNFCCC's common reporting tables: Table1.A(a)s3, Table1.D and Table1."""

import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.national.derived import co2_equivalent
from inventory.method.record.reporting import GASOLINE, JET, Derivation
from reports.official.fuel_sold import figures_of
from reports.sums import YearSums, assumed_in

CATEGORIES = {terms.DOMESTIC: "1.A.3.a", terms.INTERNATIONAL: "1.D.1.a", terms.MILITARY: "1.A.5.b"}
INDIRECT = {"nox_kt": "nox_kg", "co_kt": "co_kg", "nmvoc_kt": "nmvoc_kg", "sox_kt": "so2_kg"}
SUMMED = ["energy_tj", "co2_kg", "ch4_kg", "n2o_kg", *INDIRECT.values()]
FOSSIL = {GASOLINE: "aviation_gasoline", JET: "jet_kerosene"}
BIOMASS = "biomass"
KG_IN_KT = 10**6
COLUMNS = [
    *("category", "fuel", "consumption_tj", "co2_kt", "ch4_kt", "n2o_kt", "co2e_kt", "biogenic_co2_kt"),
    *("implied_co2_t_tj", "implied_ch4_kg_tj", "implied_n2o_kg_tj", *INDIRECT, "figures", "assumed"),
]


def table(sums: YearSums) -> pd.DataFrame:
    """A fuel's biogenic share is in the row of biomass, whose CO2 is in a column of its own."""
    stages = sums.reported
    stages = stages.assign(co2_kg=stages["co2_kg"] + stages["biogenic_co2_kg"])
    is_jet = stages["fuel"] == JET_FUEL
    fossil_share = 1 - stages["biogenic_share"]
    shares = {
        FOSSIL[GASOLINE]: fossil_share.where(~is_jet, 0),
        FOSSIL[JET]: fossil_share.where(is_jet, 0),
        BIOMASS: stages["biogenic_share"],
    }
    lines = []
    for scope, category in CATEGORIES.items():
        for fuel, share in shares.items():
            own = stages[(stages["scope"] == scope) & (share > 0)]
            totals = own[SUMMED].mul(share[own.index], axis=0).sum()
            if totals["energy_tj"]:
                cells = cells_of(totals, fuel == BIOMASS, sums.record.reporting.derivation)
                labels = {"category": category, "fuel": fuel}
                lines.append(labels | cells | {"figures": figures_of(own), "assumed": assumed_in(own)})
    return pd.DataFrame(lines, columns=COLUMNS)


def with_totals(rows: pd.DataFrame) -> pd.DataFrame:
    """As the CRT shows them: each category's total first, and a notation key for a fuel that has no row.

    A total has no implied factor. Its CO2 is fossil, and biogenic CO2 stays a memo item.
    """
    figures = COLUMNS[2:-2]
    summed = [name for name in figures if not name.startswith("implied")]
    lines = []
    for category in CATEGORIES.values():
        own = rows[rows["category"] == category].set_index("fuel")
        is_modelled = own["figures"].eq("modelled").all()
        total = dict.fromkeys(figures, "NO" if own.empty else "NA") | (
            own[summed].sum().to_dict() if len(own) else {}
        )
        labels = {
            "figures": " and ".join(sorted(set(own["figures"]))),
            "assumed": " ".join(dict.fromkeys(" ".join(own["assumed"]).split())),
        }
        lines.append({"category": category, "fuel": "total"} | total | labels)
        for fuel in (*FOSSIL.values(), BIOMASS):
            key = "NE" if fuel == BIOMASS and is_modelled and len(own) else "NO"
            cells = (
                own.loc[fuel].to_dict()
                if fuel in own.index
                else dict.fromkeys(figures, key) | {"figures": "", "assumed": ""}
            )
            lines.append({"category": category, "fuel": fuel} | cells)
    return pd.DataFrame(lines, columns=COLUMNS)


def cells_of(totals: pd.Series, is_biomass: bool, factors: Derivation) -> dict[str, float]:
    energy_tj = totals["energy_tj"]
    ch4_kg = totals["ch4_kg"]
    n2o_kg = totals["n2o_kg"]
    fossil_co2_kg = 0.0 if is_biomass else totals["co2_kg"]
    return {
        "consumption_tj": energy_tj,
        "co2_kt": fossil_co2_kg / KG_IN_KT,
        "ch4_kt": ch4_kg / KG_IN_KT,
        "n2o_kt": n2o_kg / KG_IN_KT,
        "co2e_kt": co2_equivalent(fossil_co2_kg, ch4_kg, n2o_kg, factors) / KG_IN_KT,
        "biogenic_co2_kt": (totals["co2_kg"] - fossil_co2_kg) / KG_IN_KT,
        "implied_co2_t_tj": totals["co2_kg"] / energy_tj / 1000,
        "implied_ch4_kg_tj": ch4_kg / energy_tj,
        "implied_n2o_kg_tj": n2o_kg / energy_tj,
        **{column: totals[mass] / KG_IN_KT for column, mass in INDIRECT.items()},
    }
