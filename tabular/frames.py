"""What pandas also does, for large frames with categorical columns, in a fraction of its time."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import union_categoricals

MOST_CODES = 2**24


def groups_of(columns: Iterable[pd.Series]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Numbers the distinct rows as they come. Gives each row's number, and each number's first row."""
    numbers, size = np.zeros(1, dtype=np.int64), 1
    for column in columns:
        codes, kinds = _coded(column)
        if size * kinds >= 2**62:
            numbers, size = pd.factorize(numbers)[0], len(numbers)
        numbers, size = numbers * kinds + codes, size * kinds
    if (numbers[1:] > numbers[:-1]).all():  # such as the lines of a file
        return np.arange(len(numbers)), np.arange(len(numbers))
    numbers = pd.factorize(numbers)[0]
    return numbers, np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))


def _coded(column: pd.Series) -> tuple[np.ndarray, int]:
    """A whole number for each row, and how far apart they are at most. A missing value is -1."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column.array.codes, len(column.dtype.categories) + 1
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "bi" and len(column):
        values = column.to_numpy()
        lowest, highest = int(values.min()), int(values.max())
        if highest - lowest < MOST_CODES:
            return values.astype(np.int64) - lowest, highest - lowest + 1
    codes, distinct = pd.factorize(column)
    return codes, len(distinct) + 1


def sums_by(rows: pd.DataFrame, keys: Sequence[str], values: Sequence[str]) -> pd.DataFrame:
    """As `groupby(keys, sort=False).sum()`. The keys stay columns."""
    numbers, first = groups_of(rows[key] for key in keys)

    def summed(column: np.ndarray) -> np.ndarray:
        return np.bincount(numbers, column, len(first)).astype(column.dtype, copy=False)

    return pd.DataFrame(
        {key: rows[key].array.take(first) for key in keys}
        | {name: summed(rows[name].to_numpy()) for name in values},
        copy=False,
    )


def joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """As `pd.concat`, but categorical columns stay so."""
    frames = [frame for frame in frames if len(frame)] or frames[:1]  # an empty one may have other dtypes
    columns = {name: one_after_another([frame[name].array for frame in frames]) for name in frames[0]}
    return pd.DataFrame(columns, copy=False)


def one_after_another(arrays: Sequence[Any]) -> pd.Categorical | np.ndarray:
    first = arrays[0]
    if not isinstance(first, pd.Categorical):
        return np.concatenate(arrays)
    if all(getattr(each, "categories", None) is first.categories for each in arrays):
        codes = np.concatenate([each.codes for each in arrays])
        return pd.Categorical.from_codes(codes, dtype=first.dtype, validate=False)
    return union_categoricals(arrays)


def compacted(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the categories that no row has, and with the others sorted. No value may be missing."""

    def compact(column: pd.Categorical) -> pd.Categorical:
        used = np.flatnonzero(np.bincount(column.codes))
        if len(used) == len(column.categories) and column.categories.is_monotonic_increasing:
            return column
        categories, order = column.categories[used].sort_values(return_indexer=True)
        codes = np.zeros(len(column.categories), dtype=column.codes.dtype)
        codes[used[order]] = np.arange(len(used))
        return pd.Categorical.from_codes(codes.take(column.codes), categories, validate=False)

    columns = {
        name: compact(each.array) if each.dtype == "category" else each for name, each in frame.items()
    }
    return pd.DataFrame(columns, index=frame.index, copy=False)
