"""Looks up a value for every row at once."""

import datetime as dt
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

_DAYS = dt.date.max.toordinal() + 1


def numbered(column: pd.Series, number: Callable[[str], int]) -> Integers:
    """A number for each row of a categorical column, worked out once for each distinct text."""
    numbers = np.array([number(text) for text in column.cat.categories.tolist()], dtype=np.int64)
    return numbers[column.cat.codes.to_numpy()]


def find_span(keys: Integers, dates: pd.Series, spans: Sequence[tuple[int, dt.date, dt.date]]) -> Integers:
    """For each row, the index of a span (key, first day, last day) that holds it, or -1."""
    if not spans:
        return np.full(len(keys), -1)
    days = dates.to_numpy().astype("datetime64[D]").astype(np.int64) + dt.date(1970, 1, 1).toordinal()
    starts = np.array([key * _DAYS + first.toordinal() for key, first, _ in spans])
    ends = np.array([key * _DAYS + last.toordinal() for key, _, last in spans])
    order = np.argsort(starts, kind="stable")
    reach = np.maximum.accumulate(ends[order])
    points = keys * _DAYS + days
    first_reaching = np.minimum(np.searchsorted(reach, points), len(spans) - 1)
    found = order[first_reaching]
    return np.where((starts[found] <= points) & (points <= ends[found]), found, -1)
