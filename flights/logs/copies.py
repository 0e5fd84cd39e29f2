"""Each log's columnar copy, which is read ten times as fast as its rows.

A log never changes, so its copy cannot drift. The copy comes in pieces. A piece lies within one month,
and has all the movements that its lines gave in that month.
"""

import datetime as dt
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from django.db import transaction
from django.db.models import QuerySet, Sum

from flights.columns import DTYPES
from flights.models import Log, Movement, MovementCopy
from flights.moments import days_of_month
from tabular.columnar import as_parquet, from_parquet, texts_in
from tabular.errors import Refusal
from tabular.frames import compacted
from tabular.lookup import Integers
from tasks.bulk import read_frame
from tasks.progress import Progress, track

PIECE_ROWS = 100_000
PART_ROWS = 400_000  # more are read in parts, so that memory does not grow with the year
COLUMNS = {"id": "int64"} | DTYPES
EVERY_ID = range(2**62)
RENEW = "skyledger init --renew-copies"
DAMAGED = f"The columnar copy of a log is damaged. Make it again with: {RENEW}"
LAST_BIT = 1e-15  # SQLite may lose it when it writes a number as text


@dataclass(frozen=True)
class StoredRows:
    """The movements of these logs that lie between the two days, and have one of these ids."""

    logs: set[int]
    days: tuple[dt.date, dt.date]
    ids: range = EVERY_ID

    def read(self, columns: Mapping[str, str] = COLUMNS) -> pd.DataFrame:
        """In the order of their ids."""
        with self._files() as files:
            rows = from_parquet(files, {name: COLUMNS[name] for name in ("id", "date")} | dict(columns))
        ids, dates = rows["id"].to_numpy(), rows["date"].to_numpy()
        first_day, last_day = map(np.datetime64, self.days)
        is_chosen = (
            (first_day <= dates) & (dates <= last_day) & (self.ids.start <= ids) & (ids < self.ids.stop)
        )
        if not is_chosen.all():
            rows = compacted(rows[is_chosen].reset_index(drop=True))
        return rows if rows["id"].is_monotonic_increasing else rows.sort_values("id", ignore_index=True)

    def texts(self, columns: list[str]) -> dict[str, set[str]]:
        """The distinct ones of each column. The days must be whole months."""
        with self._files() as files:
            return texts_in(files, columns)

    def cuts(self) -> list[int]:
        """The ids at which further parts start. Within a month, no line is cut."""
        pieces = self._pieces("first_movement", "rows")
        total = sum(rows for _, rows in pieces)
        share = total / max(1, math.ceil(total / PART_ROWS))
        cuts, in_part = [], 0
        for first_movement, rows in pieces:
            if in_part and (in_part >= share or in_part + rows > PART_ROWS):
                cuts.append(first_movement)
                in_part = 0
            in_part += rows
        return cuts

    def cut_at(self, cuts: list[int]) -> list["StoredRows"]:
        ends = [self.ids.start, *cuts, self.ids.stop]
        return [replace(self, ids=range(*each)) for each in pairwise(ends)]

    def in_parts(self) -> list["StoredRows"]:
        return self.cut_at(self.cuts())

    @contextmanager
    def _files(self) -> Iterator[list[bytes | memoryview]]:
        files = [content for (content,) in self._pieces("content")]
        try:
            yield files
        except (pa.ArrowInvalid, OSError, KeyError) as error:
            raise Refusal(DAMAGED) from error

    def _pieces(self, *fields: str) -> list[list[Any]]:
        first_day, last_day = self.days
        pieces = MovementCopy.objects.filter(
            log_id__in=self.logs,
            first_day__lte=last_day,
            last_day__gte=first_day,
            first_movement__lt=self.ids.stop,
            last_movement__gte=self.ids.start,
        ).order_by("first_movement")
        found = list(pieces.values_list("log_id", *fields))
        if unseen := self.logs - {log_id for log_id, *_ in found}:  # they may have no copy yet
            copy_earlier_logs(unseen)
            found = list(pieces.values_list("log_id", *fields))
        return [values for _, *values in found]


def store_copy(pieces: Iterable[MovementCopy]) -> None:
    """All or nothing. Another process may be copying the same log, with the same result."""
    MovementCopy.objects.bulk_create(pieces, batch_size=20, ignore_conflicts=True)


def renew_copies(progress: Progress) -> None:
    """For a copy that has been damaged. The rows are the original."""
    for log in track(list(Log.objects.only("pk")), "Copying logs", progress):
        pieces = _pieces_from_rows(log)
        with transaction.atomic():
            log.copies.all().delete()
            store_copy(pieces)


def copy_earlier_logs(logs: Collection[int]) -> None:
    """Those that an earlier release stored. It refuses a copy that has lost a piece."""
    with_rows = Log.objects.filter(pk__in=logs, rows__gt=0).order_by()
    for number, rows, copied in with_rows.values_list("pk", "rows").annotate(copied=Sum("copies__rows")):
        if copied is None:
            store_copy(_pieces_from_rows(Log.objects.get(pk=number)))
        elif copied != rows:
            raise Refusal(DAMAGED)


def _pieces_from_rows(log: Log) -> list[MovementCopy]:
    days = log.movements.values_list("date", flat=True).distinct()
    months = sorted({days_of_month(day.year, day.month) for day in days})
    of_months = (read_rows(log.movements.filter(date__range=month)) for month in months)
    return [piece for rows in of_months for piece in pieces_of(log, rows)]


def read_rows(rows: QuerySet[Movement]) -> pd.DataFrame:
    """From the rows themselves, in the order of their ids."""
    return read_frame(rows, COLUMNS).sort_values("id", ignore_index=True)


def pieces_of(log: Log, movements: pd.DataFrame) -> Iterator[MovementCopy]:
    """The movements have their ids, and are in that order."""
    movements = movements[list(COLUMNS)].astype(COLUMNS)
    months = movements["date"].to_numpy().astype("datetime64[M]")
    for month in np.unique(months):
        rows = np.flatnonzero(months == month)
        for of_piece in np.split(rows, starts_of_parts(movements["line"].to_numpy()[rows], PIECE_ROWS)[1:]):
            piece = movements.take(of_piece)
            yield MovementCopy(
                log=log,
                first_day=piece["date"].min().date(),
                last_day=piece["date"].max().date(),
                first_movement=int(piece["id"].iloc[0]),
                last_movement=int(piece["id"].iloc[-1]),
                rows=len(piece),
                content=as_parquet(piece),
            )


def starts_of_parts(lines: Integers, rows: int) -> list[int]:
    """Where to cut movements that are in the order of their lines into about so many, with no line cut."""
    return np.unique(np.searchsorted(lines, lines[::rows])).tolist()


def difference_from_rows(stored: StoredRows, copy: pd.DataFrame) -> str:
    """In words, or nothing if the rows themselves say what `stored.read` gave."""
    rows = read_rows(
        Movement.objects.filter(
            log_id__in=stored.logs, date__range=stored.days, pk__gte=stored.ids.start, pk__lt=stored.ids.stop
        )
    )
    if len(rows) != len(copy):
        return f"{len(rows):,} movements are stored, and their columnar copy has {len(copy):,}"
    for name, dtype in COLUMNS.items():
        own, copied = rows[name], copy[name]
        if dtype == "category":
            copied = copied.cat.set_categories(own.cat.categories)
        is_number = dtype == "float64"
        differs = (
            ~np.isclose(own, copied, rtol=LAST_BIT, atol=0, equal_nan=True) if is_number else own != copied
        )
        if differs.any():
            row = differs.argmax()
            return (
                f"line {rows['line'][row]} of log {rows['log_id'][row]}, column {name}, holds {own[row]}, "
                f"and its columnar copy holds {copy[name][row]}"
            )
    return ""
