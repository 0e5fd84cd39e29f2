"""A value that is written only on the first of its rows, as a day's date is in a handwritten log."""

from collections.abc import Callable

import numpy as np

from tabular.errors import plural, some_of
from tabular.table import Table

FEWEST_GAPS = 2
SMALLEST_SHARE_OF_GAPS = 0.1


def fill_down(table: Table, column: str, is_value: Callable[[str], bool]) -> None:
    """Only for a column that must not be empty, and only where the gaps are a habit and not a slip.

    It is a habit if there are many gaps, and no value is written on two rows in succession.
    """
    is_written = table.filled(column)
    if column not in table or is_written.all():
        return
    position = table.position(column)
    cells = table.cells[position].array
    is_blank = np.asarray(cells.categories.str.strip() == "")[cells.codes]
    sheets = table.origin_numbers()
    rows = np.arange(len(table))
    above = np.maximum.accumulate(np.where(is_blank, 0, rows))
    is_gap = is_blank & is_written[above] & (sheets[above] == sheets)
    if is_gap.sum() < max(FEWEST_GAPS, SMALLEST_SHARE_OF_GAPS * len(table)):
        return
    is_repeat = is_written[1:] & (cells.codes[1:] == cells.codes[:-1]) & (sheets[1:] == sheets[:-1])
    if is_repeat.any() or not all(map(is_value, table.distinct(column))):
        return
    table.cells[position] = cells.take(np.where(is_gap, above, rows)).remove_unused_categories()
    table.notes.append(
        f"The column {table.header[position]} is filled only where its value changes. The value above was "
        f"assumed for {plural(int(is_gap.sum()), 'row')}, first on {table.line_name(table.lines[is_gap][0])}."
    )
    _drop_headings(table, position)


def _drop_headings(table: Table, position: int) -> None:
    """The value may have a row to itself, above those for which it holds."""
    is_heading = np.ones(len(table), dtype=bool)
    for other, name in enumerate(table.header):
        if other != position and name not in table.added:
            cells = table.cells[other].array
            is_heading &= np.asarray(cells.categories.str.strip() == "")[cells.codes]
    if is_heading.any():
        lines = some_of(map(table.line_name, table.lines[is_heading].tolist()))
        table.notes.append(f"These lines are only headings for the rows below them: {lines}.")
        table.keep(~is_heading)
