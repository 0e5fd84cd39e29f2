"""The whole submission: its series with charts and breaks, its files, and its publication."""

from typing import Any

import pandas as pd
from django import forms
from django.contrib import messages
from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from access.guard import signed_in
from collecting.models import last_year
from inventory.method.national.annex_layout import ROWS, SUBSTANCES
from inventory.models import EnteredRow, Publication, Submission
from reports.formats import MEDIA_TYPES, formats_of
from reports.pages.masses import plain_table
from reports.pages.official import annex_form
from reports.readable import label_of
from reports.series import breaks, building, files, submitting
from reports.series.building import CRT_SERIES, SERIES, Series
from reports.series.jobs import start_submission
from tabular.errors import Refusal
from web.pages import chosen, download, page, posted
from web.parts import Chart, Table
from web.plots import CROSSES, LINE, Plot
from web.plots import Series as Line

ROW_NAMES = {row.code: row.name.replace(" aviation", "").removesuffix(" (civil)") for row in ROWS}
YEARS = range(1950, 2101)


def _newest_year() -> int:
    newest = [
        Publication.objects.aggregate(year=Max("run__year"))["year"],
        EnteredRow.objects.aggregate(year=Max("year"))["year"],
    ]
    return max(filter(None, newest), default=last_year())


@require_safe
def show(request: HttpRequest) -> HttpResponse:
    year = chosen(request, "year", YEARS, _newest_year())
    series = Series(year)
    table = series.table(SERIES)
    column = chosen(request, "substance", breaks.KG_IN_COLUMN, "nox_kt")
    waiting = submitting.waiting().first()
    context = {
        "year": year,
        "years": list(range(max(last_year() + 1, year), building.FIRST_YEAR - 1, -1)),
        "substances": {each.name: label_of(each.name) for each in SUBSTANCES},
        "substance": column,
        "warnings": series.warnings,
        "parts": _parts(table, series.table(CRT_SERIES), column) if series.methods else [],
        "files": [(name, ending) for name in building.TITLES for ending in formats_of(name)],
        "run": series.runs.get(year),
        "waiting": waiting,
        "not_by_you": waiting and submitting.why_not_by(signed_in(request), waiting.proposer_id),
        "published": Submission.published(),
    }
    return page(request, "reports/series.html", f"The submission up to {year}", **context)


def _parts(table: pd.DataFrame, of_crt: pd.DataFrame, column: str) -> list[Any]:
    masses, factors = breaks.numbers_of(table, column), breaks.implied_kg_tj(table, column)
    years, label = [str(year) for year in masses.index], label_of(column)
    first_of_methods = [after for _, after in breaks.changes_of_method(table)]

    def points(code: str, only: Any) -> list[tuple[float, float]]:
        known = factors[code].reset_index(drop=True)[factors.index.isin(only)].dropna()
        return list(zip(known.index.tolist(), known.tolist(), strict=True))

    lines = [
        Line(name, LINE, points(code, factors.index), place)
        for place, (code, name) in enumerate(ROW_NAMES.items())
    ]
    marks = Line(
        "Another method begins",
        CROSSES,
        [each for code in ROW_NAMES for each in points(code, first_of_methods)],
        4,
    )
    by_year = masses.rename(columns=ROW_NAMES)[list(ROW_NAMES.values())]
    methods = table.groupby("year")["method"].first().to_numpy()
    gases = (
        of_crt.astype({"co2e_kt": float}).groupby(["year", "category"])["co2e_kt"].sum().unstack(fill_value=0)
    )
    return [
        Chart(label, label.rpartition(", ")[2], years, by_year.fillna(0).to_dict("list")),
        Plot("Implied factors", "kg/TJ", [*lines, marks], labels=years),
        plain_table(
            "Jumps of an implied factor where the method changes",
            breaks.jumps(table),
            empty=f"No implied factor of a main pollutant jumps by {breaks.JUMP_FROM_PERCENT}% there.",
        ),
        _against_last(table, column),
        plain_table(
            label, by_year.assign(year=years, method=methods)[["year", "method", *by_year]], [building.NOTE]
        ),
        plain_table(
            "Implied factors, kg/TJ", factors.rename(columns=ROW_NAMES).assign(year=years)[["year", *by_year]]
        ),
        Chart("The CRT's CO₂ equivalent", "kt", [str(year) for year in gases.index], gases.to_dict("list")),
    ]


def _against_last(table: pd.DataFrame, column: str) -> Table:
    if not (last := Submission.published().first()):
        return Table("Against the last submission", [], [], empty="No submission has been published yet.")
    differences = breaks.against(table, submitting.table_of(last, SERIES), column)
    return plain_table(f"{label_of(column)}, against {last}", differences, empty="Nothing has changed.")


@require_safe
def as_file(request: HttpRequest, year: int, name: str, ending: str) -> HttpResponse:
    if name not in building.TITLES or ending not in formats_of(name) or year not in YEARS:
        raise Http404
    content = files.as_file(name, Series(year).table(name), ending)
    return download(HttpResponse(content, MEDIA_TYPES[ending]), f"{name}-{year}.{ending}")


@require_http_methods(["GET", "POST"])
def fill_annex(request: HttpRequest, year: int) -> HttpResponse:
    return annex_form(
        request,
        f"the series up to {year}",
        "on every year's sheet",
        lambda file: files.filled(file, Series(min(year, YEARS[-1])).refuse_if_empty().table(SERIES)),
        f"{reverse('staff:series')}?year={year}",
    )


class NoteForm(forms.Form):
    note = forms.CharField(
        max_length=5000, widget=forms.Textarea({"rows": 4}), help_text="What it is. Feed readers see it."
    )


@require_http_methods(["GET", "POST"])
def submit(request: HttpRequest, year: int) -> HttpResponse:
    caller, form = signed_in(request), NoteForm(posted(request))
    reason_against = submitting.why_not_by(caller, caller.person)
    if form.is_valid():
        publishes = not reason_against and "publish" in request.GET
        job = start_submission(min(year, YEARS[-1]), form.cleaned_data["note"], caller, publishes)
        return redirect("staff:job", job.pk)
    if not reason_against and "publish" not in request.GET:
        return redirect(f"{request.path}?publish")  # a form that was shown as a proposal never publishes
    introduction = [
        f"This freezes both series up to {year}. If {year} has a published run, its grid and its total by "
        "territory are frozen too.",
        reason_against
        or "The feeds serve it at once, and it can never be changed. A later one can follow it.",
    ]
    step = "Propose" if reason_against else "Publish"
    context = {"form": form, "introduction": introduction, "submit": step}
    return page(request, "web/form.html", f"{step} the submission up to {year}", **context)


@require_POST
def approve(request: HttpRequest, number: int) -> HttpResponse:
    submission = get_object_or_404(Submission, pk=number)
    try:
        submitting.publish(submission, signed_in(request))
        messages.success(request, f"The {submission} is published.")
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect(f"{reverse('staff:series')}?year={submission.year}")


urlpatterns = [
    path("series/", show, name="series"),
    path("series/<int:year>/annex/", fill_annex, name="fill_series"),
    path("series/<int:year>/submit/", submit, name="submit"),
    path("series/<int:year>/<slug:name>.<slug:ending>", as_file, name="series_file"),
    path("submissions/<int:number>/approve/", approve, name="approve_submission"),
]
