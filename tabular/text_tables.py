"""The table in a text: its separator, its header and its rows, each with its line number."""

import csv
import io

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from tabular.columnar import as_categorical
from tabular.errors import BadRows, Problem
from tabular.headers import HEADER_WITHIN_LINES, best_row, find_header
from tabular.limits import UNPACKED_BYTES, check_rows
from tabular.rows import from_rows, is_closing_line
from tabular.sheets import Cells
from tabular.table import Table

SEPARATORS = ",;\t|"
BLOCK_BYTES = 4_000_000
TOP_LENGTH = 1_000_000
MOST_UNNAMED_COLUMNS = 20  # on the fast path, which pays for each column

csv.field_size_limit(UNPACKED_BYTES)  # a long cell is refused only in a column that is read


def text_table(name: str, text: str, keys: set[str]) -> Table | None:
    check_rows(name, text.count("\n") - 1)
    top = text[:TOP_LENGTH].split("\n", HEADER_WITHIN_LINES + 1)[: HEADER_WITHIN_LINES + 1]
    rows = {mark: [_cells_of(line, mark) for line in top] for mark in SEPARATORS}
    separator = max(SEPARATORS, key=lambda mark: (best_row(rows[mark], keys)[0], top[0].count(mark)))
    if not (header := find_header(rows[separator], keys)):
        return None
    lines_above = header.last_row + 1
    body = "".join(text.split("\n", lines_above)[lines_above:])
    is_padded = f"{separator} " in top[header.last_row]
    table = _table(name, header.names, body, separator, lines_above + 1, is_padded)
    table.is_whole_file = header.first_row == 0
    return table


def text_under(header_of: Table, text: str) -> Table:
    """A text without a header, under the header of another."""
    first_line = text[:TOP_LENGTH].lstrip().partition("\n")[0]
    separator = max(SEPARATORS, key=first_line.count)
    names = {header_of.column_number(position): name for position, name in enumerate(header_of.header)}
    header = [names.get(number, "") for number in range(1, max(names) + 1)]
    return _table(header_of.name, header, text, separator, first_line=1, is_padded=True)


def _cells_of(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t"), [])


def _table(
    name: str, header: list[str], body: str, separator: str, first_line: int, is_padded: bool
) -> Table:
    header, body = _without_empty_end(header, body, separator)
    decimal_mark = "." if separator == "," else ""
    is_narrow = header.count("") <= MOST_UNNAMED_COLUMNS
    if is_narrow and (cells := _read_regular(body, separator, len(header))) is not None:
        return Table(name, header, cells, np.arange(len(cells)) + first_line, decimal_mark)
    rows, lines = _read_irregular(name, body, separator, first_line, is_padded)
    if _is_cut_off(body, rows, len(header)):
        reason = f"the file ends after {len(rows[-1])} of this row's {len(header)} cells"
        raise BadRows(name, [Problem(lines[-1], "", "", f"{reason}; the file seems to be incomplete")])
    return from_rows(name, header, rows, lines, decimal_mark)


def _without_empty_end(header: list[str], body: str, separator: str) -> tuple[list[str], str]:
    """A spreadsheet writes a separator for each column that was ever formatted, which may be thousands."""
    width = max(position for position, name in enumerate(header, start=1) if name)
    empty_end = separator * (len(header) - width)
    if len(empty_end) <= MOST_UNNAMED_COLUMNS:
        return header, body
    lines = body.removesuffix("\n").split("\n")
    if not all(line.endswith(empty_end) for line in lines if line):
        return header, body
    return header[:width], "".join(line.removesuffix(empty_end) + "\n" for line in lines)


def _read_regular(body: str, separator: str, width: int) -> pd.DataFrame | None:
    """The fast path: no quotes, and every line that is not empty as wide as the header."""
    if '"' in body or body.startswith("\ufeff") or body.isspace() or not body:
        return None
    names = [str(position) for position in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(body.encode()),
            arrow_csv.ReadOptions(
                column_names=names, use_threads=len(body) > 2 * BLOCK_BYTES, block_size=BLOCK_BYTES
            ),
            arrow_csv.ParseOptions(delimiter=separator, quote_char=False, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))
            ),
        )
    except pa.ArrowInvalid:
        return None
    columns = (as_categorical(column.combine_chunks()) for column in table.columns)
    return pd.DataFrame(dict(enumerate(columns)), copy=False)


def _read_irregular(
    name: str, body: str, separator: str, first_line: int, is_padded: bool
) -> tuple[Cells, list[int]]:
    def separators_in(cell: str) -> int:
        """In a sentence, a space follows the comma."""
        return cell.count(separator) - (0 if is_padded else cell.count(f"{separator} "))

    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=separator != "\t")
    rows, lines, line = [], [], first_line
    try:
        for row in reader:
            # A quote that is never closed swallows the rows after it into one cell.
            if first_line + reader.line_num > line + 1 and any(
                "\n" in cell and separators_in(cell) >= max(len(row) - 1, 2) for cell in row
            ):
                raise csv.Error
            rows.append(row)
            lines.append(line)
            line = first_line + reader.line_num
    except csv.Error:
        problem = Problem(line, "", "", "a quotation mark opens here and is not closed on this line")
        raise BadRows(name, [problem]) from None
    return rows, lines


def _is_cut_off(body: str, rows: Cells, width: int) -> bool:
    """Rows may leave out their empty last cells, but not the unfinished last row alone."""
    if body.endswith("\n") or len(rows) < 2 or sum(bool(cell.strip()) for cell in rows[-1]) == 0:
        return False
    if is_closing_line(rows[-1]):
        return False
    return len(rows[-1]) < width and all(len(row) >= width for row in rows[:-1] if row)
