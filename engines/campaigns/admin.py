"""Neither a campaign nor a flight is reference data, so their edits leave runs up to date."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from unfold.admin import TabularInline
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from engines.campaigns import flight_parts
from engines.campaigns.models import FIELD_OF, MOST_READINGS, Campaign, Reading, RecordedFlight
from engines.campaigns.uploads import FILE_HELP, uploaded
from engines.measurement.files import read_recording
from engines.version_admin import TakesTurns
from tabular.errors import Refusal, without_flags
from tasks.uploads import FileForm
from web.admin_bases import ListAdmin

OF_THE_ENGINE = ["sheet", ("fuel", "density_kg_l"), "date", ("registration", "aircraft")]


def _in_lines(texts: list[str]) -> forms.ValidationError:
    """Unfold would run a list of errors together."""
    return forms.ValidationError(format_html_join("", "{}<br>", zip(texts)))


class ReadingForm(forms.ModelForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():  # a cell of the table has no label of its own
            field.widget.attrs["aria-label"] = field.label


class ReadingFormSet(forms.BaseInlineFormSet):
    def clean(self) -> None:
        """Above the table, which has no room for a sentence. Unsaved rows are numbered by their place."""
        super().clean()
        faults = []
        for number, form in enumerate(self.forms, 1):
            if form.is_valid() and (form.instance.pk or form.has_changed()):
                form.instance.campaign = self.instance
                faults += [
                    f"Reading {number}, column “{form[FIELD_OF.get(column, column)].label}”: {text}"
                    for column, text in form.instance.faults().items()
                ]
        if faults:
            raise _in_lines(faults)


class ReadingInline(TabularInline):
    model, form, formset = Reading, ReadingForm, ReadingFormSet
    verbose_name_plural = "readings, with fuel flow in the campaign's unit"
    extra, max_num = 0, MOST_READINGS
    can_delete = False
    formfield_overrides = {
        models.FloatField: {"widget": UnfoldAdminTextInputWidget(attrs={"inputmode": "decimal"})}
    }

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        return super().get_formset(request, obj, validate_max=True, **kwargs)


class MeasuredAdmin(ListAdmin):
    autocomplete_fields = ["sheet"]
    list_select_related = ["sheet", "fuel"]
    search_fields = ["sheet__uid", "sheet__name", "registration", "aircraft"]


@admin.register(Campaign)
class CampaignAdmin(TakesTurns, MeasuredAdmin):
    inlines = [ReadingInline]
    actions = None
    list_display = ["campaign", "sheet", "registration", "date", "fuel", "reading_count", "state"]
    list_display_links = None
    when_empty = (
        "A campaign is one ground test of a piston engine. When you approve it, its results become a new "
        "version of the data sheet."
    )
    fieldsets = [
        (None, {"fields": [*OF_THE_ENGINE, ("max_fuel_flow", "fuel_flow_unit"), "manual_mixture"]}),
        (
            "Weather",
            {"fields": [("air_temp_c", "dew_point_c"), ("qnh_hpa", "elevation_ft"), "correct_to_15_c"]},
        ),
        (
            "For the printed data sheet",
            {
                "fields": [
                    *(
                        ("engine_status", "engine_hours"),
                        ("production", "fuel_system"),
                        ("propeller", "pitch"),
                    ),
                    *(("organisation", "location"), ("equipment", "reference"), "remarks"),
                ]
            },
        ),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        counts = {"reading_count": models.Count("readings", distinct=True)}
        return super().get_queryset(request).annotate(**counts, approved_as=models.Min("versions__number"))

    @admin.display(ordering="pk")
    def campaign(self, row: Campaign) -> str:
        return format_html('<a class="text-primary-600" href="{}">Campaign {}</a>', row.page_url, row.pk)

    @admin.display(description="Readings")
    def reading_count(self, row: Any) -> int:
        return row.reading_count

    def state(self, row: Any) -> str:
        return f"Approved as version {row.approved_as}" if row.approved_as else "Draft"

    def get_readonly_fields(self, request: HttpRequest, obj: Campaign | None = None) -> list[str]:
        """Another unit would change what the stored readings mean."""
        return ["fuel_flow_unit"] if obj and obj.readings.exists() else []

    def has_change_permission(self, request: HttpRequest, obj: Campaign | None = None) -> bool:
        return not (obj and obj.is_approved) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Campaign | None = None) -> bool:
        return not (obj and obj.is_approved) and super().has_delete_permission(request, obj)

    def response_post_save_add(self, request: HttpRequest, obj: Campaign) -> HttpResponse:
        return redirect(obj.page_url)

    response_post_save_change = response_post_save_add


class RecordingForm(forms.ModelForm):
    file = forms.FileField(
        label="Recording",
        help_text="A row for each sample: time_s or time, altitude_ft or altitude_m, fuel_flow_l_h or "
        f"fuel_flow_gal_h, co_pct, co2_pct, hc_fid_ppmc or hc_ndir_ppm, and no_ppm. {FILE_HELP}",
        widget=forms.FileInput(attrs={"class": "sk-file"}),
    )
    decimal_mark = forms.ChoiceField(
        choices=FileForm.base_fields["decimal_mark"].choices,  # type: ignore[attr-defined]
        help_text="Needed only if a number such as 1,250 can be read in two ways.",
        required=False,
        widget=UnfoldAdminSelectWidget,
    )

    def clean(self) -> None:
        super().clean()
        if "file" not in self.cleaned_data:
            return
        try:
            file, conventions = uploaded(self.cleaned_data)
            samples, self.instance.file_remarks = read_recording(file, conventions)
        except Refusal as refusal:
            raise _in_lines(without_flags(str(refusal)).splitlines()) from refusal
        self.instance.keep(samples)
        self.instance.file_name = file.name[:255]


@admin.register(RecordedFlight)
class RecordedFlightAdmin(MeasuredAdmin):
    list_display = ["__str__", "sheet", "fuel", "file_name"]
    change_form_outer_before_template = "web/parts.html"
    when_empty = (
        "Add a flight's recording of altitude, fuel flow and exhaust, to check a data sheet against it."
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).defer("samples")

    def get_fields(self, request: HttpRequest, obj: RecordedFlight | None = None) -> list[Any]:
        fields = [*OF_THE_ENGINE, ("departure_elevation_ft", "arrival_elevation_ft")]
        return fields if obj else ["file", "decimal_mark", *fields]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        return super().get_form(request, obj, change, **kwargs | ({} if obj else {"form": RecordingForm}))

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        if context["original"]:  # as stored, for a form with errors has changed the one in memory
            context["parts"] = flight_parts.parts_of(RecordedFlight.objects.get(pk=context["original"].pk))
        return super().render_change_form(request, context, *args, **kwargs)

    def response_post_save_add(self, request: HttpRequest, obj: RecordedFlight) -> HttpResponse:
        return redirect(reverse("admin:engines_recordedflight_change", args=[obj.pk]))

    response_post_save_change = response_post_save_add
