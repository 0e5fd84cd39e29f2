"""How the API's lists are narrowed, and how it refuses what it would not read."""

from collections.abc import Collection, Mapping
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import exceptions, filters
from rest_framework.request import Request


@extend_schema_field(OpenApiTypes.INT)
class WholeNumberFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField


@extend_schema_field(OpenApiTypes.BOOL)
class YesOrNoFilter(django_filters.TypedChoiceFilter):
    """django-filter's own takes any other word for no filter at all."""

    def __init__(self, **options: Any) -> None:
        words = [(word, word) for word in ("true", "false")]
        super().__init__(choices=words, coerce=lambda word: word == "true", **options)


def refuse_unread(given: Mapping[str, Any], known: Collection[str]) -> None:
    """A misspelt or repeated field or filter must not be passed over in silence."""
    faults = {
        name: f"This name is not known here. Use {', '.join(known)}." for name in given if name not in known
    }
    if isinstance(given, QueryDict):
        faults |= {name: "Give it once." for name, values in given.lists() if len(values) > 1}
    if faults:
        raise exceptions.ValidationError(faults)


class Filters(DjangoFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet, view: Any) -> QuerySet:
        if view.action != "list":
            return queryset
        known = [*self.get_filterset_class(view, queryset).base_filters, "page_size", "cursor"]
        known += ["search"] if hasattr(view, "search_fields") else []
        refuse_unread(request.query_params, known)
        return super().filter_queryset(request, queryset, view)


class Search(filters.SearchFilter):
    search_description = "Words that must each occur in a code or a name."
    most_words = 20  # SQLite limits the depth of a condition

    def get_search_terms(self, request: Request) -> list[str]:
        if len(words := super().get_search_terms(request)) > self.most_words or len("".join(words)) > 200:
            reason = f"Give at most {self.most_words} words and 200 characters."
            raise exceptions.ValidationError({"search": reason})
        return words

    def get_schema_operation_parameters(self, view: Any) -> Any:
        return super().get_schema_operation_parameters(view) if hasattr(view, "search_fields") else []
