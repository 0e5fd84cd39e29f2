"""One year's movements, or any of them, and a record: the emissions of each leg."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inventory.method.arrays import Flags, Floats, Integers
from inventory.method.cruise.cruises import Cruises, cruises
from inventory.method.fleet import inference
from inventory.method.lto import masses_per_minute as substances
from inventory.method.lto import times_in_mode as lto
from inventory.method.movements.evidence import Counted, counted
from inventory.method.record.assumptions import Assumed
from inventory.method.record.run_record import ASSUMED, Aircraft, FuelYear, Record


@dataclass(frozen=True)
class Calculation:
    """Minutes and masses are those of one flight; a leg stands for `count` of them."""

    record: Record
    year: int
    legs: pd.DataFrame  # see `counting.count`; `aircraft` is an index into the record's
    lto_minutes: Floats  # legs by modes
    time_sources: np.ndarray  # the same, as indices into `lto.SOURCES`
    kg_per_min: Floats  # aircraft by modes by quantities
    cruise: Cruises
    lto_assumed: Integers
    cruise_assumed: Integers

    def modes_at(self, airport: str) -> Flags:
        """Legs by modes: what belongs to this airport's inventory."""
        modes = np.zeros(self.lto_minutes.shape, dtype=bool)
        modes[self.legs["departs"] & (self.legs["origin"] == airport), lto.AT_ORIGIN] = True
        modes[self.legs["arrives"] & (self.legs["destination"] == airport), lto.AT_DESTINATION] = True
        return modes

    def lto_masses_kg(self, modes: Flags | bool = True) -> Floats:
        """Legs by quantities, for the whole cycle or for these modes."""
        aircraft = self.legs["aircraft"].to_numpy()
        masses = np.zeros_like(self.cruise.masses_kg)
        for mode, minutes in enumerate((self.lto_minutes * modes).T):
            masses += minutes[:, None] * self.kg_per_min[aircraft, mode]
        return masses


def calculate(movements: pd.DataFrame, record: Record) -> Calculation | None:
    """Nothing if none of the movements counts."""
    part = counted(movements, record)
    return calculated(part, record) if part else None


def calculated(part: Counted, record: Record) -> Calculation:
    assignments = dict(record.assignments)
    legs = part.legs.assign(aircraft=np.array([assignments[each] for each in part.clues])[part.legs["clues"]])
    legs["aircraft"] = aircraft = inference.with_inferred(legs, record)

    year = int(legs["date"].iloc[0].year)
    kg_per_min = np.zeros((len(record.aircraft), len(substances.MODES), len(substances.QUANTITIES)))
    assumed = np.zeros(len(record.aircraft), dtype=np.int64)
    fuels = {row.fuel: record.fuel_in(row.fuel, year) for row in record.fuels}
    for number in np.flatnonzero(np.bincount(aircraft)).tolist():
        if (flying := record.aircraft[number]).engines:
            kg_per_min[number] = substances.kg_per_min(flying, fuels[flying.fuel])
            assumed[number] = _assumed(flying, record, fuels[flying.fuel])
    minutes, sources = lto.minutes_in_mode(legs, record)
    cruise = cruises(legs, minutes, kg_per_min, record)
    of_cruise = Assumed.ROUTE.value * (cruise.basis == ASSUMED) | Assumed.SPEED.value * cruise.speed_assumed
    cruise_assumed = assumed[aircraft] & ~Assumed.TIMES.value | of_cruise
    return Calculation(
        record, year, legs, minutes, sources, kg_per_min, cruise, assumed[aircraft], cruise_assumed
    )


def _assumed(aircraft: Aircraft, record: Record, fuel: FuelYear) -> int:
    applies = {
        Assumed.ENGINE: aircraft.engines_assumed,
        Assumed.INFERRED: aircraft.is_inferred,
        Assumed.IMPLAUSIBLE: aircraft.is_implausible,
        Assumed.TIMES: record.cycles[aircraft.cycle].assumed,
        Assumed.SO2: fuel.so2_assumed,
        Assumed.SOOT: any(engine.soot_assumed for engine in aircraft.engines),
    }
    return sum(flag.value for flag, yes in applies.items() if yes)
