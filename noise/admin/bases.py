from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html, format_html_join
from unfold.admin import TabularInline
from unfold.widgets import UnfoldAdminTextareaWidget, UnfoldAdminTextInputWidget

from engines.campaigns.admin import ReadingForm
from noise.models.bases import Row, Study
from noise.rows import TURN
from tasks.bulk import take_turn
from web.admin_bases import ListAdmin

SHORT_TEXTS: Any = {models.TextField: {"widget": UnfoldAdminTextareaWidget(attrs={"rows": 3})}}


def in_pairs(*names: str) -> Sequence[Any]:
    """A line of a form has room for two fields."""
    return [names[start : start + 2] for start in range(0, len(names), 2)]


class NothingChosen:
    """The theme would choose the first of a required list, such as the area with the highest limits."""

    def formfield_for_choice_field(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        choices = db_field.get_choices(not db_field.has_default(), [("", "Choose")])
        return super().formfield_for_choice_field(db_field, request, choices=choices, **kwargs)  # type: ignore[misc]


class NoiseAdmin(NothingChosen, ListAdmin):
    """One change at a time, so that none slips past an import or the issue of a certificate."""

    actions, formfield_overrides = None, SHORT_TEXTS

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        with transaction.atomic():
            if request.method == "POST":
                take_turn(TURN)
            return super().changeform_view(request, *args, **kwargs)


class StudyAdmin(NoiseAdmin):
    """Its list leads to the report, and so does saving."""

    list_display_links = None

    @admin.display(description="Report", ordering="pk")
    def report(self, row: Study) -> str:
        return format_html('<a class="text-primary-600" href="{}">{}</a>', row.page_url, row)

    def has_change_permission(self, request: HttpRequest, obj: Study | None = None) -> bool:
        return not (obj and obj.fixed_because) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Study | None = None) -> bool:
        return not (obj and obj.fixed_because) and super().has_delete_permission(request, obj)

    def response_post_save_add(self, request: HttpRequest, obj: Study) -> HttpResponse:
        return redirect(obj.page_url)

    response_post_save_change = response_post_save_add


class RowFormSet(forms.BaseInlineFormSet):
    def clean(self) -> None:
        """Above the table, which has no room for a sentence."""
        super().clean()
        kind: Any = self.model
        kept = [
            (number, form)
            for number, form in enumerate(self.forms, 1)
            if form.is_valid()
            and (form.instance.pk or form.has_changed())
            and not form.cleaned_data.get("DELETE")
        ]
        faults = [
            (kept[place][0], kind._meta.get_field(name).verbose_name, text)
            for place, name, text in kind.faults_among(self.instance, [form.instance for _, form in kept])
        ]
        if faults:
            raise forms.ValidationError(format_html_join("", "Row {}, column “{}”: {}.<br>", faults))


class RowInline(NothingChosen, TabularInline):
    model: type[Row]
    form, formset = ReadingForm, RowFormSet
    extra, max_num, hide_title = 0, Row.most, True
    formfield_overrides = {
        models.FloatField: {"widget": UnfoldAdminTextInputWidget(attrs={"inputmode": "decimal"})}
    }

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.model.columns(obj)

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        return super().get_formset(request, obj, validate_max=True, **kwargs)
