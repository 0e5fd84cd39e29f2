"""What the admin's pages of every app have in common."""

from typing import Any

from django.contrib.admin import ShowFacets
from django.contrib.admin.utils import unquote
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode
from unfold.admin import ModelAdmin, TabularInline
from unfold.paginator import InfinitePaginator

from web.models import Edit, compared, values_of


class FixedRows:
    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ReadOnly(FixedRows):
    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ReadOnlyAdmin(ReadOnly, ModelAdmin):
    pass


class ReadOnlyInline(ReadOnly, TabularInline):
    hide_title = True


class LongListAdmin(ReadOnlyAdmin):
    """For millions of rows: never counted, and in the one order that an index gives."""

    paginator = InfinitePaginator
    show_full_result_count = False
    show_facets = ShowFacets.NEVER
    ordering = ["-id"]
    sortable_by = ()


def _back(request: HttpRequest) -> HttpResponse | None:
    """A page of the admin that leads to a form may ask to be returned to."""
    address = request.GET.get("back", "")
    is_own = address.startswith(reverse("admin:index")) and address.isprintable()
    return HttpResponseRedirect(address) if is_own else None


class TrackedAdmin(ModelAdmin):
    """Notes who changed what, the inline rows included."""

    suggestible: list[str] = []  # what a link may fill into a stored row's form

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        row = super().get_object(request, object_id, from_field)
        suggested = {name: request.GET[name] for name in self.suggestible if name in request.GET}
        if row and suggested and request.method == "GET":
            before = "; ".join(f"{name}: {getattr(row, name) or 'empty'}" for name in suggested)
            self.message_user(
                request,
                f"The form shows a suggestion that is not yet saved. The stored values are {before}.",
                "warning",
            )
            vars(row).update(suggested)
        return row

    def snapshot(self, row: Model) -> dict[str, Any]:
        values = values_of(self.model._default_manager.get(pk=row.pk))
        for inline in self.inlines:
            (link,) = (field.name for field in inline.model._meta.fields if field.related_model is self.model)
            for part in inline.model._default_manager.filter(**{link: row.pk}):
                values |= {
                    f"{part}, {name}": value for name, value in values_of(part).items() if name != link
                }
        return values

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        form.before = self.snapshot(obj) if change else {}
        super().save_model(request, obj, form, change)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if differences := compared(form.before, self.snapshot(form.instance)):
            action = Edit.CHANGED if change else Edit.ADDED
            Edit.of(form.instance, action, request.user.get_username(), differences).save()
            self.edited(form.instance)

    def response_post_save_add(self, request: HttpRequest, obj: Model) -> Any:
        return _back(request) or super().response_post_save_add(request, obj)

    def response_post_save_change(self, request: HttpRequest, obj: Model) -> Any:
        return _back(request) or super().response_post_save_change(request, obj)

    def edited(self, row: Any) -> None:
        """Called after a save that changed something."""

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        Edit.of(obj, Edit.DELETED, request.user.get_username(), compared(self.snapshot(obj), {})).save()
        super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet) -> None:
        for row in queryset:
            self.delete_model(request, row)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        query = urlencode({"model": self.opts.label_lower, "key": unquote(object_id)})
        return redirect(f"{reverse('admin:web_edit_changelist')}?{query}")
