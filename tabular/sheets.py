"""A sheet's filled cells as text, whatever the format of its workbook."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress

from tabular.numbers import EITHER_MARK

Cells = list[list[str]]
Position = tuple[int, int]  # row and column, from 0
Merge = tuple[Position, Position]  # the first and the last cell of a merged range

UNNAMED_ERROR = "#ERROR!"
NO_RESULT = "#FORMULA!"


@dataclass
class Sheet:
    """Empty rows and columns are left out. `row_numbers` and `column_numbers` say where the others are."""

    rows: Cells
    row_numbers: list[int]
    column_numbers: list[int]
    merges: list[Merge] = field(default_factory=list)
    is_hidden: bool = False

    @classmethod
    def of(cls, rows: Iterable[tuple[int, list[str]]], column_numbers: Iterable[int]) -> "Sheet":
        """From numbered rows of equal width."""
        filled = {number: row for number, row in rows if any(map(str.strip, row))}
        cells = list(filled.values())
        width = len(cells[0]) if cells else 0
        is_used = [any(row[position].strip() for row in cells) for position in range(width)]
        if not all(is_used):
            cells = [list(compress(row, is_used)) for row in cells]
        return cls(cells, list(filled), list(compress(column_numbers, is_used)))

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.column_numbers)

    def rows_within(self, merge: Merge) -> range:
        (first, _), (last, _) = merge
        return _within(self.row_numbers, first, last)

    def columns_within(self, merge: Merge) -> range:
        (_, first), (_, last) = merge
        return _within(self.column_numbers, first, last)

    def text_at(self, position: Position) -> str:
        rows = self.rows_within((position, position))
        columns = self.columns_within((position, position))
        return self.rows[rows[0]][columns[0]] if rows and columns else ""


def _within(numbers: list[int], first: int, last: int) -> range:
    return range(bisect_left(numbers, first), bisect_left(numbers, last + 1))


def cell_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, float | Decimal) and EITHER_MARK.fullmatch(str(cell)):
        return f"{cell}0"  # a number cell's 1.234 must never be taken for thousands
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell).replace("\0", "\ufffd")  # PostgreSQL cannot hold a null, not even in a message
