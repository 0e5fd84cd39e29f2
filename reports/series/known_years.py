"""The years whose figures are known, in the form from which other years are derived."""

import pandas as pd

from flights import terms
from inventory.method.national.annex_layout import ROWS, SUBSTANCES
from inventory.method.national.reconciliation import units_per_kg
from inventory.method.record.reporting import GASOLINE, JET, SOLD_AS, Derivation
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import CRUISE
from inventory.models import FuelSale
from reports.official import nfr
from reports.official.crt import CATEGORIES, KG_IN_KT
from reports.series.deriving import ALL_FUELS, ENERGY, KnownYear
from reports.sums import YearSums

CODES = [row.code for row in ROWS]
CIVIL = {scope: CATEGORIES[scope] for scope in (terms.DOMESTIC, terms.INTERNATIONAL)}
METHANE = "ch4_kt"
AMOUNTS = [*(column.name for column in SUBSTANCES), METHANE, ENERGY]


def sales_in(year: int, today: Record) -> tuple[dict[str, float], dict[str, float]]:
    """The terajoules of jet fuel and of gasoline, and the biogenic share of each."""
    sold_tj: dict[str, float] = {}
    biogenic_tj: dict[str, float] = {}
    for sale in FuelSale.objects.filter(year=year, amount__gt=0):
        fuel = today.fuel_in(SOLD_AS[sale.fuel][0], year)
        energy_tj = sale.amount / units_per_kg(sale.unit, fuel) * units_per_kg("TJ", fuel)
        kind = JET if sale.fuel == JET else GASOLINE
        sold_tj[kind] = sold_tj.get(kind, 0) + energy_tj
        biogenic_tj[kind] = biogenic_tj.get(kind, 0) + energy_tj * sale.biogenic_share
    return sold_tj, {kind: biogenic_tj[kind] / sold_tj[kind] for kind in sold_tj}


def of_run(sums: YearSums) -> KnownYear:
    """Its rows are those of Annex I and the civil categories of the CRT, whose territories may differ."""
    stages = sums.reported[sums.reported["scope"] != terms.MILITARY]
    amounts = nfr.amounts(stages, sums.record).assign(
        **{METHANE: stages["ch4_kg"] / KG_IN_KT, ENERGY: stages[ENERGY]}
    )
    is_in = {row.code: (stages["annex_scope"] == row.scope) & (stages["phase"] == row.phase) for row in ROWS}
    is_in |= {category: stages["scope"] == scope for scope, category in CIVIL.items()}
    by_fuel, sold_tj = {}, {}
    for fuel in (JET, GASOLINE):
        burns_it = nfr.sold_as(stages) == fuel
        rows = {name: amounts[where & burns_it].sum(min_count=1) for name, where in is_in.items()}
        for row in ROWS:
            if fuel == JET and row.phase != CRUISE:  # lighter aircraft leave no dust
                wear = sums.wear[sums.wear["annex_scope"] == row.scope]
                rows[row.code] = rows[row.code].add(nfr.dust_of(wear, sums.record).sum(), fill_value=0)
        by_fuel[fuel] = pd.DataFrame(rows).T.fillna({ENERGY: 0})
        sold_tj[fuel] = float(stages[ENERGY][burns_it].sum())
    return KnownYear(sums.year, by_fuel, sold_tj)


def of_entered(year: int, cells: pd.DataFrame, sold_tj: dict[str, float], factors: Derivation) -> KnownYear:
    """`cells` has the columns of `nfr`, by code. Its methane is assumed to follow its NMVOC."""
    numbers = cells.apply(pd.to_numeric, errors="coerce").astype(float)
    percent = pd.Series(
        [factors.ch4_cruise_percent if row.phase == CRUISE else factors.ch4_lto_percent for row in ROWS],
        CODES,
    )
    numbers[METHANE] = (
        numbers["nmvoc_kt"] * percent / ((100 - percent) * factors.nmvoc_per_hc).where(lambda rest: rest > 0)
    )
    numbers[ENERGY] = numbers[["liquid_fuels_tj", "biomass_tj"]].sum(axis=1)
    categories = numbers[AMOUNTS].groupby([CIVIL[row.scope] for row in ROWS]).sum(min_count=1)
    total_tj = sum(sold_tj.values()) if JET in sold_tj else float(numbers[ENERGY].sum())
    return KnownYear(year, {ALL_FUELS: pd.concat([numbers[AMOUNTS], categories])}, {ALL_FUELS: total_tj})


def has_all_its_fuel(cells: pd.DataFrame) -> bool:
    """Without it, a year has no shares and no implied factors."""
    fuel = cells["liquid_fuels_tj"]
    numbers = pd.to_numeric(fuel, errors="coerce")
    return bool((numbers.notna() | fuel.isin(["NO", "NA", "IE"])).all() and numbers.sum() > 0)
