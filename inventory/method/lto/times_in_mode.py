"""The minutes that each leg spends in each mode of the LTO cycle.

A logged taxi time comes first, then the airport's own time, then the operational cycle if the run
has it, and then the standard cycle of the class.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from inventory.method.arrays import Flags, Floats, Integers, ratio
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.run_record import Record, Settings
from inventory.method.record.vocabulary import (
    HELICOPTER_PISTON,
    MODES_AT_DESTINATION,
    MODES_AT_ORIGIN,
    PISTON_CIRCUIT,
    PISTON_FULL,
)

SOURCES = ("standard", "airport", "logged", "operational")
TAXI_ENDS = {"taxi_out": "origin", "taxi_in": "destination"}
TAXIING_CLASSES = (terms.JET, terms.BUSINESS_JET, terms.TURBOPROP)  # to which an airport's figures apply
Minutes = dict[str, Floats]  # by mode


@dataclass(frozen=True)
class TimesInMode:
    """By mode: the minutes of each leg, and their source as an index into `SOURCES`."""

    minutes: Minutes
    sources: dict[str, NDArray[np.int8]]
    # Of the taxi modes: the share of the engines that is shut down, as a mean over the leg's flights.
    shut_down: Minutes = field(default_factory=dict)

    def running_min(self, mode: str, settings: Settings) -> Floats:
        """The time in which all engines would burn as much. All run before take-off and after landing."""
        minutes = self.minutes[mode]
        if mode not in self.shut_down:
            return minutes
        on_all_min = settings.warm_up_min if mode == "taxi_out" else settings.cool_down_min
        return minutes - self.shut_down[mode] * np.maximum(minutes - on_all_min, 0)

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
    if record.settings.operational:
        _apply_operational(times, legs, record)
    _apply_airport_times(times, legs, record, ~is_separate_circuit)
    _apply_practices(times, legs, record)
    _apply_logged_taxi(times, legs, taxi_out_share)

    is_turbine = ~np.isin(cycles, [terms.PISTON, HELICOPTER_PISTON])[aircraft]
    for mode in ("taxi_out", "taxi_in"):  # a turbine's circuit is a touch-and-go
        times.override(mode, is_circuit & is_turbine, 0, "standard")
    return times


def at_airports(airports: pd.Series, record: Record, figure: str) -> Floats:
    """For each leg, as `Record.at_each` gives it."""
    return np.array(record.at_each(airports.cat.categories, figure), dtype=float)[
        airports.cat.codes.to_numpy()
    ]


def _is_of(legs: pd.DataFrame, record: Record, *classes: str) -> Flags:
    return np.array([each.aircraft_class in classes for each in record.aircraft])[legs["aircraft"].to_numpy()]


def flies_operational(legs: pd.DataFrame, record: Record) -> Flags:
    return _is_of(legs, record, terms.JET) & record.settings.operational


def shut_down_shares(legs: pd.DataFrame, record: Record) -> Minutes:
    """Jet airliners that taxi on fewer engines shut down half of them, rounded down."""
    share = [
        each.engine_count // 2 / each.engine_count if each.aircraft_class == terms.JET else 0
        for each in record.aircraft
    ]
    of_legs = np.array(share)[legs["aircraft"].to_numpy()]
    return {
        mode: of_legs * at_airports(legs[end], record, "fewer_engines_percent") / 100
        for mode, end in TAXI_ENDS.items()
    }


def _apply_operational(times: TimesInMode, legs: pd.DataFrame, record: Record) -> None:
    """Stettler et al. 2011, as quoted by openAVEM."""
    applies = flies_operational(legs, record)
    times.override("takeoff", applies, record.settings.takeoff_s / 60, "operational")
    times.override("climbout", applies, record.settings.climbout_s / 60, "operational")
    times.shut_down.update(shut_down_shares(legs, record))


def _apply_practices(times: TimesInMode, legs: pd.DataFrame, record: Record) -> None:
    """An airport's figures for the year beat its times for all years."""
    practices = record.reporting.practices
    if not practices:
        return

    def apply(mode: str, end: str, figure: str, per_min: int, applies: Flags) -> None:
        own = [getattr(practices.get(code), figure, None) for code in legs[end].cat.categories]
        minutes = np.array(own, dtype=float)[legs[end].cat.codes.to_numpy()] / per_min
        applies = applies & ~np.isnan(minutes)
        times.override(mode, applies, minutes[applies], "airport")

    for mode, end in TAXI_ENDS.items():
        apply(mode, end, f"{mode}_min", 1, _is_of(legs, record, *TAXIING_CLASSES))
    for mode in ("takeoff", "climbout"):
        apply(mode, "origin", f"{mode}_s", 60, flies_operational(legs, record))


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
