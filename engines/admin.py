"""The data sheet's admin is registered in `reports`, which adds its totals."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.forms import BaseInlineFormSet
from django.http import HttpRequest
from unfold.admin import TabularInline

from engines.admin_bases import RowTableAdmin, SourcedAdmin
from engines.campaigns import admin as campaigns  # noqa: F401  (registers them)
from engines.jobs import FUEL_FACTORS
from engines.models import FIGURES, EngineAlias, Fuel, FuelFactors, Mode
from engines.sheets import MODES, Figures, mode_fault
from engines.version_admin import VersionedAdmin
from tasks.admin_bases import ImportingAdmin
from web.admin_bases import FixedRows, ListAdmin


class ModeFormSet(BaseInlineFormSet):
    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        rows = [
            form.cleaned_data for form in self.forms if form.cleaned_data and not form.cleaned_data["DELETE"]
        ]
        modes = {row["mode"]: Figures(*(row[name] for name in FIGURES)) for row in rows}
        if fault := mode_fault(self.instance.kind, modes):
            raise ValidationError(f"{fault.capitalize()}.")


class ModeInline(TabularInline):
    model = Mode
    formset = ModeFormSet
    extra = 0
    max_num = len(MODES)
    hide_title = True


class DataSheetAdmin(ImportingAdmin, VersionedAdmin):
    keys = ["uid"]
    inlines = [ModeInline]
    list_display = [
        "uid",
        "name",
        "manufacturer",
        "kind",
        "rated_thrust_kn",
        "rated_power_hp",
        "fuel",
        "origin",
    ]
    list_display_links = ["uid", "name"]
    list_select_related = ["fuel"]
    list_filter = ["kind", "fuel", "combustion", "origin"]
    search_fields = ["uid", "name", "other_names", "manufacturer"]
    import_kind = "import_engines"
    import_help = [
        "The official workbook of the ICAO Aircraft Engine Emissions Databank, or a table with one row for "
        "each mode of each engine: uid, name, kind, fuel, rated_thrust_kn or rated_power_hp, mode, "
        "fuel_flow_kg_s, hc_g_kg, co_g_kg, nox_g_kg, soot_mg_kg, particles_per_kg, nox_as."
    ]


@admin.register(EngineAlias)
class EngineAliasAdmin(SourcedAdmin):
    keys = ["name"]
    list_display = ["name", "leads_to", "origin"]
    list_select_related = ["sheet"]
    list_filter = ["origin"]
    search_fields = ["name", "sheet__uid", "sheet__name"]
    autocomplete_fields = ["sheet"]

    @admin.display(description="Leads to", ordering="sheet__name")
    def leads_to(self, alias: EngineAlias) -> str:
        return str(alias.sheet or "An electric motor")


@admin.register(Fuel)
class FuelAdmin(FixedRows, SourcedAdmin):
    """The fuels' codes are part of the reports' format, so only names and factors change."""

    keys = ["code"]
    list_display = ["code", "name"]
    search_fields = ["code", "name"]


@admin.register(FuelFactors)
class FuelFactorsAdmin(RowTableAdmin):
    table, import_kind = FUEL_FACTORS, "import_fuel_factors"
    list_display = [
        "fuel",
        "from_year",
        "co2_kg_kg",
        "h2o_kg_kg",
        "so2_g_kg",
        "so2_assumed",
        "lead_g_kg",
        "origin",
    ]
    list_select_related = ["fuel"]
    list_filter = ["fuel", "origin"]
    search_fields = ["fuel__code", "fuel__name", "source"]
    fieldsets = [
        (None, {"fields": [name for name in FUEL_FACTORS.columns if "soot" not in name]}),
        (
            "Soot of piston engines, mg/kg",
            {"fields": [name for name in FUEL_FACTORS.columns if "soot" in name]},
        ),
    ]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Every fuel keeps its first set."""
        is_first = obj is not None and obj == obj.fuel.factors.first()
        return not is_first and ListAdmin.has_delete_permission(self, request, obj)
