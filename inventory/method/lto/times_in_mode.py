"""The minutes that each leg spends in each mode of the LTO cycle.

A logged taxi time comes first, then the airport's own time, then the standard cycle of the class.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from inventory.method.arrays import Flags, Floats, Integers, ratio
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import (
    HELICOPTER_PISTON,
    MODES_AT_DESTINATION,
    MODES_AT_ORIGIN,
    PISTON_CIRCUIT,
    PISTON_FULL,
)

SOURCES = ("standard", "airport", "logged")
Minutes = dict[str, Floats]  # by mode


@dataclass(frozen=True)
class TimesInMode:
    """By mode: the minutes of each leg, and their source as an index into `SOURCES`."""

    minutes: Minutes
    sources: dict[str, NDArray[np.int8]]

    def override(self, mode: str, legs: Flags | Integers, minutes: Floats | float, source: str) -> None:
        self.minutes[mode][legs] = minutes
        self.sources[mode][legs] = SOURCES.index(source)


def standard_cycle(aircraft: Aircraft, record: Record, is_circuit: bool = False) -> str:
    """FOCA's piston cycle is a mean of circuits and other flights, unless a setting keeps the two apart.

    FOCA 2007, 2.1.2. An unpowered aircraft has no cycle.
    """
    if aircraft.cycle == terms.PISTON and record.settings.separate_circuits:
        return PISTON_CIRCUIT if is_circuit else PISTON_FULL
    return aircraft.cycle


def standard_minutes(record: Record, is_circuit: bool = False) -> Minutes:
    """Of each of the record's aircraft."""
    by_cycle = {name: cycle.minutes for name, cycle in record.cycles.items()}
    by_cycle[""] = [0] * len(terms.LTO_MODES)
    table = [by_cycle[standard_cycle(aircraft, record, is_circuit)] for aircraft in record.aircraft]
    return dict(zip(terms.LTO_MODES, np.array(table, dtype=float).T, strict=True))


def times_in_mode(legs: pd.DataFrame, record: Record) -> TimesInMode:
    aircraft = legs["aircraft"].to_numpy()
    is_circuit = legs["is_circuit"].to_numpy()
    of_circuits = standard_minutes(record, is_circuit=True)
    of_flights = standard_minutes(record)
    minutes = {
        mode: np.where(is_circuit, of_circuits[mode][aircraft], of_flights[mode][aircraft])
        for mode in terms.LTO_MODES
    }
    sources = {mode: np.full(len(legs), SOURCES.index("standard"), dtype=np.int8) for mode in minutes}
    times = TimesInMode(minutes, sources)
    taxi_out_share = ratio(
        minutes["taxi_out"], minutes["taxi_out"] + minutes["taxi_in"], record.rules.taxi_out_share
    )

    cycles = np.array([each.cycle for each in record.aircraft])
    is_separate_circuit = is_circuit & (cycles == terms.PISTON)[aircraft] & record.settings.separate_circuits
    _apply_airport_times(times, legs, record, ~is_separate_circuit)
    _apply_logged_taxi(times, legs, taxi_out_share)

    is_turbine = ~np.isin(cycles, [terms.PISTON, HELICOPTER_PISTON])[aircraft]
    for mode in ("taxi_out", "taxi_in"):  # a turbine's circuit is a touch-and-go
        times.override(mode, is_circuit & is_turbine, 0, "standard")
    return times


def _apply_airport_times(times: TimesInMode, legs: pd.DataFrame, record: Record, applies: Flags) -> None:
    for end, modes in (("origin", MODES_AT_ORIGIN), ("destination", MODES_AT_DESTINATION)):
        rows = np.flatnonzero(legs[end].isin(record.airport_times) & applies)
        own = _airport_minutes(legs[end].take(rows), legs["aircraft"].to_numpy()[rows], record)
        for mode in modes:
            is_given = ~np.isnan(own[mode])
            times.override(mode, rows[is_given], own[mode][is_given], "airport")


def _airport_minutes(airports: pd.Series, aircraft: Integers, record: Record) -> Minutes:
    """NaN where the airport has no time of its own for the aircraft's class."""
    codes = airports.cat.categories
    classes = list(terms.CLASSES)
    table = np.full((len(codes), len(classes), len(terms.LTO_MODES)), np.nan)
    for airport in record.airport_times.keys() & set(codes):
        for aircraft_class, minutes in record.airport_times[airport].items():
            table[codes.get_loc(airport), classes.index(aircraft_class)] = np.array(minutes, dtype=float)
    class_of_aircraft = np.array([classes.index(each.aircraft_class) for each in record.aircraft])
    of_legs = table[airports.cat.codes.to_numpy(), class_of_aircraft[aircraft]]
    return dict(zip(terms.LTO_MODES, of_legs.T, strict=True))


def _apply_logged_taxi(times: TimesInMode, legs: pd.DataFrame, taxi_out_share: Floats) -> None:
    """A time for the whole cycle is shared out as the standard cycle's is. A circuit takes no logged time."""
    is_circuit = legs["is_circuit"].to_numpy()
    for mode, share in (("taxi_out", taxi_out_share), ("taxi_in", 1 - taxi_out_share)):
        logged_min = legs[f"{mode}_min"].fillna(legs["taxi_cycle_min"] * share).to_numpy()
        is_logged = ~is_circuit & ~np.isnan(logged_min)
        times.override(mode, is_logged, logged_min[is_logged], "logged")
