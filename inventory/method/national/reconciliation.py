"""Scales the modelled civil flights, fuel by fuel, so that their fuel is the fuel sold."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engines.sheets import FUELS
from flights import terms
from inventory.method.lto.masses_per_minute import QUANTITIES
from inventory.method.record import reporting
from inventory.method.record.reporting import GAP_TO, PRO_RATA, SOLD_AS, Sale
from inventory.method.record.run_record import FuelYear, Record
from tabular.errors import Refusal

WARN_ABOVE_PERCENT = 10


@dataclass(frozen=True)
class Balance:
    """`taking_kg` is the modelled fuel of the flights that take the gap."""

    fuel: str
    modelled_kg: float
    sold_kg: float | None = None
    biogenic_share: float = 0
    gap_to: str = ""
    taking_kg: float = 0
    is_fallback: bool = False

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
        start, where = f"The sales of {self.fuel} cannot be reconciled:", GAP_TO.get(self.gap_to, "").lower()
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
        figures = f"{self.modelled_kg:,.0f} kg modelled, {self.sold_kg or 0:,.0f} kg sold"
        found = {
            f"The gap in {self.fuel} is over {WARN_ABOVE_PERCENT}% of the sales: {figures}.": (
                100 * abs(self.gap_kg) > WARN_ABOVE_PERCENT * (self.sold_kg or 0)
            ),
            f"No international flight burns {self.fuel}, so its gap is shared pro rata.": self.is_fallback
            and self.gap_kg,
        }
        return [self.fault] if self.fault else [text for text, applies in found.items() if applies]


def units_per_kg(unit: str, fuel: FuelYear) -> float:
    litres = 1 / fuel.density_kg_l
    return {"kg": 1, "t": 0.001, "l": litres, "m3": litres / 1000, "TJ": fuel.energy_mj_kg / 10**6}[unit]


def _covered(rows: pd.DataFrame, fuel: str) -> pd.Series:
    return rows["fuel"].isin(SOLD_AS[fuel]) & (rows["scope"] != terms.MILITARY)


def _taking(rows: pd.DataFrame, fuel: str, gap_to: str) -> pd.Series:
    column = {reporting.INTERNATIONAL: "scope", reporting.CRUISE: "phase"}.get(gap_to)
    return _covered(rows, fuel) & (rows[column] == gap_to if column else True)


def _balance(rows: pd.DataFrame, sale: Sale, record: Record, year: int) -> Balance:
    """Grades that are sold as one figure are taken to be mixed as they are modelled."""
    by_fuel = rows[_covered(rows, sale.fuel)].groupby("fuel")["fuel_kg"].sum()
    mix = by_fuel / by_fuel.sum() if by_fuel.sum() else {SOLD_AS[sale.fuel][0]: 1}
    per_kg = sum(share * units_per_kg(sale.unit, record.fuel_in(fuel, year)) for fuel, share in mix.items())

    def taking_kg(gap_to: str) -> float:
        return float(rows["fuel_kg"][_taking(rows, sale.fuel, gap_to)].sum())

    gap_to = sale.gap_to or (reporting.INTERNATIONAL if sale.fuel == reporting.JET else PRO_RATA)
    if is_fallback := not sale.gap_to and gap_to != PRO_RATA and not taking_kg(gap_to):
        gap_to = PRO_RATA
    modelled_kg, sold_kg = taking_kg(PRO_RATA), sale.amount / per_kg
    return Balance(
        sale.fuel, modelled_kg, sold_kg, sale.biogenic_share, gap_to, taking_kg(gap_to), is_fallback
    )


def balances(rows: pd.DataFrame, record: Record, year: int) -> list[Balance]:
    """One for each figure of sales, and one for each fuel that flew without any. `rows` are stages."""
    sales = record.reporting.sales
    unsold = [fuel for fuel in FUELS if not any(fuel in SOLD_AS[sale.fuel] for sale in sales)]
    flown = (Balance(fuel, float(rows["fuel_kg"][_covered(rows, fuel)].sum())) for fuel in unsold)
    found = [*(_balance(rows, sale, record, year) for sale in sales), *(b for b in flown if b.modelled_kg)]
    return sorted(found, key=lambda balance: list(SOLD_AS).index(balance.fuel))


def reconciled(rows: pd.DataFrame, found: list[Balance]) -> pd.DataFrame:
    """Every substance follows its fuel. Adds `sold_as` (or nothing), `takes_gap` and `biogenic_share`."""
    if faults := [balance.fault for balance in found if balance.fault]:
        raise Refusal(f"{' '.join(faults)} Then make a new run.")
    rows, scale = rows.assign(sold_as="", takes_gap=False, biogenic_share=0.0), np.ones(len(rows))
    for balance in found:
        if balance.sold_kg is not None:
            taking = _taking(rows, balance.fuel, balance.gap_to)
            rows.loc[_covered(rows, balance.fuel), ["sold_as", "biogenic_share"]] = (
                balance.fuel,
                balance.biogenic_share,
            )
            rows.loc[taking, "takes_gap"], scale[taking] = True, balance.scale
    return rows.assign(**{name: rows[name] * scale for name in QUANTITIES})
