from typing import Any

from django.db import DataError
from rest_framework import exceptions, pagination, serializers
from rest_framework.request import Request

LARGEST_PAGE = 1000


class Paging(pagination.CursorPagination):
    """Rows that are added meanwhile neither shift nor repeat a page, and nothing is counted."""

    ordering = "pk"
    page_size = 100
    page_size_query_param = "page_size"
    page_size_query_description = f"Rows on a page, from 1 to {LARGEST_PAGE:,}."
    cursor_query_description = "As given in `next` or `previous`."

    def get_page_size(self, request: Request) -> int:
        size = serializers.IntegerField(min_value=1, max_value=LARGEST_PAGE)
        try:
            return size.run_validation(request.query_params.get("page_size") or self.page_size)
        except exceptions.ValidationError as error:
            raise exceptions.ValidationError({"page_size": error.detail}) from error

    def paginate_queryset(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().paginate_queryset(*args, **kwargs)
        except (exceptions.NotFound, ValueError, DataError) as error:
            raise exceptions.ValidationError({"cursor": "Take it from `next` or `previous`."}) from error


class NewestFirst(Paging):
    ordering = "-pk"
