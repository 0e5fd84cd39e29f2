"""A jet's soot and particle number aloft, by MEEM 2 (Ahrens et al. 2025), as pycontrails reads it."""

import numpy as np

from engines.sheets import THRUST
from inventory.method.arrays import Floats
from inventory.method.cruise.fuel_flow_method import INSTALLATION, delta, theta
from inventory.method.record.aircraft import Engine

ENRICHMENT = 1.1  # the combustor runs richer aloft


def altitude_factor(altitude_ft: Floats) -> Floats:
    return delta(altitude_ft) ** 1.377 / theta(altitude_ft) ** 4.455 * ENRICHMENT**2.5


def thrust(engine: Engine, sea_level_flow_kg_s: Floats) -> Floats:
    return np.interp(sea_level_flow_kg_s, _flows(engine), [THRUST[mode] for mode in INSTALLATION])


def at_sea_level(engine: Engine, index: str, sea_level_flow_kg_s: Floats) -> Floats:
    """`index` is soot_mg_kg or particles_per_kg.

    A staged combustor burns lean as soon as it is past approach.
    """
    flows = _flows(engine)
    values = [getattr(engine.modes[mode], index) for mode in INSTALLATION]
    idle, approach, climbout, takeoff = values
    if engine.is_staged:
        flows.insert(2, flows[1] * 1.001)
        values = [idle, approach, *[(climbout + takeoff) / 2] * 3]
    elif (peak := getattr(engine, f"peak_{index}")) is not None:
        flows.insert(2, (flows[1] + flows[2]) / 2)
        values.insert(2, peak)
    return np.interp(sea_level_flow_kg_s, flows, values)


def _flows(engine: Engine) -> list[float]:
    return [engine.modes[mode].fuel_flow_kg_s * factor for mode, factor in INSTALLATION.items()]
