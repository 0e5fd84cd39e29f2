"""Boeing fuel flow method 2 (DuBois and Paynter 2006): a jet's indices aloft, from its data sheet."""

from typing import NamedTuple

import numpy as np

from engines.sheets import Figures
from inventory.method.arrays import Floats, log_log
from inventory.method.cruise import atmosphere

# An installed engine burns more than one on the test bed. In order of rising fuel flow.
INSTALLATION = {"taxi": 1.100, "approach": 1.020, "climbout": 1.013, "takeoff": 1.010}
REFERENCE_HUMIDITY_KG_KG = 0.00634


class Indices(NamedTuple):
    nox_g_kg: Floats
    co_g_kg: Floats
    hc_g_kg: Floats


def theta(altitude_ft: Floats) -> Floats:
    return atmosphere.temperature_k(altitude_ft) / atmosphere.SEA_LEVEL_K


def delta(altitude_ft: Floats) -> Floats:
    return atmosphere.pressure_pa(altitude_ft) / atmosphere.SEA_LEVEL_PA


def sea_level_flow_kg_s(fuel_flow_kg_s: Floats, altitude_ft: Floats, mach: Floats) -> Floats:
    """The fuel flow on the test bed that puts the combustor in the same state (their equation 40)."""
    return fuel_flow_kg_s * theta(altitude_ft) ** 3.8 / delta(altitude_ft) * np.exp(0.2 * mach**2)


def indices(modes: dict[str, Figures], sea_level_flow_kg_s: Floats, altitude_ft: Floats) -> Indices:
    """Below idle and above take-off, the sheet's values hold."""

    def certified(index: str) -> Floats:
        return np.array([getattr(modes[mode], index) for mode in INSTALLATION])

    flow = sea_level_flow_kg_s
    flows = certified("fuel_flow_kg_s") * np.array(list(INSTALLATION.values()))
    thin_air = theta(altitude_ft) ** 3.3 / delta(altitude_ft) ** 1.02
    dry_air = np.exp(-19 * (atmosphere.humidity_kg_kg(altitude_ft) - REFERENCE_HUMIDITY_KG_KG))
    return Indices(
        nox_g_kg=log_log(flow, flows, certified("nox_g_kg")) * thin_air**-0.5 * dry_air,
        co_g_kg=_bilinear(flow, flows, certified("co_g_kg")) * thin_air,
        hc_g_kg=_bilinear(flow, flows, certified("hc_g_kg")) * thin_air,
    )


def _bilinear(flow: Floats, flows: Floats, values: Floats) -> Floats:
    """The line through idle and approach falls until it meets the mean of the two high powers."""
    idle_flow, approach_flow, climbout_flow, _ = flows
    idle, approach, climbout, takeoff = values
    level = (climbout + takeoff) / 2
    knee_flow = climbout_flow
    if idle > approach > level > 0:
        steps = np.log(approach / level) / np.log(idle / approach)
        meeting = np.log(approach_flow) + steps * np.log(approach_flow / idle_flow)
        knee_flow = np.exp(min(meeting, np.log(climbout_flow)))
    return log_log(flow, np.array([idle_flow, approach_flow, knee_flow]), np.array([idle, approach, level]))
