"""What an aircraft burns and emits in a minute of each mode.

FOCA 2007, 2.1.1: mass = engines x time x fuel flow x emission index, summed engine by engine.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from flights import terms
from inventory.method.arrays import Floats
from inventory.method.columns import PARTICLES, Quantity
from inventory.method.record.aircraft import Aircraft, Engine
from inventory.method.record.run_record import FuelYear, Record
from inventory.method.record.vocabulary import BY_TIME, CRUISE, SHEET_MODES

LEADED = "avgas_100ll"
PISTON_PARTICLES_LIKE = {"cruise_lean": "approach"}  # assumed: FOCA gives the two modes the same soot

Masses = dict[str, Floats]  # kilograms, by quantity
Rates = dict[str, Masses]  # by mode: the kilograms of each aircraft in a minute


class RunningEngine(NamedTuple):
    """An engine on one row of its data sheet, and the fuel that it burns."""

    engine: Engine
    sheet_mode: str
    fuel: FuelYear

    @property
    def fuel_kg_per_min(self) -> float:
        """Of all the aircraft's engines of this model."""
        return self.engine.count * 60 * self.engine.modes[self.sheet_mode].fuel_flow_kg_s


def sheet_mode_of(engine: Engine, mode: str) -> str:
    return "takeoff" if mode == "climbout" and engine.climbs_at_full_throttle else SHEET_MODES[mode]


def emission_indices(running: Sequence[RunningEngine], record: Record, year: int) -> Masses:
    """Kilograms of each quantity from a kilogram of fuel, for each of these engines."""

    def on_sheets(quantity: Quantity) -> list[float]:
        return (
            _particles(running, record, year) if quantity.name == PARTICLES else _indices(running, quantity)
        )

    return {
        quantity.name: np.array(on_sheets(quantity), dtype=float) * quantity.kg_per_index_unit
        for quantity in record.quantities
    }


def _particles(running: Sequence[RunningEngine], record: Record, year: int) -> list[float]:
    """Only a piston engine comes without a number. On unleaded fuel, its number falls with its soot."""
    leaded_soot = record.fuel_in(LEADED, year).soot_mg_kg

    def of_piston(each: RunningEngine) -> float:
        mode = each.sheet_mode
        on_leaded = 1e15 * getattr(
            record.settings, f"piston_particles_{PISTON_PARTICLES_LIKE.get(mode, mode)}"
        )
        if each.fuel.fuel == LEADED or not leaded_soot[mode]:
            return on_leaded
        soot = each.engine.modes[mode].soot_mg_kg
        return on_leaded * (each.fuel.soot_mg_kg[mode] if soot is None else soot) / leaded_soot[mode]

    return [
        of_piston(each) if (own := each.engine.modes[each.sheet_mode].particles_per_kg) is None else own
        for each in running
    ]


def _indices(running: Sequence[RunningEngine], quantity: Quantity) -> list[float]:
    if not quantity.index:  # the fuel itself
        return [1] * len(running)
    if not quantity.depends_on_engine:
        return [getattr(each.fuel, quantity.index) for each in running]
    on_sheet = [getattr(each.engine.modes[each.sheet_mode], quantity.index) for each in running]
    # Where a sheet has no index, as for a piston engine's soot, the fuel has one for each mode.
    return [
        getattr(each.fuel, quantity.index)[each.sheet_mode] if index is None else index
        for each, index in zip(running, on_sheet, strict=True)
    ]


def masses_per_minute(fleet: Mapping[int, Aircraft], size: int, record: Record, year: int) -> Rates:
    """Arrays of this size, in which each aircraft of the fleet has its own index. The others are zero."""
    fuels = {row.fuel: record.fuel_in(row.fuel, year) for row in record.fuels}
    engines = [(engine, fuels[each.fuel]) for each in fleet.values() for engine in each.engines]
    owners = np.array([number for number, each in fleet.items() for _ in each.engines], dtype=np.int64)

    def by_aircraft(running: list[RunningEngine], indices: Masses) -> Masses:
        fuel_kg = np.array([each.fuel_kg_per_min for each in running])
        sums = {name: np.bincount(owners, fuel_kg * index, size) for name, index in indices.items()}
        return {name: masses.astype(float) for name, masses in sums.items()}

    rates = {}
    for mode in terms.LTO_MODES:
        running = [RunningEngine(engine, sheet_mode_of(engine, mode), fuel) for engine, fuel in engines]
        rates[mode] = by_aircraft(running, emission_indices(running, record, year))

    has_cruise_row = [fleet[number].cruise.model == BY_TIME for number in owners.tolist()]

    def cruising(without_cruise_row: str) -> list[RunningEngine]:
        return [
            RunningEngine(engine, SHEET_MODES[CRUISE] if has_row else without_cruise_row, fuel)
            for (engine, fuel), has_row in zip(engines, has_cruise_row, strict=True)
        ]

    # A turbine's sheet has no cruise row. Its rate is only the floor under the fuel of its cruise model.
    indices = [emission_indices(cruising(mode), record, year) for mode in record.rules.cruise_index_modes]
    mean_indices = {name: np.mean([each[name] for each in indices], axis=0) for name in indices[0]}
    rates[CRUISE] = by_aircraft(cruising(record.rules.cruise_floor_mode), mean_indices)
    return rates
