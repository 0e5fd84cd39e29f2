"""The run's admin is registered in `reports`, which adds its reports."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from inventory.method.assumptions import in_words
from inventory.models import CruiseTable, MethodSettings, Result, Run
from web.admin_bases import FixedRows, LongListAdmin, ReadOnlyAdmin, TrackedAdmin
from web.figures import figure


@admin.register(MethodSettings)
class MethodSettingsAdmin(FixedRows, TrackedAdmin):
    list_display = ["__str__", "separate_circuits", "full_throttle_climb", "detour_km"]


@admin.register(CruiseTable)
class CruiseTableAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "version", "built_at"]
    search_fields = ["name"]
    when_empty = "A jet type's table is built when a run first needs it."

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
    list_display = [
        "run_id",
        "month",
        "view",
        "airport",
        "scope",
        "mode",
        "aircraft_type",
        "engine",
        "count",
        "fuel_in_kg",
        "rests_on",
    ]
    list_filter = [RunFilter, "view", "basis"]
    exclude = ["assumed"]
    readonly_fields = ["rests_on"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Result]:
        return Result.objects.filter(run__in=list(Run.objects.values_list("pk", flat=True))).order_by("-id")

    @admin.display(description="fuel, kg")
    def fuel_in_kg(self, result: Result) -> str:
        return figure(result.fuel_kg)

    @admin.display(description="assumed")
    def rests_on(self, result: Result) -> str:
        return in_words(result.assumed)
