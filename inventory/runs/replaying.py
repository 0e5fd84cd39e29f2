"""Replays a run. Logs never change and the record holds all else, so this gives the run's own numbers.

`replay` is the only way from stored movements to emissions. The other functions choose its movements.
"""

import calendar
import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import pandas as pd
from django.db.models import F, Q, QuerySet

from flights.columns import DTYPES
from flights.coverage import CoveragePeriod
from flights.models import Movement
from flights.moments import DAY
from inventory.method.calculation import Calculation, calculate
from inventory.method.movements.evidence import legs_with_evidence
from inventory.method.movements.filling import filled_in, with_filled
from inventory.method.movements.legs import JudgedLegs, judge
from inventory.method.record.run_record import Record
from inventory.models import Run
from tasks.bulk import read_frame
from tasks.progress import Progress, silent, track

MONTHS = range(1, 13)
COLUMNS = {"id": "int64"} | DTYPES
BATCH_ROWS = 100_000


@dataclass(frozen=True)
class Batch:
    """Some stored movements. With `month`, the flights that the record has filled into it come too."""

    rows: QuerySet[Movement]
    month: int = 0
    places: frozenset[str] = frozenset()  # if any are given, only what starts or ends there

    def at(self, record: Record, airport: str) -> "Batch":
        """Under any of the airport's codes."""
        codes = frozenset(code for code, place in record.places.items() if place.code == airport)
        return replace(self, places=codes)

    def read(self) -> pd.DataFrame:
        is_there = Q(airport__in=self.places) | Q(other_airport__in=self.places)
        return read_movements(self.rows.filter(is_there) if self.places else self.rows)

    def judged(self, record: Record) -> JudgedLegs:
        filled = filled_in(record, self.month)
        if filled is not None and self.places:
            filled = filled[filled["airport"].isin(self.places) | filled["other_airport"].isin(self.places)]
        return with_filled(judge(self.read(), record), filled, record)


def replay(record: Record, batches: Iterable[Batch]) -> Iterator[Calculation]:
    """A calculation for each batch in which anything counts."""
    for batch in batches:
        if counted := legs_with_evidence(batch.judged(record), record):
            yield calculate(counted, record)


def read_movements(rows: QuerySet[Movement]) -> pd.DataFrame:
    return read_frame(rows, COLUMNS).sort_values("id", ignore_index=True)


def around_month(coverage: list[CoveragePeriod], year: int, month: int) -> Batch:
    """With the day before it and the day after it."""
    first, last = _days(year, month)
    days = (first - DAY, last + DAY)
    return Batch(Movement.objects.filter(log_id__in=_logs_between(coverage, *days), date__range=days))


def of_month(coverage: list[CoveragePeriod], year: int, month: int) -> Batch:
    logs = logs_of(coverage, year, month)
    return Batch(Movement.objects.filter(log_id__in=logs, date__range=_days(year, month)), month)


def by_month(record: Record, year: int, step: str = "", progress: Progress = silent) -> Iterator[Batch]:
    """The whole year, so that only one month is in memory."""
    for month in track(months_in(record, year), step, progress):
        yield of_month(record.spans, year, month)


def in_order_of_logs(run: Run, record: Record) -> Iterator[Batch]:
    """The whole year in batches of a fixed size. Ids run by log and line."""
    for month in sorted({each.month for each in record.filled}):
        yield Batch(Movement.objects.none(), month)
    logs_in: dict[int, list[int]] = defaultdict(list)
    for log, after, last in run.logs.values_list("pk", "after_movement", "last_movement"):
        for number in range(after // BATCH_ROWS, last // BATCH_ROWS + 1):
            logs_in[number].append(log)
    # The sum keeps SQLite off the logs' index, through which it would pass a whole log for each batch.
    of_year = Movement.objects.alias(of_log=F("log_id") + 0).filter(date__year=run.year)
    for number, logs in sorted(logs_in.items()):
        first_id = number * BATCH_ROWS
        yield Batch(of_year.filter(pk__range=(first_id, first_id + BATCH_ROWS - 1), of_log__in=logs))


def logs_of(coverage: list[CoveragePeriod], year: int, month: int) -> set[int]:
    return _logs_between(coverage, *_days(year, month))


def _logs_between(coverage: list[CoveragePeriod], first: dt.date, last: dt.date) -> set[int]:
    return {period.log_id for period in coverage if period.first_day <= last and first <= period.last_day}


def months_of(coverage: list[CoveragePeriod], year: int) -> list[int]:
    return [month for month in MONTHS if logs_of(coverage, year, month)]


def months_in(record: Record, year: int) -> list[int]:
    """Those that have a log, or filled flights."""
    return sorted({*months_of(record.spans, year), *(each.month for each in record.filled)})


def _days(year: int, month: int) -> tuple[dt.date, dt.date]:
    _, length = calendar.monthrange(year, month)
    return dt.date(year, month, 1), dt.date(year, month, length)
