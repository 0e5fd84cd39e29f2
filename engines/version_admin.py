"""What the admin's forms need so that versions of data sheets stay true."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest

from engines.admin_bases import SourcedAdmin
from engines.versions import add_version, present_sheet
from tasks.bulk import take_turn
from web.admin_bases import ListAdmin


class TakesTurns(ListAdmin):
    """A form is never saved in the middle of an approval or an import."""

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.method != "POST":
            return super().changeform_view(request, *args, **kwargs)
        with transaction.atomic():
            take_turn("data sheets")
            return super().changeform_view(request, *args, **kwargs)


class VersionedAdmin(TakesTurns, SourcedAdmin):
    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.earlier, obj.editor = present_sheet(obj.uid) if change else None, request.user.get_username()
        super().save_model(request, obj, form, change)

    def edited(self, row: Any) -> None:
        super().edited(row)
        if row.earlier:
            add_version(row.earlier, present_sheet(row.uid), f"{row.editor}, by hand")
