"""A job's page: its progress while it runs, and then what came of it."""

from typing import Any

import pandas as pd
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from access.guard import signed_in
from tabular.errors import LISTED_PROBLEMS
from tabular.writing import to_csv
from tasks import running
from tasks.models import Job
from tasks.sweeping import live_workers
from web.pages import download, own_url, page
from web.parts import Table, verbatim
from web.wording import translated

PROBLEM_COLUMNS = ["line", "column", "value", "reason"]
HEADERS = {
    "sheet": gettext_lazy("Sheet"),
    "line": gettext_lazy("Line"),
    "column": gettext_lazy("Column"),
    "value": gettext_lazy("Value"),
    "reason": gettext_lazy("Reason"),
}


def _columns_of(problems: list[dict[str, Any]]) -> list[str]:
    has_sheets = any(problem.get("sheet") for problem in problems)
    return ["sheet", *PROBLEM_COLUMNS] if has_sheets else PROBLEM_COLUMNS


def _in_own_language(problems: list[dict[str, Any]]) -> list[dict[str, Any]]:
    reasons = {reason: translated(reason) for reason in {problem["reason"] for problem in problems}}
    return [problem | {"reason": reasons[problem["reason"]]} for problem in problems]


def problems_as_csv(problems: list[dict[str, Any]]) -> bytes:
    return to_csv(pd.DataFrame(_in_own_language(problems), columns=_columns_of(problems)))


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
        translated(job.title),
        job=job,
        **(refusal_context(job.error) if job.error else {}),
        problems_url=own_url(request, "job_problems", job.pk),
        cancel_url=own_url(request, "cancel_job", job.pk),
        no_worker=not job.is_finished and not live_workers().exists(),
        **context,
    )


def refusal_context(error: dict[str, Any]) -> dict[str, Any]:
    """The error's message, less the lines that are shown as a table of problems, and that table."""
    if not (problems := error["problems"]):
        return {"headline": translated(error["message"])}
    first_line, *_others = error["message"].splitlines()
    headline = translated(first_line).removesuffix(":").rstrip()
    notes = []
    if len(problems) > LISTED_PROBLEMS:
        notes = [
            _("These are the first {shown} of {all} problems.").format(
                shown=LISTED_PROBLEMS, all=len(problems)
            )
        ]
    return {
        "headline": headline,
        "problems": problems_table(_("Rows to correct"), problems[:LISTED_PROBLEMS], notes),
    }


def problems_table(title: str, problems: list[dict[str, Any]], notes: list[str]) -> Table:
    columns = _columns_of(problems)
    rows = [
        [
            problem.get(name, "") if name in ("reason", "column") else verbatim(problem.get(name, ""))
            for name in columns
        ]
        for problem in problems
    ]
    return Table(title, [HEADERS[name] for name in columns], rows, labels=len(columns), notes=notes)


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
        messages.warning(request, _("The job had already ended."))
    return redirect(own_url(request, "job", number))


urlpatterns = [
    path("jobs/<int:number>/", show, name="job"),
    path("jobs/<int:number>/problems.csv", problems, name="job_problems"),
    path("jobs/<int:number>/cancel/", cancel, name="cancel_job"),
]
