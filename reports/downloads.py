"""A run's report as the answer to a request."""

from collections import defaultdict
from collections.abc import Iterator

from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse

from access.roles import AIRPORT, READER, STAFF, Caller
from flights.logs.reading import DTYPES
from flights.models import Movement
from inventory.method.calculation import Calculation, calculate
from inventory.models import Run
from inventory.runs.computing import record_of
from reports import tables
from reports.formats import MEDIA_TYPES, written
from tabular.writing import csv_in_parts, json_in_parts
from tasks.bulk import read_frame
from web.pages import download

PART_ROWS = 100_000
REPORTS_OF = {STAFF: tuple(tables.TITLES), READER: tables.FOR_READERS, AIRPORT: ("airports",)}


def report_response(run: Run, name: str, chosen: str, caller: Caller) -> HttpResponseBase:
    if name not in REPORTS_OF[caller.role]:
        raise PermissionDenied
    if name == "flights":
        response: HttpResponseBase = StreamingHttpResponse(
            _flights(run, chosen), content_type=MEDIA_TYPES[chosen]
        )
    else:
        table = tables.of_run(name, run, airport=caller.airport)
        response = HttpResponse(written(name, table, chosen, run), content_type=MEDIA_TYPES[chosen])
    return response if chosen == "json" else download(response, f"{name}-{run.year}-run-{run.pk}.{chosen}")


def _flights(run: Run, chosen: str) -> Iterator[bytes]:
    parts = (tables.of_calculations("flights", [calculation]) for calculation in _in_parts(run))
    return csv_in_parts(parts) if chosen == "csv" else json_in_parts(parts)


def _in_parts(run: Run) -> Iterator[Calculation]:
    """So that a year of any size fits in memory. Ids run in the report's order: by log and line."""
    record, logs_in = record_of(run), defaultdict(list)
    for log, after, last in run.logs.values_list("pk", "after_movement", "last_movement"):
        for part in range(after // PART_ROWS, last // PART_ROWS + 1):
            logs_in[part].append(log)
    for part, logs in sorted(logs_in.items()):
        ids = part * PART_ROWS, (part + 1) * PART_ROWS - 1
        # The sum keeps SQLite off the logs' index, through which it would pass a whole log for each part.
        rows = Movement.objects.alias(of_log=F("log_id") + 0)
        rows = rows.filter(pk__range=ids, of_log__in=logs, date__year=run.year)
        movements = read_frame(rows, {"id": "int64"} | DTYPES).sort_values("id", ignore_index=True)
        if calculation := calculate(movements, record):
            yield calculation
