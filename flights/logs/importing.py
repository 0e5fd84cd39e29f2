"""Stores a movement log: all of it, once, and never silently on top of another."""

import gzip
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import transaction

from access.roles import STAFF, Caller
from engines.origins import COMMAND_LINE
from flights import terms
from flights.coverage import CoveragePeriod
from flights.logs import storing
from flights.logs.claimed_days import joined
from flights.logs.meeting import Meeting, MonthChange, Replacement, name_for
from flights.logs.reading import LogOptions, ReadLog, read_log
from flights.models import Log, LogFile, Movement
from flights.models.logs import StoredCoverage, coverage_in_force
from flights.moments import DAY_MIN, NOON, day_of, days_in_words
from tabular.errors import Refusal, plural, some_of
from tabular.files import File
from tasks.bulk import take_turn
from tasks.progress import Progress, silent


class Overlap(Refusal):
    """The log shares days with earlier ones, and nobody has said what is meant."""

    code = "overlap"

    def __init__(self, message: str, replacement: Replacement) -> None:
        super().__init__(message)
        self.replacement = replacement

    def for_the_web(self) -> dict[str, Any]:
        table = {"replacement": self.replacement.months, "loses_much": self.replacement.loses_much}
        return super().for_the_web() | table


@dataclass(frozen=True)
class Imported:
    log: Log
    is_new: bool
    messages: list[str]
    warnings: list[str] = field(default_factory=list)
    replacement: Replacement | None = None


def import_movements(
    file: File, options: LogOptions | None = None, on_overlap: str = "", progress: Progress = silent
) -> Imported:
    progress(f"Reading {file.name}")
    read = read_log(file, options or LogOptions())
    return store_log(read, on_overlap, Caller(COMMAND_LINE, STAFF), progress)


def store_log(
    read: ReadLog,
    on_overlap: str,
    by: Caller,
    progress: Progress = silent,
    previewed: list[MonthChange] | None = None,
) -> Imported:
    """`on_overlap` is `replace`, `add`, or empty to refuse an overlap.

    With `previewed`, any other replacement than that one is refused.
    """
    file = read.file_to_store
    with ThreadPoolExecutor(1) as beside, transaction.atomic():
        gzipped = beside.submit(gzip.compress, file.content, compresslevel=1)
        take_turn("logs")
        meeting = Meeting(read, StoredCoverage.load())
        if repeated := already_stored(read, meeting.in_force, on_overlap):
            return repeated
        if meeting.overlapped and not on_overlap:
            raise Overlap(_refusal_in_words(meeting, by), meeting.replacement)
        replaces = on_overlap == Log.Overlap.REPLACE and meeting.can_replace
        replacement = meeting.replacement if replaces else None
        if replacement and previewed not in (None, replacement.months):
            raise Overlap(f"The logs have changed since the preview of {read.file.name}.", replacement)
        effects = _effects_in_words(meeting, replaces, by)
        warnings = read.warnings + meeting.warnings(replaces, by)
        log = storing.store(
            read, on_overlap if replaces or meeting.overlapped else "", warnings, by, progress
        )
        LogFile.objects.create(
            log=log,
            name=file.name[:255],
            gzipped=gzipped.result(),
            cancelled_lines=read.lines_without_flights,
        )
        warnings = log.warnings + _warn_if_counted_twice(log, read, by)
        messages = [_summary(log, read), *effects]
        return Imported(log, is_new=True, messages=messages, warnings=warnings, replacement=replacement)


def _refusal_in_words(meeting: Meeting, by: Caller) -> str:
    lines = [
        f"{meeting.read.file.name} overlaps {describe(meeting.overlapped, by)}. Nothing was imported. If "
        "this file is a correction, use --replace: the earlier rows of those days then stay stored, but are "
        "no longer counted. If it holds further movements, use --add to count both logs.",
        "Replacing would change these months:",
        *meeting.replacement.in_words(),
    ]
    return "\n".join(lines)


def _effects_in_words(meeting: Meeting, replaces: bool, by: Caller) -> list[str]:
    if not replaces:
        return [f"Added to {describe(meeting.overlapped, by)}."] if meeting.overlapped else []
    replacement = meeting.replacement
    messages = []
    for log in Log.objects.filter(pk__in=meeting.replaced_logs).order_by("pk"):
        rows = plural(replacement.lost_by_log.get(log.pk, 0), "row")
        message = (
            f"Replaced {rows} of {name_for(by, log)}. Replaced rows stay stored, but are no longer counted."
        )
        remaining = replacement.left_by_log.get(log.pk, 0)
        if remaining and by.airport in ("", log.airport):
            message += (
                f" That log still counts with {plural(remaining, 'row')} on other days, in the other "
                "direction or at other airports."
            )
        messages.append(message)
    return [*messages, *replacement.in_words()]


def describe(coverage: list[CoveragePeriod], by: Caller) -> str:
    descriptions = []
    for log in Log.objects.filter(pk__in={period.log_id for period in coverage}).order_by("pk"):
        periods = [period for period in coverage if period.log_id == log.pk]
        airports = some_of(sorted({period.airport or "unknown places" for period in periods}))
        first_day = min(period.first_day for period in periods)
        last_day = max(period.last_day for period in periods)
        descriptions.append(f"{name_for(by, log)} at {airports} {days_in_words(first_day, last_day)}")
    return "; ".join(descriptions)


def already_stored(read: ReadLog, earlier: list[CoveragePeriod], on_overlap: str) -> Imported | None:
    """The same file for the same airports changes nothing, unless it is to replace what has changed since."""
    coverage = set(read.coverage())
    airports = {period.airport for period in coverage}
    same_file = Log.objects.filter(fingerprint=read.fingerprint, whole_flights=read.whole_flights)
    other_reading = None
    for log in same_file.filter(withdrawn_at=None):
        if {row.airport for row in log.coverage.all()} != airports:
            continue
        message = f"{read.file.name} is already stored as log {log.pk}. Nothing was changed."
        in_force = {replace(period, log_id=0) for period in earlier if period.log_id == log.pk}
        if in_force == coverage and log.keeps_duplicates == read.options.keep_duplicates:
            return Imported(log, is_new=False, messages=[message])
        # One header without rows may declare any number of periods.
        if on_overlap != Log.Overlap.REPLACE and log.rows and not other_reading:
            hint = (
                "That log has since been replaced, or was imported with another period or option. Use "
                "--replace to count this file instead."
            )
            other_reading = Imported(log, is_new=False, messages=[message], warnings=[hint])
    return other_reading


def _has_rows(period: CoveragePeriod) -> bool:
    days = (period.first_day, period.last_day)
    return Movement.objects.filter(log_id=period.log_id, airport=period.airport, date__range=days).exists()


def _warn_if_counted_twice(log: Log, read: ReadLog, by: Caller) -> list[str]:
    """If the same file is read with another date order, it covers other days, and so replaces nothing."""
    same_file = Log.objects.filter(fingerprint=log.fingerprint, whole_flights=log.whole_flights)
    earlier_imports = set(same_file.exclude(pk=log.pk).values_list("pk", flat=True))
    airports = {period.airport for period in read.coverage()}
    still_counted = [
        period
        for period in coverage_in_force()
        if period.log_id in earlier_imports and period.airport in airports and _has_rows(period)
    ]
    if not still_counted:
        return []
    return [
        f"The same file is still counted as {describe(still_counted, by)}. Staff can withdraw that log, so "
        "that its flights do not count twice."
    ]


def counts_in_words(read: ReadLog) -> str:
    counts = []
    for kind, count in read.movements.groupby("movement")["count"].sum().items():
        noun = "LTO cycle" if kind == terms.LTO else str(kind)
        counts.append(plural(int(count), noun))
    text = ", ".join(counts) or "no movements"
    if read.cancelled:
        text += f"; {read.cancelled:,} cancelled and left out"
    if read.skipped_rows:
        text += f"; {plural(read.skipped_rows, 'bad row')} left out"
    return text


def covered_in_words(read: ReadLog) -> str:
    """The local days whose noon the log claims."""
    claims = [period for period in read.coverage() if period.is_claim]
    days = joined([((period.start + NOON) // DAY_MIN, (period.end - NOON) // DAY_MIN) for period in claims])
    return some_of((days_in_words(day_of(first), day_of(max(first, last))) for first, last in days), 4)


def _summary(log: Log, read: ReadLog) -> str:
    airports = some_of(sorted({period.airport for period in read.coverage() if period.airport}))
    kinds = {kind for period in read.coverage() if period.is_claim for kind in period.kinds} - {terms.CIRCUIT}
    what = f"the {kinds.pop()}s at " if len(kinds) == 1 and not read.whole_flights else ""
    return (
        f"Imported {log.file_name} as log {log.pk} ({log.layout}): {counts_in_words(read)}. "
        f"It covers {what}{airports or 'no known airport'} {covered_in_words(read)}."
    )
