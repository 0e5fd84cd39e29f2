"""A job's page: its progress while it runs, and then what came of it."""

from typing import Any

import pandas as pd
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from access.guard import signed_in
from tabular.errors import LISTED_PROBLEMS, plural
from tabular.writing import to_csv
from tasks import running
from tasks.models import Job
from tasks.sweeping import live_workers
from web.pages import download, own_url, page
from web.parts import Table

PROBLEM_COLUMNS = ["line", "column", "value", "reason"]


def _columns_of(problems: list[dict[str, Any]]) -> list[str]:
    has_sheets = any(problem.get("sheet") for problem in problems)
    return ["sheet", *PROBLEM_COLUMNS] if has_sheets else PROBLEM_COLUMNS


def problems_as_csv(problems: list[dict[str, Any]]) -> bytes:
    return to_csv(pd.DataFrame(problems, columns=_columns_of(problems)))


def own_job(request: HttpRequest, number: int) -> Job:
    return get_object_or_404(Job.objects.seen_by(signed_in(request)), pk=number)


def job_page(
    request: HttpRequest, job: Job, template: str = "tasks/job.html", **context: Any
) -> HttpResponse:
    if "HX-Request" in request.headers and job.is_finished:  # the progress bar asks
        return HttpResponse(headers={"HX-Refresh": "true"})
    return page(
        request,
        template,
        job.title,
        job=job,
        headline=_headline(job),
        problems=_problems_table(job),
        problems_url=own_url(request, "job_problems", job.pk),
        cancel_url=own_url(request, "cancel_job", job.pk),
        no_worker=not job.is_finished and not live_workers().exists(),
        **context,
    )


def _headline(job: Job) -> str:
    """The error's message, less the lines that are shown as a table of problems."""
    if not job.error:
        return ""
    if not job.error["problems"]:
        return job.error["message"]
    first_line, _, _ = job.error["message"].partition("\n")
    return first_line.removesuffix(":")


def _problems_table(job: Job) -> Table | None:
    problems = job.error["problems"] if job.error else []
    if not problems:
        return None
    columns = _columns_of(problems)
    rows = [[problem.get(name, "") for name in columns] for problem in problems[:LISTED_PROBLEMS]]
    notes = [f"The download has all {plural(len(problems), 'problem')}."] if len(problems) > len(rows) else []
    header = [name.title() for name in columns]
    return Table("Rows to correct", header, rows, labels=len(header), notes=notes)


@require_safe
def show(request: HttpRequest, number: int) -> HttpResponse:
    return job_page(request, own_job(request, number))


@require_safe
def problems(request: HttpRequest, number: int) -> HttpResponse:
    if not (error := own_job(request, number).error):
        raise Http404
    content = problems_as_csv(error["problems"])
    return download(HttpResponse(content, content_type="text/csv; charset=utf-8"), f"problems-{number}.csv")


@require_POST
def cancel(request: HttpRequest, number: int) -> HttpResponse:
    if not running.cancel(own_job(request, number)):
        messages.warning(request, "The job had already ended.")
    return redirect(own_url(request, "job", number))


urlpatterns = [
    path("jobs/<int:number>/", show, name="job"),
    path("jobs/<int:number>/problems.csv", problems, name="job_problems"),
    path("jobs/<int:number>/cancel/", cancel, name="cancel_job"),
]
