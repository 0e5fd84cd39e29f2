"""Looks up a value for every row at once."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Integers = NDArray[np.int64]
NOT_FOUND = -1


def numbered(column: pd.Series, number_of: Callable[[str], int]) -> Integers:
    """A number for each row of a categorical column, worked out once for each distinct text."""
    numbers = np.array([number_of(text) for text in column.array.categories.tolist()], dtype=np.int64)
    return numbers.take(column.array.codes)


def find_interval(
    keys: Integers, points: Integers, intervals: Sequence[tuple[int, int, int]] | Integers
) -> Integers:
    """For each key and point, the index of an interval (key, first, last) that holds it, or `NOT_FOUND`."""
    if not len(intervals) or not len(keys):
        return np.full(len(keys), NOT_FOUND)
    interval_keys, firsts, lasts = np.array(intervals, dtype=np.int64).T
    if len(np.unique(interval_keys)) == len(intervals) and np.ptp(interval_keys) < len(keys):
        return _find_only_interval(keys, points, interval_keys, firsts, lasts)
    # Each key gets a stretch of its own on one line of numbers, so that one search serves all keys.
    stretch = max(lasts.max(), points.max()) - min(firsts.min(), points.min()) + 1
    points = keys * stretch + points
    starts = interval_keys * stretch + firsts
    ends = interval_keys * stretch + lasts

    order = np.argsort(starts, kind="stable")
    furthest_end = np.maximum.accumulate(ends[order])
    first_reaching = np.minimum(np.searchsorted(furthest_end, points), len(intervals) - 1)
    found = order[first_reaching]
    holds = (starts[found] <= points) & (points <= ends[found])
    return np.where(holds, found, NOT_FOUND)


def _find_only_interval(
    keys: Integers, points: Integers, interval_keys: Integers, firsts: Integers, lasts: Integers
) -> Integers:
    """Most often no key has two intervals, and then a table by key is faster than a search."""
    before_first_key = interval_keys.min() - 1
    of_key = np.full(interval_keys.max() - before_first_key + 2, NOT_FOUND)  # with an empty place at each end
    of_key[interval_keys - before_first_key] = np.arange(len(interval_keys))
    found = of_key.take(keys - before_first_key, mode="clip")
    found[(points < firsts[found]) | (points > lasts[found])] = NOT_FOUND
    return found
