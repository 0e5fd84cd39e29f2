"""Coverage periods: the days for which a log gives an airport's movements."""

import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

DAY = dt.timedelta(days=1)


@dataclass(frozen=True)
class CoveragePeriod:
    """An airport's days in its own log, or in a list of whole flights that depart from it."""

    log_id: int
    airport: str
    first_day: dt.date
    last_day: dt.date
    whole_flights: bool
    has_departures: bool
    has_arrivals: bool

    def shared_with(self, other: "CoveragePeriod") -> "CoveragePeriod | None":
        """The days of this period that the other has too, at the same airport and in the same kind of log."""
        if self.airport != other.airport or self.whole_flights != other.whole_flights:
            return None
        first = max(self.first_day, other.first_day)
        last = min(self.last_day, other.last_day)
        return replace(self, first_day=first, last_day=last) if first <= last else None

    def without(self, other: "CoveragePeriod") -> list["CoveragePeriod"]:
        shared = self.shared_with(other)
        if shared is None:
            return [self]
        before = replace(self, last_day=shared.first_day - DAY)
        after = replace(self, first_day=shared.last_day + DAY)
        return [period for period in (before, after) if period.first_day <= period.last_day]


def in_force(periods: Iterable[CoveragePeriod], replacing_logs: Collection[int]) -> list[CoveragePeriod]:
    """What is left once each replacing log has taken its days from the logs before it."""
    by_airport: dict[str, list[CoveragePeriod]] = {}
    for period in sorted(periods, key=lambda period: period.log_id):
        earlier = by_airport.setdefault(period.airport, [])
        if period.log_id in replacing_logs:
            earlier[:] = [remainder for old in earlier for remainder in old.without(period)]
        earlier.append(period)
    return [period for at_airport in by_airport.values() for period in at_airport]
