"""Coverage periods: the times and the directions for which a log gives an airport's movements."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.moments import DAY_MIN, day_number, day_of, moments_of
from tabular.lookup import NOT_FOUND, Integers, find_interval, numbered

# What a period can cover. A whole flight is a departure, and an LTO cycle is a departure and an arrival.
KINDS = (terms.DEPARTURE, terms.ARRIVAL, terms.CIRCUIT)
_BOTH_DIRECTIONS = {terms.DEPARTURE, terms.ARRIVAL}


@dataclass(frozen=True)
class CoveragePeriod:
    """An airport's time in its own log, or in a list of whole flights that depart from it. It is local time.

    Every row of a log lies in one of its periods. A period that `is_claim` also says that the log has all
    movements of that time, so it outranks and replaces other logs. Any other only holds a stray row.
    Runs store their periods, so a new field needs the default of release 0.1.0.
    """

    log_id: int
    airport: str
    first_day: dt.date
    last_day: dt.date
    whole_flights: bool
    has_departures: bool
    has_arrivals: bool
    has_circuits: bool = True
    start_minute: int = 0  # of the first day; a file that is cut in UTC does not start at local midnight
    end_minute: int = DAY_MIN  # of the last day, and not included
    is_claim: bool = True
    is_declared: bool = False  # the sender named the period, so a day without rows had no traffic
    is_monthly: bool = False  # each row counts a whole month

    @property
    def start(self) -> int:
        return day_number(self.first_day) * DAY_MIN + self.start_minute

    @property
    def end(self) -> int:
        return day_number(self.last_day) * DAY_MIN + self.end_minute

    @property
    def kinds(self) -> set[str]:
        flags = (self.has_departures, self.has_arrivals, self.has_circuits)
        return {kind for kind, has in zip(KINDS, flags, strict=True) if has}

    def cut(self, start: int, end: int, kinds: set[str]) -> "CoveragePeriod":
        """The same log's period for other moments and kinds."""
        first_day, start_minute = divmod(start, DAY_MIN)
        last_day, last_minute = divmod(end - 1, DAY_MIN)
        return replace(
            self,
            first_day=day_of(first_day),
            last_day=day_of(last_day),
            start_minute=int(start_minute),
            end_minute=int(last_minute) + 1,
            has_departures=terms.DEPARTURE in kinds,
            has_arrivals=terms.ARRIVAL in kinds,
            has_circuits=terms.CIRCUIT in kinds,
        )

    def shared_with(self, later: "CoveragePeriod") -> "CoveragePeriod | None":
        """The part of this period that a later log covers too."""
        if (self.airport, self.whole_flights) != (later.airport, later.whole_flights):
            return None
        if self.last_day < later.first_day or later.last_day < self.first_day:
            return None
        start = max(self.start, later.start)
        end = min(self.end, later.end)
        kinds = _shared_kinds(self.kinds, later.kinds)
        return self.cut(start, end, kinds) if start < end and kinds else None

    def without(self, later: "CoveragePeriod") -> list["CoveragePeriod"]:
        shared = self.shared_with(later)
        if shared is None:
            return [self]
        rest = (
            (self.start, shared.start, self.kinds),
            (shared.start, shared.end, self.kinds - shared.kinds),
            (shared.end, self.end, self.kinds),
        )
        return [self.cut(start, end, kinds) for start, end, kinds in rest if start < end and kinds]


def _shared_kinds(earlier: set[str], later: set[str]) -> set[str]:
    """Circuits go with their log's departures, or else its arrivals, since either file may hold them."""
    shared = earlier & later & _BOTH_DIRECTIONS
    if terms.CIRCUIT not in earlier:
        return shared
    if carrier := next((kind for kind in (terms.DEPARTURE, terms.ARRIVAL) if kind in earlier), None):
        shares_circuits = carrier in shared or later == {terms.CIRCUIT}
    else:
        shares_circuits = terms.CIRCUIT in later or later >= _BOTH_DIRECTIONS
    return shared | {terms.CIRCUIT} if shares_circuits else shared


def in_force(
    periods: Iterable[CoveragePeriod], replacing: Mapping[int, list[CoveragePeriod]]
) -> list[CoveragePeriod]:
    """What is left of the periods once each replacing log has taken its own from the logs before it.

    A log that has lost all its claims has been replaced as a whole, so its stray rows go too.
    """
    by_airport: dict[str, list[CoveragePeriod]] = defaultdict(list)
    for period in sorted(periods, key=lambda each: each.log_id):
        by_airport[period.airport].append(period)
    claimed = {period.log_id for own in by_airport.values() for period in own if period.is_claim}
    for log_id, claims in replacing.items():
        for claim in claims:
            by_airport[claim.airport] = [
                rest
                for period in by_airport[claim.airport]
                for rest in (period.without(claim) if period.log_id < log_id else [period])
            ]
    left = [period for own in by_airport.values() for period in own]
    wholly_replaced = claimed - {period.log_id for period in left if period.is_claim}
    return [period for period in left if period.log_id not in wholly_replaced]


def period_of_each(
    movements: pd.DataFrame, kinds: Integers, moments: Integers, periods: list[CoveragePeriod]
) -> Integers:
    """For each row, the index of its own log's period that holds it. `kinds` are indices into `KINDS`."""
    logs = pd.Index(sorted({period.log_id for period in periods}), dtype="int64")
    airports = {code: number for number, code in enumerate({period.airport for period in periods})}
    log_numbers = {log_id: number for number, log_id in enumerate(logs)}

    def key(log: Integers | int, airport: Integers | int, kind: Integers | int) -> Integers:
        return np.asarray((log * len(airports) + airport) * len(KINDS) + kind)

    intervals = []
    owners = []
    for number, period in enumerate(periods):
        first_key = int(key(log_numbers[period.log_id], airports[period.airport], 0))
        for kind in period.kinds:
            intervals.append((first_key + KINDS.index(kind), period.start, period.end - 1))
            owners.append(number)
    log_of_row = logs.get_indexer(movements["log_id"])
    airport_of_row = numbered(movements["airport"], lambda code: airports.get(code, NOT_FOUND))
    is_known = (log_of_row != NOT_FOUND) & (airport_of_row != NOT_FOUND)
    keys = np.where(is_known, key(log_of_row, airport_of_row, kinds), NOT_FOUND)
    return np.array([*owners, NOT_FOUND])[find_interval(keys, moments, intervals)]  # -1 is the last


def kinds_of(movements: pd.DataFrame, cycles_as: str = terms.DEPARTURE) -> Integers:
    """As indices into `KINDS`."""
    names = {terms.FLIGHT: terms.DEPARTURE, terms.LTO: cycles_as}
    return numbered(movements["movement"], lambda movement: KINDS.index(names.get(movement, movement)))


def is_in_force(movements: pd.DataFrame, periods: list[CoveragePeriod]) -> NDArray[np.bool_]:
    """Whether the periods hold any part of each row."""
    periods = [_whole_months(period) if period.is_monthly else period for period in periods]
    moments = moments_of(movements)
    found = period_of_each(movements, kinds_of(movements), moments, periods) != NOT_FOUND
    if terms.LTO in movements["movement"].cat.categories:
        found |= period_of_each(movements, kinds_of(movements, terms.ARRIVAL), moments, periods) != NOT_FOUND
    return found


def _whole_months(period: CoveragePeriod) -> CoveragePeriod:
    """A monthly row is dated on the first day, and is in force while any day of its month is."""
    return replace(period, first_day=period.first_day.replace(day=1), start_minute=0)
