"""The admin's pages that show computed figures."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from unfold.decorators import action

from access.guard import signed_in
from engines.admin import DataSheetAdmin
from engines.models import DataSheet
from flights.admin.logs import MovementAdmin
from flights.models import Movement
from inventory.method.cruise.feat import NOT_FOR_COMPARING_TYPES
from inventory.models import MethodSettings, Run
from inventory.runs.ledger import Ledger
from inventory.runs.movement_fates import fate_of
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of, stored_settings
from reports.formats import TABLE_FORMATS, formats_of
from reports.pages import data_sheet, movement_fate, movement_sum, sheet_totals
from reports.series import admin as series_admin  # noqa: F401  (it registers itself)
from reports.tables import TITLES
from web.admin_bases import ReadOnlyAdmin
from web.pages import page
from web.parts import Cell, Facts, Table


@admin.register(DataSheet)
class DataSheetWithTotals(DataSheetAdmin):
    change_form_outer_before_template = "web/parts.html"

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        if stored := context["original"]:
            context["parts"] = [data_sheet.buttons_for(stored), *sheet_totals.parts_of(stored)]
        return super().render_change_form(request, context, *args, **kwargs)


class OwnPage(ReadOnlyAdmin):
    """A row's page is made of parts instead of a form."""

    def parts(self, request: HttpRequest, row: Any) -> list[Any]:
        raise NotImplementedError

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        row = context["original"]
        title = str(row)[0].upper() + str(row)[1:]
        return page(request, "web/parts_page.html", title, parts=self.parts(request, row))


@admin.register(Movement)
class MovementWithSum(MovementAdmin, OwnPage):
    def parts(self, request: HttpRequest, row: Movement) -> list[Any]:
        of_year = Run.objects.filter(year=row.date.year).first()
        run = _named_run(request) or of_year
        facts = {
            "Source": Cell(
                row.log.line_title(row.line), reverse("admin:flights_log_change", args=[row.log_id])
            ),
            "Logged": movement_fate.cells_in_words(row),
        }
        if run:
            facts["Computed as in"] = Cell(run, reverse("admin:inventory_run_change", args=[run.pk]))
        if not of_year:
            start = f"{reverse('staff:start_run')}?year={row.date.year}"
            facts["Its year"] = Cell(f"No run yet. Start one for {row.date.year}", start)
        elif run and run.year != row.date.year:
            facts["Its year"] = Cell(f"See this row in {of_year}", f"?run={of_year.pk}")
        if not run:
            return [Facts("The row", facts)]
        ledger = Ledger(run)
        fate = fate_of(row, ledger)
        sums = movement_sum.parts_of(row, ledger.record) if fate.counts else []
        return [Facts("The row", facts), *movement_fate.parts_of(fate, signed_in(request)), *sums]


def _named_run(request: HttpRequest) -> Run | None:
    number = request.GET.get("run", "")
    return Run.objects.filter(pk=number).first() if number.isdecimal() and len(number) < 10 else None


@admin.register(Run)
class RunAdmin(OwnPage):
    list_display = ["id", "year", "created_at", "started_by", "state", "dashboard"]
    list_display_links = ["id", "year"]
    list_filter = ["year"]
    list_select_related = ["publication"]
    actions_list = ["start"]
    when_empty = "Once there are logs, start a run with the button above."

    def prepare(self, rows: Sequence[Any]) -> None:
        since = changes_since(rows)
        for run in rows:
            run.since = since[run.pk]

    def state(self, run: Any) -> str:
        published = "Published. " if hasattr(run, "publication") else ""
        return published + (f"Stale: {run.since}" if run.since else "Up to date")

    def dashboard(self, run: Run) -> str:
        return format_html(
            '<a class="text-primary-600" href="{}?run={}">Open</a>', reverse("admin:index"), run.pk
        )

    @action(description="Start a run", icon="play_arrow")
    def start(self, request: HttpRequest) -> HttpResponse:
        return redirect("staff:start_run")

    def parts(self, request: HttpRequest, row: Any) -> list[Any]:
        row.since = changes_since([row])[row.pk]
        record = record_of(row)
        facts = {
            "Made": f"{row.created_at:%Y-%m-%d %H:%M} UTC, by {row.started_by}",
            "State": self.state(row),
            "Results": Cell("Dashboard", f"{reverse('admin:index')}?run={row.pk}"),
            "Ledger": Cell("What became of every row", reverse("staff:ledger", args=[row.pk])),
            "To hand over": Cell("Official reports", reverse("staff:review", args=[row.pk])),
            "Warnings": " ".join(row.warnings) or "None",
            "Method": f"Edition {record.rules.edition}",
            "Versions": ", ".join(f"{name} {version}" for name, version in sorted(row.versions.items())),
            "Record": Cell(
                "Every factor, engine and place that it used (JSON)", reverse("staff:record", args=[row.pk])
            ),
        }
        files = [
            [Cell(title)]
            + [
                Cell(ending.upper(), reverse("staff:report", args=[row.pk, name, ending]))
                if ending in formats_of(name)
                else Cell("")
                for ending in TABLE_FORMATS
            ]
            for name, title in TITLES.items()
        ]
        fields = {field.name: field for field in MethodSettings._meta.fields}
        settings = {
            str(capfirst(fields[name].verbose_name)): Cell(
                ("No", "Yes")[value] if isinstance(value, bool) else f"{value:g}",
                note="assumed" * str(fields[name].help_text).startswith("Assumed"),
            )
            for name, value in stored_settings(row, record).items()
        }
        logs = [
            [
                Cell(log, reverse("admin:flights_log_change", args=[log.pk])),
                f"{log.first_day} to {log.last_day}",
                log.sha256,
            ]
            for log in row.logs.all()
        ]
        return [
            Facts("The run", facts),
            Table(
                "Reports",
                ["Report", *[""] * len(TABLE_FORMATS)],
                files,
                notes=[f"{TITLES['types']}: {NOT_FOR_COMPARING_TYPES}"],
            ),
            Facts("Settings", settings),
            Table("Logs read", ["Log", "Period", "SHA-256"], logs, labels=3),
            data_sheet.used_by(record),
        ]
