"""The jobs that import logs, registers, airports, times in mode and aircraft types."""

from typing import Any

import msgspec
import pandas as pd
from django.dispatch import Signal

from access.roles import AIRPORT, STAFF, Caller
from engines.jobs import declare_import
from engines.row_importing import RowTable
from flights.logs import importing
from flights.logs.arguments import log_options
from flights.logs.covered import periods_of
from flights.logs.layouts import DetectedLayout
from flights.logs.meeting import Meeting
from flights.logs.reading import ReadLog, read_log
from flights.logs.suggestions import sample_of
from flights.models import AircraftType, Airport, AirportTimes, Log, Runway
from flights.models.logs import StoredCoverage, clock_time
from flights.names.places import Places
from flights.register import jobs as register_jobs  # noqa: F401 (it declares the register's jobs)
from tabular.errors import Refusal, without_flags
from tabular.table import Table
from tasks.kinds import Store, declare
from tasks.models import Job, Upload
from tasks.progress import Progress
from tasks.uploads import file_of

PREVIEW = "preview_movements"
IMPORT = "import_movements"
VERBS = {PREVIEW: "Check", IMPORT: "Import"}  # for the titles of jobs
PREVIEWED_ROWS = 8
PREVIEWED = [
    "line",
    "date",
    "time",
    "airport",
    "movement",
    "other_airport",
    "registration",
    "aircraft_type",
    "count",
]
AIRPORTS = RowTable(Airport, ["code"])
TIMES = RowTable(AirportTimes, ["airport", "aircraft_class"])
RUNWAYS = RowTable(Runway, ["airport", "name"])
TYPES = RowTable(AircraftType, ["designator"])

declare_import("import_airports", AIRPORTS.import_rows)
declare_import("import_times", TIMES.import_rows)
declare_import("import_runways", RUNWAYS.import_rows)
declare_import("import_types", TYPES.import_rows)

# Sent with `log` and `job`, in the transaction that stores an uploaded log.
log_uploaded = Signal()
# Sent with `read`, for a preview. The method answers with a row for each class and fuel.
what_it_counts_as = Signal()


def _read(job: Job, progress: Progress) -> tuple[ReadLog, Caller]:
    file = file_of(job)
    progress(f"Reading {file.name}")
    uploader = Caller(job.started_by, AIRPORT if job.audience else STAFF, job.audience)
    options = log_options(job.arguments | {"airport": job.audience or job.arguments["airport"]})

    def store_sample(table: Table, detected: DetectedLayout, places: Places) -> None:
        if job.arguments.get("in_browser") and job.kind == PREVIEW:
            sample = msgspec.to_builtins(sample_of(table, detected, places))
            Upload.objects.filter(jobs=job, compressed__isnull=False).update(sample=sample)

    return read_log(file, options, store_sample), uploader


def _first_rows(read: ReadLog) -> list[dict[str, Any]]:
    rows = read.movements.head(PREVIEWED_ROWS)
    dates = rows["date"].dt.strftime("%Y-%m-%d")
    times = ["" if pd.isna(minute) else clock_time(int(minute)) for minute in rows["minute_of_day"]]
    records: Any = rows.assign(date=dates, time=times)[PREVIEWED].to_dict("records")
    for row in records:
        if origin := read.table.origin_of(row["line"]):
            row |= {"sheet": origin.name, "line": row["line"] - origin.lines_before}
    return records


def _by_class(read: ReadLog) -> tuple[list[dict[str, Any]], list[str]]:
    """With warnings. A fault in the reference data does not keep a log from being stored."""
    try:
        answers: Any = what_it_counts_as.send(None, read=read)
    except Refusal as refusal:
        return [], [f"The preview cannot show what the file will count as. {refusal}"]
    return [row for _, rows in answers for row in rows], []


@declare(PREVIEW, keeps_upload=True)
def preview(job: Job, progress: Progress) -> Store:
    read, uploader = _read(job, progress)
    meeting = Meeting(read, StoredCoverage.load())
    repeated = importing.already_stored(read, meeting.in_force, on_overlap="")
    is_stored = repeated and not repeated.warnings
    asks = bool(meeting.overlapped) and not is_stored
    warnings = read.warnings + meeting.warnings(replaces=bool(is_stored) or asks, by=uploader)
    if asks:
        if_added = meeting.warnings(replaces=False, by=uploader)
        warnings += [f"If you choose Add: {warning}" for warning in if_added if warning not in warnings]
    by_class, faults = _by_class(read)
    result = {
        "layout": read.detected.name,
        "first_day": str(read.period.first_day),
        "last_day": str(read.period.last_day),
        "airports": sorted({period.airport or "unknown places" for period in read.coverage()}),
        "rows": len(read.table),
        "counts": importing.counts_in_words(read),
        "overlap": importing.describe(meeting.overlapped, uploader),
        "covered": importing.covered_in_words(read),
        "replacement": meeting.replacement.months if asks else [],
        "loses_much": asks and meeting.replacement.loses_much,
        "already_stored": repeated.log.pk if repeated and is_stored else None,
        "skipped_rows": read.skipped_rows,
        "columns": read.detected.headers,
        "first_rows": _first_rows(read),
        "by_class": by_class,
        "warnings": list(map(without_flags, warnings + faults)),
    }
    return lambda: result


def _main_year(log: Log) -> int:
    """The last year that the log claims, so that a stray row does not lead to another."""
    claims = [period for period in periods_of(log) if period.is_claim]
    claimed = [
        year
        for year in log.years
        if any(each.first_day.year <= year <= each.last_day.year for each in claims)
    ]
    return max(claimed or log.years)


@declare(IMPORT)
def import_log(job: Job, progress: Progress) -> Store:
    read, uploader = _read(job, progress)

    def store() -> dict[str, Any]:
        on_overlap, previewed = job.arguments["on_overlap"], job.arguments.get("previewed")
        imported = importing.store_log(read, on_overlap, uploader, progress, previewed)
        replacement = imported.replacement
        if imported.is_new:
            log_uploaded.send(None, log=imported.log, job=job)
        return {
            "log": imported.log.pk,
            "year": _main_year(imported.log),
            "is_new": imported.is_new,
            "messages": imported.messages,
            "replacement": replacement.months if replacement else [],
            "loses_much": bool(replacement and replacement.loses_much),
            "warnings": list(map(without_flags, imported.warnings)),
        }

    return store
