from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from flights import terms
from noise import certifying
from noise.admin.bases import SHORT_TEXTS, StudyAdmin, in_pairs
from noise.models import Certificate, NoiseSettings, RegisterNoise
from noise.models.certificates import BASES, LEVELS
from noise.pages.certificate import FORM
from noise.pages.parts import form_url
from web.admin_bases import FixedRows, ListAdmin, ReadOnlyAdmin

NUMBERS = {name: box[0] for name, box in FORM.items()} | {"number": 3, "basis": 18, "issued_on": 19}


class ByMarks(ListAdmin):
    def get_search_results(self, request: HttpRequest, queryset: QuerySet, search_term: str) -> Any:
        found, repeats = super().get_search_results(request, queryset, search_term)
        return found | queryset.filter(registration=terms.registration_key(search_term)), repeats


@admin.register(Certificate)
class CertificateAdmin(ByMarks, StudyAdmin):
    list_display = ["report", "aircraft", "standard", "noise_class", "issued_on", "status"]
    list_select_related = ["superseded_by"]
    search_fields = ["marks", "number", "aircraft", "serial_number"]
    when_empty = "Add a certificate for an aircraft in the register, or fill one from a passed flight test."
    fieldsets = [
        (
            None,
            {
                "description": (
                    "If you leave the designation, engine, mass, standard or class of a new certificate "
                    "empty, it is taken from the register. A certificate is a draft until it is issued."
                ),
                "fields": [
                    *in_pairs("number", "marks", "aircraft", "serial_number", "engine", "propeller"),
                    *(("mtom_kg", "mlm_kg"), "standard", "modifications", *in_pairs(*LEVELS, "unit")),
                    *("remarks", ("basis", "issued_on"), "noise_class"),
                ],
            },
        )
    ]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and (number := NUMBERS.get(db_field.name)):
            field.label = f"{number}. {field.label}"
        return field

    def save_model(self, request: HttpRequest, obj: Certificate, form: Any, change: bool) -> None:
        if not change:
            certifying.fill_from_register(obj)
        super().save_model(request, obj, form, change)


@admin.register(RegisterNoise)
class RegisterNoiseAdmin(ByMarks, ReadOnlyAdmin):
    list_display = ["registration", "standard", "level_db", "noise_class", "as_of"]
    list_filter = ["noise_class"]
    search_fields = ["registration", "standard"]
    when_empty = "An import of FOCA's register lists each aircraft's noise standard, level and class here."


@admin.register(NoiseSettings)
class NoiseSettingsAdmin(FixedRows, ListAdmin):
    formfield_overrides = SHORT_TEXTS
    fieldsets = [
        ("Certificates", {"fields": [("state", "authority")]}),
        (
            "Field 18",
            {
                "description": (
                    "Enter your legal wording for each basis that you use. Certificates that are already "
                    "issued keep their wording."
                ),
                "fields": [(f"{basis}_de", f"{basis}_en") for basis in BASES],
            },
        ),
        ("The night in airports' reports", {"fields": [("night_from_hour", "night_until_hour")]}),
    ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect(form_url(NoiseSettings.objects.get_or_create(pk=1)[0]))
