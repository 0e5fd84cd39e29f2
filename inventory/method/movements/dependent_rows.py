"""Finds the few rows whose fate may depend on another row, in a month that need not fit into memory.

Which rows these are does not depend on how the month is cut into parts, and so no total does.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from flights import repeats, terms
from flights.coverage import CoveragePeriod
from flights.moments import DAY_MIN, moments_of
from inventory.method.arrays import Flags, Integers
from inventory.method.movements.routes import Airports
from inventory.method.record.rows import StoredLogs
from tabular.lookup import NOT_FOUND, find_interval, numbered

# `same_flights` doubts a leg up to two days from a change of source, and pairs it up to two days further.
REACH_MIN = 5 * DAY_MIN
NO_KEY = np.uint64(0)  # of a row that cannot be told to be a repeat

Parts = Callable[[], Iterable[pd.DataFrame]]  # gives the same movements each time, and cuts no line


@dataclass(frozen=True)
class DependentRows:
    airports: Airports
    coverage: list[CoveragePeriod]
    logs: StoredLogs

    def among(self, parts: Parts) -> list[pd.DataFrame]:
        """Those of each part."""
        keys = [self._repeat_keys(part) for part in parts()]
        if not keys:
            return []
        shared = repeats.occurring_twice(np.concatenate([each[each != NO_KEY] for each in keys]))
        return [
            part[self.may_be_paired(part) | pd.Series(of_part).isin(shared).to_numpy()]
            for part, of_part in zip(parts(), keys, strict=True)
        ]

    def may_be_paired(self, movements: pd.DataFrame) -> Flags:
        """With a row of another source or another day."""
        here = numbered(movements["airport"], self.airports.number_of)
        there = numbered(movements["other_airport"], self.airports.number_of)
        moments = moments_of(movements)
        is_local = (here == there) | (movements["movement"] == terms.CIRCUIT).to_numpy()
        monthly_logs = {each.log_id for each in self.coverage if each.is_monthly}
        return (
            self._is_near_a_change(here, moments)
            | self._is_near_a_change(there, moments)
            | (is_local & np.isin(here, self._with_two_kinds_of_log))
            | movements["log_id"].isin(monthly_logs).to_numpy()
            | self._is_of_a_tied_line(movements)
        )

    def _repeat_keys(self, movements: pd.DataFrame) -> np.ndarray:
        """For each row, a number that its repeats have too."""
        keys = pd.util.hash_array(moments_of(movements))
        for name in ("airport", "registration"):
            texts = movements[name].array
            of_texts = np.fromiter(map(hash, texts.categories.tolist()), np.int64).view(np.uint64)
            keys = keys * np.uint64(31) + of_texts.take(texts.codes)
        can_repeat = repeats.has_real_time(movements, self.logs.traits) & repeats.has_registration(movements)
        return np.where(can_repeat, keys | np.uint64(1), NO_KEY)

    def _is_near_a_change(self, airport: Integers, moments: Integers) -> Flags:
        changes = self._changes
        if len(moments):
            changes = changes[(changes[:, 1] <= moments.max()) & (moments.min() <= changes[:, 2])]
        return find_interval(airport, moments, changes) != NOT_FOUND

    def _is_of_a_tied_line(self, movements: pd.DataFrame) -> Flags:
        """A line with further landings, or with movements in several months."""
        lines = (movements["log_id"].to_numpy() << 32) + movements["line"].to_numpy()
        long_lines = [
            (log << 32) + line for log, each in self.logs.traits.items() for line in each.long_lines
        ]
        tied = np.append(lines[movements["landings"] > 1], np.array(long_lines, dtype=np.int64))
        return np.isin(lines, tied)

    @cached_property
    def _changes(self) -> Integers:
        """Airport, first and last moment: around each stray row, and where a claim starts or ends."""
        claims: dict[tuple[int, bool, str], list[tuple[int, int]]] = defaultdict(list)
        changes = []
        for period in self.coverage:
            airport = self.airports.number_of(period.airport)
            if period.is_claim:
                for kind in period.kinds:
                    claims[airport, period.whole_flights, kind].append((period.start, period.end))
            else:
                changes.append((airport, period.start, period.end))
        for (airport, *_), times in claims.items():
            changes += [(airport, moment, moment) for moment in _starts_and_ends(times)]
        return np.array(changes, dtype=np.int64).reshape(-1, 3) + np.array([0, -REACH_MIN, REACH_MIN])

    @cached_property
    def _with_two_kinds_of_log(self) -> list[int]:
        """A list gives an own log's circuits as local flights, at any time."""
        listed, own = (
            {self.airports.number_of(each.airport) for each in self.coverage if each.whole_flights == is_list}
            for is_list in (True, False)
        )
        return list(listed & own)


def _starts_and_ends(times: list[tuple[int, int]]) -> Iterator[int]:
    """Times that touch or overlap count as one."""
    times = sorted(times)
    first_start, reached = times[0]
    yield first_start
    for start, end in times:
        if start > reached:
            yield from (reached, start)
        reached = max(reached, end)
    yield reached
