from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html_join
from unfold.decorators import action
from unfold.widgets import INPUT_CLASSES

from access.guard import signed_in
from engines.admin_bases import RowTableAdmin, SourcedAdmin
from engines.naming import EngineInput, name_engines
from flights import terms
from flights.jobs import TYPES
from flights.models import (
    AircraftClass,
    AircraftType,
    RegisterEntry,
    RegisterImport,
    RegisterSnapshot,
    TypeAlias,
)
from flights.pages.register_forms import RegisterFileForm
from flights.pages.withdrawing import withdraw_register
from flights.register.jobs import PREVIEW, VERBS
from flights.register.vocabulary import NATIVE
from flights.register.withdrawing import NOT_RECORDED
from tasks.admin_bases import ImportingAdmin
from tasks.bulk import take_turn
from tasks.uploads import queue_file
from web.admin_bases import FixedRows, ListAdmin, ReadOnlyAdmin


class WithEngine(ListAdmin):
    """The engine shows by its name, and is chosen with suggestions."""

    def prepare(self, rows: Sequence[Any]) -> None:
        name_engines(rows)

    @admin.display(description="engine", ordering="engine")
    def engine_name(self, row: Any) -> str:
        return row.engine_in_words or "-"

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        if db_field.name == "engine":
            options["widget"] = EngineInput({"class": " ".join(INPUT_CLASSES)})
        return super().formfield_for_dbfield(db_field, request, **options)


@admin.register(RegisterEntry)
class RegisterAdmin(WithEngine, ImportingAdmin, SourcedAdmin):
    list_display = [
        "registration",
        "aircraft_type",
        "model",
        "engine_name",
        "engine_count",
        "fuel",
        "valid_from",
        "valid_to",
    ]
    list_select_related = ["fuel"]
    list_filter = ["aircraft_class", "fuel", "engine_count", "freighter", "snapshot_source", "origin"]
    readonly_fields = ["snapshot_source", "first_seen", "last_seen"]
    search_fields = ["registration", "aircraft_type", "model", "engine"]
    import_kind = "import_register"
    import_form = RegisterFileForm
    when_empty = "Import the register with the button above, so that flights get their real engines."
    import_help = [
        "Upload a State's register unchanged, or the FAA's ZIP file. Owners' details are not stored.",
        f"A table of your own has the columns {', '.join(NATIVE)}. "
        "A row needs a registration, and a type or an engine.",
    ]

    def queue_import(self, request: HttpRequest, answers: dict[str, Any]) -> HttpResponse:
        if not answers.pop("preview"):
            return super().queue_import(request, answers)
        job = queue_file(PREVIEW, VERBS[PREVIEW], signed_in(request), in_browser=True, **answers)
        return redirect("staff:register_upload", job.upload_id)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        take_turn("register")  # or a withdrawal under way could overwrite the edit
        if "engine" in form.changed_data and "engine_rating" not in form.changed_data:
            obj.engine_rating = None  # the former engine's, which would overrule the new name
        super().save_model(request, obj, form, change)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        found, repeats = super().get_search_results(request, queryset, search_term)
        return found | queryset.filter(registration=terms.registration_key(search_term)), repeats


@admin.register(RegisterImport)
class RegisterImportAdmin(ReadOnlyAdmin):
    list_display = ["id", "file_name", "source", "as_of", "summary", "state", "imported_by", "imported_at"]
    list_display_links = ["id", "file_name"]
    search_fields = ["file_name", "imported_by"]
    fields = [
        "file_name",
        "source",
        "as_of",
        "summary",
        "imported_by",
        "imported_at",
        "withdrawn_by",
        "withdrawn_at",
        "withdrawal_reason",
        "not_undone",
    ]
    when_empty = "Each import of the register is listed here, and can be withdrawn."
    list_before_template = "flights/register_imports_note.html"
    actions_detail = ["withdraw"]

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).defer("journal")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"note": NOT_RECORDED})

    def state(self, imported: RegisterImport) -> str:
        return "withdrawn" if imported.withdrawn_at else "in force"

    @admin.display(description="warnings of the withdrawal")
    def not_undone(self, imported: RegisterImport) -> str:
        return format_html_join("", "<p>{}</p>", zip(imported.withdrawal_warnings)) or "None"

    @action(description="Withdraw", icon="undo")
    def withdraw(self, request: HttpRequest, object_id: str) -> HttpResponse:
        number = int(object_id) if object_id.isdecimal() else 0
        return withdraw_register(request, number, reverse("admin:flights_registerimport_changelist"))


@admin.register(RegisterSnapshot)
class RegisterSnapshotAdmin(ReadOnlyAdmin):
    list_display = ["source", "as_of", "file_name", "imported_by"]
    when_empty = "Each snapshot of a State's register is listed here."
    list_before_template = "flights/register_imports_note.html"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        note = f"To withdraw a snapshot, open it under Register imports. {NOT_RECORDED}"
        return super().changelist_view(request, {"note": note})


@admin.register(AircraftType)
class AircraftTypeAdmin(WithEngine, RowTableAdmin):
    table = TYPES
    import_kind = "import_types"
    list_display = [
        "designator",
        "name",
        "aircraft_class",
        "engine_name",
        "engine_count",
        "stand_in",
        "origin",
    ]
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


@admin.register(TypeAlias)
class TypeAliasAdmin(SourcedAdmin):
    keys = ["code"]
    list_display = ["code", "aircraft_type", "origin"]
    list_select_related = ["aircraft_type"]
    list_filter = ["origin"]
    search_fields = ["code", "aircraft_type__designator", "aircraft_type__name"]
    autocomplete_fields = ["aircraft_type"]

    def snapshot(self, row: Model) -> dict[str, Any]:
        """To save a guess as it is confirms it."""
        return super().snapshot(row) | {"origin": TypeAlias.objects.get(pk=row.pk).origin}

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        self.edited(form.instance)
        super().save_related(request, form, formsets, change)
