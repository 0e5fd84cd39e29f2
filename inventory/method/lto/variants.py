"""The ways in which an aircraft is operated: on reduced thrust, and with or without the year's blend."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from engines.sheets import CERTIFIED_MODES, JET_FUEL, THRUST, Figures
from flights import terms
from inventory.method.arrays import Floats, Integers, log_log
from inventory.method.lto import blends
from inventory.method.lto.masses_per_minute import Rates, masses_per_minute
from inventory.method.lto.times_in_mode import at_airports, flies_operational
from inventory.method.record.aircraft import Aircraft, Engine
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import SHEET_MODES
from inventory.method.same import Same

INDICES = ("hc_g_kg", "co_g_kg", "nox_g_kg", "soot_mg_kg", "particles_per_kg")
RISING = CERTIFIED_MODES[::-1]


@dataclass(frozen=True)
class Variants:
    """The first are the record's aircraft, on full thrust and the civil fuel. Any others follow them."""

    record: Record
    of_leg: Integers
    aircraft: Integers  # an index into `Record.aircraft`
    takeoff_thrust: Floats
    is_military: np.ndarray

    @cached_property
    def blend_percent(self) -> Floats:
        """The sales, and so the blend, are of civil aviation alone."""
        burns_jet_fuel = np.array([each.fuel == JET_FUEL for each in self.record.aircraft])[self.aircraft]
        return self.record.reporting.blend_percent * (burns_jet_fuel & ~self.is_military)

    @cached_property
    def has_turbines(self) -> Floats:
        return np.array([each.has_turbines for each in self.record.aircraft], dtype=float)[self.aircraft]

    def as_operated(self, number: int) -> Aircraft:
        aircraft = self.record.aircraft[self.aircraft[number]]
        if (thrust := self.takeoff_thrust[number]) == 1:
            return aircraft
        return replace(aircraft, engines=[_on_thrust(engine, thrust) for engine in aircraft.engines])

    def blend_factors(self, mode: str) -> dict[str, Floats]:
        """Of each variant, in this mode of the LTO."""
        if not self.record.reporting.blend_percent:
            return {}
        thrust = np.minimum(THRUST[SHEET_MODES[mode]], self.takeoff_thrust)
        factors = blends.factors(self.blend_percent, self.has_turbines, thrust)
        return {name: each for name, each in factors.items() if name in self.record.rules.quantities}

    def rates(self, year: int) -> Rates:
        """The cruise's rates are without the blend."""
        flown = np.flatnonzero(np.bincount(self.of_leg))
        needed = np.union1d(flown, self.aircraft[flown])
        if len(self.aircraft) == len(self.record.aircraft):
            is_needed = np.isin(self.aircraft, needed)
            rates = {
                mode: {name: np.where(is_needed, kg, 0) for name, kg in masses.items()}
                for mode, masses in _rates_of_all(Same(self.record), year).items()
            }
        else:
            fleet = {number: self.as_operated(number) for number in needed.tolist()}
            rates = masses_per_minute(fleet, len(self.aircraft), self.record, year)
        for mode in terms.LTO_MODES:
            for name, factor in self.blend_factors(mode).items():
                rates[mode][name] *= factor
        return rates


@lru_cache(maxsize=2)
def _rates_of_all(record: Same[Record], year: int) -> Rates:
    """Once for all parts of a year."""
    fleet = record.value.aircraft
    return masses_per_minute(dict(enumerate(fleet)), len(fleet), record.value, year)


def variants_of(legs: pd.DataFrame, record: Record) -> Variants:
    aircraft, size = legs["aircraft"].to_numpy(), len(record.aircraft)
    own = Variants(record, aircraft, np.arange(size), np.ones(size), np.zeros(size, dtype=bool))
    if not (record.settings.operational or record.reporting.blend_percent):
        return own
    given = at_airports(legs["origin"], record, "takeoff_thrust_percent") / 100
    thrust = np.where(flies_operational(legs, record), given, 1)
    is_military = (legs["scope"] == terms.MILITARY).to_numpy() & bool(record.reporting.blend_percent)
    rows = np.flatnonzero((thrust != 1) | is_military)
    ways = pd.DataFrame(
        {"aircraft": aircraft[rows], "thrust": thrust[rows], "is_military": is_military[rows]}
    )
    of_leg = aircraft.copy()
    of_leg[rows] = size + ways.groupby(list(ways), sort=False).ngroup().to_numpy()
    ways = ways.drop_duplicates()
    return Variants(
        record,
        of_leg,
        aircraft=np.append(own.aircraft, ways["aircraft"]),
        takeoff_thrust=np.append(own.takeoff_thrust, ways["thrust"]),
        is_military=np.append(own.is_military, ways["is_military"]),
    )


def _on_thrust(engine: Engine, thrust: float) -> Engine:
    """An aircraft never climbs on more thrust than it took off with."""
    reduced = figures_at(engine, thrust)
    modes = {mode: reduced for mode in ("takeoff", "climbout") if thrust < THRUST[mode]}
    return replace(engine, modes=engine.modes | modes)


def figures_at(engine: Engine, thrust: float) -> Figures:
    """The fuel flow lies on a straight line between two modes, and each index on a log-log line."""
    points = [engine.modes[mode] for mode in RISING]
    flows = np.array([each.fuel_flow_kg_s for each in points])
    flow = np.interp([thrust], [THRUST[mode] for mode in RISING], flows)

    def index(name: str) -> float:
        return log_log(flow, flows, np.array([getattr(each, name) or 0 for each in points])).item()

    hc, co, nox, soot, particles = map(index, INDICES)
    return Figures(flow.item(), hc, co, nox, soot, particles)
