"""Replays a run. Logs never change and the record holds all else, so this gives the run's own numbers.

`replay` is the only way from stored movements to emissions. The other functions choose its movements.
"""

import calendar
import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator

import pandas as pd
from django.db.models import F, Q, QuerySet

from flights.columns import DTYPES
from flights.coverage import CoveragePeriod
from flights.models import Movement
from flights.moments import DAY
from inventory.method.calculation import Calculation, calculate
from inventory.method.movements.evidence import legs_with_evidence
from inventory.method.movements.legs import judge
from inventory.method.record.run_record import Record
from inventory.models import Run
from tasks.bulk import read_frame
from tasks.progress import Progress, silent, track

MONTHS = range(1, 13)
COLUMNS = {"id": "int64"} | DTYPES
BATCH_ROWS = 100_000

Batch = QuerySet[Movement]


def replay(record: Record, batches: Iterable[Batch]) -> Iterator[Calculation]:
    """A calculation for each batch in which anything counts."""
    for batch in batches:
        if counted := legs_with_evidence(judge(read_movements(batch), record), record):
            yield calculate(counted, record)


def read_movements(batch: Batch) -> pd.DataFrame:
    return read_frame(batch, COLUMNS).sort_values("id", ignore_index=True)


def around_month(coverage: list[CoveragePeriod], year: int, month: int) -> Batch:
    """With the day before it and the day after it."""
    first, last = _days(year, month)
    days = (first - DAY, last + DAY)
    return Movement.objects.filter(log_id__in=_logs_between(coverage, *days), date__range=days)


def of_month(coverage: list[CoveragePeriod], year: int, month: int) -> Batch:
    return Movement.objects.filter(log_id__in=logs_of(coverage, year, month), date__range=_days(year, month))


def by_month(record: Record, year: int, step: str = "", progress: Progress = silent) -> Iterator[Batch]:
    """The whole year, so that only one month is in memory."""
    for month in track(months_of(record.spans, year), step, progress):
        yield of_month(record.spans, year, month)


def in_order_of_logs(run: Run) -> Iterator[Batch]:
    """The whole year in batches of a fixed size. Ids run by log and line."""
    logs_in: dict[int, list[int]] = defaultdict(list)
    for log, after, last in run.logs.values_list("pk", "after_movement", "last_movement"):
        for number in range(after // BATCH_ROWS, last // BATCH_ROWS + 1):
            logs_in[number].append(log)
    # The sum keeps SQLite off the logs' index, through which it would pass a whole log for each batch.
    of_year = Movement.objects.alias(of_log=F("log_id") + 0).filter(date__year=run.year)
    for number, logs in sorted(logs_in.items()):
        first_id = number * BATCH_ROWS
        yield of_year.filter(pk__range=(first_id, first_id + BATCH_ROWS - 1), of_log__in=logs)


def touching(record: Record, airport: str) -> Q:
    """The movements that start or end at this airport, under any of its codes."""
    codes = [code for code, place in record.places.items() if place.code == airport]
    return Q(airport__in=codes) | Q(other_airport__in=codes)


def logs_of(coverage: list[CoveragePeriod], year: int, month: int) -> set[int]:
    return _logs_between(coverage, *_days(year, month))


def _logs_between(coverage: list[CoveragePeriod], first: dt.date, last: dt.date) -> set[int]:
    return {period.log_id for period in coverage if period.first_day <= last and first <= period.last_day}


def months_of(coverage: list[CoveragePeriod], year: int) -> list[int]:
    return [month for month in MONTHS if logs_of(coverage, year, month)]


def _days(year: int, month: int) -> tuple[dt.date, dt.date]:
    _, length = calendar.monthrange(year, month)
    return dt.date(year, month, 1), dt.date(year, month, length)
