"""A run's ledger, and the rows behind each of its figures. An airport sees its own logs alone."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.views.decorators.http import require_safe

from access.guard import signed_in
from flights.models import Log, LogFile, Movement
from inventory.method.record.rows import BAD, CANCELLED, DUPLICATE, FATES, WITHDRAWN
from inventory.models import Run
from inventory.runs.ledger import Ledger
from inventory.runs.ledger_lines import LedgerLines
from reports.formats import formats_of
from reports.pages.movement_fate import Links, fate_name, withdrawal
from reports.tables import LEDGER
from tabular.errors import Refusal, plural
from tasks.pages import PROBLEM_COLUMNS
from web.pages import chosen, own_url, page
from web.parts import Cell, Facts, Table

PER_PAGE = 100
CELLS = {
    "date": "Date",
    "time": "Time",
    "airport": "Airport",
    "movement": "Movement",
    "other_airport": "Other airport",
    "registration": "Registration",
    "aircraft_type": "Type",
    "count": "Count",
}


def _ledger_of(request: HttpRequest, number: int) -> Ledger:
    caller = signed_in(request)
    return Ledger(get_object_or_404(Run.of_every_kind.seen_by(caller), pk=number), caller.airport)


def _page_of(request: HttpRequest, rows: Any) -> Page:
    return Paginator(rows, PER_PAGE).get_page(request.GET.get("page"))


def _refused(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    return page(request, "web/message.html", "The ledger cannot be made", message=str(refusal))


@require_safe
def of_logs(request: HttpRequest, number: int) -> HttpResponse:
    ledger = _ledger_of(request, number)
    run = ledger.run
    try:
        counts = {log: ledger.counts_of(log) for log in ledger.logs}
    except Refusal as refusal:
        return _refused(request, refusal)
    groups = {
        "year": [log for log in counts if run.year in log.years],
        "other": [log for log in counts if run.year not in log.years],
    }
    titles = {"year": f"Logs of {run.year}", "other": "Logs wholly of other years"}
    group = chosen(request, "logs", groups, "year")
    shown = _page_of(request, groups[group])
    links = Links(signed_in(request), run)
    total = sum((counts[log] for log in groups[group]), Counter[str]())
    table = Table(
        titles[group],
        ["Log", *map(fate_name, FATES), "Rows in the file"],
        [_row_of_log(log, counts[log], links) for log in shown],
        [
            f"Total of {plural(len(groups[group]), 'log')}",
            *(f"{total[fate]:,}" for fate in FATES),
            f"{total.total():,}",
        ],
        notes=["Each data row of a file has exactly one fate. Logs that came after the run are not listed."],
        empty="There was no such log when the run began.",
    )
    return page(
        request,
        "reports/ledger.html",
        f"Ledger of {run}",
        choices=[
            (f"{titles[name]} ({len(logs):,})", f"?logs={name}", name == group)
            for name, logs in groups.items()
        ],
        links={
            f"Download as {ending.upper()}": own_url(request, "report", run.pk, LEDGER, ending)
            for ending in formats_of(LEDGER)
        },
        table=table,
        filled=Table(
            "Filled months, which are in no log",
            ["Month", "Movements"],
            [[ledger.name_of(each), f"{each.movements:,}"] for each in ledger.filled],
        ),
        shown=shown,
        page_url=f"?logs={group}",
        legend=Facts("The fates", {fate_name(fate): meaning for fate, meaning in FATES.items()}),
    )


def _row_of_log(log: Log, counts: Counter[str], links: Links) -> list[Cell]:
    note = f"log {log.pk}" if counts.total() else f"log {log.pk}, which declares a period empty"
    figures = [Cell(f"{counts[fate]:,}", links.rows_url(log, fate) if counts[fate] else "") for fate in FATES]
    return [Cell(log.file_name, links.log_url(log), note), *figures, Cell(f"{counts.total():,}")]


@require_safe
def rows(request: HttpRequest, number: int, log: int, fate: str) -> HttpResponse:
    ledger = _ledger_of(request, number)
    stored = get_object_or_404(ledger.logs, pk=log)
    if fate not in FATES:
        raise Http404
    try:
        count = ledger.counts_of(stored)[fate]
    except Refusal as refusal:
        return _refused(request, refusal)
    links = {
        "Ledger": own_url(request, "ledger", number),
        "Download the file": own_url(request, "log_file", log),
    }
    meaning = f"{fate_name(fate)}: {plural(count, 'row')}. {FATES[fate]}"
    if fate == BAD:
        links["Download the bad rows"] = own_url(request, "log_bad_rows", log)
        context = _bad_rows(request, stored)
    elif fate == CANCELLED:
        context = _cancelled_rows(request, stored)
    else:
        context = _rows_with_movements(request, LedgerLines(ledger, stored, fate))
    if fate == WITHDRAWN and count:
        meaning += f" {withdrawal(stored)}"
    title = f"Rows of {stored} in {ledger.run}"
    return page(request, "reports/ledger.html", title, meaning=meaning, links=links, **context)


def _bad_rows(request: HttpRequest, log: Log) -> dict[str, Any]:
    columns = ["sheet", *PROBLEM_COLUMNS] if log.sheets else PROBLEM_COLUMNS
    shown = _page_of(request, log.bad_cells.values_list(*columns))
    header = [name.capitalize() for name in columns]
    notes = ["A row is listed once for each of its bad cells."]
    return {"table": Table("Bad rows", header, list(shown), labels=len(header), notes=notes), "shown": shown}


def _cancelled_rows(request: HttpRequest, log: Log) -> dict[str, Any]:
    lines = LogFile.objects.values_list("cancelled_lines", flat=True).get(log=log)
    if lines is None:
        empty = "Release 0.1.0 stored this log, and did not keep these lines. Download the file to find them."
        return {"table": Table("Cancelled rows", [], [], empty=empty)}
    shown = _page_of(request, lines)
    notes = ["Such a row gives no movement. Download the file to see its cells."]
    return {
        "table": Table("Cancelled rows", ["Line"], [[log.line_cell(line)] for line in shown], notes=notes),
        "shown": shown,
    }


def _rows_with_movements(request: HttpRequest, lines: LedgerLines) -> dict[str, Any]:
    months = lines.rows_by_month()
    if not months:
        return {"table": Table("Rows", [], [], empty="No row of this log has this fate.")}
    month = chosen(request, "month", months, min(months))
    shown = _page_of(request, lines.first_movements(month))
    movements = list(Movement.objects.filter(pk__in=list(shown)).order_by("pk"))
    links = Links(signed_in(request), lines.ledger.run)
    header = ["Line", *CELLS.values()]
    cells = [
        [
            Cell(lines.log.line_cell(movement.line), links.movement_url(movement)),
            *(str(getattr(movement, name)) for name in CELLS),
        ]
        for movement in movements
    ]
    if lines.fate == DUPLICATE:
        header.append("Repeats")
        cells = [[*row, cell] for row, cell in zip(cells, _repeated(movements, lines, links), strict=True)]
    notes = ["A line that gave several movements shows the first. Its page leads to the others."]
    return {
        "choices": [
            (f"{each} ({count:,})", f"?month={each}", each == month) for each, count in months.items()
        ],
        "table": Table(f"Rows of {month}", header, cells, labels=len(header), notes=notes),
        "shown": shown,
        "page_url": f"?month={month}",
    }


def _repeated(firsts: Sequence[Movement], lines: LedgerLines, links: Links) -> list[Cell]:
    """For each line, the row that it repeats. The repeat need not be the line's first movement."""
    repeats = lines.ledger.record.decisions.repeats
    of_lines = lines.log.movements.filter(
        date__in={each.date for each in firsts}, line__in=[each.line for each in firsts]
    )
    by_line = {
        line: repeats[pk] for pk, line in of_lines.order_by("-pk").values_list("pk", "line") if pk in repeats
    }
    earlier = Movement.objects.prefetch_related("log").in_bulk(list(by_line.values()))
    return [links.to_line(earlier[by_line[each.line]]) for each in firsts]


urlpatterns = [
    path("runs/<int:number>/ledger/", of_logs, name="ledger"),
    path("runs/<int:number>/ledger/<int:log>/<slug:fate>/", rows, name="ledger_rows"),
]
