"""95% intervals by error propagation (IPCC 2006, volume 1, chapter 3, approach 1).

A mass is fuel times an index, and each has several sources of error. One error is shared by a group of
flights, such as all those on one data sheet, so their masses add up. Different errors add in squares.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.lto.masses_per_minute import CRUISE
from inventory.method.record.reporting import Reporting

FUEL, FACTORS, FUEL_SOLD = "fuel", "factors", "fuel_sold"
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
}
KEYS = ["scope", "phase", "fuel", "aircraft_class", "engine", "basis", "cruise_basis", "sold_as", "takes_gap"]


@dataclass(frozen=True)
class Interval:
    value_kg: float
    half_width_kg: float
    rests_on_assumed: bool


@dataclass(frozen=True)
class Propagation:
    """`stages` are reconciled, and have their derived substances."""

    stages: pd.DataFrame
    reporting: Reporting

    @cached_property
    def rows(self) -> pd.DataFrame:
        """Mixed engines share their aircraft's masses equally."""
        rows = self.stages.groupby(KEYS)[list(INDICES)].sum().reset_index()
        sheets = rows["engine"].str.split("+")
        rows[list(INDICES)] = rows[list(INDICES)].div(sheets.str.len(), axis=0)
        return rows.assign(engine=sheets).explode("engine", ignore_index=True)

    @cached_property
    def _sources(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """Each row's source of an error, and the number of the group that shares that error."""
        rows, kind = self.rows, self.rows["aircraft_class"]
        cruise = ("cruise_" + rows["cruise_basis"]).where(rows["phase"] == CRUISE, "")
        pairs = [
            (  # helicopters share one set of formulas
                kind.where(kind.isin([terms.PISTON, terms.HELICOPTER]), "turbine"),
                rows["engine"].where(kind != terms.HELICOPTER, kind),
            ),
            (rows["basis"], rows["engine"]),
            (cruise, cruise),
            (pd.Series(FACTORS, rows.index), rows["fuel"]),
        ]
        return [(source.to_numpy(), pd.factorize(group)[0]) for source, group in pairs]

    def interval(self, total: pd.Series, weights: Mapping[str, float]) -> Interval:
        """Of the weighted sum of some masses, over those of `rows` that are in the `total`."""
        masses = {name: self.rows[name] * weight * total for name, weight in weights.items()}
        errors = list(self._errors(masses))
        return Interval(
            float(sum(masses.values()).sum()),  # type: ignore[union-attr]
            math.sqrt(sum(square for square, _ in errors)),
            any(assumed for _, assumed in errors),
        )

    def _errors(self, masses: dict[str, pd.Series]) -> Iterator[tuple[float, bool]]:
        rows, whole = self.rows, sum(masses.values(), pd.Series(0.0, self.rows.index))
        # More fuel on one flight takes as much from the flights that take the gap, since the sales stand.
        taking = rows[["fuel_kg"]].assign(mass=whole)[rows["takes_gap"]].groupby(rows["sold_as"]).sum()
        per_kg = rows["sold_as"].map(taking["mass"] / taking["fuel_kg"]).astype(float).fillna(0)
        from_sales = rows["fuel_kg"] * per_kg
        yield self._error(from_sales, FUEL, np.full(len(rows), FUEL_SOLD), pd.factorize(rows["sold_as"])[0])
        exposed = {FUEL: whole - from_sales}
        for name, mass in masses.items():
            exposed |= {substance: exposed.get(substance, 0) + mass for substance in INDICES[name]}
        for substance, mass in exposed.items():
            for source, groups in self._sources:
                yield self._error(mass, substance, source, groups)

    def _error(
        self, mass: pd.Series, substance: str, source: np.ndarray, groups: np.ndarray
    ) -> tuple[float, bool]:
        errors, assumed = np.zeros(len(mass)), False
        for spread in self.reporting.spreads:
            if spread.substance == substance and (hit := source == spread.source).any():
                errors[hit] = mass.to_numpy()[hit] * (spread.percent / 100)
                assumed |= spread.assumed and bool(errors[hit].any())
        return float((np.bincount(groups, errors) ** 2).sum()), assumed
