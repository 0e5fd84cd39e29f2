"""Writes a log that has been read into the database."""

from collections import defaultdict
from dataclasses import replace

import msgspec
import numpy as np
import pandas as pd
from django.db.models import Max

from access.roles import Caller
from flights import terms
from flights.coverage import KINDS, CoveragePeriod, kinds_of
from flights.logs import mappings
from flights.logs.copies import pieces_of, store_copy
from flights.logs.reading import ReadLog
from flights.models import BadCell, Coverage, DailyCount, Log, Movement
from tabular.frames import sums_by
from tasks.bulk import insert_frame
from tasks.progress import Progress


def store(read: ReadLog, on_overlap: str, warnings: list[str], by: Caller, progress: Progress) -> Log:
    log = _create_log(read, on_overlap, warnings, by)
    _store_coverage(log, read.coverage())
    bad_cells = (BadCell(log=log, **problem.as_shown()) for problem in read.bad_cells)
    BadCell.objects.bulk_create(bad_cells, batch_size=2000)
    _remember_mapping(log, read, by)
    movements = read.movements.assign(log_id=log.pk)
    _store_movements(log, movements, progress)
    store_daily_counts(movements)
    return log


def rows_by_month(movements: pd.DataFrame) -> dict[str, int]:
    """Rows of the file, each in the month of the first movement that it gave."""
    dates = movements["date"][~movements["line"].duplicated()].to_numpy()
    months, counts = np.unique(dates.astype("datetime64[M]"), return_counts=True)
    return dict(zip(months.astype(str).tolist(), counts.tolist(), strict=True))


def by_airport(log: Log, coverage: list[CoveragePeriod]) -> dict[str, list[CoveragePeriod]]:
    periods: dict[str, list[CoveragePeriod]] = defaultdict(list)
    for period in coverage:
        periods[period.airport].append(replace(period, log_id=log.pk))
    return periods


def store_daily_counts(movements: pd.DataFrame) -> None:
    """A circuit is two movements. An LTO cycle is a departure and an arrival."""
    if movements.empty:
        return
    keys = ["log_id", "airport", "date"]
    sums = sums_by(movements, [*keys, "movement"], ["count"])
    cycles = sums[sums["movement"] == terms.LTO]
    kinds = np.concatenate([kinds_of(sums), kinds_of(cycles, terms.ARRIVAL)])
    daily = pd.concat([sums, cycles]).assign(movement=pd.Categorical.from_codes(kinds, KINDS))
    daily["movements"] = daily["count"] * np.where(daily["movement"] == terms.CIRCUIT, 2, 1)
    insert_frame(DailyCount, daily[[*keys, "movement", "movements"]])


def _create_log(read: ReadLog, on_overlap: str, warnings: list[str], by: Caller) -> Log:
    airports = {period.airport for period in read.coverage()}
    is_own_log = len(airports) == 1 and not read.whole_flights
    return Log.objects.create(
        file_name=read.file.name[:255],
        airport=airports.pop() if is_own_log else "",
        sha256=read.file.sha256,
        fingerprint=read.fingerprint,
        layout=read.detected.name,
        whole_flights=read.whole_flights,
        first_day=read.period.first_day,
        last_day=read.period.last_day,
        rows=len(read.movements),
        cancelled=read.cancelled,
        skipped_rows=read.skipped_rows,
        stray_rows=read.claims.stray_rows["line"].nunique(),
        rows_without_flights=len(read.lines_without_flights) - read.cancelled,
        rows_by_month=rows_by_month(read.movements),
        months_of_long_lines=read.months_of_long_lines,
        sheets=msgspec.to_builtins(read.table.origins),
        keeps_duplicates=read.options.keep_duplicates,
        placeholder_minutes=read.placeholder_minutes,
        has_block_times=read.detected.has_block_times,
        on_overlap=on_overlap,
        warnings=warnings,
        imported_by=by.name[:200],
        after_movement=_newest_movement(),
        last_movement=0,
    )


def _newest_movement() -> int:
    return Movement.objects.aggregate(newest=Max("pk"))["newest"] or 0


def _store_coverage(log: Log, coverage: list[CoveragePeriod]) -> None:
    Coverage.objects.bulk_create(
        Coverage(
            log=log,
            airport=airport,
            has_departures=any(period.has_departures for period in periods),
            has_arrivals=any(period.has_arrivals for period in periods),
            periods=msgspec.to_builtins(periods),
        )
        for airport, periods in by_airport(log, coverage).items()
    )


def _remember_mapping(log: Log, read: ReadLog, by: Caller) -> None:
    given = read.options.mapping
    if given.columns or given.words or mappings.lasting_values(given):
        used = read.detected.mapping
        date_order = read.options.conventions.date_order or used.date_order
        mappings.remember(read.table.header, replace(used, date_order=date_order), log.airport, by.name)


def _store_movements(log: Log, movements: pd.DataFrame, progress: Progress) -> None:
    whole_numbers = dict.fromkeys(["minute_of_day", "engine_count", "landings"], "Int64")
    insert_frame(Movement, movements.astype(whole_numbers), "Storing movements", progress)
    log.last_movement = _newest_movement()
    log.save()
    # Logs are stored one at a time, so their ids have no gaps.
    ids = np.arange(len(movements)) + log.last_movement - len(movements) + 1
    store_copy(pieces_of(log, movements.assign(id=ids)))
