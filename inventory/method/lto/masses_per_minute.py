"""What an aircraft burns and emits in a minute of each mode."""

import numpy as np

from flights import terms
from inventory.method.arrays import Floats
from inventory.method.record.run_record import BY_TIME, Aircraft, Engine, FuelYear

QUANTITIES = ("fuel_kg", "co2_kg", "h2o_kg", "so2_kg", "nox_kg", "co_kg", "hc_kg", "soot_kg", "lead_kg")
FROM_ENGINE = slice(4, 8)  # NOx, CO, HC and soot; the others follow from the fuel alone
KG_PER_UNIT = np.array([1, 1, 1, 1e-3, 1e-3, 1e-3, 1e-3, 1e-6, 1e-3])

CRUISE = "cruise"
MODES = (*terms.LTO_MODES, CRUISE)
SHEET_MODES = dict(
    zip(MODES, ("taxi", "takeoff", "climbout", "approach", "taxi", "cruise_lean"), strict=True)
)


def per_kg_of_fuel(engine: Engine, sheet_mode: str, fuel: FuelYear) -> Floats:
    """Kilograms of each quantity. CO2 is that of complete combustion (FOCA 2007, 2.2.3 c)."""
    return np.array(_indices(engine, sheet_mode, fuel)) * KG_PER_UNIT


def _indices(engine: Engine, sheet_mode: str, fuel: FuelYear) -> tuple[float, ...]:
    figures = engine.modes[sheet_mode]
    soot = fuel.soot_mg_kg[sheet_mode] if figures.soot_mg_kg is None else figures.soot_mg_kg
    from_engine = (figures.nox_g_kg, figures.co_g_kg, figures.hc_g_kg, soot)
    return (1, fuel.co2_kg_kg, fuel.h2o_kg_kg, fuel.so2_g_kg, *from_engine, fuel.lead_g_kg)


def sheet_mode_of(engine: Engine, mode: str) -> str:
    return "takeoff" if mode == "climbout" and engine.climbs_at_full_throttle else SHEET_MODES[mode]


def kg_per_min(aircraft: Aircraft, fuel: FuelYear) -> Floats:
    """Modes by quantities, summed engine by engine (FOCA 2007, 2.1.1).

    Where a model gives the cruise fuel, the cruise row is its floor: the approach fuel flow, with
    the mean of the climb-out and approach indices.
    """
    rates = np.zeros((len(MODES), len(QUANTITIES)))
    for engine in aircraft.engines:
        sheet_modes = [sheet_mode_of(engine, mode) for mode in MODES]
        if is_floor := aircraft.cruise.model != BY_TIME:
            sheet_modes[-1] = "approach"
        per_kg = np.array([_indices(engine, mode, fuel) for mode in sheet_modes]) * KG_PER_UNIT
        if is_floor:
            per_kg[-1] = (per_kg_of_fuel(engine, "climbout", fuel) + per_kg[-1]) / 2
        flows = np.array([engine.count * 60 * engine.modes[mode].fuel_flow_kg_s for mode in sheet_modes])
        rates += flows[:, None] * per_kg
    return rates
