"""Stores a movement log: all of it, once, and never silently on top of another."""

import gzip
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from django.db import transaction
from django.db.models import Max, Q

from access.roles import STAFF, Caller
from engines.origins import COMMAND_LINE
from flights import terms
from flights.coverage import CoveragePeriod
from flights.logs import mappings
from flights.logs.reading import LogOptions, ReadLog, read_log
from flights.models import Airport, BadCell, Coverage, DailyCount, Log, LogFile, Movement
from flights.models.logs import coverage_in_force, movements_in
from tabular.errors import Refusal, plural, some_of
from tabular.files import File
from tasks.bulk import insert_frame, take_turn
from tasks.progress import Progress, silent


class Overlap(Refusal):
    """The log shares days with earlier ones, and nobody has said what is meant."""

    code = "overlap"


@dataclass(frozen=True)
class Imported:
    log: Log
    is_new: bool
    messages: list[str]
    warnings: list[str] = field(default_factory=list)


def import_movements(
    file: File, options: LogOptions | None = None, on_overlap: str = "", progress: Progress = silent
) -> Imported:
    progress(f"Reading {file.name}")
    read = read_log(file, options or LogOptions())
    return store_log(read, on_overlap, Caller(COMMAND_LINE, STAFF), progress)


def store_log(read: ReadLog, on_overlap: str, by: Caller, progress: Progress = silent) -> Imported:
    """`on_overlap` is `replace`, `add`, or empty to refuse an overlap."""
    file = read.file_to_store
    gzipped = gzip.compress(file.content, compresslevel=1)  # before the lock is taken
    with transaction.atomic():
        take_turn("logs")
        earlier = coverage_in_force()
        if repeated := already_stored(read, earlier, on_overlap):
            return repeated
        overlapped = overlaps(read, earlier)
        if overlapped and not on_overlap:
            raise Overlap(
                f"{read.file.name} overlaps {describe(overlapped, by)}. Nothing was imported. If this file "
                "is a correction, use --replace: the earlier rows of those days then stay stored, but are "
                "no longer counted. If it holds further movements, use --add to count both logs."
            )
        log = _store(read, on_overlap if overlapped else "", by, progress)
        LogFile.objects.create(log=log, name=file.name[:255], gzipped=gzipped)
        messages = [_summary(log, read)]
        if overlapped and on_overlap == Log.Overlap.REPLACE:
            messages += _replacements_in_words(overlapped, by)
        elif overlapped:
            messages.append(f"Added to {describe(overlapped, by)}.")
        warnings = log.warnings + _warn_if_counted_twice(log, read, by)
        return Imported(log, is_new=True, messages=messages, warnings=warnings)


def overlaps(read: ReadLog, earlier: list[CoveragePeriod]) -> list[CoveragePeriod]:
    """The coverage periods of earlier logs, cut to the airports and days that they share with this log."""
    own = {period.airport: period for period in read.coverage()}
    shared = (period.shared_with(own[period.airport]) for period in earlier if period.airport in own)
    return [period for period in shared if period]


def _name_for(caller: Caller, log: Log) -> str:
    """An airport is not told the name of a log that is not its own."""
    return str(log) if caller.airport in ("", log.airport) else "a log that the authority holds"


def describe(coverage: list[CoveragePeriod], by: Caller) -> str:
    descriptions = []
    for log in Log.objects.filter(pk__in={period.log_id for period in coverage}).order_by("pk"):
        periods = [period for period in coverage if period.log_id == log.pk]
        airports = some_of(sorted({period.airport or "unknown places" for period in periods}))
        first_day = min(period.first_day for period in periods)
        last_day = max(period.last_day for period in periods)
        descriptions.append(f"{_name_for(by, log)} at {airports} from {first_day} to {last_day}")
    return "; ".join(descriptions)


def already_stored(read: ReadLog, earlier: list[CoveragePeriod], on_overlap: str) -> Imported | None:
    """The same file for the same airports changes nothing, unless it is to replace what has changed since."""
    coverage = set(read.coverage())
    airports = {period.airport for period in coverage}
    same_file = Log.objects.filter(fingerprint=read.fingerprint, whole_flights=read.whole_flights)
    for log in same_file.filter(withdrawn_at=None):
        if {row.airport for row in log.coverage.all()} != airports:
            continue
        message = f"{read.file.name} is already stored as log {log.pk}. Nothing was changed."
        in_force = {replace(period, log_id=0) for period in earlier if period.log_id == log.pk}
        if in_force == coverage:
            return Imported(log, is_new=False, messages=[message])
        if on_overlap != Log.Overlap.REPLACE:
            hint = (
                "That log has since been replaced, or was imported with another period. Use --replace to "
                "count this file instead."
            )
            return Imported(log, is_new=False, messages=[message], warnings=[hint])
    return None


def _warn_if_counted_twice(log: Log, read: ReadLog, by: Caller) -> list[str]:
    """If the same file is read with another date order, it covers other days, and so replaces nothing."""
    same_file = Log.objects.filter(fingerprint=log.fingerprint, whole_flights=log.whole_flights)
    earlier_imports = set(same_file.exclude(pk=log.pk).values_list("pk", flat=True))
    airports = {period.airport for period in read.coverage()}
    still_counted = [
        period
        for period in coverage_in_force()
        if period.log_id in earlier_imports and period.airport in airports and movements_in(period).exists()
    ]
    if not still_counted:
        return []
    return [
        f"The same file is still counted as {describe(still_counted, by)}. Staff can withdraw that log, so "
        "that its flights do not count twice."
    ]


def _store(read: ReadLog, on_overlap: str, by: Caller, progress: Progress) -> Log:
    coverage = read.coverage()
    log = _create_log(read, [period.airport for period in coverage], on_overlap, by)
    _store_coverage(log, coverage)
    bad_cells = (BadCell(log=log, **vars(problem)) for problem in read.bad_cells)
    BadCell.objects.bulk_create(bad_cells, batch_size=2000)
    _remember_mapping(log, read, by)
    movements = read.movements.assign(log_id=log.pk)
    _store_movements(log, movements, progress)
    _store_daily_counts(movements)
    return log


def _create_log(read: ReadLog, airports: list[str], on_overlap: str, by: Caller) -> Log:
    is_own_log = len(airports) == 1 and not read.whole_flights
    warnings = list(read.warnings)
    if not read.whole_flights:
        warnings += _warn_if_abroad(airports)
    return Log.objects.create(
        file_name=read.file.name[:255],
        airport=airports[0] if is_own_log else "",
        sha256=read.file.sha256,
        fingerprint=read.fingerprint,
        layout=read.detected.name,
        whole_flights=read.whole_flights,
        first_day=read.period.first_day,
        last_day=read.period.last_day,
        rows=len(read.movements),
        cancelled=read.cancelled,
        skipped_rows=read.skipped_rows,
        on_overlap=on_overlap,
        warnings=warnings,
        imported_by=by.name[:200],
        after_movement=_newest_movement(),
        last_movement=0,
    )


def _warn_if_abroad(airports: list[str]) -> list[str]:
    abroad = Airport.objects.with_home().filter(Q(is_home=False), code__in=airports)
    codes = list(abroad.values_list("code", flat=True))
    if not codes:
        return []
    return [f"These are not home airports, so their movements will not count: {some_of(codes)}."]


def _newest_movement() -> int:
    return Movement.objects.aggregate(newest=Max("pk"))["newest"] or 0


def _store_coverage(log: Log, coverage: list[CoveragePeriod]) -> None:
    Coverage.objects.bulk_create(
        Coverage(
            log=log,
            airport=period.airport,
            has_departures=period.has_departures,
            has_arrivals=period.has_arrivals,
        )
        for period in coverage
    )


def _remember_mapping(log: Log, read: ReadLog, by: Caller) -> None:
    given = read.options.mapping
    if given.columns or given.words:
        used = read.detected.mapping
        date_order = read.options.conventions.date_order or used.date_order
        mappings.remember(read.table.header, replace(used, date_order=date_order), log.airport, by.name)


def _store_movements(log: Log, movements: pd.DataFrame, progress: Progress) -> None:
    whole_numbers = dict.fromkeys(["minute_of_day", "engine_count", "landings"], "Int64")
    insert_frame(Movement, movements.astype(whole_numbers), "Storing movements", progress)
    log.last_movement = _newest_movement()
    log.save()


def _store_daily_counts(movements: pd.DataFrame) -> None:
    takes_off_and_lands = movements["movement"].isin([terms.CIRCUIT, terms.LTO])
    counted = movements.assign(movements=movements["count"] * np.where(takes_off_and_lands, 2, 1))
    daily = counted.groupby(["log_id", "airport", "date"])["movements"].sum()
    insert_frame(DailyCount, daily.reset_index())


def counts_in_words(read: ReadLog) -> str:
    counts = []
    for kind, count in read.movements.groupby("movement")["count"].sum().items():
        noun = "LTO cycle" if kind == terms.LTO else str(kind)
        counts.append(plural(int(count), noun))
    text = ", ".join(counts)
    if read.cancelled:
        text += f"; {read.cancelled:,} cancelled and left out"
    if read.skipped_rows:
        text += f"; {plural(read.skipped_rows, 'bad row')} left out"
    return text


def _summary(log: Log, read: ReadLog) -> str:
    airports = some_of(sorted(period.airport for period in read.coverage() if period.airport))
    return (
        f"Imported {log.file_name} as log {log.pk} ({log.layout}): {counts_in_words(read)}. "
        f"It covers {airports or 'no known airport'} from {log.first_day} to {log.last_day}."
    )


def _replacements_in_words(overlapped: list[CoveragePeriod], by: Caller) -> list[str]:
    replaced_rows: Counter[int] = Counter()
    for period in overlapped:
        replaced_rows[period.log_id] += movements_in(period).count()
    in_force = [period for period in coverage_in_force() if by.airport in ("", period.airport)]
    messages = []
    for log in Log.objects.filter(pk__in=replaced_rows).order_by("pk"):
        rows = plural(replaced_rows[log.pk], "row")
        message = (
            f"Replaced {rows} of {_name_for(by, log)}. Replaced rows stay stored, but are no longer counted."
        )
        remaining = sum(movements_in(period).count() for period in in_force if period.log_id == log.pk)
        if remaining:
            message += (
                f" That log still counts with {plural(remaining, 'row')} on other days or at other airports."
            )
        messages.append(message)
    return messages
