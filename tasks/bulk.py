"""Whole frames to and from SQL, with no model object per row."""

import io
from collections.abc import Mapping

import numpy as np
import pandas as pd
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Model, QuerySet

from tasks.progress import Progress, silent, track

CHUNK_ROWS = 50_000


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
                marks = ", ".join(["%s"] * len(frame.columns))
                cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({marks})", list(rows))


def _python_values(column: pd.Series) -> list[object]:
    codes, distinct = pd.factorize(column)
    values = distinct.strftime("%Y-%m-%d") if column.dtype.kind == "M" else distinct
    return np.array([*values.tolist(), None], dtype=object)[codes].tolist()


def read_frame(rows: QuerySet, dtypes: Mapping[str, str]) -> pd.DataFrame:
    """These fields of the rows, as these pandas types. NULL is NaN in a float column."""
    query = rows.values_list(*dtypes)
    try:
        sql, parameters = query.query.sql_with_params()
    except EmptyResultSet:
        return pd.DataFrame(columns=list(dtypes)).astype(dtypes)
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            cursor.execute(sql, parameters)
            return pd.DataFrame.from_records(cursor.fetchall(), columns=list(dtypes)).astype(dtypes)
        text = io.BytesIO()
        with (
            connection.wrap_database_errors,
            cursor.copy(f"COPY ({sql}) TO STDOUT (FORMAT csv)", parameters) as copy,
        ):
            for block in copy:
                text.write(block)
    text.seek(0)
    return pd.read_csv(
        text,
        names=list(dtypes),
        dtype={
            name: dtype if dtype.startswith(("int", "float")) else object for name, dtype in dtypes.items()
        },
        keep_default_na=False,
        na_values={name: [""] for name, dtype in dtypes.items() if dtype.startswith("float")},
    ).astype(dtypes)


def take_turn(name: str) -> None:
    """Inside a transaction: wait until no other transaction has taken a turn of this name.

    SQLite needs nothing, because its transactions begin with the write lock.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [name])
