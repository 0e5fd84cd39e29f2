"""Uploading a log, for staff and for airports alike: send, preview, confirm."""

import gzip
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from flights import jobs
from flights.layouts import MOVEMENT_COLUMNS
from flights.log_reading import parse_period
from flights.models import Log, LogFile
from tabular.errors import Refusal
from tasks.models import Job, Upload
from tasks.pages import job_page
from tasks.queueing import enqueue
from tasks.running import drop_upload
from tasks.uploads import FileForm, queue_file
from web.pages import download, own_url, page


class LogForm(FileForm):
    airport = forms.CharField(
        required=False,
        max_length=8,
        help_text="The code of the airport whose own log this is, if the file does not say.",
    )
    period = forms.CharField(
        required=False,
        max_length=22,
        help_text="The days covered, if more than the rows show: 2024-06, or 2024-01-01..2024-03-31.",
    )
    field_order = ["file", "airport", "period"]

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(*([request.POST, request.FILES] if request.method == "POST" else []))
        if signed_in(request).airport:
            del self.fields["airport"]

    def clean_period(self) -> str:
        try:
            if period := self.cleaned_data["period"]:
                parse_period(period)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return period


@require_http_methods(["GET", "POST"])
def send(
    request: HttpRequest, template: str = "flights/send_log.html", title: str = "Upload a log", **context: Any
) -> HttpResponse:
    form = LogForm(request)
    if form.is_valid():
        job = queue_file(jobs.PREVIEW, "Check", signed_in(request), **form.cleaned_data)
        return redirect(own_url(request, "upload", job.upload_id))
    return page(request, template, title, form=form, template_url=own_url(request, "log_template"), **context)


def _latest_job(request: HttpRequest, number: int) -> Job:
    own = Job.objects.seen_by(signed_in(request)).filter(upload=number, kind__in=[jobs.PREVIEW, jobs.IMPORT])
    return get_object_or_404(own, pk=own.values("pk")[:1])


def _awaits_choice(job: Job) -> bool:
    return job.is_finished and Upload.objects.filter(jobs=job, compressed__isnull=False).exists()


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, number: int) -> HttpResponse:
    job = _latest_job(request, number)
    if request.method == "GET":
        again_url = own_url(request, "send_log")
        is_preview = job.kind == jobs.PREVIEW
        return job_page(
            request,
            job,
            "flights/upload.html",
            is_preview=is_preview,
            choose=_awaits_choice(job),
            again_url=again_url,
        )
    with transaction.atomic():
        name = Upload.objects.select_for_update(no_key=True).values_list("name", flat=True).get(pk=number)
        job, choice = (
            _latest_job(request, number),
            request.POST.get("choice"),
        )  # a double click queues one job
        if choice == "discard" and job.is_finished:
            drop_upload(job)
            return redirect(own_url(request, "send_log"))
        if choice in ("import", *Log.Overlap.values) and _awaits_choice(job):
            arguments = job.arguments | {"on_overlap": "" if choice == "import" else choice}
            by = signed_in(request).name
            enqueue(jobs.IMPORT, f"Import {name}", by, job.audience, upload_id=number, arguments=arguments)
    return redirect(request.path)


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    """A header alone, so that no example row can be uploaded by mistake."""
    response = HttpResponse(",".join(MOVEMENT_COLUMNS) + "\n", content_type="text/csv; charset=utf-8")
    return download(response, "movement-log.csv")


@require_safe
def kept_file(request: HttpRequest, number: int) -> HttpResponse:
    return file_response(get_object_or_404(Log.objects.seen_by(signed_in(request)), pk=number))


def file_response(log: Log) -> HttpResponse:
    kept = LogFile.objects.get(log=log)
    return download(
        HttpResponse(gzip.decompress(kept.gzipped), content_type="application/octet-stream"), kept.name
    )


urlpatterns = [
    path("uploads/<int:number>/", upload, name="upload"),
    path("logs/template.csv", template, name="log_template"),
    path("logs/<int:number>/file/", kept_file, name="log_file"),
]
