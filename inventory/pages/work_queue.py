"""The work queue's page, its download and its import."""

from collections import Counter

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from flights import terms
from inventory.jobs import IMPORT_DECISIONS
from inventory.models import Run
from inventory.models.guesses import CAUSES, KINDS
from inventory.work_queue.advice import Answer, Form
from inventory.work_queue.queue import Entry, Group, Queue, decide, grouped
from inventory.work_queue.sheet import to_fill_in
from tabular.errors import plural, some_of
from tasks.uploads import FileForm, queue_file
from web.figures import figure
from web.pages import chosen, page, table_file
from web.parts import Cell, Table, Tick

ROWS_A_PAGE = 50
NOTES = [
    "An accepted suggestion is still a guess. It is marked as assumed, it keeps the uncertainty of the guess "
    "that it replaces, and a later log, register or alias takes its place. A dismissed item is only hidden.",
    "The next run uses your decisions, and no log needs to be uploaded again. A flight with several "
    "uncertain names is counted in the row of each name, so do not add up the rows.",
]


@require_http_methods(["GET", "POST"])
def work_queue(request: HttpRequest) -> HttpResponse:
    newest = {run.year: run for run in Run.objects.order_by("pk")}
    if not newest:
        message = "The work queue lists the names that a run could not identify. Start a run first."
        return page(request, "web/message.html", "Work queue", message=message)
    run = newest[chosen(request, "year", newest, max(newest))]
    queue = Queue(run)
    found = _matching(request, queue)
    groups = grouped(found)
    if opened := request.GET.get("group"):
        members = [entry for group in groups if group.key == opened for entry in group.entries]
        groups = [Group(f"{opened}-{entry.item.name}", [entry]) for entry in members]
    if request.method == "POST":
        _decide(request, run, groups)
        return redirect(request.get_full_path())

    shown = Paginator(groups, ROWS_A_PAGE).get_page(request.GET.get("page"))
    table = Table(
        f"Unknown or guessed in {run}",
        [
            "Tick",
            "What",
            "Why",
            "Suggestion",
            "If you know it",
            "Or",
            "Flights",
            Cell("Fuel at stake", note="t"),
        ],
        [_row(group, queue, request) for group in shown],
        labels=6,
        notes=NOTES,
        empty="Nothing here waits for a decision.",
    )
    counts = Counter(entry.item.kind for entry in queue.open)
    kinds = {code: f"{name} ({counts[code]:,})" for code, name in KINDS.items()}
    context = {
        "years": sorted(newest, reverse=True),
        "run": run,
        "kinds": {"": f"All ({counts.total():,})"} | kinds,
        "kind": chosen(request, "kind", KINDS, ""),
        "listed": sum(len(group.entries) for group in groups),
        "decided": len(queue.entries) - len(queue.open),
    }
    return page(request, "inventory/work_queue.html", "Work queue", table=table, shown=shown, **context)


def _matching(request: HttpRequest, queue: Queue) -> list[Entry]:
    """Each word of the search must be in the name, the type or the airline."""
    kind, words = chosen(request, "kind", KINDS, ""), request.GET.get("q", "").upper().split()

    def matches(entry: Entry) -> bool:
        item = entry.item
        text = f"{item.name} {item.aircraft_type} {item.airline}".upper()
        return all(word in text or (terms.registration_key(word) or word) in text for word in words)

    return [entry for entry in queue.open if kind in ("", entry.item.kind) and matches(entry)]


def _decide(request: HttpRequest, run: Run, groups: list[Group]) -> None:
    verb, _, reach = request.POST.get("decision", "").partition(" ")
    ticked = set(request.POST.getlist("group"))
    entries = [entry for group in groups if reach == "all" or group.key in ticked for entry in group.entries]
    by = signed_in(request).name
    if request.POST.get("run") != str(run.pk):
        messages.warning(request, "Nothing was decided, because there is a newer run. This is its queue.")
    elif not entries or verb not in ("accept", "dismiss"):
        messages.warning(request, "Nothing was decided. Tick the rows that you mean.")
    elif verb == "dismiss":
        decide({entry.question: Answer() for entry in entries}, by)
        messages.success(request, f"Dismissed {plural(len(entries), 'item')}.")
    else:
        suggested = [entry for entry in entries if entry.advice.suggestion]
        decide({entry.question: entry.advice.suggestion for entry in suggested}, by)
        if suggested:
            messages.success(
                request, f"Accepted {plural(len(suggested), 'suggestion')}. The next run uses them."
            )
        if others := len(entries) - len(suggested):
            messages.warning(request, f"Still open, for lack of a suggestion: {plural(others, 'item')}.")


def _row(group: Group, queue: Queue, request: HttpRequest) -> list[object]:
    first, *others = group.entries
    item = first.item
    if others:
        name = f"{len(group.entries):,} of the type {item.aircraft_type}" + f", {item.airline}" * bool(
            item.airline
        )
        marks = some_of((entry.item.name for entry in group.entries), 3)
        query = {name: request.GET.get(name, "") for name in ("year", "kind", "q")} | {"group": group.key}
        what, forms = Cell(name, note=f"Registrations: {marks}"), [Cell("List them", f"?{urlencode(query)}")]
    else:
        what = Cell(item.name, note=KINDS[item.kind])
        forms = [Cell(label, _address(form, request)) for label, form in first.advice.forms.items()]
    return [
        Tick("group", group.key, f"Choose {what.text}"),
        what,
        CAUSES[item.cause],
        queue.adviser.in_words(first.advice.suggestion) or "None",
        *[*forms, Cell("")][:2],
        f"{group.flights:,}",
        figure(group.fuel_kg / 1000),
    ]


def _address(form: Form, request: HttpRequest) -> str:
    """The form leads back to the queue."""
    address = (
        reverse(f"admin:{form.model}_change", args=[form.key])
        if form.key
        else reverse(f"admin:{form.model}_add")
    )
    filled = {name: str(value) for name, value in form.filled.items() if value}
    return f"{address}?{urlencode(filled | {'back': request.get_full_path()})}"


@require_safe
def as_file(request: HttpRequest, number: int, ending: str) -> HttpResponse:
    queue = Queue(get_object_or_404(Run, pk=number))
    return table_file(
        to_fill_in(_matching(request, queue), queue.adviser), f"work-queue-{queue.run.year}", ending
    )


@require_http_methods(["GET", "POST"])
def import_file(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    form = FileForm(request.POST, request.FILES) if request.method == "POST" else FileForm()
    if form.is_valid():
        job = queue_file(IMPORT_DECISIONS, "Import", signed_in(request), run=run.pk, **form.cleaned_data)
        return redirect("staff:job", job.pk)
    introduction = [
        "Download the work queue, and write accept or dismiss in the column decision. To accept something "
        "other than the suggestion, fill in aircraft_type, engine or airport. Other rows stay open.",
        "All of these count as guesses. If you know an aircraft's engine, import it into the register. "
        "If the file has an error, nothing is imported.",
    ]
    links = {"Back to the work queue": f"{reverse('staff:work_queue')}?year={run.year}"}
    context = {"form": form, "introduction": introduction, "submit": "Import", "links": links}
    return page(request, "web/form.html", f"Import decisions for {run.year}", **context)


urlpatterns = [
    path("work-queue/", work_queue, name="work_queue"),
    path("work-queue/<int:number>.<slug:ending>", as_file, name="work_queue_file"),
    path("work-queue/<int:number>/import/", import_file, name="import_decisions"),
]
