"""An airport's annual report, for staff and in the portal."""

from dataclasses import replace

import pandas as pd
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.views.decorators.http import require_safe

from access.guard import signed_in
from engines.naming import named
from inventory.method.columns import QUANTITIES, estimated_in
from inventory.method.totals.tables import PLACE
from inventory.models import Run
from inventory.runs.storing import record_of, results_of
from reports.airport.sections import Section
from reports.annual import COUNTS, MODE_NAMES, TOP_TYPES, AnnualReport, annual_report
from reports.formats import MEDIA_TYPES
from reports.pages import charts
from reports.pages.masses import headline, in_units, mass_table, plain_table, units_for
from reports.readable import label_of
from reports.units import Units
from tabular.errors import Refusal
from web.pages import download, own_url, page
from web.parts import Cell, Facts, Table


def _report(request: HttpRequest, number: int, code: str) -> AnnualReport:
    caller = signed_in(request)
    if caller.airport not in ("", code):
        raise Http404
    try:
        return annual_report(get_object_or_404(Run.of_every_kind.seen_by(caller), pk=number), code)
    except Refusal as refusal:
        raise Http404 from refusal


def _table(section: Section, units: Units, engine_names: dict[str, str]) -> Table:
    frame = section.frame
    if not section.has_every_mass:
        return plain_table(
            section.title, in_units(frame, units), section.notes, empty="No such aircraft flew here."
        )
    counts = [name for name in COUNTS if name in frame]
    labels = [name for name in frame if name not in (*COUNTS, *QUANTITIES)]
    if (more := len(frame) - TOP_TYPES) > 1:
        others = frame[TOP_TYPES:][[*counts, *estimated_in(frame)]].sum().to_dict() | dict.fromkeys(
            labels, ""
        )
        frame = pd.concat([frame[:TOP_TYPES], pd.DataFrame([others | {labels[0]: f"{more} others"}])])
    table = mass_table(
        section.title,
        frame,
        list(map(label_of, labels)),
        lambda row: [named(row[n], engine_names) if n == "engine" else row[n] for n in labels],
        counts,
        notes=section.notes,
        page_units=units,
    )
    return table if section.adds_up else replace(table, total=())


@require_safe
def show(request: HttpRequest, number: int, code: str) -> HttpResponse:
    report = _report(request, number, code)
    units, names = units_for(report.lto), report.record.engine_names
    totals, other_sources, *others = (_table(section, units, names) for section in report.sections())
    rows = report.lto.assign(mode=report.lto["mode"].map(MODE_NAMES))
    drawn = [
        charts.by_month(rows, "co2_kg", units, "aircraft_class"),
        charts.ranked(rows, "nox_kg", units, "mode", "mode"),
        charts.ranked(rows, "nox_kg", units, "aircraft_type", "aircraft type"),
        charts.shares_of_substances(rows)
        if rows["aircraft_class"].nunique() > 1
        else charts.ranked(rows, "co_kg", units, "mode", "mode"),
        charts.shares_of_sources(report.sources),
        charts.by_hour(report.replayed.hours, "nox"),
    ]
    context = {
        "summary": report.summary(units),
        "cards": headline(report.lto, {"Movements": report.movements}, units),
        "facts": Facts("About this report", report.facts),
        "totals": [totals, other_sources],
        "charts": list(filter(None, drawn)),
        "tables": others,
    }
    workbook_url = own_url(request, "annual_workbook", number, code)
    return page(request, "reports/annual.html", report.title, workbook_url=workbook_url, **context)


@require_safe
def workbook(request: HttpRequest, number: int, code: str) -> HttpResponse:
    report = _report(request, number, code)
    response = HttpResponse(report.workbook(), content_type=MEDIA_TYPES["xlsx"])
    return download(response, f"{code}-{report.run.year}-run-{number}.xlsx")


@require_safe
def airports(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    names = {place.code: place.name for place in record_of(run).places.values()}
    sums = results_of(run).by(PLACE, ["airport"]).sort_values("fuel_kg", ascending=False)

    def cells(row: dict[str, str]) -> list[object]:
        code = row["airport"]
        return [
            Cell(code, own_url(request, "annual_report", number, code), names[code]),
            Cell("XLSX", own_url(request, "annual_workbook", number, code)),
        ]

    table = mass_table("Choose an airport", sums, ["Report", "Workbook"], cells)
    return page(request, "web/parts_page.html", f"Airports' annual reports, {run.year}", parts=[table])


urlpatterns = [
    path("runs/<int:number>/airports/<path:code>/report/", show, name="annual_report"),
    path("runs/<int:number>/airports/<path:code>/report.xlsx", workbook, name="annual_workbook"),
]
