"""The run's admin is registered in `reports`, which adds its reports."""

from dataclasses import fields
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from unfold.decorators import action

from engines.admin_bases import RowTableAdmin, SourcedAdmin
from inventory.jobs import FACTORS, UNCERTAINTIES
from inventory.method.cruise.profile import StandardFlight
from inventory.method.record.assumptions import in_words
from inventory.method.totals.packing import unpack
from inventory.models import (
    ApuFigures,
    CruiseTable,
    FuelBurn,
    FuelSale,
    MethodSettings,
    NotationKey,
    ReportingFactors,
    Result,
    Run,
    Scenario,
    Uncertainty,
)
from inventory.sales import SALES
from tabular.writing import plain_rows
from tasks.admin_bases import ImportingAdmin
from web.admin_bases import FixedRows, LongListAdmin, ReadOnlyAdmin, TrackedAdmin
from web.figures import figure
from web.parts import Table

SHOWN_ROWS = 100


@admin.register(MethodSettings)
class MethodSettingsAdmin(FixedRows, TrackedAdmin):
    list_display = ["__str__", "separate_circuits", "full_throttle_climb", "detour_km"]
    fieldsets = [
        ("Options", {"fields": ["separate_circuits", "full_throttle_climb", "calibrated"]}),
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
        return obj is None or obj != ReportingFactors.objects.first()


@admin.register(NotationKey)
class NotationKeyAdmin(FixedRows, SourcedAdmin):
    keys = ["substance"]
    list_display = ["name", "key", "origin"]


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


@admin.register(Scenario)
class ScenarioAdmin(ReadOnlyAdmin):
    list_display = ["name", "run", "made_by", "made_at"]
    list_select_related = ["run"]
    search_fields = ["name"]
    when_empty = "To make a scenario, choose a run on the dashboard, and then choose “What if”."

    def get_queryset(self, request: HttpRequest) -> QuerySet[Scenario]:
        return Scenario.objects.defer("rows")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        return redirect("staff:scenario", context["original"].pk)


@admin.register(CruiseTable)
class CruiseTableAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "version", "built_at"]
    search_fields = ["name"]
    when_empty = "Skyledger comes with the usual tables. Any other is listed here once a run has needed it."

    def get_queryset(self, request: HttpRequest) -> QuerySet[CruiseTable]:
        return CruiseTable.objects.defer("content")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True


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
    list_display = ["run_id", "month", "name", "rows"]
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
