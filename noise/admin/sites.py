"""A source has too many fields for a table, so sources and receivers have forms of their own."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from noise.admin.bases import NoiseAdmin, StudyAdmin, in_pairs
from noise.models import Receiver, Site, Source
from noise.models.bases import sentence
from noise.models.sites import OCTAVES, SIGMAS


@admin.register(Site)
class SiteAdmin(StudyAdmin):
    fields = ["name", ("c0_db", "map_height_m"), "remarks"]
    list_display = ["report", "c0_db"]
    search_fields = ["name"]
    when_empty = (
        "A forecast gives the noise that test stands, power plants or wind turbines cause in their "
        "neighbourhood."
    )


class PlacedForm(forms.ModelForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "study" in self.fields:  # a viewer's form has no fields
            self.fields["study"].label = "Site"

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        kind, site = type(self.instance), self.cleaned_data["study"]
        row, others = kind(**self.cleaned_data), kind.objects.filter(study=site).exclude(pk=self.instance.pk)
        if others.count() >= kind.most:
            self.add_error("study", f"A site has {kind.most} {kind._meta.verbose_name_plural} at most.")
        namesakes = [other for other in others if other.name.casefold() == row.name.casefold()]
        for _, name, text in kind.faults_among(site, [*namesakes, row]):
            self.add_error(name, sentence(text))


class PlacedAdmin(NoiseAdmin):
    form = PlacedForm
    list_display = ["name", "study"]
    list_select_related = ["study"]
    search_fields = ["name", "study__name"]

    def response_post_save_add(self, request: HttpRequest, obj: Source | Receiver) -> HttpResponse:
        return redirect(obj.study.page_url)

    response_post_save_change = response_post_save_add

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        row = self.get_object(request, object_id)
        response = super().delete_view(request, object_id, extra_context)
        return redirect(row.study.page_url) if row and response.status_code == 302 else response


@admin.register(Source)
class SourceAdmin(PlacedAdmin):
    fieldsets = [
        (None, {"fields": [("study", "name"), ("group", "method"), ("z_m", "height_m"), "day_only"]}),
        ("Either a point", {"fields": [("x_m", "y_m"), ("lwa_db", "lwa_night_db")]}),
        ("Or an area", {"fields": ["outline", ("lwa_m2_db", "lwa_m2_night_db")]}),
        (
            "Surcharges",
            {"fields": in_pairs("tone_db", "impulse_db", "surcharge_db", "work_out_surcharge", *SIGMAS)},
        ),
        (
            "A point's octave powers, dB(A)",
            {
                "description": (
                    "Only the interim method uses the octaves. If they are empty, the reference spectrum "
                    "is assumed."
                ),
                "fields": in_pairs(*OCTAVES),
            },
        ),
    ]


@admin.register(Receiver)
class ReceiverAdmin(PlacedAdmin):
    fields = in_pairs("study", "name", "x_m", "y_m", "z_m", "height_m", "area")
