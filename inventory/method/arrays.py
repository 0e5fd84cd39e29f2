"""Looks up a value for every row at once."""

import datetime as dt
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

NOT_FOUND = -1
_DAYS_IN_CALENDAR = dt.date.max.toordinal() + 1
_EPOCH = dt.date(1970, 1, 1).toordinal()


def numbered(column: pd.Series, number_of: Callable[[str], int]) -> Integers:
    """A number for each row of a categorical column, worked out once for each distinct text."""
    numbers = np.array([number_of(text) for text in column.cat.categories.tolist()], dtype=np.int64)
    return numbers[column.cat.codes.to_numpy()]


def find_period(
    keys: Integers, dates: pd.Series, periods: Sequence[tuple[int, dt.date, dt.date]]
) -> Integers:
    """For each row, the index of a period (key, first day, last day) that holds it, or `NOT_FOUND`."""
    if not periods:
        return np.full(len(keys), NOT_FOUND)
    # Each key gets a calendar of its own on one line of numbers, so that one search serves all keys.
    days = dates.to_numpy().astype("datetime64[D]").astype(np.int64) + _EPOCH
    points = keys * _DAYS_IN_CALENDAR + days
    starts = np.array([key * _DAYS_IN_CALENDAR + first.toordinal() for key, first, _ in periods])
    ends = np.array([key * _DAYS_IN_CALENDAR + last.toordinal() for key, _, last in periods])

    order = np.argsort(starts, kind="stable")
    furthest_end = np.maximum.accumulate(ends[order])
    first_reaching = np.minimum(np.searchsorted(furthest_end, points), len(periods) - 1)
    found = order[first_reaching]
    holds = (starts[found] <= points) & (points <= ends[found])
    return np.where(holds, found, NOT_FOUND)


def ratio(numerator: Floats, denominator: Floats, otherwise: float = 0) -> Floats:
    """`otherwise` stands where the denominator is not above zero."""
    result = np.full(len(denominator), otherwise, dtype=float)
    return np.divide(numerator, denominator, out=result, where=denominator > 0)
