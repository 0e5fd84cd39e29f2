"""A flight with several landings has its circuits once, whichever of its two airports log it.

On import, an arrival or a whole flight gets a row of circuits for its further landings. A departure in a
log of movements gets none, since the flight's arrival usually has them.
"""

import numpy as np
import pandas as pd

from flights import terms
from flights.moments import DAY_MIN
from inventory.method.arrays import Flags
from inventory.method.movements.legs import JudgedLegs

EARLY_MORNING_MIN = 6 * 60  # a landing before this may be that of the day before's flight (assumed)
_FLIGHT = ["aircraft", "landings", "count", "day"]
_LINE = ["log_id", "line"]


def circuits_to_mend(judged: JudgedLegs, has_registration: Flags) -> tuple[list[int], dict[int, int]]:
    """The ids of departures whose circuits no row holds, and of circuits that a second row holds too."""
    ends = _ends_of_such_flights(judged, has_registration)
    if ends.empty:
        return [], {}
    takeoffs = ends[~ends["is_landing"]]
    landings = ends[ends["is_landing"]]
    pairs = _paired(takeoffs, landings)
    early = landings[
        ~landings["id"].isin(pairs["id_of_landing"]) & (landings["moment"] % DAY_MIN < EARLY_MORNING_MIN)
    ]
    overnight = _paired(takeoffs[~takeoffs["id"].isin(pairs["id"])], early.assign(day=early["day"] - 1))
    pairs = pd.concat([pairs, overnight]).dropna(subset="circuits_of_landing")

    is_held = takeoffs["circuits"].notna() | takeoffs["id"].isin(pairs["id"])
    twice = pairs.dropna(subset="circuits").astype({"circuits": "int64", "circuits_of_landing": "int64"})
    lacking = takeoffs["id"][~is_held & (takeoffs["movement"] == terms.DEPARTURE)]
    return lacking.tolist(), dict(
        zip(twice["circuits"].tolist(), twice["circuits_of_landing"].tolist(), strict=True)
    )


def _ends_of_such_flights(judged: JudgedLegs, has_registration: Flags) -> pd.DataFrame:
    """The counted ends of flights with several landings, with the id of their `circuits`."""
    legs = judged.legs
    is_end = legs["movement"].isin([terms.DEPARTURE, terms.FLIGHT, terms.ARRIVAL]) & (legs["landings"] > 1)
    rows = np.flatnonzero(is_end & np.where(legs["is_landing"], legs["arrives"], legs["departs"]))
    ends = legs[["id", *_LINE, "movement", "moment", "is_landing", "landings", "count"]].take(rows)
    if ends.empty:
        return ends
    # Without a registration, the route tells the flight. An end that is not known may be the same airport.
    routes = judged.routes
    here = np.where(ends["is_landing"], routes.destination[rows], routes.origin[rows])
    is_known = ~np.isnan(routes.airports.latitude)
    origin, destination = (
        np.where(is_known[end[rows]], end[rows], here) for end in (routes.origin, routes.destination)
    )
    route = pd.Series(origin, ends.index).astype(str) + " " + pd.Series(destination, ends.index).astype(str)
    aircraft = legs["registration"].take(rows).astype(str).where(has_registration[rows], route)

    circuits = legs[legs["is_circuit"] & legs["departs"]].drop_duplicates(_LINE)[[*_LINE, "id"]]
    ends = ends.assign(aircraft=aircraft, day=ends["moment"] // DAY_MIN)
    ends = ends.merge(circuits.rename(columns={"id": "circuits"}), how="left", on=_LINE)
    # A local flight in an airport's list is one line with both ends, and has its circuits once already.
    return ends[~ends.duplicated(_LINE, keep=False)].sort_values("moment", kind="stable")


def _paired(takeoffs: pd.DataFrame, landings: pd.DataFrame) -> pd.DataFrame:
    """A day's first such take-off with its first such landing, and so on."""

    def in_turn(ends: pd.DataFrame) -> pd.DataFrame:
        return ends[["id", "circuits", *_FLIGHT]].assign(turn=ends.groupby(_FLIGHT).cumcount())

    return in_turn(takeoffs).merge(in_turn(landings), on=[*_FLIGHT, "turn"], suffixes=("", "_of_landing"))
