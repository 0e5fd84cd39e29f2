"""The table on one sheet of a workbook."""

import re

from tabular import limits
from tabular.errors import some_of
from tabular.headers import HEADER_WITHIN_LINES, find_header
from tabular.rows import TOTAL, from_rows
from tabular.sheets import Cells, Sheet
from tabular.table import Table


def sheet_table(name: str, sheet: Sheet, keys: set[str]) -> Table | None:
    spans = (sheet.rows_within(merge) for merge in sheet.merges)
    merged_down = {rows[0] for rows in spans if len(rows) == 2}
    header = find_header(sheet.rows[: HEADER_WITHIN_LINES + 1], keys, merged_down)
    return header and _table(name, sheet, header.names, header.last_row + 1)


def sheet_under(header_of: Table, sheet: Sheet) -> Table:
    """A sheet without a header, under the header of another."""
    names = {header_of.column_number(position): name for position, name in enumerate(header_of.header)}
    return _table(header_of.name, sheet, [names.get(number + 1, "") for number in sheet.column_numbers], 0)


def _table(name: str, sheet: Sheet, header: list[str], first_row: int) -> Table:
    rows, merged_columns = _with_merges_filled(name, sheet, header, first_row)
    lines = [number + 1 for number in sheet.row_numbers[first_row:]]
    table = from_rows(name, header, rows, lines, ".", [number + 1 for number in sheet.column_numbers])
    if merged_columns:
        table.notes.append(
            f"These columns have merged cells: {some_of(merged_columns)}. The value of such a cell was read "
            "for each row and column that it covers."
        )
    return table


def _with_merges_filled(
    name: str, sheet: Sheet, header: list[str], first_row: int
) -> tuple[Cells, list[str]]:
    """A row with nothing of its own is not in `sheet.rows`, so a merge never makes a row of data."""
    rows = list(map(list, sheet.rows)) if sheet.merges else sheet.rows
    filled_columns, covered = set(), 0
    for merge in sheet.merges:
        text = sheet.text_at(merge[0])
        within_rows, within_columns = sheet.rows_within(merge), sheet.columns_within(merge)
        if not text or not within_rows or within_rows[0] < first_row:
            continue
        is_banner = len(within_rows) == 1 and sum(map(bool, sheet.rows[within_rows[0]])) == 1
        if is_banner or re.fullmatch(TOTAL, text, re.IGNORECASE):
            continue
        limits.check_cells(name, covered := covered + len(within_rows) * len(within_columns))
        for row in within_rows:
            for column in within_columns:
                if header[column] and rows[row][column] != text:
                    rows[row][column] = text
                    filled_columns.add(column)
    return rows[first_row:], [header[column] for column in sorted(filled_columns)]
