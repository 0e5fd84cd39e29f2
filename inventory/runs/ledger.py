"""The ledger of a run: every data row of every file has exactly one fate in it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar, cast

import pandas as pd
from django.core.cache import cache
from django.db.models import QuerySet

from flights.logs.copies import read_rows
from flights.models import Log, Movement
from inventory.method.movements.fates import count_fates, fates_of_lines
from inventory.method.movements.legs import judge
from inventory.method.record.rows import (
    BAD,
    CANCELLED,
    FATES,
    OTHER_YEAR,
    REPLACED,
    WITHDRAWN,
    FateCount,
)
from inventory.method.record.run_record import FilledMonth, Record
from inventory.models import Run
from inventory.runs.replaying import in_parts
from inventory.runs.storing import record_of
from tabular.errors import Refusal
from tabular.frames import joined

COLUMNS = ["log", "file", "fate", "rows"]
FILLED = "filled"
T = TypeVar("T")


def ledger_table(files: Iterable[tuple[int | None, str, Counter[str]]]) -> pd.DataFrame:
    """From each file's log, name and rows by fate."""
    rows = [(log, name, fate, counts[fate]) for log, name, counts in files for fate in FATES if counts[fate]]
    return pd.DataFrame(rows, columns=COLUMNS).astype({"log": "Int64", "rows": "int64"})


@dataclass(frozen=True)
class Ledger:
    """With `airport`, only of that airport's own logs."""

    run: Run
    airport: str = ""

    @cached_property
    def record(self) -> Record:
        return record_of(self.run)

    @property
    def logs_of_everyone(self) -> QuerySet[Log]:
        """Those that were stored when the run began, of any year."""
        if stored := self.record.logs:
            logs = Log.objects.filter(pk__lte=stored.newest)
        else:
            logs = Log.objects.filter(imported_at__lte=self.run.created_at)
        return logs.defer("warnings").order_by("pk")

    @property
    def logs(self) -> QuerySet[Log]:
        airport = self.airport or self.run.airport
        return self.logs_of_everyone.filter(airport=airport) if airport else self.logs_of_everyone

    def table(self) -> pd.DataFrame:
        of_logs = ledger_table((log.pk, log.file_name, self.counts_of(log)) for log in self.logs)
        filled = [[None, self.name_of(each), FILLED, each.movements] for each in self.filled]
        return pd.concat(
            [of_logs, pd.DataFrame(filled, columns=COLUMNS).astype(of_logs.dtypes)], ignore_index=True
        )

    @property
    def filled(self) -> list[FilledMonth]:
        """These are in no file, so they stand apart from the logs."""
        return [each for each in self.record.filled if self.airport in ("", each.airport)]

    def name_of(self, filled: FilledMonth) -> str:
        return f"{filled.airport} in {self.run.year}-{filled.month:02}, filled from {filled.source}"

    def was_withdrawn(self, log: Log) -> bool:
        if stored := self.record.logs:
            return log.pk in stored.withdrawn
        was_read = any(period.log_id == log.pk for period in self.record.spans)
        return bool(log.withdrawn_at and log.withdrawn_at <= self.run.created_at and not was_read)

    def counts_of(self, log: Log) -> Counter[str]:
        if log.rows_by_month is None:
            raise Refusal(f"The {log} is from an earlier release. Finish the upgrade with: skyledger init")
        counts = Counter({CANCELLED: log.cancelled + log.rows_without_flights, BAD: log.skipped_rows})
        with_movements = sum(log.rows_by_month.values())
        if self.was_withdrawn(log):
            return counts + Counter({WITHDRAWN: with_movements})
        by_month = log.rows_by_month_for(self.run.year)
        of_year = sum(rows for month, rows in by_month.items() if int(month[:4]) == self.run.year)
        in_force = self._in_force.get(log.pk, Counter())
        return (
            counts
            + in_force
            + Counter({REPLACED: of_year - in_force.total(), OTHER_YEAR: with_movements - of_year})
        )

    def fates_of(self, log: Log, movements: QuerySet[Movement]) -> pd.DataFrame:
        """`line`, `fate` and the `id` of the first movement, for the lines of these movements of the log."""
        rows = read_rows(movements.filter(log_id=log.pk))
        lines = rows.drop_duplicates("line")[["line", "id"]].reset_index(drop=True)
        if self.was_withdrawn(log):
            return lines.assign(fate=WITHDRAWN)
        if long_lines := set(log.traits.long_lines) & set(lines["line"]):
            whole = read_rows(Movement.objects.filter(log_id=log.pk, line__in=long_lines))
            rows = joined([rows[~rows["line"].isin(long_lines)], whole])
        of_year = rows[rows["date"].dt.year == self.run.year]
        in_force = fates_of_lines(judge(of_year, self.record))
        fate = lines["line"].map(in_force.set_index("line")["fate"].astype(str))
        fate = fate.astype(object).fillna(REPLACED)
        return lines.assign(fate=fate.where(lines["line"].isin(of_year["line"]), OTHER_YEAR))

    def cached(self, name: str, make: Callable[[], T]) -> T:
        """Neither a run nor a log ever changes, so nothing expires."""
        key = f"ledger:{self.run.pk}:{self.run.created_at.isoformat()}:{name}"
        return cast(T, cache.get_or_set(key, make, timeout=None))

    @cached_property
    def _in_force(self) -> dict[int, Counter[str]]:
        counts = self.record.fates
        if counts is None:
            counts = self.cached("fates", lambda: list(self._replayed()))
        by_log: dict[int, Counter[str]] = {}
        for count in counts:
            by_log.setdefault(count.log_id, Counter())[count.fate] += count.rows
        return by_log

    def _replayed(self) -> Iterator[FateCount]:
        """Release 0.1.0 recorded no fates."""
        for batch in in_parts(self.record, self.run.year):
            yield from count_fates(judge(batch.read(), self.record), self.record)
