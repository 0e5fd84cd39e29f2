"""A flight with several landings has its circuits once, whichever of its two airports log it.

On import, an arrival or a whole flight gets a row of circuits for its further landings. A departure in a
log of movements gets none, since the flight's arrival usually has them.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from flights import terms
from flights.moments import DAY_MIN
from inventory.method.arrays import Flags
from inventory.method.movements.legs import JudgedLegs
from tabular.lookup import NOT_FOUND

# All of these are assumed.
EARLY_MORNING_MIN = 6 * 60  # a landing before this may be that of the day before's flight
LONGEST_FLIGHT_MIN = 12 * 60
CLOCK_DOUBT_MIN = 60  # by which a landing may seem to come before its take-off
_LINE = ["log_id", "line"]


class End(NamedTuple):
    """A counted take-off or landing of a flight with several landings. What is not known is `NOT_FOUND`."""

    id: int
    circuits: int  # the id of the row that holds them
    moment: int
    is_timed: bool
    is_landing: bool
    is_listed: bool
    origin: int
    destination: int
    registration: str
    landings: float
    times_flown: int


def circuits_left_behind(movements: pd.DataFrame, is_in_force: Flags) -> Flags:
    """The circuits of an arrival that has been replaced. Their log's departures still hold them."""
    is_left = np.zeros(len(movements), dtype=bool)
    is_gone = ~is_in_force & (movements["landings"] > 1).to_numpy()
    if is_gone.any():
        is_circuit = (movements["movement"] == terms.CIRCUIT).to_numpy()
        lines = pd.MultiIndex.from_frame(movements[_LINE])
        is_left = is_in_force & is_circuit & lines.isin(lines[is_gone])
        is_left &= ~lines.isin(lines[is_in_force & ~is_circuit])
    return is_left


def circuits_to_mend(
    judged: JudgedLegs, has_registration: Flags, is_timed: Flags
) -> tuple[list[int], dict[int, int]]:
    """The ids of flights whose circuits no row holds, and of circuits that a second row holds too."""
    ends = _ends_of_such_flights(judged, has_registration, is_timed)
    lacking = {end.id for end in ends if end.circuits == NOT_FOUND and not end.is_listed}
    held_twice = {}
    for takeoff, landing in _pairs(ends):
        lacking.discard(takeoff.id)
        if takeoff.circuits != NOT_FOUND:
            lacking.discard(landing.id)
            if landing.circuits != NOT_FOUND:
                held_twice[takeoff.circuits] = landing.circuits
    return sorted(lacking), held_twice


def _ends_of_such_flights(judged: JudgedLegs, has_registration: Flags, is_timed: Flags) -> list[End]:
    """In the order of time."""
    legs = judged.legs
    is_end = legs["movement"].isin([terms.DEPARTURE, terms.FLIGHT, terms.ARRIVAL]) & (legs["landings"] > 1)
    rows = np.flatnonzero(is_end & np.where(legs["is_landing"], legs["arrives"], legs["departs"]))
    if not rows.size:
        return []
    routes = judged.routes
    is_known = ~np.isnan(routes.airports.latitude)
    origin, destination = routes.origin[rows], routes.destination[rows]
    ends = legs.take(rows)
    ends = ends.assign(
        is_timed=is_timed[rows],
        is_listed=ends["is_from_list"],
        origin=np.where(is_known[origin], origin, NOT_FOUND),
        destination=np.where(is_known[destination], destination, NOT_FOUND),
        registration=ends["registration"].astype(str).where(has_registration[rows], ""),
        times_flown=ends["count"],
    )
    circuits = legs[legs["is_circuit"] & legs["departs"]].drop_duplicates(_LINE)[[*_LINE, "id"]]
    ends = ends.merge(circuits.rename(columns={"id": "circuits"}), how="left", on=_LINE)
    ends["circuits"] = ends["circuits"].fillna(NOT_FOUND).astype("int64")
    # A local flight in an airport's list is one line with both ends, and has its circuits once already.
    ends = ends[~ends.duplicated(_LINE, keep=False)].sort_values("moment", kind="stable")
    return [End(*end) for end in ends[list(End._fields)].itertuples(index=False)]


def _pairs(ends: list[End]) -> Iterator[tuple[End, End]]:
    """Take-offs and landings. Those that agree in most are paired first."""
    landings = [end for end in ends if end.is_landing]
    takeoffs: dict[tuple[float, int, int], list[End]] = defaultdict(list)
    for end in ends:
        if not end.is_landing:
            takeoffs[end.landings, end.times_flown, end.moment // DAY_MIN].append(end)
    for days_before, by_registration in ((0, True), (1, True), (0, False), (1, False)):
        unpaired = []
        for landing in landings:
            day = landing.moment // DAY_MIN - days_before
            candidates = takeoffs[landing.landings, landing.times_flown, day]
            if takeoff := next((each for each in candidates if _fits(each, landing, by_registration)), None):
                candidates.remove(takeoff)
                yield takeoff, landing
            else:
                unpaired.append(landing)
        landings = unpaired


def _fits(takeoff: End, landing: End, by_registration: bool) -> bool:
    is_named_twice = bool(takeoff.registration and landing.registration)
    if is_named_twice != by_registration or (is_named_twice and takeoff.registration != landing.registration):
        return False
    if takeoff.destination not in (landing.destination, NOT_FOUND):
        return False
    if landing.origin not in (takeoff.origin, NOT_FOUND):
        return False
    names_no_other_end = takeoff.destination == landing.origin == NOT_FOUND
    if names_no_other_end and not is_named_twice and takeoff.origin != landing.destination:
        return False
    if takeoff.is_timed and landing.is_timed:
        return -CLOCK_DOUBT_MIN <= landing.moment - takeoff.moment <= LONGEST_FLIGHT_MIN
    is_same_day = takeoff.moment // DAY_MIN == landing.moment // DAY_MIN
    return is_same_day or (landing.is_timed and landing.moment % DAY_MIN < EARLY_MORNING_MIN)
