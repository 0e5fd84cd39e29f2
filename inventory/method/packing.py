"""A table as bytes: Zstandard around MessagePack, with one entry for each column, and then a checksum.

Runs are stored like this, so whatever `pack` has written, `unpack` must go on reading.
Earlier releases used zlib, which takes four times as long.
"""

import zlib

import msgspec
import numpy as np
import pandas as pd
import pyarrow as pa

from tabular.errors import Refusal

CHECKSUM_BYTES = 4
ZSTANDARD_START = b"\x28\xb5\x2f\xfd"


class PackedColumn(msgspec.Struct):
    """`values` is an array of NumPy's type `dtype`. Where there are `texts`, it holds their positions."""

    dtype: str
    values: bytes
    texts: list[str] | None = None


def pack(table: pd.DataFrame) -> bytes:
    columns = {name: _packed(column) for name, column in table.items()}
    packed = pa.BufferOutputStream()
    with pa.CompressedOutputStream(packed, "zstd") as stream:
        stream.write(msgspec.msgpack.encode(columns))
    frame = packed.getvalue().to_pybytes()
    return frame + _checksum(frame)


def _checksum(frame: bytes) -> bytes:
    return zlib.crc32(frame).to_bytes(CHECKSUM_BYTES)


def _packed(column: pd.Series) -> PackedColumn:
    if column.dtype.kind in "biuf":
        numbers = column.to_numpy()
        return PackedColumn(numbers.dtype.str, numbers.tobytes())
    texts = column.astype("category").array
    return PackedColumn(texts.codes.dtype.str, texts.codes.tobytes(), texts.categories.tolist())


def unpack(content: bytes) -> pd.DataFrame:
    def restored(column: PackedColumn) -> np.ndarray | pd.Categorical:
        values = np.frombuffer(column.values, column.dtype)
        if column.texts is None:
            return values
        return pd.Categorical.from_codes(values, pd.Index(column.texts, dtype="str"))

    columns = msgspec.msgpack.decode(_decompressed(content), type=dict[str, PackedColumn])
    return pd.DataFrame({name: restored(column) for name, column in columns.items()}, copy=False)


def _decompressed(content: bytes) -> bytes:
    if not content.startswith(ZSTANDARD_START):
        return zlib.decompress(content)
    frame = content[:-CHECKSUM_BYTES]
    if _checksum(frame) != content[-CHECKSUM_BYTES:]:
        raise Refusal("A stored table of a run is damaged. Restore a backup, or compute the year again.")
    return pa.CompressedInputStream(pa.BufferReader(frame), "zstd").read()
