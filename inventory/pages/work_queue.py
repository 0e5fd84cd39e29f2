from collections import Counter

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from inventory.models import Run
from inventory.work_queue import CAUSES, KINDS, Adviser, Item, items_of
from web.figures import figure
from web.pages import chosen, page
from web.parts import Cell, Table

ROWS_A_PAGE = 50


@require_safe
def work_queue(request: HttpRequest) -> HttpResponse:
    newest = {run.year: run for run in Run.objects.order_by("pk")}
    if not newest:
        message = "The work queue lists the names that a run could not identify. Start a run first."
        return page(request, "web/message.html", "Work queue", message=message)
    run = newest[chosen(request, "year", newest, max(newest))]
    items, kind = items_of(run), chosen(request, "kind", KINDS, "")
    counts = Counter(item.kind for item in items)
    shown = Paginator([item for item in items if kind in ("", item.kind)], ROWS_A_PAGE).get_page(
        request.GET.get("page")
    )
    adviser = Adviser(run, request.get_full_path())
    table = Table(
        f"Unknown or guessed in {run}",
        ["What", "Why", "Suggestion", "Decision", "", "Flights", Cell("Fuel at stake", note="t")],
        [_row(item, adviser) for item in shown],
        labels=5,
        notes=[
            "A flight with several uncertain names is counted in the row of each name, so do not add up "
            "the rows. A suggestion is a guess, so check it. The next run uses your decision, and no log "
            "needs to be uploaded again."
        ],
        empty="Nothing here is unknown or guessed.",
    )
    kinds = {"": f"All ({len(items):,})"} | {
        code: f"{name} ({counts[code]:,})" for code, name in KINDS.items()
    }
    context = {"years": sorted(newest, reverse=True), "year": run.year, "kinds": kinds, "kind": kind}
    return page(request, "inventory/work_queue.html", "Work queue", table=table, shown=shown, **context)


def _row(item: Item, adviser: Adviser) -> list[object]:
    advice = adviser.advise(item)
    decisions = [Cell(label, link) for label, link in advice.decisions.items()]
    if advice.is_decided:
        decisions = [Cell("Decided", note="The next run uses it.")]
    return [
        Cell(item.name, note=KINDS[item.kind]),
        CAUSES[item.cause],
        advice.suggestion or "None",
        *[*decisions, Cell("")][:2],
        f"{item.flights:,}",
        figure(item.fuel_kg / 1000),
    ]
