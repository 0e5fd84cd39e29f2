"""From the snapshots that list a mark to the days on which each aircraft carried it.

The result depends on what was seen on which day, never on the order of the imports.
"""

import bisect
import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from flights.moments import DAY


class Facts(NamedTuple):
    """What a register says of an aircraft, by the names of the entry's fields."""

    aircraft_type: str
    model: str
    engine: str
    engine_count: int | None
    aircraft_class: str
    engine_kind: str
    engine_rating: float | None
    mtom_kg: float | None
    registered_on: dt.date | None
    fuel_id: str | None = None
    freighter: bool | None = None


class Listing(NamedTuple):
    """One row of one snapshot."""

    facts: Facts
    deregistered_on: dt.date | None = None


class RegistrationPeriod(NamedTuple):
    """The same facts in every snapshot from `first_seen` to `last_seen`. An open end is None."""

    facts: Facts
    deregistered_on: dt.date | None
    first_seen: dt.date
    last_seen: dt.date
    valid_from: dt.date | None = None
    valid_to: dt.date | None = None

    def held_on(self, day: dt.date) -> dt.date:
        """The nearest day on which the register's own dates let the aircraft have the mark."""
        earliest = self.facts.registered_on or dt.date.min
        latest = self.deregistered_on or dt.date.max
        return min(max(day, earliest), latest)


Sighting = tuple[dt.date, Listing]  # a snapshot's day, and a row of it


def sightings(periods: Iterable[RegistrationPeriod], days: Sequence[dt.date]) -> list[Sighting]:
    """What the snapshots of these days must have listed, to give these periods."""
    seen = []
    for period in periods:
        shown_deregistered_from = min(period.deregistered_on or dt.date.max, period.last_seen)
        for day in days:
            if period.first_seen <= day <= period.last_seen:
                deregistered_on = period.deregistered_on if day >= shown_deregistered_from else None
                seen.append((day, Listing(period.facts, deregistered_on)))
    return seen


def timeline(seen: list[Sighting], days: Sequence[dt.date]) -> list[RegistrationPeriod]:
    """One mark's periods, with their first and last days. `days` are those of all snapshots, in order."""
    started = []
    previous = None
    for period in _undated_periods(seen, days):
        started.append(period._replace(valid_from=_start(period, previous, days)))
        previous = period
    periods = []
    for period, following in zip_longest(started, started[1:]):
        end = _end(period, following, days)
        if end is None:
            periods.append(period)
        elif period.valid_from is None or period.valid_from <= end:
            periods.append(period._replace(valid_to=end))
    return periods


def _undated_periods(seen: list[Sighting], days: Sequence[dt.date]) -> list[RegistrationPeriod]:
    """Sightings of the same facts are one period, unless a snapshot between them shows a break."""
    by_facts: dict[Facts, list[RegistrationPeriod]] = {}
    for day, (facts, deregistered_on) in sorted(seen, key=_day_of):
        periods = by_facts.setdefault(facts, [])
        if periods and _continues(periods[-1], day, deregistered_on, days):
            so_far = periods.pop()
            ended = max(filter(None, (so_far.deregistered_on, deregistered_on)), default=None)
            periods.append(so_far._replace(deregistered_on=ended, last_seen=day))
        else:
            periods.append(RegistrationPeriod(facts, deregistered_on, first_seen=day, last_seen=day))
    found = [period for periods in by_facts.values() for period in periods]
    if len(found) > 1:  # most marks have one, and the key is slow
        found.sort(key=_order_in_time)
    return found


def _day_of(sighting: Sighting) -> dt.date:
    day, _ = sighting
    return day


def _order_in_time(period: RegistrationPeriod) -> tuple[dt.date, dt.date, str]:
    """The text breaks a tie, so that the order of the imports does not."""
    return period.held_on(period.first_seen), period.facts.registered_on or dt.date.min, repr(period)


def _continues(
    period: RegistrationPeriod, day: dt.date, deregistered_on: dt.date | None, days: Sequence[dt.date]
) -> bool:
    if period.deregistered_on:  # it is listed once more as deregistered, or else it is back in use
        return bool(deregistered_on) or day <= max(period.deregistered_on, period.last_seen)
    held_on = min(day, deregistered_on or day)
    return not any(period.last_seen < between < held_on for between in days)


def _registered_on_same_day(one: RegistrationPeriod, other: RegistrationPeriod) -> bool:
    return one.facts.registered_on == other.facts.registered_on


def _start(
    period: RegistrationPeriod, previous: RegistrationPeriod | None, days: Sequence[dt.date]
) -> dt.date | None:
    """The day of registration. A change that the register does not date counts from its first sighting."""
    registered_on = period.facts.registered_on
    if previous is None:
        was_absent_before = period.first_seen > days[0] and not period.deregistered_on
        return registered_on or (period.first_seen if was_absent_before else None)
    if registered_on and not _registered_on_same_day(previous, period):
        return max(registered_on, previous.held_on(previous.last_seen) + DAY)
    if not registered_on and previous.deregistered_on:
        return previous.deregistered_on + DAY
    return period.held_on(period.first_seen)


def _end(
    period: RegistrationPeriod, following: RegistrationPeriod | None, days: Sequence[dt.date]
) -> dt.date | None:
    """The earliest of: deregistration, the day before the next period, and the day before it is missing."""
    ends = []
    is_same_aircraft = False
    if following:
        ends.append((following.valid_from or following.first_seen) - DAY)
        is_same_aircraft = bool(period.facts.registered_on) and _registered_on_same_day(period, following)
    if period.deregistered_on:
        ends.append(period.deregistered_on)
    elif period.last_seen < days[-1] and not is_same_aircraft:
        next_snapshot = days[bisect.bisect(days, period.last_seen)]
        ends.append(next_snapshot - DAY)
    return min(ends, default=None)


def without_days(
    period: RegistrationPeriod, taken: Iterable[tuple[dt.date, dt.date]]
) -> list[RegistrationPeriod]:
    """What is left of a period around the days that other entries hold, each from first to last."""
    left = [period]
    for first, last in taken:
        left = [remainder for each in left for remainder in _around(each, first, last)]
    return left


def _around(period: RegistrationPeriod, first: dt.date, last: dt.date) -> Iterator[RegistrationPeriod]:
    start = period.valid_from or dt.date.min
    end = period.valid_to or dt.date.max
    if start < first:
        yield period if end < first else period._replace(valid_to=first - DAY)
    if end > last:
        yield period if start > last else period._replace(valid_from=last + DAY)
