"""Uploading a log, for staff and for airports alike: send, preview, confirm."""

import gzip
from typing import Any

import msgspec
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.html import format_html
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from flights import jobs, terms
from flights.logs.importing import Overlap
from flights.logs.layouts import MOVEMENT_COLUMNS
from flights.logs.meeting import MonthChange, loses_much_in
from flights.logs.suggestions import Sample
from flights.models import Log, LogFile
from flights.pages.log_forms import EmptyPeriodForm, LogForm
from flights.pages.mapper_form import MapperForm
from flights.pages.upload_steps import UploadSteps, awaits_choice
from tasks.models import Job, Upload
from tasks.pages import job_page, problems_as_csv
from tasks.running import drop_upload
from tasks.uploads import ConventionsForm, queue_file
from web.pages import download, own_url, page
from web.parts import Cell, Table, verbatim
from web.wording import translated

STEPS = UploadSteps(jobs.VERBS, "upload")
HEADER = ",".join(MOVEMENT_COLUMNS) + "\n"


@require_http_methods(["GET", "POST"])
def send(
    request: HttpRequest, template: str = "flights/send_log.html", title: str = "Upload a log", **context: Any
) -> HttpResponse:
    sent = [request.POST, request.FILES] if request.method == "POST" else []
    form = LogForm(*sent, airport=signed_in(request).airport)
    if form.is_valid():
        return _start_preview(request, **form.cleaned_data)
    links = {"template_url": own_url(request, "log_template"), "empty_url": own_url(request, "declare_empty")}
    return page(request, template, title, form=form, **links, **context)


def _start_preview(request: HttpRequest, **arguments: Any) -> HttpResponse:
    job = queue_file(jobs.PREVIEW, jobs.VERBS[jobs.PREVIEW], signed_in(request), in_browser=True, **arguments)
    return redirect(own_url(request, "upload", job.upload_id))


@require_http_methods(["GET", "POST"])
def declare_empty(request: HttpRequest) -> HttpResponse:
    """Sends a header without rows, so a declaration is a log like any other."""
    own_airport = signed_in(request).airport
    form = EmptyPeriodForm(request.POST if request.method == "POST" else None, airport=own_airport)
    if not form.is_valid():
        return _ask_for_period(request, form, own_url(request, "send_log"))
    airport = own_airport or form.cleaned_data["airport"]
    period = form.cleaned_data["period"]
    file = SimpleUploadedFile(f"no-movements-{airport}-{period}.csv", HEADER.encode())
    arguments = dict.fromkeys(ConventionsForm.base_fields, "") | {"airport": airport, "period": period}
    return _start_preview(request, file=file, **arguments)


@require_http_methods(["GET", "POST"])
def empty_period(request: HttpRequest, number: int) -> HttpResponse:
    """Asks which period an uploaded header without rows is about."""
    job = STEPS.latest_job(request, number)
    back_url = own_url(request, "upload", number)
    if not (awaits_choice(job) and _has_no_rows(job)):
        return redirect(back_url)
    data = request.POST if request.method == "POST" else None
    form = EmptyPeriodForm(data, initial=job.arguments, airport=job.audience)
    if form.is_valid():
        return STEPS.go_on(request, number, jobs.PREVIEW, **form.cleaned_data)
    return _ask_for_period(request, form, back_url)


def _ask_for_period(request: HttpRequest, form: EmptyPeriodForm, back_url: str) -> HttpResponse:
    introduction = [
        "Declare a period empty if the airport had no movements in it, for example because it was closed. "
        "The period then counts as complete, with no flights.",
        "You see a preview before anything is stored. A declaration is stored as a log without rows, and can "
        "be withdrawn like any other log.",
    ]
    context = {"introduction": introduction, "submit": "Preview", "links": {"Back": back_url}}
    return page(request, "web/form.html", "Declare a period empty", form=form, **context)


def _has_no_rows(job: Job) -> bool:
    sample = Upload.objects.values_list("sample", flat=True).get(jobs=job)
    return bool(sample) and not any(msgspec.convert(sample, Sample).values.values())


def _lacks_period(job: Job) -> bool:
    is_named = job.arguments.get("period") and (job.audience or job.arguments.get("airport"))
    return bool(job.error) and not is_named and _has_no_rows(job)


def _previewed_replacement(job: Job) -> list[MonthChange]:
    """Release 0.1.0's previews have none."""
    return job.result.get("replacement", []) if job.kind == jobs.PREVIEW else []


def _needs_new_preview(job: Job) -> bool:
    """There is an overlap, and the user has not seen what a replacement would lose."""
    if job.error:
        return job.error["code"] == Overlap.code
    overlaps = job.result.get("overlap") and not job.result.get("already_stored")
    return bool(overlaps) and not _previewed_replacement(job)


def _replacement(job: Job) -> Table | None:
    if not (months := _previewed_replacement(job)):
        return None
    rows = [
        [
            month["month"],
            Cell(f"{month['rows_lost']:,}", note="loses much", style="missing")
            if loses_much_in(month)
            else f"{month['rows_lost']:,}",
            f"{month['rows_gained']:,}",
        ]
        for month in months
    ]
    lost = sum(month["rows_lost"] for month in months)
    gained = sum(month["rows_gained"] for month in months)
    header = ["Month", "Rows lost", "Rows gained"]
    return Table("What Replace would change", header, rows, ["Total", f"{lost:,}", f"{gained:,}"])


def _first_rows(job: Job) -> Table:
    first_rows = job.result.get("first_rows", [])
    names = ["sheet", *jobs.PREVIEWED] if any("sheet" in row for row in first_rows) else jobs.PREVIEWED
    rows = [[verbatim(row[name]) for name in names] for row in first_rows]
    header = [name.replace("_", " ").capitalize() for name in names]
    read = [f"{header} → {name}" for name, header in job.result.get("columns", {}).items()]
    notes = [format_html("{}: {}.", translated("Columns read"), verbatim("; ".join(read)))]
    return Table("The first rows, as they were understood", header, rows, labels=len(header) - 1, notes=notes)


def _by_class(job: Job) -> Table:
    header = ["Class", "Fuel", "Commonest aircraft", "Take-offs", "Landings", "With an assumed engine"]
    rows = [
        [
            terms.CLASSES[row["aircraft_class"]],
            row["fuel_name"],
            ", ".join(row["examples"]),
            *(f"{row[name]:,}" for name in ("takeoffs", "landings", "assumed")),
        ]
        for row in job.result.get("by_class", [])
    ]
    notes = [
        "The last column counts take-offs and landings together. If a glider is shown with a fuel, choose "
        "Columns and options, and say which column holds its type or its launch method."
    ]
    return Table("What the file will count as", header, rows, labels=3, notes=notes)


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, number: int) -> HttpResponse:
    job = STEPS.latest_job(request, number)
    if request.method == "GET":
        return job_page(
            request,
            job,
            "flights/upload.html",
            is_preview=job.kind == jobs.PREVIEW,
            choose=awaits_choice(job),
            first_rows=_first_rows(job),
            by_class=_by_class(job),
            replacement=_replacement(job),
            needs_new_preview=_needs_new_preview(job),
            period_url=own_url(request, "upload_period", number) if _lacks_period(job) else "",
            again_url=own_url(request, "send_log"),
            columns_url=own_url(request, "upload_columns", number),
        )
    choice = request.POST.get("choice")
    if choice == "discard" and job.is_finished:
        drop_upload(job)
        return redirect(own_url(request, "send_log"))
    if choice == "skip":
        return STEPS.go_on(request, number, jobs.PREVIEW, skip_bad_rows=True)
    previewed = _previewed_replacement(job)
    if choice == "preview" or (choice == Log.Overlap.REPLACE and not previewed):
        return STEPS.go_on(request, number, jobs.PREVIEW)
    if choice in ("import", *Log.Overlap.values):
        on_overlap = "" if choice == "import" else choice
        return STEPS.go_on(request, number, jobs.IMPORT, on_overlap=on_overlap, previewed=previewed)
    return redirect(request.path)


@require_http_methods(["GET", "POST"])
def columns(request: HttpRequest, number: int) -> HttpResponse:
    job = STEPS.latest_job(request, number)
    back_url = own_url(request, "upload", number)
    name, sample = Upload.objects.values_list("name", "sample").get(pk=number)
    if not (sample and job.is_finished):
        return redirect(back_url)
    data = request.POST if request.method == "POST" else None
    form = MapperForm(msgspec.convert(sample, Sample), data, job.arguments, job.audience)
    if form.is_valid():
        return STEPS.go_on(request, number, jobs.PREVIEW, skip_bad_rows=False, **form.arguments())
    return page(request, "flights/columns.html", f"Columns of {name}", form=form, back_url=back_url)


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    """A header alone, so that no example row can be uploaded by mistake."""
    response = HttpResponse(HEADER, content_type="text/csv; charset=utf-8")
    return download(response, "movement-log.csv")


@require_safe
def stored_file(request: HttpRequest, number: int) -> HttpResponse:
    return file_response(get_object_or_404(Log.objects.seen_by(signed_in(request)), pk=number))


def file_response(log: Log) -> HttpResponse:
    stored = LogFile.objects.get(log=log)
    response = HttpResponse(gzip.decompress(stored.gzipped), content_type="application/octet-stream")
    return download(response, stored.name)


@require_safe
def bad_rows(request: HttpRequest, number: int) -> HttpResponse:
    log = get_object_or_404(Log.objects.seen_by(signed_in(request)), pk=number)
    content = problems_as_csv([dict(cell) for cell in log.bad_cells.values()])
    return download(
        HttpResponse(content, content_type="text/csv; charset=utf-8"), f"bad-rows-log-{number}.csv"
    )


urlpatterns = [
    path("uploads/<int:number>/columns/", columns, name="upload_columns"),
    path("logs/<int:number>/bad-rows.csv", bad_rows, name="log_bad_rows"),
    path("uploads/<int:number>/", upload, name="upload"),
    path("uploads/<int:number>/period/", empty_period, name="upload_period"),
    path("logs/empty/", declare_empty, name="declare_empty"),
    path("logs/template.csv", template, name="log_template"),
    path("logs/<int:number>/file/", stored_file, name="log_file"),
]
