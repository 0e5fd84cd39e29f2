from typing import Any

from django.core.exceptions import ValidationError
from django.db import DataError
from rest_framework import exceptions, pagination


class Paging(pagination.CursorPagination):
    """Rows that are added meanwhile neither shift nor repeat a page, and nothing is counted."""

    ordering = "pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def paginate_queryset(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().paginate_queryset(*args, **kwargs)
        except (ValueError, DataError, ValidationError) as error:
            raise exceptions.NotFound(self.invalid_cursor_message) from error
