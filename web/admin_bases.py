"""What the admin's pages of every app have in common."""

from collections.abc import Sequence
from typing import Any

from django.contrib.admin import ShowFacets
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db.models import Case, Model, Q, QuerySet, When
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, StreamingHttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode
from unfold.admin import ModelAdmin, TabularInline
from unfold.paginator import InfinitePaginator

from tabular.moments import without_accents
from tabular.writing import MEDIA_TYPES
from web import list_downloads
from web.models import Edit, compared, values_of
from web.pages import download


class ListAdmin(ModelAdmin):
    """The base of every admin: its list can be downloaded, and its search forgives accents."""

    def prepare(self, rows: Sequence[Any]) -> None:
        """Gives the rows of a page, or of a part of a download, what the list's columns need."""

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        self.prepare(changelist.result_list)
        return changelist

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if "download" not in request.GET:
            return super().changelist_view(request, extra_context)
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        query = request.GET.copy()
        del query["download"]
        request.GET = query  # type: ignore[assignment]
        try:
            content = list_downloads.as_csv(self.get_changelist_instance(request))
        except IncorrectLookupParameters:
            return redirect(f"{request.path}?e=1")
        response = StreamingHttpResponse(content, content_type=MEDIA_TYPES["csv"])
        return download(response, f"{self.opts.verbose_name_plural}.csv")

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet, search_term: str
    ) -> tuple[QuerySet, bool]:
        """In a picker, the row whose code was typed comes first, because Enter takes the first."""
        found, repeats = super().get_search_results(request, queryset, search_term)
        if (plain := without_accents(search_term)) != search_term:
            found |= super().get_search_results(request, queryset, plain)[0]
        if search_term and self.search_fields and is_picker(request):
            is_exact = Q(**{f"{self.search_fields[0]}__iexact": search_term.strip()})
            found = found.order_by(Case(When(is_exact, then=0), default=1), *self.opts.ordering or ["pk"])
        return found, repeats


def is_picker(request: HttpRequest) -> bool:
    return bool(request.resolver_match and request.resolver_match.url_name == "autocomplete")


class Deletable:
    """For a list whose rows cannot be edited, but can be deleted."""

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return ModelAdmin.has_delete_permission(self, request, obj)


class FixedRows:
    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ReadOnly(FixedRows):
    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ReadOnlyAdmin(ReadOnly, ListAdmin):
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


class TrackedAdmin(ListAdmin):
    """Notes who changed what, the inline rows included."""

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
