"""Movement logs. An accepted log never changes: a correction is a new log that replaces its days."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import msgspec
from django.db import models
from django.db.models import F
from django.utils.text import capfirst

from access.roles import STAFF, Caller
from flights import terms
from flights.coverage import CoveragePeriod, in_force
from flights.models.withdrawals import Withdrawable
from flights.repeats import LogTraits
from tabular.errors import Origin, line_name, origin_of

# The states of a log.
COUNTED = "counted"
PARTLY_REPLACED = "partly replaced"
REPLACED = "replaced"
WITHDRAWN = "withdrawn"

_OF_WHOLE_PERIOD = (
    "log_id",
    "airport",
    "first_day",
    "last_day",
    "whole_flights",
    "has_departures",
    "has_arrivals",
)


class LogQuerySet(models.QuerySet["Log"]):
    def seen_by(self, caller: Caller) -> "LogQuerySet":
        if caller.role == STAFF:
            return self
        return self.filter(airport=caller.airport) if caller.airport else self.none()

    def movements(self) -> models.QuerySet["Movement"]:
        logs = list(self.values("pk", "after_movement", "last_movement"))
        if not logs:
            return Movement.objects.none()
        return Movement.objects.filter(
            log_id__in=[log["pk"] for log in logs],
            pk__gt=min(log["after_movement"] for log in logs),
            pk__lte=max(log["last_movement"] for log in logs),
        )


class Log(Withdrawable):
    class Overlap(models.TextChoices):
        REPLACE = "replace", "Replaces earlier logs' rows for its airports and days"
        ADD = "add", "Adds to earlier logs"

    file_name = models.CharField(max_length=255)
    airport = models.CharField(
        "own log of", max_length=8, blank=True, db_index=True, help_text="That airport's users can see it."
    )
    sha256 = models.CharField("SHA-256 of the original", max_length=64)
    fingerprint = models.CharField(max_length=64, db_index=True)  # the same for every export of the same data
    layout = models.CharField(max_length=60)
    whole_flights = models.BooleanField("a list of whole flights")
    first_day = models.DateField()
    last_day = models.DateField()
    rows = models.PositiveIntegerField()
    cancelled = models.PositiveIntegerField("cancelled flights left out")
    skipped_rows = models.PositiveIntegerField("bad rows left out", default=0)
    stray_rows = models.PositiveIntegerField("rows outside the days that it covers", default=0)
    # Each data row of the file is cancelled, bad, one that counts no flight, or in one of these months.
    rows_without_flights = models.PositiveIntegerField(default=0)
    rows_by_month = models.JSONField(
        null=True
    )  # by "2024-06"; None until `init` has described an earlier log
    # A long line gave movements in several months. `rows_by_month` has it in the first one of its list.
    months_of_long_lines = models.JSONField(default=dict)
    sheets = models.JSONField(default=list)  # each `Origin` that was read, if the file has several
    keeps_duplicates = models.BooleanField("repeated rows count", default=False)
    placeholder_minutes = models.JSONField(default=list)  # see `repeats.LogTraits`
    has_block_times = models.BooleanField("flight times include taxiing", default=False)
    # Release 0.1.0 replaced both directions from the first day to the last, and what it replaced stays so.
    replaces_every_day = models.BooleanField(default=False)
    on_overlap = models.CharField(max_length=10, choices=Overlap, blank=True)
    warnings = models.JSONField(default=list)
    imported_at = models.DateTimeField(auto_now_add=True)
    imported_by = models.CharField(max_length=200)
    # Its movements' ids lie between these, which lets a page of them be found among millions.
    after_movement = models.BigIntegerField()
    last_movement = models.BigIntegerField()

    objects = LogQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"log {self.pk} ({self.file_name})"

    @property
    def traits(self) -> LogTraits:
        return LogTraits(
            self.whole_flights,
            self.keeps_duplicates,
            tuple(self.placeholder_minutes),
            tuple(sorted(map(int, self.months_of_long_lines))),
            self.has_block_times,
        )

    def line_name(self, line: int) -> str:
        """Where the sender finds this line in the file, such as `sheet Feb, line 5`."""
        return line_name(line, origin_of(line, [Origin(**sheet) for sheet in self.sheets]))

    def line_cell(self, line: int) -> int | str:
        """For a column that is headed Line."""
        return self.line_name(line) if self.sheets else line

    def line_title(self, line: int) -> str:
        return f"{capfirst(self.line_name(line))} of {self}"

    def long_lines_for(self, year: int) -> dict[int, str]:
        """The one month under which that year's ledger has each long line: one of that year, if it can."""
        return {
            int(line): next((month for month in months if int(month[:4]) == year), months[0])
            for line, months in self.months_of_long_lines.items()
        }

    def rows_by_month_for(self, year: int) -> Counter[str]:
        """As that year's ledger has them."""
        rows = Counter(self.rows_by_month or {})
        rows.subtract(months[0] for months in self.months_of_long_lines.values())
        return rows + Counter(self.long_lines_for(year).values())

    @property
    def years(self) -> list[int]:
        """Those in which it has rows. A log without rows has the years that it declares empty."""
        if self.rows_by_month:
            months = chain(self.rows_by_month, *self.months_of_long_lines.values())
            return sorted({int(month[:4]) for month in months})
        return list(range(self.first_day.year, self.last_day.year + 1))


class LogFile(models.Model):
    """The uploaded file, gzipped, less any column that was not read."""

    log = models.OneToOneField(Log, models.CASCADE, primary_key=True, related_name="file")
    name = models.CharField(max_length=255)
    gzipped = models.BinaryField()
    cancelled_lines = models.JSONField(null=True)  # also of rows without flights; release 0.1.0 kept none

    def __str__(self) -> str:
        return self.name


class BadCell(models.Model):
    """Why a row was left out of a log that was accepted without its bad rows."""

    log = models.ForeignKey(Log, models.CASCADE, related_name="bad_cells")
    sheet = models.TextField(blank=True, default="")  # or the file of an archive, if there are several
    line = models.IntegerField()
    column = models.TextField()
    value = models.TextField()
    reason = models.TextField()

    class Meta:
        ordering = ["id"]  # they are stored in the file's order

    def __str__(self) -> str:
        return f"line {self.line}"


class ColumnMapping(models.Model):
    """How an airport's files with one header are read. See `flights.logs.layouts.Mapping`."""

    airport = models.CharField(max_length=8, blank=True)
    header = models.JSONField()
    mapping = models.JSONField()
    saved_by = models.CharField(max_length=200)
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-saved_at"]

    def __str__(self) -> str:
        return f"columns of {self.airport or 'a list of flights'}"


class Coverage(models.Model):
    """An airport that a log covers. In a list of whole flights, the code may be unknown or empty."""

    log = models.ForeignKey(Log, models.CASCADE, related_name="coverage")
    airport = models.CharField(max_length=terms.PLACE_LENGTH, db_index=True)
    has_departures = models.BooleanField()
    has_arrivals = models.BooleanField()
    periods = models.JSONField(null=True)  # of `CoveragePeriod`; None is the log's whole time

    class Meta:
        ordering = ["airport"]
        verbose_name = "airport covered"
        verbose_name_plural = "airports covered"

    def __str__(self) -> str:
        return self.airport or "unknown place"


class DailyCount(models.Model):
    """A log's take-offs and landings at an airport on a day. Of a list of flights, the take-offs."""

    log = models.ForeignKey(Log, models.CASCADE, related_name="+")
    airport = models.CharField(max_length=terms.PLACE_LENGTH)
    date = models.DateField(db_index=True)
    movement = models.CharField(max_length=10, default=terms.DEPARTURE)  # one of `coverage.KINDS`
    movements = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.airport} on {self.date}"


class Movement(models.Model):
    """One row of a log. A whole flight has its origin in `airport` and its destination in `other_airport`."""

    # Logs are never deleted, and PostgreSQL would check a constraint once for every row copied.
    log = models.ForeignKey(
        Log, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="movements"
    )
    line = models.IntegerField()
    date = models.DateField()
    minute_of_day = models.SmallIntegerField(null=True)
    airport = models.CharField(max_length=terms.PLACE_LENGTH)
    movement = models.CharField(max_length=10, choices=terms.MOVEMENTS)
    other_airport = models.CharField(max_length=terms.PLACE_LENGTH)
    airline = models.CharField(max_length=60)
    registration = models.CharField(max_length=20)
    aircraft_type = models.CharField(max_length=40)
    aircraft_class = models.CharField(max_length=20, choices=terms.CATEGORIES)
    engine = models.CharField(max_length=200)
    engine_count = models.SmallIntegerField(null=True)
    count = models.IntegerField()
    landings = models.SmallIntegerField(null=True)  # those after the first also stand in a row of circuits
    airborne_min = models.FloatField("airborne, min", null=True)
    flown_km = models.FloatField("flown, km", null=True)
    taxi_out_min = models.FloatField("taxi-out, min", null=True)
    taxi_in_min = models.FloatField("taxi-in, min", null=True)
    taxi_cycle_min = models.FloatField("taxi out and in, min", null=True)
    service = models.CharField(max_length=10)
    scope = models.CharField(max_length=15)
    freighter = models.CharField(
        max_length=3, default="", help_text="Yes, no, or empty if the log does not say."
    )

    class Meta:
        indexes = [
            models.Index(fields=["log", "date"], name="movements_of_a_log"),
            models.Index(fields=["registration", "id"], name="movements_of_an_aircraft"),
        ]

    def __str__(self) -> str:
        return f"{self.get_movement_display()} at {self.airport or 'an unknown place'} on {self.date}"

    @property
    def time(self) -> str:
        return "" if self.minute_of_day is None else clock_time(self.minute_of_day)


class MovementCopy(models.Model):
    """Some of a log's movements of one month, as Parquet. `flights.logs.copies` writes and reads them."""

    log = models.ForeignKey(Log, models.CASCADE, db_index=False, related_name="copies")
    first_day = models.DateField()
    last_day = models.DateField()
    first_movement = models.BigIntegerField()
    last_movement = models.BigIntegerField()
    rows = models.IntegerField()
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["log", "first_movement"], name="each_copy_once")]

    def __str__(self) -> str:
        return f"copy of log {self.log_id} from {self.first_day} to {self.last_day}"


def clock_time(minute_of_day: int) -> str:
    hour, minute = divmod(minute_of_day, 60)
    return f"{hour:02}:{minute:02}"


@dataclass(frozen=True)
class StoredCoverage:
    """The periods of the logs that are not withdrawn, and those with which each replacing log replaces."""

    periods: list[CoveragePeriod]
    replacing: dict[int, list[CoveragePeriod]]

    @classmethod
    def load(cls, without: Log | None = None) -> "StoredCoverage":
        """`without` is a log to take as withdrawn."""
        return cls.of(Coverage.objects.filter(log__withdrawn_at=None).exclude(log=without))

    @classmethod
    def of(cls, covered: models.QuerySet[Coverage]) -> "StoredCoverage":
        """Of these alone, whether their logs are withdrawn or not."""
        of_log = ("first_day", "last_day", "whole_flights", "on_overlap", "replaces_every_day")
        rows: Any = covered.values(
            "log_id",
            "airport",
            "has_departures",
            "has_arrivals",
            "periods",
            **{name: F(f"log__{name}") for name in of_log},
        )
        periods = []
        replacing: dict[int, list[CoveragePeriod]] = {}
        for row in rows:
            whole = CoveragePeriod(**{name: row[name] for name in _OF_WHOLE_PERIOD})
            own = [whole] if row["periods"] is None else msgspec.convert(row["periods"], list[CoveragePeriod])
            periods += own
            if row["on_overlap"] == Log.Overlap.REPLACE:
                claims = [period for period in own if period.is_claim]
                if row["replaces_every_day"]:
                    claims = [replace(whole, has_departures=True, has_arrivals=True)]
                replacing.setdefault(row["log_id"], []).extend(claims)
        return cls(periods, replacing)

    def in_force(self) -> list[CoveragePeriod]:
        return in_force(self.periods, self.replacing)


def coverage_in_force(without: Log | None = None) -> list[CoveragePeriod]:
    """The coverage periods that still count: those that are neither withdrawn nor replaced."""
    return StoredCoverage.load(without).in_force()


def logged_years() -> list[int]:
    """Newest first."""
    logs = Log.objects.filter(withdrawn_at=None).only(
        "first_day", "last_day", "rows_by_month", "months_of_long_lines"
    )
    return sorted({year for log in logs for year in log.years}, reverse=True)


def states_of(logs: Iterable[Log]) -> dict[int, str]:
    """Whether each log still counts."""
    stored = StoredCoverage.load()
    at_first = _minutes_by_log(stored.periods)
    now = _minutes_by_log(stored.in_force())

    def state_of(log: Log) -> str:
        if log.withdrawn_at:
            return WITHDRAWN
        if now[log.pk] == at_first[log.pk]:
            return COUNTED
        return PARTLY_REPLACED if now[log.pk] else REPLACED

    return {log.pk: state_of(log) for log in logs}


def _minutes_by_log(periods: list[CoveragePeriod]) -> Counter[int]:
    """Summed over airports and kinds of movement."""
    minutes: Counter[int] = Counter()
    for period in periods:
        minutes[period.log_id] += (period.end - period.start) * len(period.kinds)
    return minutes
