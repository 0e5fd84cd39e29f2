"""Gives the logs that release 0.1.0 stored what later logs get on import: real coverage and a ledger."""

import gzip
from contextlib import suppress
from dataclasses import replace

import msgspec
import pandas as pd

from flights.columns import DTYPES
from flights.logs import layouts, storing
from flights.logs.claims import Claims
from flights.models import DailyCount, Log
from flights.moments import day_number, day_numbers, month_numbers
from flights.repeats import placeholder_minutes
from tabular.errors import Refusal
from tabular.files import File
from tabular.reading import read_table
from tasks.bulk import read_frame
from tasks.progress import Progress, track


def describe_earlier_logs(progress: Progress) -> None:
    earlier = Log.objects.filter(rows_by_month__isnull=True)  # `=None` would ask for JSON's null
    for log in track(list(earlier), "Describing earlier logs", progress):
        movements = read_frame(log.movements.all(), DTYPES)
        is_monthly = _is_monthly(log, movements)
        log.rows_by_month = storing.rows_by_month(movements)
        log.placeholder_minutes = placeholder_minutes(movements, movements["minute_of_day"].to_numpy())
        log.replaces_every_day = True
        if is_monthly:
            log.rows_without_flights = _rows_without_flights(log)
        _describe_coverage(log, movements, is_monthly)
        log.save()
        DailyCount.objects.filter(log=log).delete()
        storing.store_daily_counts(movements)


def _is_monthly(log: Log, movements: pd.DataFrame) -> bool:
    """It was not recorded. Such a log has every row on a first day, no times, and ends with a month."""
    is_on_first_days = (movements["date"].dt.day == 1).all() and movements["minute_of_day"].isna().all()
    ends_with_rows = pd.Timestamp(log.last_day) == movements["date"].max() + pd.offsets.MonthEnd(0)
    return bool(is_on_first_days and ends_with_rows)


def _rows_without_flights(log: Log) -> int:
    """Only a monthly table has rows whose count is 0. They left no trace but in the stored file."""
    file = File(log.file.name, gzip.decompress(log.file.gzipped))
    with suppress(Refusal):  # it may have needed an option
        in_file = len(read_table(file, layouts.known_headers(), any_header=True))
        return max(in_file - sum((log.rows_by_month or {}).values()) - log.cancelled - log.skipped_rows, 0)
    return 0


def _describe_coverage(log: Log, movements: pd.DataFrame, is_monthly: bool) -> None:
    """The log keeps its whole time, unless that came from a stray row or holds an empty month."""
    days = day_numbers(movements["date"])
    first, last = day_number(log.first_day), day_number(log.last_day)
    claims = Claims(movements, days, days, log.whole_flights, is_monthly)
    months = set(month_numbers(days).tolist())
    has_empty_month = len(months) <= max(months) - min(months)
    reaches_beyond_rows = first < days.min() or (last > days.max() and not is_monthly)
    # Cancelled rows could widen the time too, so only a log without any shows that it was declared.
    is_declared = bool(reaches_beyond_rows and not log.cancelled)
    is_sound = claims.stray_rows.empty and not has_empty_month
    if is_declared or is_sound:
        claims = Claims(movements, days, days, log.whole_flights, is_monthly, declared=(first, last))
    log.stray_rows = claims.stray_rows["line"].nunique()
    periods = [replace(each, is_declared=each.is_declared and is_declared) for each in claims.periods]
    for airport, own in storing.by_airport(log, periods).items():
        log.coverage.filter(airport=airport).update(periods=msgspec.to_builtins(own))
