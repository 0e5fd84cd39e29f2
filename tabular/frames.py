"""What pandas also does, for large frames with categorical columns, in a fraction of its time."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import union_categoricals


def groups_of(columns: Iterable[pd.Series]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Numbers the distinct rows as they come. Gives each row's number, and each number's first row."""
    numbers, size = np.zeros(1, dtype=np.int64), 1
    for column in columns:
        is_coded = column.dtype == "category"
        codes, values = (column.array.codes, column.cat.categories) if is_coded else pd.factorize(column)
        if size * (len(values) + 1) >= 2**62:
            numbers, size = pd.factorize(numbers)[0], len(numbers)
        numbers, size = numbers * (len(values) + 1) + codes, size * (len(values) + 1)
    numbers = pd.factorize(numbers)[0]
    return numbers, np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))


def sums_by(rows: pd.DataFrame, keys: Sequence[str], values: Sequence[str]) -> pd.DataFrame:
    """As `groupby(keys, sort=False).sum()`. The keys stay columns."""
    numbers, first = groups_of(rows[key] for key in keys)
    return pd.DataFrame(
        {key: rows[key].array.take(first) for key in keys}
        | {name: np.bincount(numbers, rows[name], len(first)).astype(rows[name].dtype) for name in values},
        copy=False,
    )


def joined(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """As `pd.concat`, but categorical columns stay so."""
    frames = [frame for frame in frames if len(frame)] or frames[:1]  # an empty one may have other dtypes
    return pd.DataFrame(
        {
            name: union_categoricals([frame[name] for frame in frames])
            if column.dtype == "category"
            else np.concatenate([frame[name] for frame in frames])
            for name, column in frames[0].items()
        },
        copy=False,
    )


def compacted(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the categories that no row has, and with the others sorted. No value may be missing."""

    def compact(column: pd.Categorical) -> pd.Categorical:
        used = np.flatnonzero(np.bincount(column.codes))
        categories, order = column.categories[used].sort_values(return_indexer=True)
        codes = np.zeros(len(column.categories), dtype=column.codes.dtype)
        codes[used[order]] = np.arange(len(used))
        return pd.Categorical.from_codes(codes[column.codes], categories, validate=False)

    columns = {
        name: compact(each.array) if each.dtype == "category" else each for name, each in frame.items()
    }
    return pd.DataFrame(columns, index=frame.index, copy=False)
