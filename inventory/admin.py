"""The run's admin is registered in `reports`, which adds its reports."""

from dataclasses import fields
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from unfold.decorators import action

from access.guard import signed_in
from engines.admin_bases import RowTableAdmin, SourcedAdmin
from engines.sheets import CERTIFIED_MODES
from flights.admin.fleet import WithEngine
from inventory import apron_admin  # noqa: F401  (it registers its pages)
from inventory.jobs import FACTORS, OWN_FACTORS, UNCERTAINTIES
from inventory.method.cruise.profile import StandardFlight
from inventory.method.packing import unpack
from inventory.method.record.assumptions import in_words
from inventory.models import (
    AnnexFactor,
    ApuFigures,
    CruiseTable,
    FuelBurn,
    FuelSale,
    Guess,
    MethodSettings,
    NotationKey,
    Outline,
    ReportingFactors,
    Result,
    Run,
    Scenario,
    Uncertainty,
)
from inventory.sales import SALES
from tabular.writing import plain_rows
from tasks.admin_bases import ImportingAdmin
from tasks.uploads import queue_file
from web.admin_bases import (
    Deletable,
    FixedRows,
    ListAdmin,
    LongListAdmin,
    ReadOnly,
    ReadOnlyAdmin,
    TrackedAdmin,
)
from web.figures import figure
from web.pages import page
from web.parts import Table

SHOWN_ROWS = 100


class OutlineForm(forms.Form):
    file = forms.FileField(
        label="Drop a file here, or choose one", help_text="GeoJSON with polygons, in WGS 84."
    )


@admin.register(MethodSettings)
class MethodSettingsAdmin(FixedRows, TrackedAdmin):
    list_display = ["__str__", "separate_circuits", "full_throttle_climb", "detour_km"]
    fieldsets = [
        (
            "Options",
            {
                "fields": [
                    "separate_circuits",
                    "full_throttle_climb",
                    "calibrated",
                    "fill_gaps",
                    "operational",
                ]
            },
        ),
        (
            "The operational cycle",
            {
                "fields": [
                    *("takeoff_s", "climbout_s", "takeoff_thrust_percent"),
                    *("fewer_engines_percent", "warm_up_min", "cool_down_min"),
                ]
            },
        ),
        (
            "Other sources at an airport",
            {
                "fields": [
                    *("starts_in_annex", "apu_in_annex", "turboprop_start_g"),
                    *("ground_power_percent", "apu_with_ground_power_min", "electric_percent"),
                    *("wear_pm2_5_percent", "wear_tsp_percent"),
                ]
            },
        ),
        ("Particles", {"fields": [f"piston_particles_{mode}" for mode in CERTIFIED_MODES]}),
        (
            "Distance and time",
            {
                "fields": [
                    *("detour_km", "detour_limit_percent", "detour_percent"),
                    *("time_detour_percent", "local_cruise_min"),
                    *("shortest_time_percent", "longest_time_percent", "longest_holding_min"),
                ]
            },
        ),
        (
            "Wind",
            {
                "fields": [
                    *("jet_stream_m_s", "jet_stream_latitude", "jet_stream_width"),
                    *("jet_stream_season_percent", "wind_reach_km", "wind_scatter_m_s"),
                ]
            },
        ),
        (
            "The standard flight of a jet",
            {
                "description": "After a change here, the next run takes longer to fly new cruise tables.",
                "fields": [field.name for field in fields(StandardFlight)],
            },
        ),
        (
            "Turboprops and business jets",
            {"fields": ["feat_wear_percent", "business_jet_extra_min", "business_jet_ground_min"]},
        ),
        ("Aircraft and engines", {"fields": ["turbine_soot_mg_kg", "jet_from_km", "light_range_km"]}),
    ]


@admin.register(FuelSale)
class FuelSaleAdmin(RowTableAdmin):
    table, import_kind = SALES, "import_fuel_sales"
    list_display = ["year", "fuel", "amount", "unit", "biogenic_share", "gap_to", "origin"]
    list_filter = ["year", "fuel"]
    when_empty = (
        "Enter or import the fuel sales of a year. The next run of that year is reconciled with them."
    )


@admin.register(ReportingFactors)
class ReportingFactorsAdmin(RowTableAdmin):
    table, import_kind = FACTORS, "import_reporting_factors"
    list_display = ["from_year", "ch4_lto_percent", "n2o_kg_tj", "gwp_ch4", "gwp_n2o", "origin"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        is_first = obj is not None and obj == ReportingFactors.objects.first()
        return not is_first and ListAdmin.has_delete_permission(self, request, obj)


@admin.register(NotationKey)
class NotationKeyAdmin(FixedRows, SourcedAdmin):
    keys = ["substance"]
    list_display = ["name", "key", "origin"]


@admin.register(AnnexFactor)
class AnnexFactorAdmin(RowTableAdmin):
    table, import_kind = OWN_FACTORS, "import_annex_factors"
    list_display = ["column", "fuel", "phase", "from_year", "g_tj", "reference"]
    when_empty = "Enter your own factor per TJ for any column of Annex I. The next run uses it."


@admin.register(Outline)
class OutlineAdmin(Deletable, ReadOnly, TrackedAdmin):
    list_display = fields = ["name", "uploaded_by", "uploaded_at"]
    actions_list = ["upload"]
    when_empty = "The total by territory uses the land border. Upload another outline, such as your airspace."

    def snapshot(self, row: Any) -> dict[str, Any]:
        return {"name": row.name}

    @action(description="Upload an outline", icon="upload")
    def upload(self, request: HttpRequest) -> HttpResponse:
        form = OutlineForm(request.POST, request.FILES) if request.method == "POST" else OutlineForm()
        if form.is_valid():
            job = queue_file("import_outline", "Import", signed_in(request), form.cleaned_data["file"])
            return redirect("staff:job", job.pk)
        introduction = ["The newest outline counts. Delete them all to return to the land border."]
        return page(
            request,
            "web/form.html",
            "Upload an outline",
            form=form,
            introduction=introduction,
            submit="Upload",
        )


@admin.register(Uncertainty)
class UncertaintyAdmin(RowTableAdmin):
    table, import_kind = UNCERTAINTIES, "import_uncertainties"
    list_display = ["source", "substance", "percent", "assumed", "reference", "origin"]
    list_filter = ["source", "substance", "assumed"]


@admin.register(ApuFigures)
class ApuFiguresAdmin(FixedRows, SourcedAdmin):
    keys = ["name"]
    list_display = ["name", "from_mtom_kg", "minutes", "fuel_kg", "nox_g", "hc_g", "co_g", "pm_g"]


@admin.register(FuelBurn)
class FuelBurnAdmin(ImportingAdmin, TrackedAdmin):
    list_display = ["aircraft_type", "airline", "freighter", "year", "departures", "distance_km", "fuel_kg"]
    list_filter = ["year", "freighter"]
    search_fields = ["aircraft_type", "airline"]
    actions_list = ["import_file", "compare"]
    import_kind = "import_fuel_burn"
    import_help = [
        "The columns are aircraft_type, departures, distance_km (the mean great-circle distance) and fuel_kg "
        "(the block fuel of all those departures, with that of the APU). Rows are added to the stored ones.",
        "Optional columns are year, airline (as the logs write it), freighter (yes or no), and the mean "
        "minutes of one flight: airborne_min and taxi_min.",
    ]
    when_empty = (
        "Import the fuel that operators report, to check the model against it and to calibrate a run."
    )

    @action(description="Compare with the model", icon="scatter_plot")
    def compare(self, request: HttpRequest) -> HttpResponse:
        return redirect("staff:calibration")


@admin.register(Guess)
class GuessAdmin(Deletable, ReadOnly, WithEngine, TrackedAdmin):
    """To delete a decision opens its item again."""

    list_display = ["name", "kind", "cause", "year", "decision", "aircraft_type", "engine_name", "airport"]
    list_filter = ["decision", "kind", "year"]
    search_fields = ["name", "aircraft_type", "engine", "airport"]
    when_empty = "What you accept or dismiss in the work queue is listed here. Delete a row to take it back."


@admin.register(Scenario)
class ScenarioAdmin(Deletable, ReadOnlyAdmin):
    list_display = ["name", "run", "made_by", "made_at"]
    list_select_related = ["run"]
    search_fields = ["name"]
    when_empty = "To make a scenario, choose a run on the dashboard, and then choose “What if”."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Scenario]:
        return Scenario.objects.defer("rows")

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        return redirect("staff:scenario", context["original"].pk)


@admin.register(CruiseTable)
class CruiseTableAdmin(Deletable, ReadOnlyAdmin):
    list_display = fields = ["name", "version", "built_at"]
    search_fields = ["name"]
    when_empty = "Skyledger comes with the usual tables. Any other is listed here once a run has needed it."

    def get_queryset(self, request: HttpRequest) -> QuerySet[CruiseTable]:
        return CruiseTable.objects.defer("content")


class RunFilter(admin.SimpleListFilter):
    title = parameter_name = "run"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(str(run.pk), str(run)) for run in Run.objects.only("year")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        if not self.value():
            return queryset
        return (
            queryset.filter(run=self.value())
            if self.value() in dict(self.lookup_choices)
            else queryset.none()
        )


@admin.register(Result)
class ResultAdmin(LongListAdmin):
    list_display = ["run_id", "month", "name", "rows", "part"]
    list_filter = [RunFilter]
    readonly_fields = ["first_rows"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Result]:
        runs = list(Run.objects.values_list("pk", flat=True))
        return Result.objects.filter(run__in=runs).defer("content").order_by("-id")

    def first_rows(self, result: Result) -> str:
        rows = unpack(bytes(result.content)).head(SHOWN_ROWS)
        if "assumed" in rows:
            rows["assumed"] = rows["assumed"].map(in_words)
        cells = [[figure(v) if isinstance(v, float) else v for v in row.values()] for row in plain_rows(rows)]
        return Table("", list(rows), cells, notes=["Totals are in the reports."]).html()
