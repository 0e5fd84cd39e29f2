"""Whole frames to and from SQL, with no model object per row."""

import csv
import io
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Model, QuerySet
from pyarrow import csv as arrow_csv

from tabular.frames import compacted
from tasks.progress import Progress, silent, track

CHUNK_ROWS = 50_000
SQLITE_VALUES = 999  # the most that every build takes in one statement
CELL_END = "\x1f"


def insert_frame(
    model: type[Model], frame: pd.DataFrame, step: str = "", progress: Progress = silent
) -> None:
    """The frame's columns are the table's. Missing values become NULL, and datetimes become dates."""
    insert = _copy if connection.vendor == "postgresql" else _insert
    for start in track(range(0, len(frame), CHUNK_ROWS), step, progress):
        insert(connection.ops.quote_name(model._meta.db_table), frame.iloc[start : start + CHUNK_ROWS])


def _names(columns: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, columns))


def _copy(table: str, chunk: pd.DataFrame) -> None:
    """Arrow quotes every text, and leaves a missing value bare, just as PostgreSQL reads them."""

    def array(column: pd.Series) -> pa.Array:
        codes, values = _distinct(column)
        return pa.array(values).take(pa.array(codes, mask=codes < 0))

    text = pa.BufferOutputStream()
    cells = pa.table({name: array(column) for name, column in chunk.items()})
    arrow_csv.write_csv(cells, text, arrow_csv.WriteOptions(include_header=False))
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {table} ({_names(chunk.columns)}) FROM STDIN (FORMAT csv)") as copy,
    ):
        copy.write(text.getvalue().to_pybytes())


def _insert(table: str, chunk: pd.DataFrame) -> None:
    """Binding values takes most of SQLite's time. So a value that all rows share is bound once for many.

    OR FAIL spares it a journal for each statement. The caller's transaction undoes a failure.
    """
    shared: dict[str, Any] = {}
    varying: dict[str, np.ndarray] = {}
    for name, column in chunk.items():
        codes, values = _distinct(column)
        cells = np.array([*values, np.nan], dtype=object)  # NaN is NULL, and binds five times as fast as None
        if (codes == codes[0]).all() and len(shared) < len(chunk.columns) - 1:
            shared[name] = cells[codes[0]]
        else:
            varying[name] = cells[codes]
    rows = np.column_stack(list(varying.values()))
    at_once = (SQLITE_VALUES - len(shared)) // len(varying)
    whole = len(rows) - len(rows) % at_once
    with connection.cursor() as cursor:
        for block, size in ((rows[:whole], at_once), (rows[whole:], len(rows) - whole)):
            if len(block):
                own = ", ".join([f"({', '.join(['%s'] * len(varying))})"] * size)
                cursor.executemany(
                    f"INSERT OR FAIL INTO {table} ({_names([*shared, *varying])}) "
                    f"SELECT {'%s, ' * len(shared)}* FROM (VALUES {own})",
                    [[*shared.values(), *each] for each in block.reshape(-1, size * len(varying)).tolist()],
                )


def _distinct(column: pd.Series) -> tuple[np.ndarray, list[object]]:
    """Each row's position among the distinct values, or -1 if it has none, and those values."""
    codes, distinct = pd.factorize(column)
    return codes, (distinct.strftime("%Y-%m-%d") if column.dtype.kind == "M" else distinct).tolist()


def insert_large(model: type[Model], rows: Iterable[Model]) -> None:
    """Rows that are mostly bytes. Django would send those to PostgreSQL as text of twice the length."""
    if connection.vendor != "postgresql":
        remaining = iter(rows)
        while some := list(islice(remaining, 100)):  # so that not all are in memory
            model._default_manager.bulk_create(some)
        return
    fields = [field for field in model._meta.fields if not field.primary_key]
    names = _names(str(field.column) for field in fields)
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {model._meta.db_table} ({names}) FROM STDIN (FORMAT binary)") as copy,
    ):
        copy.set_types([str(field.db_type(connection)).partition("(")[0] for field in fields])
        for row in rows:
            copy.write_row([getattr(row, field.attname) for field in fields])


def raw_rows(rows: QuerySet) -> list[tuple]:
    """Of a `values_list`, as the database gives them. Django's conversions take longer than the query."""
    with connection.cursor() as cursor:
        cursor.execute(*rows.query.sql_with_params())
        return cursor.fetchall()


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
