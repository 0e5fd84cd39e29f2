"""Which days at which airports each log stands for."""

import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

DAY = dt.timedelta(days=1)


@dataclass(frozen=True)
class Span:
    """An airport's days in its own log, or in a list of whole flights that depart from it."""

    log_id: int
    airport: str
    first_day: dt.date
    last_day: dt.date
    whole_flights: bool
    has_departures: bool
    has_arrivals: bool

    def shared_with(self, other: "Span") -> "Span | None":
        """The part of this span that overlaps the other."""
        first, last = max(self.first_day, other.first_day), min(self.last_day, other.last_day)
        if (self.airport, self.whole_flights) != (other.airport, other.whole_flights) or first > last:
            return None
        return replace(self, first_day=first, last_day=last)

    def without(self, other: "Span") -> list["Span"]:
        shared = self.shared_with(other)
        if shared is None:
            return [self]
        rest = [
            replace(self, last_day=shared.first_day - DAY),
            replace(self, first_day=shared.last_day + DAY),
        ]
        return [span for span in rest if span.first_day <= span.last_day]


def in_force(spans: Iterable[Span], replacing_logs: Collection[int]) -> list[Span]:
    """What is left once each replacing log has taken its days from the logs before it."""
    by_airport: dict[str, list[Span]] = {}
    for span in sorted(spans, key=lambda span: span.log_id):
        earlier = by_airport.setdefault(span.airport, [])
        if span.log_id in replacing_logs:
            earlier[:] = [part for old in earlier for part in old.without(span)]
        earlier.append(span)
    return [span for spans in by_airport.values() for span in spans]
