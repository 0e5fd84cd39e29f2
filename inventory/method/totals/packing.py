"""A table as bytes: zlib around MessagePack, with one entry for each column.

Runs are stored like this, so whatever `pack` has written, `unpack` must go on reading.
"""

import zlib

import msgspec
import numpy as np
import pandas as pd


class Column(msgspec.Struct):
    """`values` is an array of NumPy's type `dtype`. Where there are `texts`, it holds their positions."""

    dtype: str
    values: bytes
    texts: list[str] | None = None


def pack(table: pd.DataFrame) -> bytes:
    columns = {}
    for name, column in table.items():
        texts = None if column.dtype.kind in "biuf" else column.astype("category").array
        values = column.to_numpy() if texts is None else texts.codes
        columns[name] = Column(
            values.dtype.str, values.tobytes(), None if texts is None else texts.categories.tolist()
        )
    return zlib.compress(msgspec.msgpack.encode(columns), level=1)


def unpack(content: bytes) -> pd.DataFrame:
    def restored(column: Column) -> np.ndarray | pd.Categorical:
        values = np.frombuffer(column.values, column.dtype)
        if column.texts is None:
            return values
        return pd.Categorical.from_codes(values, pd.Index(column.texts, dtype="str"))

    columns = msgspec.msgpack.decode(zlib.decompress(content), type=dict[str, Column])
    return pd.DataFrame({name: restored(column) for name, column in columns.items()}, copy=False)
