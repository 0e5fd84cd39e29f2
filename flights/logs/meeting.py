"""How a new log meets the stored ones: where it overlaps them, what it would replace, and what it repeats."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypedDict

import pandas as pd

from access.roles import Caller
from flights.columns import DTYPES
from flights.coverage import CoveragePeriod, in_force, is_in_force
from flights.logs import notices
from flights.logs.copies import StoredRows
from flights.logs.reading import ReadLog
from flights.models import Log
from flights.models.logs import StoredCoverage
from flights.repeats import is_comparable
from tabular.errors import plural
from tabular.frames import joined

# A replacement loses much if a month is left with less than this share of the rows that it loses (assumed).
LEAST_SHARE_GAINED = 0.8
NEW_LOG = 2**62  # later than every stored log
_COLUMNS = {name: DTYPES[name] for name in notices.COLUMNS}


class MonthChange(TypedDict):
    month: str
    rows_lost: int
    rows_gained: int


def loses_much_in(month: MonthChange) -> bool:
    return month["rows_gained"] < LEAST_SHARE_GAINED * month["rows_lost"]


@dataclass(frozen=True)
class Replacement:
    """In rows of the files. A row with movements in several months is in each of them."""

    months: list[MonthChange]
    lost_by_log: dict[int, int]
    left_by_log: dict[int, int]

    @property
    def loses_much(self) -> bool:
        return any(map(loses_much_in, self.months))

    def in_words(self) -> list[str]:
        return [
            f"  {month['month']}: {plural(month['rows_lost'], 'row')} lost, {month['rows_gained']:,} gained"
            for month in self.months
        ]


def name_for(caller: Caller, log: Log) -> str:
    """An airport is not told the name of a log that is not its own."""
    return str(log) if caller.airport in ("", log.airport) else "a log that the authority holds"


def _line_name_for(caller: Caller, log: Log, line: int) -> str:
    """Nor is it told the names of that log's sheets."""
    may_see_sheets = caller.airport in ("", log.airport)
    place = log.line_name(line) if may_see_sheets or not log.sheets else "a row"
    return f"{place} of {name_for(caller, log)}"


@dataclass(frozen=True)
class Meeting:
    read: ReadLog
    stored: StoredCoverage

    @cached_property
    def in_force(self) -> list[CoveragePeriod]:
        return self.stored.in_force()

    @cached_property
    def overlapped(self) -> list[CoveragePeriod]:
        """The claims of earlier logs, cut to what the new log claims too."""
        return [period for period in self._shared_with(self._claims) if period.is_claim]

    @cached_property
    def replaced_logs(self) -> set[int]:
        """Those that would lose a claim or a stray row."""
        return {period.log_id for period in self._shared_with(self._claims)}

    @property
    def can_replace(self) -> bool:
        """Rows that are replaced already are replaced too, or a withdrawal would bring them back."""
        by_airport = _by_airport(self._claims)
        return any(
            earlier.shared_with(own) for earlier in self.stored.periods for own in by_airport[earlier.airport]
        )

    @cached_property
    def replacement(self) -> Replacement:
        rows = StoredRows(self.replaced_logs, (dt.date.min, dt.date.max)).read(_COLUMNS)
        lines = _lines_and_months(rows).assign(
            before=is_in_force(rows, self.in_force), after=is_in_force(rows, self._left_by_replacing)
        )
        lines = lines.groupby(["log_id", "line", "month"]).any().reset_index()
        lost = lines[lines["before"] & ~lines["after"]]
        lost_by_month = _rows_by_month(lost)
        gained_by_month = _rows_by_month(_lines_and_months(self.read.movements).drop_duplicates())
        months = [
            MonthChange(
                month=month, rows_lost=lost_by_month.get(month, 0), rows_gained=gained_by_month.get(month, 0)
            )
            for month in sorted(lost_by_month.keys() | gained_by_month.keys())
        ]
        left = lines[lines["after"]]
        return Replacement(months, _rows_by_log(lost), _rows_by_log(left))

    def warnings(self, replaces: bool, by: Caller) -> list[str]:
        """Of the new log's rows that will not count, or that count although they look like others."""
        new = self.read.movements[notices.COLUMNS].assign(log_id=NEW_LOG)
        earlier = self._rows_beside(self._left_by_replacing if replaces else self.in_force)
        logs = Log.objects.filter(pk__in=earlier["log_id"].unique().tolist())
        traits = {log.pk: log.traits for log in logs} | {NEW_LOG: self.read.traits}
        names = {log.pk: partial(_line_name_for, by, log) for log in logs}
        rows = joined([earlier, new]) if len(earlier) and len(new) else new
        return notices.of_repeats(self.read, rows, NEW_LOG, traits, names) + notices.of_rows_abroad(self.read)

    @cached_property
    def _claims(self) -> list[CoveragePeriod]:
        return [replace(period, log_id=NEW_LOG) for period in self.read.coverage() if period.is_claim]

    @cached_property
    def _left_by_replacing(self) -> list[CoveragePeriod]:
        return in_force(self.stored.periods, self.stored.replacing | {NEW_LOG: self._claims})

    def _shared_with(self, own: list[CoveragePeriod]) -> list[CoveragePeriod]:
        by_airport = _by_airport(own)
        shared = (
            earlier.shared_with(each) for earlier in self.in_force for each in by_airport[earlier.airport]
        )
        return [period for period in shared if period]

    def _rows_beside(self, coverage: list[CoveragePeriod]) -> pd.DataFrame:
        """The stored rows that would still count, and that a row of the new log may repeat."""
        by_airport = _by_airport(self.read.coverage())
        beside = [
            period
            for period in coverage
            for own in by_airport[period.airport]
            if own.whole_flights == period.whole_flights and own.start < period.end and period.start < own.end
        ]
        logs = {period.log_id for period in beside}
        found = [StoredRows(set(), (dt.date.min, dt.date.max)).read(_COLUMNS)]
        new = self.read.movements[notices.COLUMNS]
        months = new.groupby(new["date"].dt.to_period("M")) if beside else []
        for _, of_month in months:  # one at a time, because a year may not fit into memory
            days = of_month["date"].min().date(), of_month["date"].max().date()
            for part in StoredRows(logs, days).in_parts():
                rows = part.read(_COLUMNS)
                rows = rows[is_comparable(rows, of_month)]
                found.append(rows[is_in_force(rows, coverage)])
        return joined(found).sort_values("id", ignore_index=True)[notices.COLUMNS]


def _lines_and_months(movements: pd.DataFrame) -> pd.DataFrame:
    return movements[["log_id", "line"]].assign(month=movements["date"].dt.to_period("M"))


def _rows_by_month(lines: pd.DataFrame) -> dict[str, int]:
    return {str(month): rows for month, rows in lines["month"].value_counts().to_dict().items()}


def _rows_by_log(lines: pd.DataFrame) -> dict[int, int]:
    return lines.groupby("log_id")["line"].nunique().to_dict()


def _by_airport(periods: list[CoveragePeriod]) -> dict[str, list[CoveragePeriod]]:
    found: dict[str, list[CoveragePeriod]] = defaultdict(list)
    for period in periods:
        found[period.airport].append(period)
    return found
