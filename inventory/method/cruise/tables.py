"""What the published cruise models say of an aircraft type, as plain values that can be cached."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from inventory.method.arrays import Floats
from inventory.method.cruise import fuel_flow_method, meem
from inventory.method.cruise.profile import StandardFlight
from inventory.method.record.aircraft import Curve, Engine

# Cruise distances at which a table is flown. The last lies beyond half the Earth's circumference.
DISTANCES_KM = (
    *(0, 15, 30, 60, 100, 150, 200, 275, 350, 450, 550, 700, 850, 1000, 1250, 1500, 2000, 2500, 3000),
    *(3500, 4000, 5000, 6000, 7000, 8000, 9500, 11_000, 13_000, 15_000, 18_000, 22_000),
)


@dataclass(frozen=True)
class Flown:
    """One cruise, step by step. The fuel flow is that of all engines, as at sea level."""

    minutes: float
    altitude_ft: list[float]
    fuel_kg: list[float]
    sea_level_flow_kg_s: list[float]


@dataclass(frozen=True)
class CruiseTable:
    """A jet's cruises over `DISTANCES_KM` from the second on, as far as the type can carry the fuel."""

    takeoff_flow_kg_s: float
    cruises: list[Flown]

    @cached_property
    def steps(self) -> dict[str, Floats]:
        """Those of all its cruises, one after another."""
        names = ("altitude_ft", "fuel_kg", "sea_level_flow_kg_s")
        return {name: np.concatenate([getattr(each, name) for each in self.cruises]) for name in names}


@dataclass(frozen=True)
class ModelList:
    """The types that each model knows."""

    thrust_kn: dict[str, float]  # Poll-Schumann: all engines together
    feat: dict[str, tuple[float, ...]]
    hourly_kg: dict[str, float]


class TableName(NamedTuple):
    designator: str
    is_freighter: bool
    flight: StandardFlight

    def __str__(self) -> str:
        return f"{self.designator} freighter" if self.is_freighter else self.designator


class CruiseModels(Protocol):
    def types(self) -> ModelList: ...

    def table(self, name: TableName) -> CruiseTable: ...


def curve(table: CruiseTable, engines: list[Engine], is_own_table: bool, by_meem: bool = True) -> Curve:
    """A table's cruises with these engines' indices. Beyond the type's range, all grows in proportion."""
    cruises = table.cruises
    fuel_kg = table.steps["fuel_kg"]
    first_steps = np.cumsum([0, *(len(each.fuel_kg) for each in cruises[:-1])])
    indices = _indices_of_steps(table, engines, is_own_table, by_meem)
    longest = len(cruises)
    beyond = np.array(DISTANCES_KM[longest + 1 :]) / DISTANCES_KM[longest]

    def at_each_distance(flown: Floats) -> list[float]:
        return [0.0, *flown.tolist(), *(flown[-1] * beyond).tolist()]

    def summed(of_steps: Floats) -> list[float]:
        return at_each_distance(np.add.reduceat(of_steps, first_steps))

    return Curve(
        minutes=at_each_distance(np.array([each.minutes for each in cruises])),
        fuel_kg=summed(fuel_kg),
        **{name: summed(index * fuel_kg) for name, index in indices.items()},
    )


def _indices_of_steps(
    table: CruiseTable, engines: list[Engine], is_own_table: bool, by_meem: bool
) -> dict[str, Floats]:
    """The mean of the engines. On another type's table, they run at the same share of take-off fuel flow."""
    altitude_ft = table.steps["altitude_ft"]
    flow_kg_s = table.steps["sea_level_flow_kg_s"]
    count = sum(engine.count for engine in engines)
    means: dict[str, Any] = defaultdict(float)
    for engine in engines:
        share = (
            1 / count if is_own_table else engine.modes["takeoff"].fuel_flow_kg_s / table.takeoff_flow_kg_s
        )
        for name, index in _indices_of(engine, flow_kg_s * share, altitude_ft, by_meem).items():
            means[name] += index * engine.count / count
    return means


def _indices_of(engine: Engine, flow_kg_s: Floats, altitude_ft: Floats, by_meem: bool) -> dict[str, Floats]:
    """By the fields of `Curve`. Editions before MEEM read the soot off the four modes, with no correction."""
    gases = fuel_flow_method.indices(engine.modes, flow_kg_s, altitude_ft)
    aloft = meem.altitude_factor(altitude_ft) if by_meem else 1
    if not by_meem:
        engine = replace(engine, is_staged=False, peak_soot_mg_kg=None)
    soot_mg = meem.at_sea_level(engine, "soot_mg_kg", flow_kg_s) * aloft
    particles = meem.at_sea_level(engine, "particles_per_kg", flow_kg_s) * aloft
    thrust = meem.thrust(engine, flow_kg_s)
    return {
        "nox_g": gases.nox_g_kg,
        "co_g": gases.co_g_kg,
        "hc_g": gases.hc_g_kg,
        "soot_mg": soot_mg,
        "particles": particles,
        "soot_mg_thrust": soot_mg * thrust,
        "particles_thrust": particles * thrust,
    }
