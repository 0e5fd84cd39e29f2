"""The coverage periods of one log: what it claims at each airport, and which of its rows are stray."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from flights import terms
from flights.coverage import KINDS, CoveragePeriod, kinds_of, period_of_each
from flights.logs.claimed_days import Days, Traffic, within_months_of
from flights.moments import DAY_MIN, day_numbers, day_of, first_days, moments_of, month_numbers
from tabular.frames import groups_of
from tabular.lookup import NOT_FOUND, Integers

# A few arrivals among many departures, or the reverse, do not show that the log has them all (assumed).
LEAST_SHARE_OF_A_DIRECTION = 0.05
# A local flight is both. So flights to other places show the direction, if there are enough (assumed).
FEWEST_FLIGHTS_ELSEWHERE = 3
LEAST_SHARE_ELSEWHERE = 0.2
_OF_TRAFFIC = ("kind", "day", "local_day", "is_local", "rows")


@dataclass(frozen=True)
class Clock:
    """The clock in which a file is written, and so cut into days. The default is local time."""

    minutes_ahead_of_utc: float | None = None
    zones: dict[str, str] = field(default_factory=dict)  # by airport

    def local_midnight(self, day: int, airport: str) -> int:
        """The local moment at which this day of the file starts."""
        if self.minutes_ahead_of_utc is None:
            return day * DAY_MIN
        utc_minute = day * DAY_MIN - round(self.minutes_ahead_of_utc)
        utc = dt.datetime.fromtimestamp(60 * utc_minute, dt.UTC)
        offset = utc.astimezone(ZoneInfo(self.zones.get(airport, "UTC"))).utcoffset() or dt.timedelta()
        return utc_minute + offset // dt.timedelta(minutes=1)


@dataclass(frozen=True)
class Claims:
    """`written_days` are the movements' days in the file's own clock. `file_days` include cancelled rows."""

    movements: pd.DataFrame
    written_days: Integers
    file_days: Integers
    whole_flights: bool
    is_monthly: bool = False
    declared: Days | None = None
    clock: Clock = field(default_factory=Clock)

    @cached_property
    def periods(self) -> list[CoveragePeriod]:
        return self.claims + self._periods_of_unclaimed_rows()

    @cached_property
    def claims(self) -> list[CoveragePeriod]:
        by_airport = self._traffic.groupby("airport").indices
        columns = {name: self._traffic[name].to_numpy() for name in _OF_TRAFFIC}
        return [
            period
            for airport, at in sorted(by_airport.items())
            for period in self._claims_at(str(airport), {name: each[at] for name, each in columns.items()})
        ]

    @cached_property
    def stray_rows(self) -> pd.DataFrame:
        """The movements whose day the log does not cover in any direction."""
        unclaimed = self._unclaimed
        any_kind = [period.cut(period.start, period.end, set(KINDS)) for period in self.claims]
        is_stray = (
            period_of_each(unclaimed, kinds_of(unclaimed), moments_of(unclaimed), any_kind) == NOT_FOUND
        )
        if self.whole_flights:  # a lone flight from a small airport is no slip on a day that the list has
            days = day_numbers(unclaimed["date"])
            for first, last in self._days_of_file:
                is_stray &= (days < first) | (last < days)
        return unclaimed[is_stray]

    def declaration(self, airport: str, days: Days) -> CoveragePeriod:
        """That an airport had no movement at all."""
        first, last = days
        start, end = self.clock.local_midnight(first, airport), self.clock.local_midnight(last + 1, airport)
        return self._period(airport).cut(start, end, set(KINDS))

    @cached_property
    def _traffic(self) -> pd.DataFrame:
        """The number of rows by airport, kind and day. An LTO cycle is a departure and an arrival."""
        movements = self.movements
        rows = pd.DataFrame(
            {
                "airport": movements["airport"].array,
                "movement": movements["movement"].array,
                "day": self.written_days,
                "local_day": day_numbers(movements["date"]),
                "is_local": _is_local(movements),
            }
        )
        group, first = groups_of(column for _, column in rows.items())
        counts = rows.take(first).assign(rows=np.bincount(group))
        cycles = counts[counts["movement"] == terms.LTO]
        return pd.concat(
            [counts.assign(kind=kinds_of(counts)), cycles.assign(kind=kinds_of(cycles, terms.ARRIVAL))]
        )

    @cached_property
    def _days_of_file(self) -> list[Days]:
        traffic = Traffic.of(self.file_days)
        return traffic.monthly_claims() if self.is_monthly else traffic.claims()

    def _claims_at(self, airport: str, traffic: dict[str, Integers]) -> Iterator[CoveragePeriod]:
        kinds_by_days: dict[Days, set[str]] = defaultdict(set)
        for kinds in _kinds_claimed_together(traffic):
            is_own = np.isin(traffic["kind"], [KINDS.index(kind) for kind in kinds])
            own = Traffic.of(np.repeat(traffic["day"][is_own], traffic["rows"][is_own]))
            for days in self._days_claimed(own, traffic["day"]):
                kinds_by_days[days] |= kinds
        for days, kinds in sorted(kinds_by_days.items()):
            start, end = self._moments(airport, days, traffic)
            if start < end:
                yield self._period(airport).cut(start, end, kinds)

    def _days_claimed(self, own: Traffic, days_of_airport: Integers) -> list[Days]:
        """Daily traffic shows its own days. Other traffic has the file's, in the months that have it."""
        if self.declared:
            return [self.declared]
        daily = [] if self.is_monthly else own.daily_claims()
        return daily or within_months_of(self._days_of_file, np.unique(days_of_airport))

    def _moments(self, airport: str, days: Days, traffic: dict[str, Integers]) -> tuple[int, int]:
        """A file with times in UTC may still be cut by local days, so it claims no local day without rows."""
        first, last = days
        start, end = self.clock.local_midnight(first, airport), self.clock.local_midnight(last + 1, airport)
        if self.declared or self.clock.minutes_ahead_of_utc is None:
            return start, end
        on_first = traffic["local_day"][traffic["day"] == first]
        on_last = traffic["local_day"][traffic["day"] == last]
        first_local = int(on_first.min()) if on_first.size else first
        last_local = int(on_last.max()) if on_last.size else last
        return max(start, first_local * DAY_MIN), min(end, (last_local + 1) * DAY_MIN)

    def _period(self, airport: str) -> CoveragePeriod:
        """With no time and no kind yet."""
        return CoveragePeriod(
            log_id=0,
            airport=airport,
            first_day=day_of(0),
            last_day=day_of(0),
            whole_flights=self.whole_flights,
            has_departures=False,
            has_arrivals=False,
            is_declared=self.declared is not None,
            is_monthly=self.is_monthly,
        )

    @cached_property
    def _unclaimed(self) -> pd.DataFrame:
        movements = self.movements[["line", "date", "minute_of_day", "airport", "movement"]].assign(log_id=0)
        moments = moments_of(movements)
        is_unclaimed = period_of_each(movements, kinds_of(movements), moments, self.claims) == NOT_FOUND
        if terms.LTO in movements["movement"].cat.categories:
            as_arrivals = kinds_of(movements, terms.ARRIVAL)
            is_unclaimed |= period_of_each(movements, as_arrivals, moments, self.claims) == NOT_FOUND
        return movements[is_unclaimed]

    def _periods_of_unclaimed_rows(self) -> list[CoveragePeriod]:
        rows = self._unclaimed
        kinds: dict[tuple[str, int], set[str]] = defaultdict(set)
        for cycles_as in (terms.DEPARTURE, terms.ARRIVAL):
            days = day_numbers(rows["date"]).tolist()
            for airport, day, kind in zip(
                rows["airport"], days, kinds_of(rows, cycles_as).tolist(), strict=True
            ):
                kinds[airport, day].add(KINDS[kind])
        periods = []
        for (airport, day), own in sorted(kinds.items()):
            next_day = int(first_days(month_numbers(np.array([day])) + 1)[0]) if self.is_monthly else day + 1
            period = self._period(airport).cut(day * DAY_MIN, next_day * DAY_MIN, own)
            periods.append(replace(period, is_claim=False, is_declared=False))
        return periods


def _is_local(movements: pd.DataFrame) -> np.ndarray:
    airports = movements["airport"].cat
    return (
        movements["other_airport"].cat.set_categories(airports.categories).cat.codes == airports.codes
    ).to_numpy()


def _kinds_claimed_together(traffic: dict[str, Integers]) -> list[set[str]]:
    """Each direction is claimed apart. Circuits go with the first, or else stand alone."""
    groups = [{kind} for kind in _directions_of(traffic)]
    if KINDS.index(terms.CIRCUIT) not in traffic["kind"]:
        return groups
    first, *others = groups or [set()]
    return [first | {terms.CIRCUIT}, *others]


def _directions_of(traffic: dict[str, Integers]) -> list[str]:
    def by_direction(rows: Integers) -> dict[str, int]:
        directions = (terms.DEPARTURE, terms.ARRIVAL)
        return {kind: int(rows[traffic["kind"] == KINDS.index(kind)].sum()) for kind in directions}

    rows = by_direction(traffic["rows"])
    elsewhere = by_direction(np.where(traffic["is_local"], 0, traffic["rows"]))
    if sum(elsewhere.values()) >= max(FEWEST_FLIGHTS_ELSEWHERE, LEAST_SHARE_ELSEWHERE * max(rows.values())):
        rows = elsewhere
    least = LEAST_SHARE_OF_A_DIRECTION * sum(rows.values())
    return [kind for kind, count in rows.items() if count and count >= least]
