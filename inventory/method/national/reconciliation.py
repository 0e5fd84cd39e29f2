"""Scales the modelled civil flights, fuel by fuel, so that their fuel is the fuel sold.

The conventions ask for totals that agree with the sales (IPCC 2006, volume 2, section 3.6).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engines.sheets import FUELS
from flights import terms
from inventory.method.columns import estimated_in
from inventory.method.record import reporting
from inventory.method.record.reporting import GAP_TO, PRO_RATA, SOLD_AS, Sale
from inventory.method.record.rules import TODAYS_RULES
from inventory.method.record.run_record import FuelYear, Record
from inventory.method.record.vocabulary import CRUISE
from tabular.errors import Refusal


@dataclass(frozen=True)
class Balance:
    """`taking_kg` is the modelled fuel of the flights that take the gap."""

    fuel: str
    modelled_kg: float
    sold_kg: float | None = None
    biogenic_share: float = 0
    gap_to: str = ""
    taking_kg: float = 0
    is_fallback: bool = False  # the usual flights are missing, so all flights take the gap
    warn_above_percent: float = TODAYS_RULES.gap_warning_percent

    @property
    def gap_kg(self) -> float:
        return 0 if self.sold_kg is None else self.sold_kg - self.modelled_kg

    @property
    def gap_percent(self) -> float | None:
        return 100 * self.gap_kg / self.sold_kg if self.sold_kg else None

    @property
    def scale(self) -> float:
        return 1 + self.gap_kg / self.taking_kg if self.taking_kg else 1

    @property
    def fault(self) -> str:
        start = f"The sales of {self.fuel} cannot be reconciled:"
        where = GAP_TO.get(self.gap_to, "").lower()
        if self.gap_kg and not self.modelled_kg:
            return f"{start} no civil flight burns it. If it is gasoline, enter all grades as one figure."
        if self.gap_kg and not self.taking_kg:
            return f"{start} the gap is to go to {where}, and the run has none. Choose another place for it."
        if self.scale < 0:
            return (
                f"{start} {-self.gap_kg:,.0f} kg would come off {where}, with "
                f"{self.taking_kg:,.0f} kg in all, and leave a negative figure. Check the sales, or choose "
                "another place for the gap."
            )
        return ""

    @property
    def warnings(self) -> list[str]:
        if self.fault:
            return [self.fault]
        sold_kg = self.sold_kg or 0
        found = []
        if 100 * abs(self.gap_kg) > self.warn_above_percent * sold_kg:
            figures = f"{self.modelled_kg:,.0f} kg modelled, {sold_kg:,.0f} kg sold"
            found.append(
                f"The gap in {self.fuel} is over {self.warn_above_percent:g}% of the sales: {figures}."
            )
        if self.is_fallback and self.gap_kg:
            found.append(f"No international flight burns {self.fuel}, so its gap is shared pro rata.")
        return found


def units_per_kg(unit: str, fuel: FuelYear) -> float:
    litres = 1 / fuel.density_kg_l
    return {"kg": 1, "t": 0.001, "l": litres, "m3": litres / 1000, "TJ": fuel.energy_mj_kg / 10**6}[unit]


def _is_covered(rows: pd.DataFrame, sold_as: str) -> pd.Series:
    """By a figure of sales, which is of civil aviation alone."""
    return rows["fuel"].isin(SOLD_AS[sold_as]) & (rows["scope"] != terms.MILITARY)


def _takes_gap(rows: pd.DataFrame, sold_as: str, gap_to: str) -> pd.Series:
    is_covered = _is_covered(rows, sold_as)
    if gap_to == reporting.INTERNATIONAL:
        return is_covered & (rows["scope"] == terms.INTERNATIONAL)
    if gap_to == reporting.INTERNATIONAL_CRUISE:
        return is_covered & (rows["scope"] == terms.INTERNATIONAL) & (rows["phase"] == CRUISE)
    if gap_to == reporting.CRUISE:
        return is_covered & (rows["phase"] == CRUISE)
    return is_covered


def _fuel_kg(rows: pd.DataFrame, chosen: pd.Series) -> float:
    return float(rows["fuel_kg"][chosen].sum())


def _sold_kg(rows: pd.DataFrame, sale: Sale, record: Record, year: int) -> float:
    """Grades that are sold as one figure are taken to be mixed as they are modelled."""
    by_fuel = rows[_is_covered(rows, sale.fuel)].groupby("fuel")["fuel_kg"].sum()
    mix = by_fuel / by_fuel.sum() if by_fuel.sum() else {SOLD_AS[sale.fuel][0]: 1}
    per_kg = sum(share * units_per_kg(sale.unit, record.fuel_in(fuel, year)) for fuel, share in mix.items())
    return sale.amount / per_kg


def _balance(rows: pd.DataFrame, sale: Sale, record: Record, year: int) -> Balance:
    rules = record.rules
    gap_to = sale.gap_to or (rules.jet_gap_to if sale.fuel == reporting.JET else rules.gasoline_gap_to)
    has_takers = _fuel_kg(rows, _takes_gap(rows, sale.fuel, gap_to)) != 0
    is_fallback = not sale.gap_to and gap_to != PRO_RATA and not has_takers
    if is_fallback:
        gap_to = PRO_RATA
    return Balance(
        fuel=sale.fuel,
        modelled_kg=_fuel_kg(rows, _is_covered(rows, sale.fuel)),
        sold_kg=_sold_kg(rows, sale, record, year),
        biogenic_share=sale.biogenic_share,
        gap_to=gap_to,
        taking_kg=_fuel_kg(rows, _takes_gap(rows, sale.fuel, gap_to)),
        is_fallback=is_fallback,
        warn_above_percent=rules.gap_warning_percent,
    )


def balances(rows: pd.DataFrame, record: Record, year: int) -> list[Balance]:
    """One for each figure of sales, and one for each fuel that flew without any. `rows` are stages."""
    sales = record.reporting.sales
    found = [_balance(rows, sale, record, year) for sale in sales]
    sold_fuels = {fuel for sale in sales for fuel in SOLD_AS[sale.fuel]}
    for fuel in FUELS:
        if fuel not in sold_fuels and (modelled_kg := _fuel_kg(rows, _is_covered(rows, fuel))):
            found.append(Balance(fuel, modelled_kg))
    return sorted(found, key=lambda balance: list(SOLD_AS).index(balance.fuel))


def reconciled(rows: pd.DataFrame, found: list[Balance]) -> pd.DataFrame:
    """Every substance follows its fuel. Adds `sold_as` (or nothing), `takes_gap` and `biogenic_share`."""
    if faults := [balance.fault for balance in found if balance.fault]:
        raise Refusal(f"{' '.join(faults)} Then make a new run.")
    rows = rows.assign(sold_as="", takes_gap=False, biogenic_share=0.0)
    scale = np.ones(len(rows))
    for balance in found:
        if balance.sold_kg is None:
            continue
        is_covered = _is_covered(rows, balance.fuel)
        takes_gap = _takes_gap(rows, balance.fuel, balance.gap_to)
        rows.loc[is_covered, "sold_as"] = balance.fuel
        rows.loc[is_covered, "biogenic_share"] = balance.biogenic_share
        rows.loc[takes_gap, "takes_gap"] = True
        scale[takes_gap] = balance.scale
    return rows.assign(**{name: rows[name] * scale for name in estimated_in(rows)})
