"""A run's report as the answer to a request."""

from collections.abc import Iterator
from importlib.metadata import version

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpResponse, HttpResponseBase, StreamingHttpResponse

from access.roles import AIRPORT, READER, STAFF, Caller
from inventory.models import Run
from reports import tables
from reports.formats import MEDIA_TYPES, written
from reports.mapped import making
from reports.series import building
from reports.series.files import as_file
from reports.spooling import spooled
from tabular.writing import IN_PARTS
from tasks.models import Job
from web.pages import download

REPORTS_OF = {
    STAFF: (*tables.TITLES, *making.TITLES, *building.TITLES),
    READER: tables.FOR_READERS,
    AIRPORT: ("airports", "sources", "species", tables.LEDGER),
}


def report_response(run: Run, name: str, chosen: str, caller: Caller) -> HttpResponseBase | Job:
    """A job, if the report takes long and is not made yet."""
    if name not in REPORTS_OF[caller.role]:
        raise PermissionDenied
    if name == "flights":
        response = _flights_response(run, chosen)
    elif name in making.TITLES:
        if isinstance(made := making.made_or_job(name, run, caller.name), Job):
            return made
        content = made.content if name == making.ALTITUDE_GRID else written(name, made.table, chosen, run)
        response = HttpResponse(content, content_type=MEDIA_TYPES[chosen])
    elif name in building.TITLES:
        response = HttpResponse(
            as_file(name, building.Series(run.year).table(name), chosen), MEDIA_TYPES[chosen]
        )
    else:
        table = tables.of_run(name, run, airport=caller.airport)
        response = HttpResponse(written(name, table, chosen, run), content_type=MEDIA_TYPES[chosen])
    return response if chosen == "json" else download(response, f"{name}-{run.year}-run-{run.pk}.{chosen}")


def _flights_response(run: Run, chosen: str) -> HttpResponseBase:
    if making.is_small(run):
        return StreamingHttpResponse(_flights(run, chosen), content_type=MEDIA_TYPES[chosen])
    key = repr(("flights", chosen, run.pk, run.created_at, version("skyledger"), tables.FLIGHT_COLUMNS))
    return FileResponse(spooled(key, lambda: _flights(run, chosen)), content_type=MEDIA_TYPES[chosen])


def _flights(run: Run, chosen: str) -> Iterator[bytes]:
    return IN_PARTS[chosen](tables.flights_in_parts(run))
