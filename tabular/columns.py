"""Declares the columns of a frame once: each with its type, its unit and its meaning."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    name: str
    dtype: str
    meaning: str
    unit: str = ""


def names_of(columns: Iterable[Column]) -> list[str]:
    return [column.name for column in columns]


def dtypes_of(columns: Iterable[Column]) -> dict[str, str]:
    return {column.name: column.dtype for column in columns}
