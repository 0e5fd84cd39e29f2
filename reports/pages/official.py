"""Reviewing a run's official tables."""

import base64
from collections.abc import Callable

import pandas as pd
from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from access.guard import signed_in
from inventory.method.record.assumptions import explained
from inventory.models import Publication, Run
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of
from reports import jobs, tables
from reports.formats import MEDIA_TYPES, formats_of
from reports.official import REPORTS, annex, crt
from reports.pages.masses import plain_table
from reports.pages.publishing import step_for
from reports.publishing import obstacle
from reports.sums import YearSums
from tabular.errors import Refusal
from tabular.files import File
from web.pages import download, page
from web.parts import Table

SHOWN = ("reconciliation", "nfr", "crt", "uncertainty", "state_pairs")
TREATY_TOTALS = ("civil_lto", "domestic")


def shown_table(name: str, table: pd.DataFrame) -> Table:
    report = REPORTS[name]
    assumed = [note.partition(": ")[2] for note in explained(" ".join(table.get("assumed", [])))]
    notes = [report.note, *[f"Assumed in these figures: {'; '.join(assumed)}."] * bool(assumed)]
    if name == "uncertainty":
        table = table[table["total"].isin(TREATY_TOTALS)]
        notes.append(
            "The national total is the civil LTO for CLRTAP, and all domestic flying for the UNFCCC. "
            "The downloads also have the other totals."
        )
    if name == "crt":
        table = crt.with_totals(table)
        notes.append("NO is not occurring, NA is not applicable, and NE is not estimated.")
    table = table.drop(columns=["assumed", "warning"], errors="ignore")
    return plain_table(report.title, table, notes, report.headed_by)


@require_safe
def review(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    publication, sums = Publication.objects.filter(run=run).first(), YearSums.of_run(run)
    can_reconcile = bool(publication) or not any(balance.fault for balance in sums.balances)
    sections = [
        (
            shown_table(name, tables.of_run(name, run) if publication else REPORTS[name].make(sums)),
            name,
            formats_of(name),
        )
        for name in (SHOWN if can_reconcile else SHOWN[:1])
    ]
    return page(
        request,
        "reports/review.html",
        f"Official reports {run.year}, run {run.pk}",
        run=run,
        publication=publication,
        in_force=Publication.in_force().filter(run__year=run.year).exclude(run=run).first(),
        since=None if publication else changes_since([run])[run.pk],
        unsold=[balance.fuel for balance in sums.balances if balance.sold_kg is None],
        can_reconcile=can_reconcile,
        proposal=run.proposals.first(),
        next_step=step_for(signed_in(request), run),
        hand_overs=publication.hand_overs.all() if publication else [],
        warnings=run.warnings,
        can_publish=can_reconcile and not obstacle(run),
        sections=sections,
        grid_formats=formats_of("grid"),
    )


@require_POST
def verify_run(request: HttpRequest, number: int) -> HttpResponse:
    job = jobs.start_verification(get_object_or_404(Run, pk=number), signed_in(request).name)
    return redirect("staff:job", job.pk)


class AnnexForm(forms.Form):
    file = forms.FileField(
        label="Drop your Annex I workbook here, or choose it", help_text="XLSX, in NFR 2019-1."
    )
    shows_warnings = forms.BooleanField(initial=True, required=False, widget=forms.HiddenInput)


@require_http_methods(["GET", "POST"])
def fill_annex(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)

    def fill(file: File) -> tuple[bytes, list[str]]:
        return annex.filled(file, {run.year: tables.of_run("nfr", run)}, record_of(run).reporting.country)

    where = f"on the sheet that has {run.year} in cell B6"
    return annex_form(request, str(run), where, fill, reverse("staff:review", args=[number]))


def annex_form(
    request: HttpRequest,
    source: str,
    where: str,
    fill: Callable[[File], tuple[bytes, list[str]]],
    back_url: str,
) -> HttpResponse:
    form = AnnexForm(request.POST, request.FILES) if request.method == "POST" else AnnexForm()
    if form.is_valid():
        file = File(form.cleaned_data["file"].name, form.cleaned_data["file"].read())
        try:
            content, warnings = fill(file)
        except Refusal as refusal:
            form.add_error("file", str(refusal))
        else:
            if not form.cleaned_data["shows_warnings"]:
                return download(HttpResponse(content, content_type=MEDIA_TYPES["xlsx"]), file.name)
            # The page carries the workbook, so that the server need not keep it.
            address = f"data:{MEDIA_TYPES['xlsx']};base64,{base64.b64encode(content).decode()}"
            filled = {"back_url": back_url, "name": file.name, "address": address, "warnings": warnings}
            return page(request, "reports/filled_annex.html", f"Annex I, filled from {source}", **filled)
    introduction = [
        f"You get it back with the four aviation rows filled {where}. No other cell changes, and the file is "
        "not kept.",
        "Where Skyledger has only a notation key, your own number stays. The national totals are "
        "updated only "
        "if their cells are formulas.",
    ]
    context = {"only_reads": True, "introduction": introduction, "links": {"Back": back_url}}
    return page(
        request,
        "web/form.html",
        f"Fill Annex I from {source}",
        form=form,
        submit="Fill and download",
        **context,
    )
