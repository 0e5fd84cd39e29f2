"""Movements that a log implies without giving them a row: tugs' flights, circuits and arrivals."""

import numpy as np
import pandas as pd

from flights import terms

SAME_TAKEOFF_WITHIN_MIN = 3
NO_TIMES = dict.fromkeys(
    ["airborne_min", "flown_km", "taxi_out_min", "taxi_in_min", "taxi_cycle_min", "landings"], np.nan
)


_SAME_AIRCRAFT_AND_DAY = ["date", "airport", "registration"]


def with_tugs(rows: pd.DataFrame) -> pd.DataFrame:
    """A tug in a glider's row flies a local flight, unless it has a row of its own for that take-off."""
    if "tug" not in rows:
        return rows
    takeoffs = rows[rows["movement"].isin([terms.FLIGHT, terms.DEPARTURE])]
    tows = _flights_of_tugs(takeoffs[takeoffs["tug"] != ""])
    if len(tows):
        tows = _without_a_row_of_their_own(tows, takeoffs)
    returns = tows[tows["movement"] == terms.DEPARTURE].assign(movement=terms.ARRIVAL)
    return pd.concat([rows, tows, returns], ignore_index=True)


def _flights_of_tugs(gliders: pd.DataFrame) -> pd.DataFrame:
    return gliders.assign(**NO_TIMES).assign(
        registration=gliders["tug"],
        other_airport=gliders["airport"],
        airborne_min=gliders["tow_min"],
        aircraft_type="",
        aircraft_class="",
        engine="",
        engine_count=np.nan,
        freighter="",
    )


def _without_a_row_of_their_own(tows: pd.DataFrame, takeoffs: pd.DataFrame) -> pd.DataFrame:
    pairs = pd.merge_asof(
        _in_time_order(tows),
        _in_time_order(takeoffs),
        on="minute",
        by=_SAME_AIRCRAFT_AND_DAY,
        suffixes=("_of_tow", "_of_takeoff"),
        direction="nearest",
        tolerance=SAME_TAKEOFF_WITHIN_MIN,
    )
    unpaired = pairs[pairs["row_of_takeoff"].isna()]
    return tows.loc[unpaired["row_of_tow"]]


def _in_time_order(flights: pd.DataFrame) -> pd.DataFrame:
    """Rows without a time get negative minutes far apart, so that they pair off in the order of the file."""
    keys = flights[_SAME_AIRCRAFT_AND_DAY].astype(str)
    minute = flights["minute_of_day"]
    number_in_day = keys[minute.isna()].groupby(_SAME_AIRCRAFT_AND_DAY).cumcount() + 1
    minute = minute.fillna(-100.0 * number_in_day)
    return keys.assign(minute=minute, row=flights.index).sort_values("minute")


def as_own_log(flights: pd.DataFrame, airport: str) -> pd.DataFrame:
    """One airport's list of flights becomes its departures and arrivals, and covers no other airport."""
    departures = flights[flights["airport"] == airport].assign(movement=terms.DEPARTURE)
    arrivals = flights[flights["other_airport"] == airport]
    arrivals = arrivals.assign(movement=terms.ARRIVAL, airport=airport, other_airport=arrivals["airport"])
    return pd.concat([departures, arrivals], ignore_index=True)


def with_circuits(rows: pd.DataFrame, from_list: bool) -> pd.DataFrame:
    """A flight with n landings is one flight and n - 1 circuits. A circuit with n landings is n circuits."""
    has_more_landings = rows["landings"] > 1
    if not has_more_landings.any():
        return rows
    is_circuit = rows["movement"] == terms.CIRCUIT
    rows = rows.assign(count=rows["count"] * rows["landings"].where(is_circuit & has_more_landings, 1))
    if from_list:  # a local flight has become two rows, and its circuits count once, with the departure
        is_local = rows["airport"].astype(str) == rows["other_airport"].astype(str)
        is_counted_elsewhere = is_local & (rows["movement"] == terms.ARRIVAL)
    else:
        is_counted_elsewhere = rows["movement"] == terms.DEPARTURE
    flights = rows[has_more_landings & ~is_circuit & ~is_counted_elsewhere]
    count = flights["count"] * (flights["landings"] - 1)
    circuits = flights.assign(**NO_TIMES, movement=terms.CIRCUIT, other_airport="", count=count)
    return pd.concat([rows, circuits], ignore_index=True)
