"""Which source counts for a flight, so that it counts once however many logs hold it.

For each airport, day and direction, the first of these counts:

1. the airport's own log;
2. a list of whole flights;
3. for the national inventory alone, the arrivals in the logs of other home airports.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from flights.coverage import CoveragePeriod
from inventory.method.arrays import NOT_FOUND, Flags, Integers, find_period, numbered
from inventory.method.movements.routes import Routes


@dataclass(frozen=True)
class Roles:
    """What each leg counts for. See `columns.LEGS`."""

    is_stage: Flags
    departs: Flags
    arrives: Flags


def period_of_each(movements: pd.DataFrame, coverage: list[CoveragePeriod]) -> Integers:
    """Each row's coverage period. A row of a day that a later log has replaced has `NOT_FOUND`."""
    airports = {code: number for number, code in enumerate({period.airport for period in coverage}, start=1)}
    keys_a_log = len(airports) + 1
    airport_of_row = numbered(movements["airport"], lambda code: airports.get(code, 0))
    keys = movements["log_id"].to_numpy() * keys_a_log + airport_of_row
    periods = [
        (period.log_id * keys_a_log + airports[period.airport], period.first_day, period.last_day)
        for period in coverage
    ]
    return find_period(keys, movements["date"], periods)


def roles_of(
    dates: pd.Series,
    routes: Routes,
    coverage: list[CoveragePeriod],
    *,
    is_landing: Flags,
    is_circuit: Flags,
    is_from_list: Flags,
) -> Roles:
    def is_covered(airport: Integers, periods: Iterable[CoveragePeriod]) -> Flags:
        days = [(routes.airports.number_of(each.airport), each.first_day, each.last_day) for each in periods]
        return find_period(airport, dates, days) != NOT_FOUND

    own_logs = [period for period in coverage if not period.whole_flights]
    lists = [period for period in coverage if period.whole_flights]
    origin_logs_departures = is_covered(routes.origin, (each for each in own_logs if each.has_departures))
    destination_logs_arrivals = is_covered(
        routes.destination, (each for each in own_logs if each.has_arrivals)
    )
    origin_is_listed = is_covered(routes.origin, lists)

    is_outranked_departure = is_from_list & origin_logs_departures
    departs = routes.starts_at_home & ~is_landing & ~is_outranked_departure

    is_listed_arrival = is_from_list & ~destination_logs_arrivals
    lands = (is_circuit & departs) | (~is_circuit & (is_landing | is_listed_arrival))
    arrives = routes.ends_at_home & lands

    has_no_departure = routes.starts_at_home & ~origin_logs_departures & ~origin_is_listed
    is_stage = departs | (is_landing & arrives & has_no_departure)
    return Roles(is_stage, departs, arrives)
