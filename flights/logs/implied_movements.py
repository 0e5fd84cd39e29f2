"""Movements that a log implies without giving them a row: tugs' flights, circuits and arrivals."""

import numpy as np
import pandas as pd

from flights import terms

SAME_TAKEOFF_WITHIN_MIN = 3
NO_TIMES = dict.fromkeys(
    ["airborne_min", "taxi_out_min", "taxi_in_min", "taxi_cycle_min", "landings"], np.nan
)


def with_tugs(rows: pd.DataFrame) -> pd.DataFrame:
    """A tug in a glider's row flies a local flight, unless it has a row of its own for that take-off."""
    if "tug" not in rows:
        return rows
    takeoffs = rows[rows["movement"].isin([terms.FLIGHT, terms.DEPARTURE])]
    tows = takeoffs[takeoffs["tug"] != ""]
    tows = tows.assign(
        **NO_TIMES | {"airborne_min": tows["tow_min"], "engine_count": np.nan},
        **dict.fromkeys(["aircraft_type", "aircraft_class", "engine"], ""),
        registration=tows["tug"],
        other_airport=tows["airport"],
    )
    keys = ["date", "airport", "registration"]

    def in_time_order(flights: pd.DataFrame) -> pd.DataFrame:
        """Rows without a time are paired off in the order of the day."""
        flights = flights[keys].astype(str).assign(at=flights["minute_of_day"], row=flights.index)
        turn = flights[flights["at"].isna()].groupby(keys).cumcount()
        return flights.assign(at=flights["at"].fillna(-100.0 * (turn + 1))).sort_values("at")

    if len(tows):
        pairs = pd.merge_asof(
            in_time_order(tows),
            in_time_order(takeoffs),
            on="at",
            by=keys,
            direction="nearest",
            tolerance=SAME_TAKEOFF_WITHIN_MIN,
        )
        tows = tows.loc[pairs.loc[pairs["row_y"].isna(), "row_x"]]
    returns = tows[tows["movement"] == terms.DEPARTURE].assign(movement=terms.ARRIVAL)
    return pd.concat([rows, tows, returns], ignore_index=True)


def as_own_log(flights: pd.DataFrame, airport: str) -> pd.DataFrame:
    """One airport's list of flights speaks for that airport alone."""
    departures = flights[flights["airport"] == airport].assign(movement=terms.DEPARTURE)
    arrivals = flights[flights["other_airport"] == airport]
    arrivals = arrivals.assign(movement=terms.ARRIVAL, airport=airport, other_airport=arrivals["airport"])
    return pd.concat([departures, arrivals], ignore_index=True)


def with_circuits(rows: pd.DataFrame, from_list: bool) -> pd.DataFrame:
    """A flight with n landings is one flight and n - 1 circuits. A local flight's count at its departure."""
    circuit, more = rows["movement"] == terms.CIRCUIT, rows["landings"] > 1
    if not more.any():
        return rows
    rows = rows.assign(count=rows["count"] * rows["landings"].where(circuit & more, 1))
    departed_here = (rows["movement"] == terms.ARRIVAL) & (
        rows["airport"].astype(str) == rows["other_airport"].astype(str)
    )
    extra = rows[more & ~circuit & (~departed_here if from_list else rows["movement"] != terms.DEPARTURE)]
    extra = extra.assign(
        **NO_TIMES, movement=terms.CIRCUIT, other_airport="", count=extra["count"] * (extra["landings"] - 1)
    )
    return pd.concat([rows, extra], ignore_index=True)
