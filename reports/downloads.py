"""A run's report as the answer to a request."""

from collections.abc import Iterator

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse

from access.roles import AIRPORT, READER, STAFF, Caller
from inventory.models import Run
from inventory.runs.replaying import in_order_of_logs, replay
from inventory.runs.storing import record_of
from reports import tables
from reports.formats import MEDIA_TYPES, written
from tabular.writing import csv_in_parts, json_in_parts
from web.pages import download

REPORTS_OF = {STAFF: tuple(tables.TITLES), READER: tables.FOR_READERS, AIRPORT: ("airports", tables.LEDGER)}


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
    """In batches, so that a year of any size fits in memory."""
    calculations = replay(record_of(run), in_order_of_logs(run))
    parts = (tables.of_calculations("flights", [calculation]) for calculation in calculations)
    return csv_in_parts(parts) if chosen == "csv" else json_in_parts(parts)
