"""A run's report as the answer to a request."""

from collections.abc import Iterator

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse

from access.roles import AIRPORT, READER, STAFF, Caller
from inventory.models import Run
from inventory.runs import replay
from reports import tables
from tabular.writing import WRITERS, csv_in_parts, json_in_parts
from web.pages import download

MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# Single flights name aircraft, so they stay with the authority.
REPORTS_OF = {STAFF: tuple(tables.TITLES), READER: tuple(tables.SUMMED), AIRPORT: ("airports",)}


def formats_of(name: str) -> list[str]:
    """A workbook cannot be sent in parts, as a year of flights must be."""
    return [
        ending for ending in MEDIA_TYPES if name in tables.SUMMED or (name == "flights" and ending != "xlsx")
    ]


def report_response(run: Run, name: str, chosen: str, caller: Caller) -> HttpResponseBase:
    if name not in REPORTS_OF[caller.role]:
        raise PermissionDenied
    if name == "flights":
        response: HttpResponseBase = StreamingHttpResponse(
            _flights(run, chosen), content_type=MEDIA_TYPES[chosen]
        )
    else:
        table = tables.of_run(name, run, airport=caller.airport)
        response = HttpResponse(WRITERS[chosen](table), content_type=MEDIA_TYPES[chosen])
    return response if chosen == "json" else download(response, f"{name}-{run.year}-run-{run.pk}.{chosen}")


def _flights(run: Run, chosen: str) -> Iterator[bytes]:
    """A month at a time, so that a year of any size fits in memory."""
    months = (tables.of_calculations("flights", [calculation]) for calculation in replay(run))
    return csv_in_parts(months) if chosen == "csv" else json_in_parts(months)
