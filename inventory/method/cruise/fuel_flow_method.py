"""Boeing fuel flow method 2 (DuBois and Paynter 2006): a jet's indices aloft, from its data sheet."""

import numpy as np

from engines.sheets import Figures
from inventory.method.arrays import Floats
from inventory.method.cruise import atmosphere

# An installed engine burns more than one on the test bed. In order of rising fuel flow.
INSTALLATION = {"taxi": 1.100, "approach": 1.020, "climbout": 1.013, "takeoff": 1.010}


def _ratios(altitude_ft: Floats) -> tuple[Floats, Floats]:
    theta = atmosphere.temperature_k(altitude_ft) / atmosphere.SEA_LEVEL_K
    return theta, atmosphere.pressure_pa(altitude_ft) / atmosphere.SEA_LEVEL_PA


def sea_level_flow_kg_s(fuel_flow_kg_s: Floats, altitude_ft: Floats, mach: Floats) -> Floats:
    """The fuel flow on the test bed that puts the combustor in the same state."""
    theta, delta = _ratios(altitude_ft)
    return fuel_flow_kg_s * theta**3.8 / delta * np.exp(0.2 * mach**2)


def indices(modes: dict[str, Figures], sea_level_flow_kg_s: Floats, altitude_ft: Floats) -> Floats:
    """Rows of NOx, CO and HC in g/kg and soot in mg/kg. Beyond idle and take-off, the sheet's values hold."""
    flows = np.array([modes[mode].fuel_flow_kg_s * factor for mode, factor in INSTALLATION.items()])
    nox, co, hc, soot = np.array(
        [(modes[m].nox_g_kg, modes[m].co_g_kg, modes[m].hc_g_kg, modes[m].soot_mg_kg) for m in INSTALLATION]
    ).T
    theta, delta = _ratios(altitude_ft)
    thin_air = theta**3.3 / delta**1.02
    dry_air = np.exp(-19 * (atmosphere.humidity_kg_kg(altitude_ft) - 0.00634))
    return np.array(
        [
            _log_log(sea_level_flow_kg_s, flows, nox) * thin_air**-0.5 * dry_air,
            _bilinear(sea_level_flow_kg_s, flows, co) * thin_air,
            _bilinear(sea_level_flow_kg_s, flows, hc) * thin_air,
            np.interp(sea_level_flow_kg_s, flows, soot),
        ]
    )


def _log_log(flow: Floats, flows: Floats, values: Floats) -> Floats:
    """Zero is a real index and has no logarithm, so a stretch that ends in one is linear in the index."""
    position = np.interp(np.log(flow), np.log(flows), np.arange(len(flows)))
    below = np.minimum(position.astype(int), len(flows) - 2)
    low, high, share = values[below], values[below + 1], position - below
    return np.where(low * high > 0, low ** (1 - share) * high**share, low + share * (high - low))


def _bilinear(flow: Floats, flows: Floats, values: Floats) -> Floats:
    """The line through idle and approach falls until it meets the mean of the two high powers."""
    idle, approach, level = values[0], values[1], values[2:].mean()
    knee = flows[2]
    if idle > approach > level > 0:
        steps = np.log(approach / level) / np.log(idle / approach)
        knee = np.exp(min(np.log(flows[1]) + steps * np.log(flows[1] / flows[0]), np.log(knee)))
    return _log_log(flow, np.array([flows[0], flows[1], knee]), np.array([idle, approach, level]))
