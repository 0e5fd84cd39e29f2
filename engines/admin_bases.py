"""The admin of reference data that remembers where it came from."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from unfold.decorators import action

from engines.origins import Origin, Sourced
from engines.row_importing import RowTable
from tasks.admin_bases import ImportingAdmin
from web.admin_bases import TrackedAdmin
from web.pages import download


class SourcedAdmin(TrackedAdmin):
    """`init` would bring back a bundled row that was deleted or renamed, so neither is offered."""

    keys: list[str] = []

    def get_readonly_fields(self, request: HttpRequest, obj: Sourced | None = None) -> list[str]:
        return [*self.keys, *super().get_readonly_fields(request, obj), "origin"] if obj else []

    def get_fields(self, request: HttpRequest, obj: Sourced | None = None) -> list[str]:
        return sorted(super().get_fields(request, obj), key=lambda name: name not in self.keys)

    def has_delete_permission(self, request: HttpRequest, obj: Sourced | None = None) -> bool:
        return not (obj and obj.origin == Origin.BUNDLED) and super().has_delete_permission(request, obj)

    def edited(self, row: Any) -> None:
        self.model._default_manager.filter(pk=row.pk).update(origin=Origin.STAFF)


class RowTableAdmin(ImportingAdmin, SourcedAdmin):
    table: RowTable
    actions_list = ["import_file", "export"]

    @property
    def keys(self) -> list[str]:  # type: ignore[override]
        return list(self.table.keys)

    @property
    def import_help(self) -> list[str]:  # type: ignore[override]
        return [
            f"The columns are {', '.join(self.table.columns)}. A row is identified by its "
            f"{' and '.join(self.keys)}. If the file lacks a column, the stored values of that column do "
            "not change."
        ]

    def import_links(self) -> dict[str, str]:
        return {
            "Download the present rows": reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_export")
        }

    @action(description="Download", icon="download", permissions=["view"])
    def export(self, request: HttpRequest) -> HttpResponse:
        response = HttpResponse(self.table.export(), content_type="text/csv; charset=utf-8")
        return download(response, f"{self.opts.verbose_name_plural}.csv")
