"""Helicopter engines by formula, from FOCA's Guidance on the Determination of Helicopter Emissions (2015)."""

import numpy as np

from engines.sheets import Figures

LIGHT_TWIN_KG = 3400

# Share of maximum power in idle, take-off, approach and cruise.
POWER_SHARES = {
    "piston": (0.20, 0.95, 0.60, 0.90),
    "single": (0.13, 0.87, 0.46, 0.80),
    "light twin": (0.07, 0.78, 0.38, 0.65),
    "heavy twin": (0.06, 0.66, 0.32, 0.62),
}

# Fuel flow in kg/s against shaft horsepower, highest power first.
_UP_TO_600_SHP = (2.197e-15, -4.4441e-12, 3.4208e-9, -1.2138e-6, 2.414e-4, 0.004583)
_UP_TO_1000_SHP = (3.3158e-16, -1.0175e-12, 1.1627e-9, -5.9528e-7, 1.8168e-4, 0.0062945)
_ABOVE_1000_SHP = (4.0539e-18, -3.16298e-14, 9.2087e-11, -1.2156e-7, 1.1476e-4, 0.01256)
_PISTON = (1.9e-12, -1e-9, 2.6e-7, 4e-5, 0.0006)
_PISTON_NOX_G_KG = (1.0, 1.0, 4.0, 2.0)

# The polynomials run away above these powers. The piston limit is this project's assumption.
_TURBOSHAFT_LIMIT_SHP = 3000
_PISTON_LIMIT_SHP = 350


def category(piston: bool, engine_count: float, mtom_kg: float | None, rated_power_hp: float) -> str:
    """A twin of unknown mass is assumed light if its engines have up to 800 hp."""
    if piston:
        return "piston"
    if engine_count < 2:
        return "single"
    light = mtom_kg <= LIGHT_TWIN_KG if mtom_kg else rated_power_hp <= 800
    return "light twin" if light else "heavy twin"


def modes_by_formula(rated_power_hp: float, category: str) -> dict[str, Figures]:
    """A helicopter's take-off includes its climb, so the climb-out row repeats it."""
    powers = [share * rated_power_hp for share in POWER_SHARES[category]]
    if category == "piston":
        figures = [_piston(shp, nox) for shp, nox in zip(powers, _PISTON_NOX_G_KG, strict=True)]
    else:
        figures = [_turboshaft(shp, rated_power_hp) for shp in powers]
    idle, takeoff, approach, cruise = figures
    return {
        "takeoff": takeoff,
        "climbout": takeoff,
        "approach": approach,
        "taxi": idle,
        "cruise_lean": cruise,
    }


def _turboshaft(shp: float, rated_power_hp: float) -> Figures:
    if rated_power_hp <= 1000:
        curve = _UP_TO_600_SHP if rated_power_hp <= 600 else _UP_TO_1000_SHP
    else:
        curve = _ABOVE_1000_SHP
    held = min(shp, _TURBOSHAFT_LIMIT_SHP)
    return Figures(
        fuel_flow_kg_s=float(np.polyval(curve, held) + np.polyval(np.polyder(curve), held) * (shp - held)),
        hc_g_kg=3819 * shp**-1.0801,
        co_g_kg=5660 * shp**-1.11,
        nox_g_kg=0.2113 * shp**0.5677,
        soot_mg_kg=1000 * (-4.8e-8 * held**2 + 2.3664e-4 * held + 0.1056),
    )


def _piston(shp: float, nox_g_kg: float) -> Figures:
    held = min(shp, _PISTON_LIMIT_SHP)
    return Figures(float(np.polyval(_PISTON, held)) * shp / held, 80 * shp**-0.35, 1000.0, nox_g_kg)
