from typing import Any

from django.apps import apps
from django.contrib import admin
from django.http import HttpRequest

from web.admin_bases import LongListAdmin, TrackedAdmin
from web.models import Edit


class TableFilter(admin.SimpleListFilter):
    title = "table"
    parameter_name = "model"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        tracked = [m for m in apps.get_models() if isinstance(admin.site._registry.get(m), TrackedAdmin)]
        return [
            (model._meta.label_lower, str(model._meta.verbose_name_plural).capitalize()) for model in tracked
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(model=self.value()) if self.value() else queryset


@admin.register(Edit)
class EditAdmin(LongListAdmin):
    list_display = fields = ["at", "by", "action", "what", "details"]
    list_filter = [TableFilter, "action"]
    search_fields = ["what", "by"]
    when_empty = "Every change to the reference data, by hand or by import, is listed here."

    def details(self, edit: Edit) -> str:
        return edit.in_words
