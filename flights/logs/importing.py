"""Stores a movement log: all of it, once, and never silently on top of another."""

import gzip
from collections import Counter
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.db.models import Max, Q

from access.roles import STAFF, Caller
from engines.origins import COMMAND_LINE
from flights import terms
from flights.coverage import Span
from flights.logs import mappings
from flights.logs.reading import LogOptions, ReadLog, read_log
from flights.models import Airport, BadCell, Coverage, DailyCount, Log, LogFile, Movement
from flights.models.logs import movements_in, spans_in_force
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
    return store_log(
        read_log(file, options or LogOptions()), on_overlap, Caller(COMMAND_LINE, STAFF), progress
    )


def store_log(read: ReadLog, on_overlap: str, by: Caller, progress: Progress = silent) -> Imported:
    """`on_overlap` is `replace`, `add`, or empty to refuse an overlap."""
    kept = read.file_to_keep
    gzipped = gzip.compress(kept.content, compresslevel=1)
    with transaction.atomic():
        take_turn("logs")
        earlier = spans_in_force()
        if repeated := already_stored(read, earlier, on_overlap):
            return repeated
        shared = overlaps(read, earlier)
        if shared and not on_overlap:
            raise Overlap(
                f"{read.file.name} overlaps {describe(shared, by)}. Nothing was imported. Use --replace to "
                "put it in place of those days' rows, which are kept but no longer counted, or --add to "
                "count both."
            )
        log = _store(read, on_overlap if shared else "", by, progress)
        LogFile.objects.create(log=log, name=kept.name[:255], gzipped=gzipped)
        messages = [_summary(log, read)]
        if shared and on_overlap == Log.Overlap.REPLACE:
            messages += _replaced(shared, by)
        elif shared:
            messages.append(f"Added to {describe(shared, by)}.")
        return Imported(log, True, messages, log.warnings + _counted_twice(log, read, by))


def overlaps(read: ReadLog, earlier: list[Span]) -> list[Span]:
    """The parts of earlier logs that share an airport and days with this one."""
    own = {span.airport: span for span in read.spans()}
    shared = (span.shared_with(own[span.airport]) for span in earlier if span.airport in own)
    return [span for span in shared if span]


def _named(log: Log, by: Caller) -> str:
    return str(log) if by.airport in ("", log.airport) else "a log that the authority holds"


def describe(spans: list[Span], by: Caller) -> str:
    parts = []
    for log in Log.objects.filter(pk__in={span.log_id for span in spans}).order_by("pk"):
        own = [span for span in spans if span.log_id == log.pk]
        airports = some_of(sorted({span.airport or "unknown places" for span in own}))
        first, last = min(span.first_day for span in own), max(span.last_day for span in own)
        parts.append(f"{_named(log, by)} at {airports} from {first} to {last}")
    return "; ".join(parts)


def already_stored(read: ReadLog, earlier: list[Span], on_overlap: str) -> Imported | None:
    """The same file for the same airports changes nothing, unless it is to replace what has changed since."""
    spans = read.spans()
    for log in Log.objects.filter(
        fingerprint=read.fingerprint, withdrawn_at=None, whole_flights=read.whole_flights
    ):
        if {row.airport for row in log.coverage.all()} != {span.airport for span in spans}:
            continue
        message = f"{read.file.name} is already stored as log {log.pk}. Nothing was changed."
        if {replace(span, log_id=0) for span in earlier if span.log_id == log.pk} == set(spans):
            return Imported(log, False, [message])
        if on_overlap != Log.Overlap.REPLACE:
            hint = "That log has been replaced since, or has another period. Use --replace to take this one."
            return Imported(log, False, [message], [hint])
    return None


def _counted_twice(log: Log, read: ReadLog, by: Caller) -> list[str]:
    """Read with another date order, the same file lands on days that replace nothing."""
    same = Log.objects.filter(fingerprint=log.fingerprint, whole_flights=log.whole_flights).exclude(pk=log.pk)
    ids, airports = set(same.values_list("pk", flat=True)), {span.airport for span in read.spans()}
    left = [
        span
        for span in spans_in_force()
        if span.log_id in ids and span.airport in airports and movements_in(span).exists()
    ]
    return [f"The same file is still counted as {describe(left, by)}. Staff can withdraw it."] if left else []


def _newest_movement() -> int:
    return Movement.objects.aggregate(newest=Max("pk"))["newest"] or 0


def _store(read: ReadLog, on_overlap: str, by: Caller, progress: Progress) -> Log:
    spans = read.spans()
    abroad = Airport.objects.with_home().filter(Q(is_home=False), code__in=[s.airport for s in spans])
    warnings = list(read.warnings)
    if not read.whole_flights and (codes := list(abroad.values_list("code", flat=True))):
        warnings.append(f"These are not home airports, so their movements will not count: {some_of(codes)}.")
    log = Log.objects.create(
        file_name=read.file.name[:255],
        airport=spans[0].airport if len(spans) == 1 and not read.whole_flights else "",
        sha256=read.file.sha256,
        fingerprint=read.fingerprint,
        layout=read.fit.name,
        whole_flights=read.whole_flights,
        first_day=read.period[0],
        last_day=read.period[1],
        rows=len(read.movements),
        cancelled=read.cancelled,
        skipped_rows=read.skipped_rows,
        on_overlap=on_overlap,
        warnings=warnings,
        imported_by=by.name[:200],
        after_movement=_newest_movement(),
        last_movement=0,
    )
    Coverage.objects.bulk_create(
        Coverage(
            log=log,
            airport=span.airport,
            has_departures=span.has_departures,
            has_arrivals=span.has_arrivals,
        )
        for span in spans
    )
    BadCell.objects.bulk_create(
        (BadCell(log=log, **vars(problem)) for problem in read.bad_cells), batch_size=2000
    )
    if (mapping := read.options.mapping).columns or mapping.words:
        order = read.options.conventions.date_order or read.fit.mapping.date_order
        mappings.remember(
            read.table.header, replace(read.fit.mapping, date_order=order), log.airport, by.name
        )
    rows = read.movements.assign(log_id=log.pk).astype(
        {"minute_of_day": "Int64", "engine_count": "Int64", "landings": "Int64"}
    )
    insert_frame(Movement, rows, "Storing movements", progress)
    log.last_movement = _newest_movement()
    log.save()
    rows["movements"] = rows["count"] * (1 + rows["movement"].isin([terms.CIRCUIT, terms.LTO]))
    insert_frame(DailyCount, rows.groupby(["log_id", "airport", "date"])["movements"].sum().reset_index())
    return log


def counts_in_words(read: ReadLog) -> str:
    counts = read.movements.groupby("movement")["count"].sum()
    words = [
        plural(int(count), "LTO cycle" if kind == "lto" else str(kind)) for kind, count in counts.items()
    ]
    parts = [", ".join(words)] + [f"{read.cancelled:,} cancelled and left out"] * bool(read.cancelled)
    return "; ".join(parts + [f"{plural(read.skipped_rows, 'bad row')} left out"] * bool(read.skipped_rows))


def _summary(log: Log, read: ReadLog) -> str:
    airports = some_of(sorted(span.airport for span in read.spans() if span.airport))
    return (
        f"Imported {log.file_name} as log {log.pk} ({log.layout}): {counts_in_words(read)}. "
        f"It covers {airports or 'no known airport'} from {log.first_day} to {log.last_day}."
    )


def _replaced(shared: list[Span], by: Caller) -> list[str]:
    replaced: Counter[int] = Counter()
    for span in shared:
        replaced[span.log_id] += movements_in(span).count()
    remaining = [span for span in spans_in_force() if by.airport in ("", span.airport)]
    messages = []
    for log in Log.objects.filter(pk__in=replaced).order_by("pk"):
        left = sum(movements_in(span).count() for span in remaining if span.log_id == log.pk)
        messages.append(
            f"Replaced {plural(replaced[log.pk], 'row')} of {_named(log, by)}: kept, but no longer counted."
            + (
                f" Still counted from it, on other days or at other airports: {plural(left, 'row')}."
                if left
                else ""
            )
        )
    return messages
