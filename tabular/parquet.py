"""A Parquet file's columns as text, so that they are checked like those of any other table."""

import io
from typing import Any

import numpy as np
import pandas as pd

from tabular import limits
from tabular.frames import compacted, joined
from tabular.sheets import cell_text

BYTES_PER_CELL = 4  # at least, once it is unpacked
NESTED = "(a list)"


def read_parquet(name: str, content: bytes) -> pd.DataFrame:
    """Categorical columns of text, under the file's own names."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(io.BytesIO(content))
        _check_stated_size(name, file.metadata)
        fields = [field for field in file.schema_arrow if not field.name.startswith("__index_level_")]
        flat = [field.name for field in fields if not pa.types.is_nested(field.type)]
        # As dictionaries, a long text that is repeated in every row is held only once.
        file = pq.ParquetFile(io.BytesIO(content), read_dictionary=flat)
        parts, rows, size = [], 0, 0
        for batch in file.iter_batches(batch_size=500_000, columns=flat):
            limits.check_rows(name, rows := rows + batch.num_rows)
            limits.check_unpacked(name, size := size + batch.nbytes)
            parts.append(pd.DataFrame(dict(enumerate(map(_as_text, batch.columns)))))
    except (pa.ArrowException, OverflowError) as error:
        raise ValueError(str(error)) from error
    no_rows = pd.DataFrame(columns=range(len(flat)), dtype="str").astype("category")
    frame = (compacted(joined(parts)) if parts else no_rows).set_axis(flat, axis=1)
    nested = pd.Categorical([NESTED]).repeat(len(frame))
    return frame.assign(**{field.name: nested for field in fields if field.name not in flat})


def _check_stated_size(name: str, metadata: Any) -> None:
    limits.check_rows(name, metadata.num_rows)
    limits.check_unpacked(name, metadata.num_rows * metadata.num_columns * BYTES_PER_CELL)
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    limits.check_unpacked(name, sum(group.total_byte_size for group in groups))


def _as_text(column: Any) -> pd.Categorical:
    import pyarrow as pa

    if pa.types.is_null(column.type):
        column = column.cast(pa.string())
    encoded = column.dictionary_encode()
    texts = [*map(cell_text, _values(encoded.dictionary)), ""]
    codes = encoded.indices.cast(pa.int64()).fill_null(len(texts) - 1).to_numpy()
    return pd.Categorical(np.array(texts, dtype=object)).take(codes)


def _values(distinct: Any) -> list[Any]:
    import pyarrow as pa

    kind = distinct.type
    if pa.types.is_float32(kind):  # its 0.1 would become 0.10000000149
        return [float(text) for text in distinct.cast(pa.string()).to_pylist()]
    if pa.types.is_binary(kind) or pa.types.is_large_binary(kind):
        return [value.decode(errors="replace") for value in distinct.to_pylist()]
    if pa.types.is_timestamp(kind):
        moments = pd.DatetimeIndex(distinct.cast(pa.timestamp("s", kind.tz), safe=False).to_pandas())
        are_days = kind.tz is None and moments.is_normalized
        return list(moments.date if are_days else moments)
    return distinct.to_pylist()
