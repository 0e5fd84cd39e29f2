from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from noise.admin.bases import RowInline, StudyAdmin, in_pairs
from noise.models import FlightTest, Overflight
from noise.models.flight_tests import PHOTOGRAPH
from noise.pages.flight_test import verdict_in_words

AIRCRAFT = in_pairs("marks", "aircraft", "serial_number", "engine", "propeller", "mtom_kg")
FOR_THE_REPORT = ["location", ("terrain", "equipment"), ("modifications", "remarks")]
BY_RULE = {
    "Annexes B to E": [("limit_db", "lower_height_approved")],
    "Annex B only": in_pairs("climb_rate_m_s", "vy_m_s", "d15_m"),
    "Annex D only": in_pairs("propeller_diameter_m", "reference_rpm", "history_step_s"),
    "The French rule only": in_pairs(*PHOTOGRAPH, "calibration_drift_db"),
}


class OverflightInline(RowInline):
    model = Overflight
    can_delete = False  # one is left out with a reason instead


@admin.register(FlightTest)
class FlightTestAdmin(StudyAdmin):
    list_display = ["report", "aircraft", "date", "rule", "verdict"]
    list_filter = ["rule"]
    search_fields = ["marks", "aircraft", "location"]
    when_empty = "A flight test turns measured overflights into a level for a noise certificate."

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("overflights")

    def verdict(self, row: FlightTest) -> str:
        return verdict_in_words(row, row.result())

    def get_inlines(self, request: HttpRequest, obj: Any) -> list[Any]:
        """The rule decides an overflight's columns, so it comes first and then stays."""
        return [OverflightInline] if obj else []

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["rule"] if obj else []

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        groups: dict[Any, Any] = {None: ["rule", "date", *AIRCRAFT]}
        groups |= {"Under this rule": in_pairs(*obj.setup_fields())} if obj else BY_RULE
        groups["For the report"] = FOR_THE_REPORT
        return [(title, {"fields": fields}) for title, fields in groups.items()]
