"""Replays a run. Logs never change and the record holds all else, so this gives the run's own numbers.

`replay` is the only way from stored movements to emissions. The other functions choose its movements.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import pandas as pd

from flights.coverage import CoveragePeriod
from flights.logs.copies import StoredRows, copy_earlier_logs
from flights.models import Movement
from flights.moments import DAY, days_of_month
from inventory.method.calculation import Calculation, calculate
from inventory.method.movements.evidence import legs_with_evidence
from inventory.method.movements.filling import filled_in, with_filled
from inventory.method.movements.legs import JudgedLegs, judge
from inventory.method.record.run_record import Record
from inventory.models import Run
from tabular.frames import compacted
from tasks.progress import Progress, silent, track

MONTHS = range(1, 13)
BATCH_ROWS = 100_000

Choice = Callable[[pd.DataFrame], pd.Series]  # of movements: those that are wanted


@dataclass(frozen=True)
class Batch:
    """Some stored movements. The first part of a month also has the flights that were filled into it."""

    rows: StoredRows
    month: int = 0
    part: int = 0
    choice: Choice | None = None

    def at(self, record: Record, airport: str) -> "Batch":
        """What starts or ends there, under any of the airport's codes."""
        codes = {code for code, place in record.places.items() if place.code == airport}
        return replace(
            self, choice=lambda rows: rows["airport"].isin(codes) | rows["other_airport"].isin(codes)
        )

    def read(self) -> pd.DataFrame:
        rows = self.rows.read()
        return compacted(rows[self.choice(rows)].reset_index(drop=True)) if self.choice else rows

    def filled(self, record: Record) -> pd.DataFrame | None:
        filled = None if self.part else filled_in(record, self.month)
        return filled[self.choice(filled)] if self.choice and filled is not None else filled

    def judged(self, record: Record, movements: pd.DataFrame | None = None) -> JudgedLegs:
        """`movements` are its own, if the caller has read them already."""
        movements = self.read() if movements is None else movements
        return with_filled(judge(movements, record), self.filled(record), record)


def replay(record: Record, batches: Iterable[Batch]) -> Iterator[Calculation]:
    """A calculation for each batch in which anything counts."""
    for batch in batches:
        if calculation := calculation_of(batch.judged(record), record):
            yield calculation


def calculation_of(judged: JudgedLegs, record: Record) -> Calculation | None:
    counted = legs_with_evidence(judged, record)
    return calculate(counted, record) if counted else None


def of_movement(movement: Movement) -> Batch:
    return Batch(
        StoredRows({movement.log_id}, (movement.date, movement.date), range(movement.pk, movement.pk + 1))
    )


def rows_of_month(coverage: list[CoveragePeriod], year: int, month: int) -> StoredRows:
    return _rows_between(coverage, *days_of_month(year, month))


def rows_of_year(coverage: list[CoveragePeriod], year: int) -> StoredRows:
    return _rows_between(coverage, dt.date(year, 1, 1), dt.date(year, 12, 31))


def rows_around_month(coverage: list[CoveragePeriod], year: int, month: int) -> list[StoredRows]:
    """Of the day before it and of the day after it, in parts."""
    first, last = days_of_month(year, month)
    days = [_rows_between(coverage, day, day) for day in (first - DAY, last + DAY)]
    return [part for day in days for part in day.in_parts()]


def cuts_of(record: Record, year: int) -> dict[int, list[int]]:
    """As `Record.cuts`."""
    cuts = {month: rows_of_month(record.spans, year, month).cuts() for month in months_in(record, year)}
    return {month: ids for month, ids in cuts.items() if ids}


def parts_of_month(record: Record, year: int, month: int) -> list[Batch]:
    parts = rows_of_month(record.spans, year, month).cut_at(record.cuts.get(month, []))
    return [Batch(rows, month, part) for part, rows in enumerate(parts)]


def parts_of_year(record: Record, year: int) -> list[Batch]:
    """Month by month, as its sums are stored."""
    copy_earlier_logs({period.log_id for period in record.spans})  # once, and not in each process
    return [part for month in months_in(record, year) for part in parts_of_month(record, year, month)]


def in_parts(record: Record, year: int, step: str = "", progress: Progress = silent) -> Iterator[Batch]:
    return track(parts_of_year(record, year), step, progress)


def in_order_of_logs(run: Run, record: Record) -> list[Batch]:
    """The whole year in batches of a fixed size, after the filled flights. Ids run by log and line."""
    year = (dt.date(run.year, 1, 1), dt.date(run.year, 12, 31))
    batches = [
        Batch(StoredRows(set(), year), month) for month in sorted({each.month for each in record.filled})
    ]
    copy_earlier_logs({period.log_id for period in record.spans})
    logs_in: dict[int, list[int]] = defaultdict(list)
    for log, after, last in run.logs.values_list("pk", "after_movement", "last_movement"):
        for number in range(after // BATCH_ROWS, last // BATCH_ROWS + 1):
            logs_in[number].append(log)
    for number, logs in sorted(logs_in.items()):
        batches.append(
            Batch(StoredRows(set(logs), year, range(number * BATCH_ROWS, (number + 1) * BATCH_ROWS)))
        )
    return batches


def _rows_between(coverage: list[CoveragePeriod], first: dt.date, last: dt.date) -> StoredRows:
    logs = {period.log_id for period in coverage if period.first_day <= last and first <= period.last_day}
    return StoredRows(logs, (first, last))


def logs_of(coverage: list[CoveragePeriod], year: int, month: int) -> set[int]:
    return rows_of_month(coverage, year, month).logs


def months_of(coverage: list[CoveragePeriod], year: int) -> list[int]:
    return [month for month in MONTHS if logs_of(coverage, year, month)]


def months_in(record: Record, year: int) -> list[int]:
    """Those that have a log, or filled flights."""
    return sorted({*months_of(record.spans, year), *(each.month for each in record.filled)})
