"""Frames of known columns to Parquet and back, with categories that stay categories."""

from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

CATEGORY = "category"


def as_parquet(frame: pd.DataFrame) -> bytes:
    """No category may be missing. Whole numbers are stored as steps, which suits ids and lines."""

    def array(column: pd.Series) -> pa.Array:
        if column.dtype == CATEGORY:
            return pa.array(column.cat.categories.tolist(), pa.string()).take(column.cat.codes.to_numpy())
        return pa.array(column.to_numpy("datetime64[D]") if column.dtype.kind == "M" else column.to_numpy())

    whole_numbers = [name for name, column in frame.items() if column.dtype.kind == "i"]
    file = pa.BufferOutputStream()
    pq.write_table(
        pa.table({name: array(column) for name, column in frame.items()}),
        file,
        compression="zstd",
        use_dictionary=[name for name in frame if name not in whole_numbers],
        column_encoding=dict.fromkeys(whole_numbers, "DELTA_BINARY_PACKED"),
        write_statistics=False,
        write_page_checksum=True,
        store_schema=False,
    )
    return file.getvalue().to_pybytes()


def from_parquet(files: Iterable[bytes | memoryview], dtypes: Mapping[str, str]) -> pd.DataFrame:
    """These columns of all the files, one file after the other."""
    texts = [name for name, dtype in dtypes.items() if dtype == CATEGORY]
    tables = [_read(file, list(dtypes), texts) for file in files]
    if not tables:
        return _without_rows(tuple(dtypes.items())).copy()
    table = pa.concat_tables(tables)

    def column(name: str) -> pd.Categorical | np.ndarray:
        if name in texts:
            return as_categorical(table[name].combine_chunks())
        return table[name].to_numpy().astype(dtypes[name])

    return pd.DataFrame({name: column(name) for name in dtypes}, copy=False)


@cache
def _without_rows(dtypes: tuple[tuple[str, str], ...]) -> pd.DataFrame:
    return pd.DataFrame(columns=list(dict(dtypes))).astype(dict(dtypes))


def texts_in(files: Iterable[bytes | memoryview], names: list[str]) -> dict[str, set[str]]:
    """The distinct texts of each of these columns."""
    found = {name: pa.array([], pa.string()) for name in names}
    for file in files:
        table = _read(file, names, names)
        for name in names:
            found[name] = pa.chunked_array(
                [found[name], *(each.dictionary for each in table[name].chunks)]
            ).unique()
    return {name: set(texts.to_pylist()) for name, texts in found.items()}


def _read(file: bytes | memoryview, names: list[str], texts: list[str]) -> pa.Table:
    opened = pq.ParquetFile(pa.BufferReader(file), read_dictionary=texts, page_checksum_verification=True)
    return opened.read(names, use_threads=False)


def as_categorical(texts: pa.DictionaryArray) -> pd.Categorical:
    """With its categories sorted."""
    order = pc.sort_indices(texts.dictionary)
    ranks = np.argsort(order.to_numpy()).astype(np.min_scalar_type(-len(order) - 1))
    categories = pd.Index(texts.dictionary.take(order).to_numpy(zero_copy_only=False), dtype="str")
    return pd.Categorical.from_codes(ranks.take(texts.indices.to_numpy()), categories, validate=False)
