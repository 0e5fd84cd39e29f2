"""Choosing two runs, and what their comparison found."""

import pandas as pd
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from flights import terms
from inventory.method.national.attribution import CAUSES, METHOD
from inventory.method.national.derived import REPORTED
from inventory.models import Publication, Run
from reports import jobs
from reports.comparing import NOTE, without_noise
from reports.pages.masses import plain_table
from reports.readable import label_of
from tabular.writing import from_frozen, to_csv
from tasks.models import Job
from tasks.pages import job_page
from web.pages import chosen, download, page

CHANGES = ["difference", *CAUSES]
FIGURES = ["previous", "latest", *CHANGES]


class RunField(forms.ModelChoiceField):
    def __init__(self) -> None:
        super().__init__(Run.objects.select_related("publication"), empty_label=None)

    def label_from_instance(self, run: Run) -> str:
        return f"{run.year}, run {run.pk} of {run.created_at:%Y-%m-%d}" + ", published" * hasattr(
            run, "publication"
        )


class RunsForm(forms.Form):
    previous = RunField()
    latest = RunField()


@require_http_methods(["GET", "POST"])
def choose(request: HttpRequest) -> HttpResponse:
    runs = {run.pk: run for run in Run.objects.all()}
    if len(runs) < 2:
        return page(request, "web/message.html", "Compare runs", message="A comparison needs two runs.")
    latest = runs[chosen(request, "latest", runs, max(runs))]
    earlier = Publication.objects.filter(run__year=latest.year, run__lt=latest.pk).first()
    before = earlier.run_id if earlier else max((pk for pk in runs if pk < latest.pk), default=max(runs))
    initial = {"previous": chosen(request, "previous", runs, before), "latest": latest.pk}
    form = RunsForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        return redirect(
            "staff:comparison", jobs.start_comparison(by=signed_in(request).name, **form.cleaned_data).pk
        )
    introduction = [
        "The difference is split into its causes: movements, fleet, factors, fuel sales and method."
    ]
    return page(
        request,
        "web/form.html",
        "Compare runs",
        form=form,
        introduction=introduction,
        submit="Compare",
        only_reads=True,
    )


def _table_of(job: Job) -> pd.DataFrame:
    """A comparison of release 0.1.0 has no cause `method`, since that release had only one edition."""
    table = from_frozen(job.result)
    return table if METHOD in table else table.assign(**{METHOD: 0.0})


def _with_percent(sums: pd.DataFrame) -> pd.DataFrame:
    """Changes that cancel out, as with the same sales, would leave their last digits."""
    sums = sums.assign(**{name: without_noise(sums[name], sums["previous"]) for name in CHANGES})
    sums.insert(
        3, "difference_percent", (100 * sums["difference"] / sums["previous"]).where(sums["previous"] > 0)
    )
    return sums.reset_index()


@require_safe
def show(request: HttpRequest, number: int) -> HttpResponse:
    job = get_object_or_404(Job, kind=jobs.COMPARE, pk=number)
    if job.status != Job.Status.DONE or "HX-Request" in request.headers:
        return job_page(request, job)
    table = _table_of(job).astype(dict.fromkeys(FIGURES, float))
    quantity = chosen(request, "quantity", REPORTED, "co2e_kg")
    civil = table[table["scope"] != terms.MILITARY].groupby("quantity", sort=False)[FIGURES].sum(min_count=1)
    one = table[table["quantity"] == quantity].set_index(["scope", "phase"])[FIGURES]
    parts = [
        plain_table(label_of(quantity), _with_percent(one)),
        plain_table("All civil flights", _with_percent(civil), [NOTE]),
    ]
    quantities = {name: label_of(name) for name in REPORTED}
    return page(
        request,
        "reports/comparison.html",
        job.title,
        job=job,
        parts=parts,
        quantities=quantities,
        quantity=quantity,
    )


@require_safe
def as_csv(request: HttpRequest, number: int) -> HttpResponse:
    job = get_object_or_404(Job, kind=jobs.COMPARE, status=Job.Status.DONE, pk=number)
    response = HttpResponse(to_csv(_table_of(job)), content_type="text/csv; charset=utf-8")
    return download(response, "run-{previous}-to-run-{latest}.csv".format(**job.arguments))
