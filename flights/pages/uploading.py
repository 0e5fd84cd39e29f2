"""Uploading a log, for staff and for airports alike: send, preview, confirm."""

import gzip
from typing import Any

import msgspec
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from flights import jobs
from flights.logs.layouts import MOVEMENT_COLUMNS
from flights.logs.suggestions import Sample
from flights.models import Log, LogFile
from flights.pages.log_forms import LogForm
from flights.pages.mapper_form import MapperForm
from tasks.models import Job, Upload
from tasks.pages import job_page, problems_as_csv
from tasks.queueing import enqueue
from tasks.running import drop_upload
from tasks.uploads import queue_file
from web.pages import download, own_url, page
from web.parts import Table


@require_http_methods(["GET", "POST"])
def send(
    request: HttpRequest, template: str = "flights/send_log.html", title: str = "Upload a log", **context: Any
) -> HttpResponse:
    sent = [request.POST, request.FILES] if request.method == "POST" else []
    form = LogForm(*sent, airport=signed_in(request).airport)
    if form.is_valid():
        job = queue_file(
            jobs.PREVIEW, jobs.VERBS[jobs.PREVIEW], signed_in(request), in_browser=True, **form.cleaned_data
        )
        return redirect(own_url(request, "upload", job.upload_id))
    return page(request, template, title, form=form, template_url=own_url(request, "log_template"), **context)


def _latest_job(request: HttpRequest, number: int) -> Job:
    own = Job.objects.seen_by(signed_in(request)).filter(upload=number, kind__in=[jobs.PREVIEW, jobs.IMPORT])
    return get_object_or_404(own, pk=own.values("pk")[:1])


def _awaits_choice(job: Job) -> bool:
    return job.is_finished and Upload.objects.filter(jobs=job, compressed__isnull=False).exists()


def _first_rows(job: Job) -> Table:
    rows = [[row[name] for name in jobs.PREVIEWED] for row in job.result.get("first_rows", [])]
    header = [name.replace("_", " ").capitalize() for name in jobs.PREVIEWED]
    read = [f"{header} as {name.replace('_', ' ')}" for name, header in job.result.get("columns", {}).items()]
    notes = [f"Columns read: {'; '.join(read)}."]
    return Table("The first rows, as they were understood", header, rows, labels=len(header) - 1, notes=notes)


def _go_on(request: HttpRequest, number: int, kind: str, **answers: Any) -> HttpResponse:
    """Queues the upload's next job, once however often the button is clicked."""
    with transaction.atomic():
        name = Upload.objects.select_for_update(no_key=True).values_list("name", flat=True).get(pk=number)
        if _awaits_choice(job := _latest_job(request, number)):
            title = f"{jobs.VERBS[kind]} {name}"
            by = signed_in(request).name
            enqueue(kind, title, by, job.audience, upload_id=number, arguments=job.arguments | answers)
    return redirect(own_url(request, "upload", number))


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, number: int) -> HttpResponse:
    job = _latest_job(request, number)
    if request.method == "GET":
        return job_page(
            request,
            job,
            "flights/upload.html",
            is_preview=job.kind == jobs.PREVIEW,
            choose=_awaits_choice(job),
            first_rows=_first_rows(job),
            again_url=own_url(request, "send_log"),
            columns_url=own_url(request, "upload_columns", number),
        )
    choice = request.POST.get("choice")
    if choice == "discard" and job.is_finished:
        drop_upload(job)
        return redirect(own_url(request, "send_log"))
    if choice == "skip":
        return _go_on(request, number, jobs.PREVIEW, skip_bad_rows=True)
    if choice in ("import", *Log.Overlap.values):
        return _go_on(request, number, jobs.IMPORT, on_overlap="" if choice == "import" else choice)
    return redirect(request.path)


@require_http_methods(["GET", "POST"])
def columns(request: HttpRequest, number: int) -> HttpResponse:
    job = _latest_job(request, number)
    back_url = own_url(request, "upload", number)
    name, sample = Upload.objects.values_list("name", "sample").get(pk=number)
    if not (sample and job.is_finished):
        return redirect(back_url)
    data = request.POST if request.method == "POST" else None
    form = MapperForm(msgspec.convert(sample, Sample), data, job.arguments, job.audience)
    if form.is_valid():
        return _go_on(request, number, jobs.PREVIEW, skip_bad_rows=False, **form.arguments())
    return page(request, "flights/columns.html", f"Columns of {name}", form=form, back_url=back_url)


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    """A header alone, so that no example row can be uploaded by mistake."""
    response = HttpResponse(",".join(MOVEMENT_COLUMNS) + "\n", content_type="text/csv; charset=utf-8")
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
    content = problems_as_csv(list(log.bad_cells.values()))
    return download(
        HttpResponse(content, content_type="text/csv; charset=utf-8"), f"bad-rows-log-{number}.csv"
    )


urlpatterns = [
    path("uploads/<int:number>/columns/", columns, name="upload_columns"),
    path("logs/<int:number>/bad-rows.csv", bad_rows, name="log_bad_rows"),
    path("uploads/<int:number>/", upload, name="upload"),
    path("logs/template.csv", template, name="log_template"),
    path("logs/<int:number>/file/", stored_file, name="log_file"),
]
