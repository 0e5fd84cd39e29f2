"""Whole frames to and from SQL, with no model object per row."""

import csv
import io
from collections.abc import Mapping

import numpy as np
import pandas as pd
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Model, QuerySet

from tabular.frames import compacted
from tasks.progress import Progress, silent, track

CHUNK_ROWS = 50_000
CELL_END = "\x1f"


def insert_frame(
    model: type[Model], frame: pd.DataFrame, step: str = "", progress: Progress = silent
) -> None:
    """The frame's columns are the table's. Missing values become NULL, and datetimes become dates."""
    table = connection.ops.quote_name(model._meta.db_table)
    columns = ", ".join(connection.ops.quote_name(name) for name in frame.columns)
    with connection.cursor() as cursor:
        for start in track(range(0, len(frame), CHUNK_ROWS), step, progress):
            chunk = frame.iloc[start : start + CHUNK_ROWS]
            rows = zip(*(_python_values(chunk[name]) for name in chunk), strict=True)
            if connection.vendor == "postgresql":
                with (
                    connection.wrap_database_errors,
                    cursor.copy(f"COPY {table} ({columns}) FROM STDIN") as copy,
                ):
                    for row in rows:
                        copy.write_row(row)
            else:
                placeholders = ", ".join(["%s"] * len(frame.columns))
                cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({placeholders})", list(rows))


def _python_values(column: pd.Series) -> list[object]:
    codes, distinct = pd.factorize(column)
    values = distinct.strftime("%Y-%m-%d") if column.dtype.kind == "M" else distinct
    null = None if connection.vendor == "postgresql" else np.nan  # SQLite binds None five times slower
    return np.array([*values.tolist(), null], dtype=object)[codes].tolist()


def read_frame(rows: QuerySet, dtypes: Mapping[str, str]) -> pd.DataFrame:
    """These fields of the rows, as these pandas types, in any order. NULL is NaN in a float column.

    The database joins them into one text, which takes a third of the time of fetching them cell by cell.
    """
    try:
        sql, parameters = rows.order_by().values_list(*dtypes).query.sql_with_params()
    except EmptyResultSet:
        return pd.DataFrame(columns=list(dtypes)).astype(dtypes)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT count(*), {_as_text(dtypes)} FROM ({sql}) AS chosen", parameters)
        row_count, text = cursor.fetchone()
        text = text.encode() if row_count else b""
        if not _splits_cleanly(text, row_count, len(dtypes)):
            cursor.execute(sql, parameters)
            return pd.DataFrame.from_records(cursor.fetchall(), columns=list(dtypes)).astype(dtypes)
    return _parse(text, dtypes)


def _splits_cleanly(text: bytes, row_count: int, column_count: int) -> bool:
    """False if there are no rows, or if a value itself holds one of the separators."""
    cell_ends = text.count(CELL_END.encode())
    line_ends = text.count(b"\n")
    return cell_ends == row_count * (column_count - 1) and line_ends == row_count - 1


def _parse(text: bytes, dtypes: Mapping[str, str]) -> pd.DataFrame:
    numbers = {name: dtype for name, dtype in dtypes.items() if dtype.startswith(("int", "float"))}
    # This extra row stops pandas from reading a column of texts such as 09 as numbers.
    first_row = CELL_END.join("0" if name in numbers else "text" for name in dtypes)
    frame = pd.read_csv(
        io.BytesIO(f"{first_row}\n".encode() + text),
        sep=CELL_END,
        lineterminator="\n",
        quoting=csv.QUOTE_NONE,
        names=list(dtypes),
        dtype=dict.fromkeys(dtypes, "category") | numbers,
        keep_default_na=False,
        na_values=dict.fromkeys(numbers, ("", "NULL")),
        low_memory=False,
    )
    frame = compacted(frame.iloc[1:].reset_index(drop=True))
    for name in dtypes.keys() - numbers.keys():
        if dtypes[name] != "category":
            frame[name] = frame[name].cat.categories.astype(dtypes[name]).take(frame[name].cat.codes)
    return frame


def _as_text(dtypes: Mapping[str, str]) -> str:
    """SQL for a line per row. Both databases write a float with all the digits that it takes to read it."""
    names = {connection.ops.quote_name(name): dtype for name, dtype in dtypes.items()}
    if connection.vendor == "postgresql":
        separated = f", '{CELL_END}', ".join(names)
        return f"string_agg(concat({separated}), chr(10))"
    line_format = CELL_END.join(["%%s"] * len(names))
    cells = (f"quote({name})" if dtype.startswith("float") else name for name, dtype in names.items())
    return f"group_concat(printf('{line_format}', {', '.join(cells)}), char(10))"


def take_turn(name: str) -> None:
    """Inside a transaction: wait until no other transaction has taken a turn of this name.

    SQLite needs nothing, because its transactions begin with the write lock.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [name])
