from typing import Any

from django.contrib import admin
from django.db.models import Case, Q, QuerySet, When
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from engines.admin_bases import RowTableAdmin, SourcedAdmin
from flights import terms
from flights.jobs import AIRPORTS, RUNWAYS, TIMES
from flights.models import Airport, AirportAlias, AirportTimes, Cycle, HomeCountry, Runway
from flights.names.airport_search import codes_matching
from web.admin_bases import FixedRows, TrackedAdmin

MINUTES = [f"{mode}_min" for mode in terms.LTO_MODES]
RANKED = 40  # of the airports that a search finds; the others follow by their codes


class HomeFilter(admin.SimpleListFilter):
    title = parameter_name = "home"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("yes", "Home"), ("no", "Abroad")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(Q(is_home=self.value() == "yes")) if self.value() else queryset


@admin.register(Airport)
class AirportAdmin(RowTableAdmin):
    table = AIRPORTS
    import_kind = "import_airports"
    list_display = ["code", "iata", "name", "city", "country", "home", "origin"]
    list_display_links = ["code", "name"]
    list_filter = [HomeFilter, "origin"]
    search_fields = ["code", "iata", "name", "city"]
    readonly_fields = ["times_in_mode"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Airport]:
        return Airport.objects.with_home()

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        if not search_term.strip():
            return queryset, False
        codes = codes_matching(search_term)
        found = queryset.filter(code__in=codes)
        places = [When(code=code, then=place) for place, code in enumerate(codes[:RANKED])]
        return found if "o" in request.GET else found.order_by(Case(*places, default=RANKED), "code"), False

    @admin.display(boolean=True)
    def home(self, airport: Any) -> bool:
        return bool(airport.is_home)

    def times_in_mode(self, airport: Airport) -> str:
        links = [
            (reverse("admin:flights_airporttimes_change", args=[row.pk]), str(row))
            for row in airport.times.all()
        ]
        links.append(
            (f"{reverse('admin:flights_airporttimes_add')}?airport={airport.pk}", "Add times for a class")
        )
        return format_html_join(
            format_html("{}<br>", ""), '<a class="text-primary-600" href="{}">{}</a>', links
        )


@admin.register(AirportTimes)
class AirportTimesAdmin(RowTableAdmin):
    table = TIMES
    import_kind = "import_times"
    when_empty = "An airport without times of its own uses the times of the standard cycles."
    list_display = ["airport", "aircraft_class", *MINUTES, "origin"]
    list_select_related = ["airport"]
    list_filter = ["aircraft_class", "origin"]
    search_fields = ["airport__code", "airport__iata", "airport__name"]
    autocomplete_fields = ["airport"]


@admin.register(Runway)
class RunwayAdmin(RowTableAdmin):
    table, import_kind = RUNWAYS, "import_runways"
    list_display = ["airport", "name", "takeoffs_percent", "landings_percent", "origin"]
    list_select_related = ["airport"]
    search_fields = ["airport__code", "airport__name"]
    autocomplete_fields = ["airport"]
    when_empty = "Without a runway, an airport's whole LTO lies at its reference point in the grid."


@admin.register(AirportAlias)
class AirportAliasAdmin(SourcedAdmin):
    keys = ["code"]
    list_display = ["code", "airport", "origin"]
    list_per_page = 250  # all that come with Skyledger
    list_select_related = ["airport"]
    search_fields = ["code", "airport__code", "airport__name"]
    autocomplete_fields = ["airport"]


@admin.register(Cycle)
class CycleAdmin(FixedRows, SourcedAdmin):
    keys = ["code"]
    list_display = ["name", *MINUTES, "assumed", "source"]


@admin.register(HomeCountry)
class HomeCountryAdmin(TrackedAdmin):
    """The installation's own country is set by `skyledger init`."""

    list_display = ["code", "is_main", "in_annex_i"]

    def get_readonly_fields(self, request: HttpRequest, obj: HomeCountry | None = None) -> list[str]:
        return ["code"] if obj and obj.is_main else []

    def has_delete_permission(self, request: HttpRequest, obj: HomeCountry | None = None) -> bool:
        return not (obj and obj.is_main) and super().has_delete_permission(request, obj)
