"""Making a scenario from a run, and its difference by airport and substance."""

import msgspec
import pandas as pd
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from inventory import jobs
from inventory.method.national.scenario import AT_AIRPORT, MASSES
from inventory.method.record.vocabulary import EMITTERS, ENGINES
from inventory.models import Run, Scenario
from inventory.pages.scenario_form import ScenarioForm, in_words
from inventory.runs.scenarios import assumptions_of
from inventory.runs.storing import record_of
from reports.comparing import without_noise
from reports.pages.masses import plain_table
from reports.readable import label_of
from reports.units import unit_for
from tabular.writing import from_plain_rows, to_csv
from tasks.pages import job_page
from web.pages import chosen, download, page
from web.parts import Cell, Chart, Facts

FIGURES = ["run", "scenario", "difference"]
CHARTED_AIRPORTS = 10
SOURCE_OF = {f"airport_{code}": name for code, name in EMITTERS.items()} | {AT_AIRPORT: EMITTERS[ENGINES]}


@require_http_methods(["GET", "POST"])
def new(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    like = next(
        (each for each in run.scenarios.defer("rows") if str(each.pk) == request.GET.get("like")), None
    )
    data = request.POST if request.method == "POST" else None
    form = ScenarioForm(
        record_of(run), data, assumptions_of(like) if like else None, like.name if like else ""
    )
    if not form.is_valid():
        return page(request, "reports/scenario_form.html", f"A scenario on {run}", form=form)
    with transaction.atomic():
        made = Scenario(run=run, name=form.cleaned_data["name"], made_by=signed_in(request).name[:200])
        made.assumptions = msgspec.to_builtins(form.assumptions())
        jobs.start_scenario(made)
    return redirect("staff:scenario", made.pk)


def _summed(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    sums = rows.groupby(key, sort=False)[FIGURES].sum()
    percent = (100 * sums["difference"] / sums["run"]).where(sums["run"] > 0)
    return sums.assign(difference_percent=percent).reset_index()


@require_safe
def show(request: HttpRequest, number: int) -> HttpResponse:
    made = get_object_or_404(Scenario, pk=number)
    if made.rows is None or "HX-Request" in request.headers:
        return job_page(request, made.job)
    rows = from_plain_rows(made.rows)
    masses = [name for name in MASSES if name in set(rows["quantity"])]
    quantity = chosen(request, "quantity", masses, "fuel_kg")
    is_national = rows["part"].str.startswith("national")
    national, local = _summed(rows[is_national], "quantity"), rows[~is_national]
    local = local.assign(difference=without_noise(local["difference"], local["run"]))
    chosen_rows = local[local["quantity"] == quantity]
    unit, size = unit_for(chosen_rows.groupby("airport")["run"].sum().max(), quantity)
    chosen_rows = chosen_rows.assign(**(chosen_rows[FIGURES] / size))
    airports = _summed(chosen_rows, "airport").query("difference != 0")
    airports = airports.sort_values("difference", key=abs, ascending=False, kind="stable")
    top = airports.head(CHARTED_AIRPORTS)
    sources = _summed(chosen_rows.assign(source=chosen_rows["part"].map(SOURCE_OF)), "source")
    label = f"{label_of(quantity).removesuffix(', kg')}, {unit}"
    base = {"Based on": Cell(made.run, f"{reverse('admin:index')}?run={made.run_id}")}
    note = (
        "These figures are modelled, and include military flights. A scenario is not an inventory, and "
        "cannot be published."
    )
    parts = [
        Facts("Assumptions", base | in_words(assumptions_of(made))),
        plain_table("National totals, LTO and cruise", national, [note]),
        Chart(
            f"{label}: the airports that change most",
            unit,
            list(top["airport"]),
            {name.capitalize(): list(top[name]) for name in FIGURES[:2]},
            stacked=False,
        ),
        plain_table(f"{label}: each airport that changes", airports, empty="No airport changes."),
        plain_table(f"{label}: each source, at all airports", sources),
        plain_table("All sources at all airports", _summed(local, "quantity")),
    ]
    context = {
        "scenario": made,
        "quantities": {name: label_of(name) for name in masses},
        "quantity": quantity,
    }
    return page(request, "reports/scenario.html", f"Scenario: {made}", parts=parts, **context)


@require_safe
def as_csv(request: HttpRequest, number: int) -> HttpResponse:
    if (rows := get_object_or_404(Scenario, pk=number).rows) is None:
        raise Http404
    table = from_plain_rows(rows)[["airport", "part", "quantity", *FIGURES]]
    if request.GET.get("sources") != "all":
        is_of_engines = table["part"].map(SOURCE_OF).fillna(EMITTERS[ENGINES]) == EMITTERS[ENGINES]
        table = table[is_of_engines & (table["quantity"] != "pm10_kg")]
    content = to_csv(table)
    return download(HttpResponse(content, content_type="text/csv; charset=utf-8"), f"scenario-{number}.csv")


urlpatterns = [
    path("runs/<int:number>/scenario/", new, name="new_scenario"),
    path("scenarios/<int:number>/", show, name="scenario"),
    path("scenarios/<int:number>/table.csv", as_csv, name="scenario_csv"),
]
