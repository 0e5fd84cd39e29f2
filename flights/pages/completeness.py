"""The grid of airports by months."""

import calendar
import datetime as dt

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from access.models import Membership
from flights.logs import completeness
from flights.logs.completeness import Month
from flights.models import Airport, Coverage
from flights.models.logs import logged_years
from tabular.errors import plural
from web.pages import chosen, page
from web.parts import Cell, Table

NOTES = [
    "Figures are take-offs and landings in the airport's own logs. Those marked as from a list are the "
    "take-offs in lists of whole flights.",
    "Thin: under half the movements a day of the same month a year before, or failing that, of the months on "
    "either side. The rows are the home airports that have a log in any year, or a portal account.",
]


@require_safe
def grid(request: HttpRequest) -> HttpResponse:
    today, logged = dt.date.today(), logged_years()
    years = sorted({*logged, today.year - 1, today.year}, reverse=True)
    year = chosen(request, "year", years, logged[0] if logged else today.year)
    expected = Q(code__in=Coverage.objects.filter(log__withdrawn_at=None).values("airport")) | Q(
        code__in=Membership.objects.values("airport")
    )
    names = dict(Airport.objects.with_home().filter(expected, Q(is_home=True)).values_list("code", "name"))
    now, before = (completeness.months_by_airport(each, list(names)) for each in (year, year - 1))
    rows, faults = [], []
    for code, name in names.items():
        verdicts = completeness.verdicts(year, now[code], before[code], today)
        link = f"{reverse('admin:flights_log_changelist')}?at={code}&year={year}"
        rows.append([Cell(code, link, name), *map(_cell, now[code], verdicts)])
        faults += verdicts
    kinds = (completeness.MISSING, completeness.THIN, completeness.PARTIAL)
    title = f"{plural(len(rows), 'airport')}; months " + ", ".join(
        f"{kind}: {faults.count(kind)}" for kind in kinds
    )
    table = Table(
        title if rows else "Airports by months",
        ["Airport", *calendar.month_abbr[1:]],
        rows,
        notes=NOTES,
        empty="No home airport has a log or a portal account yet.",
    )
    return page(
        request, "flights/completeness.html", f"Logs received for {year}", table=table, year=year, years=years
    )


def _cell(month: Month, verdict: str) -> Cell:
    if not month.days_covered:
        return Cell("", note=verdict, style=verdict)
    notes = [verdict] if verdict == completeness.THIN else []
    notes += [f"{month.days_covered}/{month.days} days"] if month.days_covered < month.days else []
    return Cell(f"{month.movements:,}", note=", ".join(notes + ["list"] * month.from_list), style=verdict)
