"""The minutes that each leg spends in each mode of the LTO cycle."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Floats
from inventory.method.record.run_record import Aircraft, Record

SOURCES = ("standard", "airport", "logged")
TAXI_OUT, TAXI_IN = 0, 4
AT_ORIGIN, AIRBORNE, AT_DESTINATION = slice(0, 3), slice(1, 4), slice(3, 5)


def standard_minutes(aircraft: Aircraft, record: Record, circuit: bool = False) -> list[float]:
    """FOCA's piston cycle mixes circuits with other flights, unless the two are to be kept apart."""
    cycle = aircraft.cycle
    if not cycle:
        return [0] * len(terms.LTO_MODES)
    if cycle == terms.PISTON and record.settings.separate_circuits:
        cycle = "piston_circuit" if circuit else "piston_full"
    return record.cycles[cycle].minutes


def minutes_in_mode(legs: pd.DataFrame, record: Record) -> tuple[Floats, np.ndarray]:
    """Legs by modes: the minutes, and their `SOURCES`. The log's beat the airport's, then the class's."""
    aircraft, circuit = legs["aircraft"].to_numpy(), legs["is_circuit"].to_numpy()
    standard = np.array(
        [[standard_minutes(a, record, c) for c in (False, True)] for a in record.aircraft], dtype=float
    )
    minutes = standard[aircraft, circuit.astype(int)]
    sources = np.full(minutes.shape, SOURCES.index("standard"), dtype=np.int8)

    # The taxi time of a whole cycle is shared as the class's is.
    taxi = minutes[:, TAXI_OUT] + minutes[:, TAXI_IN]
    out_share = np.divide(minutes[:, TAXI_OUT], taxi, out=np.full(len(legs), 0.5), where=taxi > 0)

    cycles = np.array([a.cycle for a in record.aircraft])
    apart = circuit & (cycles == terms.PISTON)[aircraft] & record.settings.separate_circuits
    for end, modes in (("origin", AT_ORIGIN), ("destination", AT_DESTINATION)):
        rows = np.flatnonzero(legs[end].isin(record.airport_times) & ~apart)
        own = _airport_minutes(legs[[end, "aircraft"]].take(rows), end, record)[:, modes]
        minutes[rows, modes] = np.where(np.isnan(own), minutes[rows, modes], own)
        sources[rows, modes] = np.where(np.isnan(own), SOURCES.index("standard"), SOURCES.index("airport"))

    turbine = ~np.isin(cycles, [terms.PISTON, "helicopter_piston"])[aircraft]
    for mode, column, share in (
        (TAXI_OUT, "taxi_out_min", out_share),
        (TAXI_IN, "taxi_in_min", 1 - out_share),
    ):
        logged = legs[column].fillna(legs["taxi_cycle_min"] * share).to_numpy()
        rows = ~circuit & ~np.isnan(logged)
        minutes[rows, mode], sources[rows, mode] = logged[rows], SOURCES.index("logged")
        minutes[circuit & turbine, mode], sources[circuit & turbine, mode] = 0, SOURCES.index("standard")
    return minutes, sources


def _airport_minutes(legs: pd.DataFrame, end: str, record: Record) -> Floats:
    """NaN where the airport at that end has no time of its own."""
    airports, classes = legs[end].cat.categories, list(terms.CLASSES)
    table = np.full((len(airports), len(classes), len(terms.LTO_MODES)), np.nan)
    for airport, by_class in record.airport_times.items():
        for aircraft_class, minutes in by_class.items() if airport in airports else ():
            table[airports.get_loc(airport), classes.index(aircraft_class)] = np.array(minutes, dtype=float)
    class_numbers = np.array([classes.index(aircraft.aircraft_class) for aircraft in record.aircraft])
    return table[legs[end].cat.codes.to_numpy(), class_numbers[legs["aircraft"].to_numpy()]]
