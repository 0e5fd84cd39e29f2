"""Reviewing a run's official tables, and publishing it."""

from django import forms
from django.contrib import messages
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
from reports.checks.listing import findings_of
from reports.checks.wording import summary
from reports.formats import MEDIA_TYPES, formats_of
from reports.official import REPORTS, annex
from reports.pages.masses import plain_table
from reports.pages.publish_form import PublishForm
from reports.publishing import obstacle, publish
from reports.sums import YearSums
from tabular.errors import Refusal
from tabular.files import File
from web.pages import download, page

SHOWN = ("reconciliation", "nfr", "crt", "uncertainty", "state_pairs")
TREATY_TOTALS = ("civil_lto", "domestic")


@require_safe
def review(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    publication, sums = Publication.objects.filter(run=run).first(), YearSums.of_run(run)
    can_reconcile = bool(publication) or not any(balance.fault for balance in sums.balances)
    sections = []
    for name in SHOWN if can_reconcile else SHOWN[:1]:
        report = REPORTS[name]
        table = tables.of_run(name, run) if publication else report.make(sums)
        assumed = [note.partition(": ")[2] for note in explained(" ".join(table.get("assumed", [])))]
        notes = [report.note, *[f"Assumed in these figures: {'; '.join(assumed)}."] * bool(assumed)]
        if name == "uncertainty":
            table = table[table["total"].isin(TREATY_TOTALS)]
            notes.append(
                "The national total is the civil LTO for CLRTAP, and all domestic flying for the UNFCCC. "
                "The downloads also have the other totals."
            )
        table = table.drop(columns=["assumed", "warning"], errors="ignore")
        sections.append((plain_table(report.title, table, notes, report.headed_by), name, formats_of(name)))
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
        can_publish=can_reconcile and not obstacle(run),
        sections=sections,
        grid_formats=formats_of("grid"),
    )


@require_http_methods(["GET", "POST"])
def publish_run(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    findings = findings_of(run)
    reason_against = obstacle(run)
    form = PublishForm(request.POST if request.method == "POST" else None, [] if reason_against else findings)
    if form.is_valid():
        note, by = form.cleaned_data["note"], signed_in(request).name
        try:
            publish(run, note, by, strict=True, acknowledged=form.acknowledged())
            return redirect("staff:review", number)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    earlier = Publication.in_force().filter(run__year=run.year).first()
    introduction = [
        "A published run goes to the feed readers at once, and can never be changed or withdrawn.",
        reason_against or (f"It supersedes run {earlier.run_id}, which is kept." if earlier else ""),
        *run.warnings,
    ]
    return page(
        request,
        "reports/publish.html",
        f"Publish {run}",
        run=run,
        form=form,
        introduction=filter(None, introduction),
        summary=summary([finding.severity for finding in findings]),
    )


@require_POST
def verify_run(request: HttpRequest, number: int) -> HttpResponse:
    job = jobs.start_verification(get_object_or_404(Run, pk=number), signed_in(request).name)
    return redirect("staff:job", job.pk)


class AnnexForm(forms.Form):
    file = forms.FileField(
        label="Drop your Annex I workbook here, or choose it", help_text="XLSX, in NFR 2019-1."
    )


@require_http_methods(["GET", "POST"])
def fill_annex(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    form = AnnexForm(request.POST, request.FILES) if request.method == "POST" else AnnexForm()
    if form.is_valid():
        file, country = (
            File(form.cleaned_data["file"].name, form.cleaned_data["file"].read()),
            record_of(run).reporting.country,
        )
        try:
            content, warnings = annex.filled(file, tables.of_run("nfr", run), country, run.year)
        except Refusal as refusal:
            form.add_error("file", str(refusal))
        else:
            messages.warning(request, f"{file.name} was filled. {' '.join(warnings)}")
            return download(HttpResponse(content, content_type=MEDIA_TYPES["xlsx"]), file.name)
    introduction = [
        f"You get it back with the four aviation rows filled on the sheet that has {run.year} in cell B6. "
        "No other cell changes, and the file is not kept.",
        "In those rows, a substance that Skyledger does not estimate gets its notation key, even where you "
        "had a number. The national totals are updated only if their cells are formulas.",
    ]
    context = {"introduction": introduction, "links": {"Back": reverse("staff:review", args=[number])}}
    return page(
        request, "web/form.html", f"Fill Annex I from {run}", form=form, submit="Fill and download", **context
    )
