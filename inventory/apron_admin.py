"""The admin of the other sources' figures, and of what airports say of themselves."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest

from engines.admin_bases import RowTableAdmin, SourcedAdmin
from inventory import own_figures
from inventory.jobs import AIRPORT_FIGURES
from inventory.models import AirportFigures, ApuGroup, ApuRate, FiguresProposal, GroundEquipment
from inventory.models.apron import PROPOSED_FIGURES
from tabular.errors import plural
from web.admin_bases import FixedRows, ReadOnlyAdmin


@admin.register(ApuGroup)
class ApuGroupAdmin(FixedRows, SourcedAdmin):
    keys = ["name"]
    list_display = ["name", "from_mtom_kg", "types", "origin"]


@admin.register(ApuRate)
class ApuRateAdmin(FixedRows, SourcedAdmin):
    keys = ["group", "load"]
    list_display = ["__str__", "fuel_kg", "nox_kg", "hc_kg", "co_kg", "soot_kg", "particles_1e17", "origin"]


@admin.register(GroundEquipment)
class GroundEquipmentAdmin(FixedRows, SourcedAdmin):
    keys = ["name"]
    list_display = ["name", "from_mtom_kg", "nox_kg", "hc_kg", "co_kg", "pm10_kg", "co2_kg", "origin"]


@admin.register(AirportFigures)
class AirportFiguresAdmin(RowTableAdmin):
    table, import_kind = AIRPORT_FIGURES, "import_airport_figures"
    list_display = ["__str__", *PROPOSED_FIGURES]
    search_fields = ["airport__code"]
    autocomplete_fields = ["airport"]
    when_empty = "Enter an airport's own figures, or accept those that it proposes in the portal."


@admin.register(FiguresProposal)
class FiguresProposalAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "outcome", *PROPOSED_FIGURES, "reference", "proposed_by"]
    list_filter = ["outcome"]
    search_fields = ["airport__code"]
    actions = ["accept", "decline"]
    when_empty = "An airport proposes its figures in the portal, under “Your figures”."

    def has_decide_permission(self, request: HttpRequest) -> bool:
        user: Any = request.user
        return user.has_perm("inventory.change_airportfigures")

    @admin.action(description="Accept the selected proposals", permissions=["decide"])
    def accept(self, request: HttpRequest, chosen: QuerySet[FiguresProposal]) -> None:
        self._decide(request, chosen, FiguresProposal.Outcome.ACCEPTED)

    @admin.action(description="Decline the selected proposals", permissions=["decide"])
    def decline(self, request: HttpRequest, chosen: QuerySet[FiguresProposal]) -> None:
        self._decide(request, chosen, FiguresProposal.Outcome.DECLINED)

    def _decide(self, request: HttpRequest, chosen: QuerySet[FiguresProposal], outcome: str) -> None:
        numbers = list(chosen.order_by("from_year").values_list("pk", flat=True))
        done = sum(own_figures.decide(number, outcome, request.user.get_username()) for number in numbers)
        if done:
            messages.success(request, f"You have {outcome} {plural(done, 'proposal')}.")
        if passed := len(numbers) - done:
            messages.warning(request, f"Left as they were, because they no longer wait: {passed}.")
