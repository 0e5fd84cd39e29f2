import calendar

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from access.guard import signed_in
from collecting.pages.deadlines import of_airport
from flights import jobs as log_jobs
from flights.logs.covered import has_movements, years_of
from flights.logs.withdrawing import logs_sent_by
from flights.models import Airport, Log
from flights.models.logs import coverage_in_force, states_of
from flights.pages import uploading as log_pages
from flights.pages import withdrawing
from inventory import jobs
from inventory.method.columns import QUANTITIES, estimated_in
from inventory.method.totals.tables import PLACE
from inventory.models import Run
from inventory.runs.computing import coverage_for
from inventory.runs.storing import results_of
from reports.pages import charts
from reports.pages.masses import PAGE_LABELS, assumptions_in, headline, mass_table, quantity_choice, units_for
from reports.tables import counted_rows
from tasks.models import Job
from web.pages import chosen, page
from web.parts import Cell, Table

RECENT_UPLOADS = 10


def home(request: HttpRequest) -> HttpResponse:
    caller = signed_in(request)
    logs = list(Log.objects.seen_by(caller))
    comments = dict(Log.objects.seen_by(caller).order_by().values_list("pk").annotate(Count("comments")))
    states = states_of(logs)
    sent = logs_sent_by(caller.airport)
    rows = [
        [
            Cell(log.file_name, reverse("portal:log_file", args=[log.pk]), f"log {log.pk}"),
            f"{log.first_day} to {log.last_day}",
            Cell(f"{log.imported_at:%Y-%m-%d %H:%M} UTC", note=log.imported_by),
            Cell(states[log.pk].capitalize(), note=_withdrawal_in_words(log)),
            Cell(f"{log.skipped_rows:,}", reverse("portal:log_bad_rows", args=[log.pk]))
            if log.skipped_rows
            else "0",
            f"{log.rows:,}",
            Cell(
                f"{comments.get(log.pk, 0):,}", reverse("portal:log_comments", args=[log.pk]), "Read or write"
            ),
            Cell("Withdraw", reverse("portal:withdraw_log", args=[log.pk]))
            if log.pk in sent and not log.withdrawn_at
            else "",
        ]
        for log in logs
    ]
    stored = Table(
        "Past uploads",
        ["File", "Period", "Uploaded", "State", "Bad rows left out", "Rows", "Comments", "Take back"],
        rows,
        labels=4,
        empty="No log has been stored yet.",
    )
    name = Airport.objects.get(pk=caller.airport).name
    tables = {"expected": of_airport(caller.airport), "stored": stored, "unstored": _unstored(request)}
    return log_pages.send(request, "portal/home.html", name, **tables)


def _withdrawal_in_words(log: Log) -> str:
    """Release 0.1.0 asked for no reason."""
    if not log.withdrawn_at:
        return ""
    return f"by {log.withdrawn_by} on {log.withdrawn_at:%Y-%m-%d}. {log.withdrawal_reason}".strip()


@require_http_methods(["GET", "POST"])
def withdraw_log(request: HttpRequest, number: int) -> HttpResponse:
    return withdrawing.withdraw_log(request, number, reverse("portal:home"))


def _unstored(request: HttpRequest) -> Table | None:
    """Recent uploads that have not become a log."""
    own = Job.objects.seen_by(signed_in(request)).filter(kind__in=[log_jobs.PREVIEW, log_jobs.IMPORT])
    latest: dict[int, list[object] | None] = {}
    for upload, name, kind, status, at in own.values_list(
        "upload", "upload__name", "kind", "status", "created_at"
    )[: 2 * RECENT_UPLOADS]:
        state = {"failed": "Refused", "cancelled": "Cancelled", "done": "Checked, not confirmed"}.get(
            status, "Under way"
        )
        row: list[object] = [
            Cell(name, reverse("portal:upload", args=[upload])),
            f"{at:%Y-%m-%d %H:%M} UTC",
            state,
        ]
        latest.setdefault(upload, None if (kind, status) == (log_jobs.IMPORT, Job.Status.DONE) else row)
    rows = [row for row in latest.values() if row][:RECENT_UPLOADS]
    return (
        Table("Recent uploads that were not stored", ["File", "Sent", "State"], rows, labels=3)
        if rows
        else None
    )


@require_http_methods(["GET", "POST"])
def inventory(request: HttpRequest) -> HttpResponse:
    caller, coverage = signed_in(request), coverage_in_force()
    runs = Run.of_every_kind.seen_by(caller)
    own = [period for period in coverage if period.airport == caller.airport]
    logged = years_of(own)
    years = sorted(logged | set(runs.values_list("year", flat=True)), reverse=True)
    year = chosen(request, "year", years, max(logged or years, default=0))
    of_year = coverage_for(year, caller.airport, coverage)
    own_logs = {period.log_id for period in of_year}
    can_compute = has_movements(year, of_year)
    if request.method == "POST":
        if can_compute:
            jobs.start_provisional_run(caller.airport, year, caller.name)
        return redirect(request.get_full_path())

    run, job = runs.filter(year=year).first(), jobs.airport_jobs(caller.airport, year).first()
    under_way = job and not job.is_finished
    if "HX-Request" in request.headers:  # the notice asks whether the job has ended
        return HttpResponse(status=204, headers={} if under_way else {"HX-Refresh": "true"})
    quantity = chosen(request, "quantity", QUANTITIES, "co2_kg")
    read = (
        run.logs.filter(coverage__airport=caller.airport, whole_flights=False) if run else Log.objects.none()
    )
    context = {
        "years": years,
        "year": year,
        "quantities": PAGE_LABELS,
        "quantity": quantity,
        "run": run,
        "under_way": under_way,
        "failure": job.error["message"] if job and job.error else "",
        "can_compute": can_compute,
        "is_empty": bool(own_logs) and not can_compute,
        "is_behind": own_logs != set(read.values_list("pk", flat=True)),
    }
    if run:
        context |= _results(run, caller.airport, quantity)
    return page(request, "portal/inventory.html", f"Inventory {year or ''}", **context)


def _results(run: Run, airport: str, quantity: str) -> dict[str, object]:
    keys = ["month", "aircraft_class", "aircraft_type", "movement", "mode", "assumed"]
    rows = results_of(run).by(PLACE, keys, airport=airport)
    if rows.empty:
        return {}
    counted = counted_rows(rows, PLACE)
    choice = quantity_choice(rows, quantity)
    quantity = choice["quantity"]
    units = units_for(rows)
    months = rows.assign(**counted).groupby("month")[[*counted, *estimated_in(rows)]].sum().reset_index()
    return choice | {
        "cards": headline(rows, {"Movements": int(months[[*counted, "circuits"]].to_numpy().sum())}, units),
        "charts": [
            charts.by_month(rows, quantity, units, "aircraft_class"),
            charts.ranked(rows, quantity, units, "aircraft_type", "aircraft type"),
        ],
        "table": mass_table(
            "LTO of main engines, up to 3,000 ft",
            months,
            ["Month"],
            lambda row: [calendar.month_name[row["month"]]],
            list(counted),
            notes=["A circuit is two movements.", *assumptions_in(rows)],
            page_units=units,
        ),
    }
