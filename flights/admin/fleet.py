from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from engines.admin_bases import RowTableAdmin, SourcedAdmin
from flights import terms
from flights.jobs import TYPES
from flights.models import AircraftClass, AircraftType, RegisterEntry
from flights.register_reading import NATIVE
from tasks.admin_bases import ImportingAdmin
from web.admin_bases import FixedRows


@admin.register(RegisterEntry)
class RegisterAdmin(ImportingAdmin, SourcedAdmin):
    list_display = [
        "registration",
        "aircraft_type",
        "model",
        "engine",
        "engine_count",
        "fuel",
        "valid_from",
        "valid_to",
    ]
    list_select_related = ["fuel"]
    list_filter = ["fuel", "engine_count", "origin"]
    search_fields = ["registration", "aircraft_type", "model", "engine"]
    import_kind = "import_register"
    when_empty = "Import the register with the button above, so that flights get their real engines."
    import_help = [
        f"The columns are {', '.join(NATIVE)}. A row needs a registration, and a type or an engine."
    ]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        found, repeats = super().get_search_results(request, queryset, search_term)
        return found | queryset.filter(registration=terms.registration_key(search_term)), repeats


@admin.register(AircraftType)
class AircraftTypeAdmin(RowTableAdmin):
    table, import_kind = TYPES, "import_types"
    list_display = ["designator", "name", "aircraft_class", "engine", "engine_count", "stand_in", "origin"]
    list_select_related = ["stand_in"]
    list_filter = ["aircraft_class", "engine_count", "origin"]
    search_fields = ["designator", "name", "engine"]
    autocomplete_fields = ["stand_in"]


@admin.register(AircraftClass)
class AircraftClassAdmin(FixedRows, SourcedAdmin):
    keys = ["code"]
    list_display = ["code", "default_type", "speed_kmh", "distance_km"]
    list_select_related = ["default_type"]
    autocomplete_fields = ["default_type"]
