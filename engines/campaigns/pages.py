"""A campaign's own page, the import of its readings, and its approval."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.views.decorators.http import require_safe

from access.guard import signed_in
from engines.campaigns import approval, parts
from engines.campaigns.conditions import conditions
from engines.campaigns.models import Campaign
from engines.campaigns.readings import Evaluation, evaluation_of, import_readings, pooled_statistics
from engines.campaigns.uploads import FILE_HELP, uploaded
from engines.measurement import ground_test
from engines.measurement.exhaust import INDICES
from engines.measurement.files import READING_NUMBERS
from engines.sheets import MODES, Sheet
from engines.versions import present_sheet
from tabular.errors import Refusal, without_flags
from tasks.uploads import FileForm
from web.figures import exact
from web.layout import Buttons, InPairs, Notice
from web.pages import download, page
from web.parts import Cell, Table

APPROVE, IMPORT, TYPE = "Approve", "Import readings", "Type or exclude readings"
COLUMNS = ("mode", *READING_NUMBERS)


def _state(campaign: Campaign, evaluation: Evaluation) -> list[Notice]:
    if evaluation.readings.empty:
        return [Notice("There are no readings yet. Print the plan for the test, then import or type them.")]
    if versions := campaign.versions.all():
        first = versions[len(versions) - 1]
        made = f"{first.made_at:%Y-%m-%d} ({first.made_by})"
        state = Notice(
            f"This campaign was approved into {first} on {made}. It can no longer change.", "success"
        )
    elif evaluation.passes:
        state = Notice("The readings pass every check. No run uses them until they are approved.", "success")
    else:
        state = Notice(
            "Not ready for approval. Correct a reading, or exclude it and measure again.", "warning"
        )
    return [state, *(Notice(each.message, "error" if each.fails else "") for each in evaluation.findings)]


def _buttons(campaign: Campaign, evaluation: Evaluation) -> Buttons:
    sheet, approve = reverse("staff:sheet", args=[campaign.sheet_id]), f"{campaign.page_url}approve/"
    if version := campaign.versions.first():
        links = {"Data sheet": f"{sheet}?version={version.number}", "Pool anew": approve}
        return Buttons(links, "Data sheet", can_print=True)
    form = reverse("admin:engines_campaign_change", args=[campaign.pk])
    links = {
        IMPORT: reverse("staff:import_readings", args=[campaign.pk]),
        TYPE: f"{form}#readings-group",
        "Edit": form,
        "Present data sheet": sheet,
    }
    if evaluation.passes:
        return Buttons({APPROVE: approve} | links, APPROVE, can_print=True)
    return Buttons(links, IMPORT if evaluation.readings.empty else TYPE, can_print=True)


@require_safe
def overview(request: HttpRequest, number: int) -> HttpResponse:
    campaign = get_object_or_404(Campaign, pk=number)
    evaluation = evaluation_of(campaign)
    shown: list[Any] = [_buttons(campaign, evaluation), *_state(campaign, evaluation)]
    if len(evaluated := evaluation.readings):
        table = ground_test.statistics(evaluated)
        shown += [parts.statistics(table), InPairs(parts.plots_of(campaign, evaluated, table))]
        shown.append(parts.readings(campaign, evaluation))
    shown += [parts.plan(campaign, evaluated), InPairs(conditions([campaign]))]
    return page(request, "web/parts_page.html", f"Campaign {number}: {campaign.sheet}", parts=shown)


class ReadingsForm(FileForm):
    date_order = None  # type: ignore[assignment]
    replace = forms.BooleanField(
        label="Replace the present readings", help_text="For a corrected file.", required=False
    )


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    rows = [mode + "," * len(READING_NUMBERS) for mode in ground_test.SETTINGS for _ in range(3)]
    content = "\n".join([",".join(COLUMNS), *rows, ""])
    return download(HttpResponse(content, content_type="text/csv; charset=utf-8"), "readings.csv")


def import_file(request: HttpRequest, number: int) -> HttpResponse:
    campaign = get_object_or_404(Campaign, pk=number)
    form = ReadingsForm(request.POST, request.FILES) if request.method == "POST" else ReadingsForm()
    form.fields["file"].help_text = FILE_HELP
    if not campaign.readings.exists():
        del form.fields["replace"]
    if form.is_valid():
        try:
            file, conventions = uploaded(form.cleaned_data)
            done, warnings = import_readings(
                campaign, file, conventions, form.cleaned_data.get("replace", False)
            )
        except Refusal as refusal:
            for line in without_flags(str(refusal)).splitlines():
                form.add_error(None, line.strip())
        else:
            messages.success(request, done)
            for warning in warnings:
                messages.warning(request, warning)
            return redirect(campaign.page_url)
    introduction = [
        f"One row for each reading, with the columns {', '.join(COLUMNS)}. "
        f"The modes are {', '.join(ground_test.SETTINGS)}.",
        "One of the two HC columns is enough, and O₂, lambda and the temperature may be empty. "
        "For US gallons, name the column fuel_flow_gal_h. The whole file is imported, or none of it.",
    ]
    links = {"Download a template": reverse("staff:readings_template"), "Back": campaign.page_url}
    title = f"Import readings into campaign {number}"
    return page(
        request, "web/form.html", title, form=form, introduction=introduction, submit="Import", links=links
    )


def _changes(earlier: Sheet, later: Sheet) -> Table:
    def cell(mode: str, name: str) -> Cell:
        old, new = (getattr(sheet.modes.get(mode), name, None) for sheet in (earlier, later))
        change = f", {new / old - 1:+z.1%}" if old and new is not None else ""
        return Cell(
            "dropped" if new is None else exact(new),
            note="new" if old is None else f"was {exact(old)}{change}",
        )

    rows = [
        [label, *(cell(mode, name) for name in ("fuel_flow_kg_s", *INDICES))]
        for mode, label in MODES.items()
        if mode in earlier.modes or mode in later.modes
    ]
    header = ["Mode", Cell("Fuel flow", note="kg/s"), *(Cell(name, note="g/kg") for name in INDICES.values())]
    return Table(f"Version {earlier.version + 1} of {earlier.name} ({earlier.uid})", header, rows)


def approve(request: HttpRequest, number: int) -> HttpResponse:
    campaign = get_object_or_404(Campaign, pk=number)
    siblings = Campaign.objects.filter(sheet=campaign.sheet).exclude(pk=number)
    others = [other for other in siblings if evaluation_of(other).passes]
    in_force = approval.campaigns_in_force(campaign.sheet)
    ticked = request.POST.getlist("pool") if request.method == "POST" else [str(each.pk) for each in in_force]
    pool = [campaign, *(other for other in siblings if str(other.pk) in ticked)]
    try:
        if "approve" in request.POST:
            version = approval.approve([each.pk for each in pool], signed_in(request).name)
            messages.success(request, f"Approved as {version}. Runs use it from now on.")
            return redirect("staff:sheet", campaign.sheet_id)
        changes = _changes(present_sheet(campaign.sheet.uid), approval.proposed_sheet(pool))
        shown: list[Any] = [changes, parts.statistics(pooled_statistics(pool))]
    except Refusal as refusal:
        shown = [Notice(str(refusal), "error")]
    context = {"campaign": campaign, "others": others, "pool": pool, "in_force": in_force, "parts": shown}
    return page(request, "engines/approve.html", f"Approve campaign {number}", **context)


urlpatterns = [
    path("campaigns/template.csv", template, name="readings_template"),
    path("campaigns/<int:number>/", overview, name="campaign"),
    path("campaigns/<int:number>/import/", import_file, name="import_readings"),
    path("campaigns/<int:number>/approve/", approve, name="approve"),
]
