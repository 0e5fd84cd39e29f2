"""Any list of the admin as a CSV file: all its pages, with the filters and the search that are set."""

from collections.abc import Iterator
from html import unescape
from itertools import islice
from typing import Any

import pandas as pd
from django.contrib.admin.utils import label_for_field, lookup_field
from django.utils.html import strip_tags
from django.utils.safestring import SafeString

from tabular.writing import csv_in_parts

ROWS_A_PART = 2000


def as_csv(changelist: Any) -> Iterator[bytes]:
    model_admin = changelist.model_admin
    names = [name for name in changelist.list_display if name != "action_checkbox"]
    header = [str(label_for_field(name, changelist.model, model_admin)) for name in names]

    def parts() -> Iterator[pd.DataFrame]:
        yield pd.DataFrame(columns=range(len(names)))
        rows = _rows_of(changelist)
        while part := list(islice(rows, ROWS_A_PART)):
            model_admin.prepare(part)
            yield pd.DataFrame(
                [[_cell(name, row, model_admin) for name in names] for row in part], dtype=object
            )

    return csv_in_parts(parts(), header)


def _rows_of(changelist: Any) -> Iterator[Any]:
    """A list that runs by its key can have millions of rows, so it is asked for in parts."""
    rows = changelist.queryset
    if set(rows.query.order_by) - {"-id", "-pk"}:
        yield from rows.iterator(ROWS_A_PART)
        return
    rows = later = rows.order_by("-pk")
    while part := list(later[:ROWS_A_PART]):
        yield from part
        later = rows.filter(pk__lt=part[-1].pk)


def _cell(name: str, row: Any, model_admin: Any) -> object:
    _, _, value = lookup_field(name, row, model_admin)
    if isinstance(value, SafeString):
        return unescape(strip_tags(value))
    return value if value is None or isinstance(value, int | float) else str(value)
