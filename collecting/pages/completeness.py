"""The grid of airports by months."""

import calendar
import datetime as dt

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from collecting.models import expected_senders
from flights.logs import completeness
from flights.logs.completeness import Month
from flights.models import Airport, Coverage
from flights.models.logs import logged_years
from tabular.errors import plural
from web.pages import chosen, page
from web.parts import Cell, Table

NOTES = [
    "The figures are the take-offs and landings in the airport's own logs. A figure marked 'list' comes "
    "from lists of whole flights, and counts only take-offs.",
    "A month is 'thin' if it has fewer than half as many movements per day as the same month a year "
    "before. If that month has no log, the nearest logged months before and after are used instead. The "
    "table lists the home airports that have a log in any year, or that must report this year.",
    "A month is 'declared' if it has no movements, and its sender has said so by naming the period. It is "
    "then complete. A month is 'empty' if a log covers it without any movement, and nobody has declared "
    "that. Ask the airport for the month's log, or declare the period empty.",
]


@require_safe
def grid(request: HttpRequest) -> HttpResponse:
    today = dt.date.today()
    logged = logged_years()
    years = sorted({*logged, today.year - 1, today.year}, reverse=True)
    year = chosen(request, "year", years, logged[0] if logged else today.year)
    title = f"Logs received for {year}"
    return page(
        request, "collecting/completeness.html", title, table=_table(year, today), year=year, years=years
    )


def _expected_airports(year: int) -> dict[str, str]:
    """The name of each home airport that has a log, or is expected to send one."""
    has_log = Q(code__in=Coverage.objects.filter(log__withdrawn_at=None).values("airport"))
    is_expected = Q(code__in=expected_senders(year))
    airports = Airport.objects.with_home().filter(has_log | is_expected, Q(is_home=True))
    return dict(airports.values_list("code", "name"))


def _table(year: int, today: dt.date) -> Table:
    names = _expected_airports(year)
    this_year = completeness.months_by_airport(year, list(names))
    year_before = completeness.months_by_airport(year - 1, list(names))
    rows = []
    all_verdicts = []
    for code, name in names.items():
        verdicts = completeness.verdicts(year, this_year[code], year_before[code], today)
        link = f"{reverse('admin:flights_log_changelist')}?at={code}&year={year}"
        rows.append([Cell(code, link, name), *map(_cell, this_year[code], verdicts)])
        all_verdicts += verdicts
    faults = (completeness.MISSING, completeness.THIN, completeness.PARTIAL)
    counts = ", ".join(f"{fault}: {all_verdicts.count(fault)}" for fault in faults)
    if empty := all_verdicts.count(completeness.EMPTY):
        counts += f", {completeness.EMPTY}: {empty}"
    return Table(
        f"{plural(len(rows), 'airport')}; months {counts}" if rows else "Airports by months",
        ["Airport", *calendar.month_abbr[1:]],
        rows,
        notes=NOTES,
        empty="No home airport has a log or must report yet.",
    )


def _cell(month: Month, verdict: str) -> Cell:
    if not month.days_covered:
        return Cell("", note=verdict, style=verdict)
    notes = []
    if verdict in (completeness.THIN, completeness.EMPTY):
        notes.append(verdict)
    elif not month.movements:
        notes.append("declared")
    if month.days_covered < month.days:
        notes.append(f"{month.days_covered}/{month.days} days")
    if month.from_list:
        notes.append("list")
    return Cell(
        f"{month.movements:,}",
        note=", ".join(notes),
        style=completeness.THIN if verdict == completeness.EMPTY else verdict,
    )
