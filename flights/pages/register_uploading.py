"""An uploaded register's way from its preview to its import."""

import msgspec
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.views.decorators.http import require_http_methods

from flights.pages.register_forms import RegisterMapperForm
from flights.pages.upload_steps import UploadSteps, awaits_choice
from flights.register.jobs import IMPORT, PREVIEW, VERBS
from flights.register.suggestions import Sample
from tasks.models import Job, Upload
from tasks.pages import job_page
from tasks.running import drop_upload
from web.pages import own_url, page
from web.parts import Table

STEPS = UploadSteps(VERBS, "register_upload")
SHOWN = {
    "registration": "Registration",
    "aircraft_type": "Type",
    "model": "Model",
    "aircraft_class": "Category",
    "engine": "Engine",
    "engine_count": "Engines",
    "mtom_kg": "MTOM, kg",
    "valid_from": "From",
    "valid_to": "To",
}


def _first_rows(job: Job) -> Table:
    rows = [[str(row[name] or "") for name in SHOWN] for row in job.result.get("first_rows", [])]
    read = [f"{header} as {name.replace('_', ' ')}" for name, header in job.result.get("columns", {}).items()]
    notes = [f"Columns read: {'; '.join(read)}."] if read else []
    title = "The first rows, as they were understood"
    return Table(title, list(SHOWN.values()), rows, labels=len(SHOWN), notes=notes)


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, number: int) -> HttpResponse:
    job = STEPS.latest_job(request, number)
    again_url = reverse("admin:flights_registerentry_import_file")
    if request.method == "GET":
        return job_page(
            request,
            job,
            "flights/register_upload.html",
            is_preview=job.kind == PREVIEW,
            choose=awaits_choice(job),
            first_rows=_first_rows(job),
            again_url=again_url,
            columns_url=own_url(request, "register_columns", number),
        )
    choice = request.POST.get("choice")
    if choice == "discard" and job.is_finished:
        drop_upload(job)
        return redirect(again_url)
    if choice == "skip":
        return STEPS.go_on(request, number, PREVIEW, skip_bad_rows=True)
    if choice == "import":
        return STEPS.go_on(request, number, IMPORT)
    return redirect(request.path)


@require_http_methods(["GET", "POST"])
def columns(request: HttpRequest, number: int) -> HttpResponse:
    job = STEPS.latest_job(request, number)
    back_url = own_url(request, "register_upload", number)
    name, sample = Upload.objects.values_list("name", "sample").get(pk=number)
    if not (sample and job.is_finished):
        return redirect(back_url)
    data = request.POST if request.method == "POST" else None
    form = RegisterMapperForm(msgspec.convert(sample, Sample), data, job.arguments)
    if form.is_valid():
        return STEPS.go_on(request, number, PREVIEW, skip_bad_rows=False, **form.arguments())
    return page(request, "flights/register_columns.html", f"Columns of {name}", form=form, back_url=back_url)


urlpatterns = [
    path("register-uploads/<int:number>/", upload, name="register_upload"),
    path("register-uploads/<int:number>/columns/", columns, name="register_columns"),
]
