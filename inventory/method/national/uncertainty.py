"""95% intervals by error propagation (IPCC 2006, volume 1, chapter 3, approach 1).

A mass is fuel times an index, and each has several sources of error. One error is shared by a group of
flights, such as all those on one data sheet, so their masses add up. Different errors add in squares.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.record.assumptions import Assumed
from inventory.method.record.reporting import Reporting
from inventory.method.record.vocabulary import ACCEPTED_FOR, CRUISE

FUEL = "fuel"
FILLED = "filled"
FROM_SOOT = "from_soot"
FACTORS = "factors"
FUEL_SOLD = "fuel_sold"
SOURCES = {
    "turbine": "Data sheet of a jet or turboprop",
    terms.PISTON: "Data sheet of a piston engine",
    terms.HELICOPTER: "Helicopters",
    "logged": "Engine named in the log",
    "register": "Engine from the register",
    "type": "Type's default engine",
    "similar": "Stand-in engine",
    "class": "Assumed engine",
    "cruise_modelled": "Cruise by the aircraft's own model",
    "cruise_similar": "Cruise by a stand-in's model",
    "cruise_assumed": "Cruise over an assumed distance or time",
    FILLED: "Flights that fill a missing month",
    FROM_SOOT: "A turbine's particle number that is estimated from its soot",
    FACTORS: "Fuel and reporting factors",
    FUEL_SOLD: "Statistics of fuel sold",
}
# Each mass, with the substances whose indices it follows.
INDICES = {
    "fuel_kg": (),
    **{
        f"{name}_kg": (name,)
        for name in ("co2", "h2o", "so2", "nox", "co", "hc", "soot", "lead", "n2o", "pm")
    },
    "ch4_kg": ("hc", "ch4"),
    "nmvoc_kg": ("hc",),
    "particles": ("particles",),
}
KEYS = [
    "scope",
    "phase",
    "fuel",
    "aircraft_class",
    "engine",
    "basis",
    "cruise_basis",
    "sold_as",
    "takes_gap",
    "annex_scope",
    "is_filled",
    "is_from_soot",
]


@dataclass(frozen=True)
class Interval:
    value_kg: float
    half_width_kg: float
    rests_on_assumed: bool


class ErrorSource(NamedTuple):
    """For each row: which of `SOURCES` applies, and the number of the group that shares that error."""

    names: np.ndarray
    groups: np.ndarray

    @classmethod
    def of(cls, names: pd.Series, shared_by: pd.Series) -> "ErrorSource":
        groups, _ = pd.factorize(shared_by)
        return cls(names.to_numpy(), groups)


class Variance(NamedTuple):
    square_kg: float
    is_assumed: bool


@dataclass(frozen=True)
class Propagation:
    """`stages` are reconciled, and have their derived substances."""

    stages: pd.DataFrame
    reporting: Reporting

    @property
    def masses(self) -> list[str]:
        """Those that the run estimates."""
        return [name for name in INDICES if name in self.stages]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """Mixed engines share their aircraft's masses equally."""
        is_filled = (self.stages["assumed"] & Assumed.FILLED.value) > 0
        is_from_soot = (self.stages["assumed"] & Assumed.PARTICLES.value) > 0
        is_from_soot &= self.stages["fuel"].eq(JET_FUEL) & self.stages["aircraft_class"].ne(terms.PISTON)
        rows = (
            self.stages.assign(is_filled=is_filled, is_from_soot=is_from_soot)
            .groupby(KEYS)[self.masses]
            .sum()
            .reset_index()
        )
        sheets = rows["engine"].str.split("+")
        rows[self.masses] = rows[self.masses].div(sheets.str.len(), axis=0)
        return rows.assign(engine=sheets).explode("engine", ignore_index=True)

    def interval(self, is_in_total: pd.Series, weights: Mapping[str, float]) -> Interval:
        """Of the weighted sum of some masses, over some of `rows`."""
        masses = {name: self.rows[name] * weight * is_in_total for name, weight in weights.items()}
        together = sum(masses.values(), pd.Series(0.0, self.rows.index))
        variances = list(self._variances(masses, together))
        return Interval(
            value_kg=float(together.sum()),
            half_width_kg=math.sqrt(sum(each.square_kg for each in variances)),
            rests_on_assumed=any(each.is_assumed for each in variances),
        )

    @cached_property
    def _sources(self) -> list[ErrorSource]:
        rows = self.rows
        aircraft_class = rows["aircraft_class"]
        kind_of_sheet = aircraft_class.where(aircraft_class.isin([terms.PISTON, terms.HELICOPTER]), "turbine")
        # All helicopters share one set of formulas.
        sheet = rows["engine"].where(aircraft_class != terms.HELICOPTER, aircraft_class)
        cruise = ("cruise_" + rows["cruise_basis"]).where(rows["phase"] == CRUISE, "")
        basis = rows["basis"].replace({accepted: stands_for for stands_for, accepted in ACCEPTED_FOR.items()})
        return [
            ErrorSource.of(kind_of_sheet, shared_by=sheet),
            ErrorSource.of(basis, shared_by=rows["engine"]),
            ErrorSource.of(cruise, shared_by=cruise),
            ErrorSource.of(rows["is_filled"].map({True: FILLED, False: ""}), shared_by=rows["is_filled"]),
            ErrorSource.of(rows["is_from_soot"].map({True: FROM_SOOT, False: ""}), rows["is_from_soot"]),
            ErrorSource.of(pd.Series(FACTORS, rows.index), shared_by=rows["fuel"]),
        ]

    def _variances(self, masses: dict[str, pd.Series], together: pd.Series) -> Iterator[Variance]:
        fixed_by_sales = self._fixed_by_sales(together)
        sales = ErrorSource.of(pd.Series(FUEL_SOLD, self.rows.index), shared_by=self.rows["sold_as"])
        yield self._variance(fixed_by_sales, FUEL, sales)

        exposed = {FUEL: together - fixed_by_sales}
        for name, mass in masses.items():
            for substance in INDICES[name]:
                exposed[substance] = exposed.get(substance, 0) + mass
        for substance, mass in exposed.items():
            for source in self._sources:
                yield self._variance(mass, substance, source)

    def _fixed_by_sales(self, mass: pd.Series) -> pd.Series:
        """More fuel on one flight takes as much from the flights that take the gap, since the sales stand."""
        rows = self.rows
        taking = rows[["fuel_kg"]].assign(mass=mass)[rows["takes_gap"]].groupby(rows["sold_as"]).sum()
        per_kg = rows["sold_as"].map(taking["mass"] / taking["fuel_kg"]).astype(float).fillna(0)
        return rows["fuel_kg"] * per_kg

    def _variance(self, mass: pd.Series, substance: str, source: ErrorSource) -> Variance:
        errors_kg = np.zeros(len(mass))
        is_assumed = False
        for spread in self.reporting.spreads:
            if spread.substance == substance:
                applies = source.names == spread.source
                errors_kg[applies] = mass.to_numpy()[applies] * (spread.percent / 100)
                is_assumed |= spread.assumed and bool(errors_kg[applies].any())
        of_groups_kg = np.bincount(source.groups, errors_kg)
        return Variance(float((of_groups_kg**2).sum()), is_assumed)
