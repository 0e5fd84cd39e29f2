"""What the published cruise models say of an aircraft type, as plain values that can be kept."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from inventory.method.cruise import fuel_flow_method
from inventory.method.record.run_record import Curve, Engine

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


@dataclass(frozen=True)
class ModelList:
    """The types that each model knows."""

    thrust_kn: dict[str, float]  # Poll-Schumann: all engines together
    feat: dict[str, tuple[float, ...]]
    hourly_kg: dict[str, float]


class CruiseModels(Protocol):
    def types(self) -> ModelList: ...

    def table(self, designator: str) -> CruiseTable: ...


def curve(table: CruiseTable, engines: list[Engine], own_table: bool) -> Curve:
    """A table's cruises with these engines' indices. Beyond the type's range, all grows in proportion.

    On another type's table, the engines run at the same share of their take-off fuel flow.
    """
    steps = [(flown.altitude_ft, flown.fuel_kg, flown.sea_level_flow_kg_s) for flown in table.cruises]
    altitude_ft, fuel_kg, flow_kg_s = np.concatenate(steps, axis=1)
    starts = np.cumsum([0, *(len(flown.fuel_kg) for flown in table.cruises[:-1])])
    count = sum(engine.count for engine in engines)
    indices = np.zeros((4, len(fuel_kg)))
    for engine in engines:
        share = 1 / count if own_table else engine.modes["takeoff"].fuel_flow_kg_s / table.takeoff_flow_kg_s
        indices += (
            fuel_flow_method.indices(engine.modes, flow_kg_s * share, altitude_ft) * engine.count / count
        )
    masses = np.add.reduceat(np.vstack([fuel_kg, indices * fuel_kg]), starts, axis=1)
    flown = np.vstack([[flown.minutes for flown in table.cruises], masses])
    longest = len(table.cruises)
    beyond = np.outer(flown[:, -1], np.array(DISTANCES_KM[longest + 1 :]) / DISTANCES_KM[longest])
    return Curve(*np.hstack([np.zeros((6, 1)), flown, beyond]).tolist())
