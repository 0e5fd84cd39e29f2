"""Which source counts for a flight, so that it counts once however many logs hold it.

For each airport, moment and direction, the first of these counts:

1. the airport's own log;
2. a list of whole flights;
3. for the national inventory alone, the arrivals in the logs of other home airports.

A flight's two ends lie at different moments. `same_flights` mends where that matters.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from flights.coverage import CoveragePeriod
from inventory.method.arrays import Flags, Integers
from inventory.method.movements.routes import Airports, Routes
from tabular.lookup import NOT_FOUND, find_interval


@dataclass(frozen=True)
class Sources:
    """Which kind of log claims an airport at a moment."""

    airports: Airports
    coverage: list[CoveragePeriod]

    def own_log_has_departures(self, airport: Integers, moments: Integers) -> Flags:
        own = (each for each in self.coverage if not each.whole_flights and each.has_departures)
        return self._is_claimed(airport, moments, own)

    def own_log_has_arrivals(self, airport: Integers, moments: Integers) -> Flags:
        own = (each for each in self.coverage if not each.whole_flights and each.has_arrivals)
        return self._is_claimed(airport, moments, own)

    def list_has_departures(self, airport: Integers, moments: Integers) -> Flags:
        return self._is_claimed(airport, moments, (each for each in self.coverage if each.whole_flights))

    def any_log_has_departures(self, airport: Integers, moments: Integers) -> Flags:
        return self._is_claimed(airport, moments, (each for each in self.coverage if each.has_departures))

    def _is_claimed(self, airport: Integers, moments: Integers, periods: Iterable[CoveragePeriod]) -> Flags:
        claims = [
            (self.airports.number_of(each.airport), each.start, each.end - 1)
            for each in periods
            if each.is_claim
        ]
        return find_interval(airport, moments, claims) != NOT_FOUND


def roles_of(
    moments: Integers,
    routes: Routes,
    sources: Sources,
    *,
    is_landing: Flags,
    is_circuit: Flags,
    is_from_list: Flags,
) -> dict[str, Flags]:
    """`is_stage`, `departs` and `arrives`. See `columns.LEGS`."""
    is_outranked_departure = is_from_list & sources.own_log_has_departures(routes.origin, moments)
    departs = routes.starts_at_home & ~is_landing & ~is_outranked_departure

    is_listed_arrival = is_from_list & ~sources.own_log_has_arrivals(routes.destination, moments)
    lands = (is_circuit & departs) | (~is_circuit & (is_landing | is_listed_arrival))
    arrives = routes.ends_at_home & lands

    has_no_departure = routes.starts_at_home & ~sources.any_log_has_departures(routes.origin, moments)
    is_stage = departs | (is_landing & arrives & has_no_departure)
    return {"is_stage": is_stage, "departs": departs, "arrives": arrives}
