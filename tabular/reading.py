"""Finds the table in a file: its separator, its header and its rows, each with its line number."""

import csv
import io
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from tabular.errors import BadRows, Problem, Refusal, some_of
from tabular.files import Cells, File, open_file
from tabular.limits import check_rows
from tabular.table import Conventions, Table, header_key

SEPARATORS = ",;\t|"
HEADER_WITHIN_LINES = 30


def read_table(file: File, columns: Collection[str], conventions: Conventions | None = None) -> Table:
    """The one table in a file whose header names some of these columns."""
    return find_table(file.name, open_file(file), columns, conventions)


def find_table(
    name: str,
    content: str | dict[str, Cells],
    columns: Collection[str],
    conventions: Conventions | None = None,
) -> Table:
    keys = {header_key(column) for column in columns}
    table = (
        _text_table(name, content, keys) if isinstance(content, str) else _sheet_table(name, content, keys)
    )
    if table is None:
        raise Refusal(
            f"{name} has no header row: none of its first {HEADER_WITHIN_LINES} lines names columns "
            f"such as {', '.join(list(columns)[:6])}."
        )
    table.conventions = conventions or Conventions()
    _drop_filler_rows(table)
    if not len(table):
        raise Refusal(f"{name} has a header but no rows.")
    return table


def _best_header(rows: Sequence[Sequence[str]], keys: set[str]) -> tuple[int, int]:
    """How many known columns the best row names (it takes two to be a header), and its index."""
    scores = [len(keys & {header_key(cell) for cell in row}) for row in rows[:HEADER_WITHIN_LINES]]
    best = max(scores, default=0)
    return (best, scores.index(best)) if best >= 2 else (0, 0)


def _sheet_table(name: str, sheets: dict[str, Cells], keys: set[str]) -> Table | None:
    headers = {sheet: _best_header(rows, keys) for sheet, rows in sheets.items()}
    found = [sheet for sheet, (score, _) in headers.items() if score]
    if len(found) > 1:
        raise Refusal(f"{name} has a table on several sheets ({some_of(found)}). Save each as its own file.")
    if not found:
        return None
    rows, start = sheets[found[0]], headers[found[0]][1]
    return _from_rows(name, rows[start], rows[start + 1 :], range(start + 2, len(rows) + 1), ".")


def _text_table(name: str, text: str, keys: set[str]) -> Table | None:
    if not text or text.isspace():
        raise Refusal(f"{name} is empty.")
    check_rows(name, text.count("\n") - 1)
    top = text[:100_000].split("\n")[:HEADER_WITHIN_LINES]
    rows = {mark: [next(csv.reader([line], delimiter=mark), []) for line in top] for mark in SEPARATORS}
    separator = max(SEPARATORS, key=lambda mark: _best_header(rows[mark], keys)[0])
    score, start = _best_header(rows[separator], keys)
    if not score:
        return None
    header = next(csv.reader([top[start]], delimiter=separator, skipinitialspace=separator != "\t"))
    body = "".join(text.split("\n", start + 1)[start + 1 :])
    decimal_mark = "." if separator == "," else ""
    if (cells := _read_regular(body, separator, len(header))) is not None:
        table = Table(name, _trimmed(header), cells, np.arange(len(cells)) + start + 2, decimal_mark)
    else:
        body_rows, lines = _read_irregular(name, body, separator, start + 2)
        if _is_cut_off(body, body_rows, len(header)):
            reason = f"the file ends after {len(body_rows[-1])} of this row's {len(header)} cells"
            raise BadRows(name, [Problem(lines[-1], "", "", f"{reason}; it looks cut off")])
        table = _from_rows(name, header, body_rows, lines, decimal_mark)
    table.is_whole_file = start == 0
    return table


def _read_regular(body: str, separator: str, width: int) -> pd.DataFrame | None:
    """The fast path: no quotes, and every line as wide as the header."""
    lines = body.count("\n") + (not body.endswith("\n"))
    if '"' in body or body.count(separator) != lines * (width - 1):
        return None
    if body[: body.find("\n") + 1 or None].count(separator) != width - 1:
        return None  # pandas would take a long first row's extra cells for an index
    try:
        return pd.read_csv(
            io.BytesIO(body.encode()),
            sep=separator,
            header=None,
            names=range(width),
            dtype=object,  # read as "category", 09 would become 9
            na_filter=False,
            skip_blank_lines=False,
        ).astype("category")
    except pd.errors.ParserError:
        return None


def _read_irregular(name: str, body: str, separator: str, first_line: int) -> tuple[Cells, list[int]]:
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=separator != "\t")
    rows, lines, line = [], [], first_line
    try:
        for row in reader:
            # A quote that is never closed swallows the rows after it into one cell.
            if first_line + reader.line_num > line + 1 and any(
                "\n" in cell and cell.count(separator) >= max(len(row) - 1, 2) for cell in row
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
    return len(rows[-1]) < width and all(len(row) >= width for row in rows[:-1] if row)


def _trimmed(header: list[str]) -> list[str]:
    return [" ".join(name.split()) for name in header]


def _from_rows(name: str, header: list[str], rows: Cells, lines: Sequence[int], decimal_mark: str) -> Table:
    width = len(header)
    too_long = [
        Problem(line, "", "", f"has {len(row)} cells, but the header has {width}")
        for line, row in zip(lines, rows, strict=True)
        if len(row) > width and any(cell.strip() for cell in row[width:])
    ]
    if too_long:
        raise BadRows(name, too_long)
    even = [row if len(row) == width else (row + [""] * width)[:width] for row in rows]
    cells = pd.DataFrame(even, columns=range(width), dtype="str").astype("category")
    return Table(name, _trimmed(header), cells, np.array(lines, dtype=np.int64), decimal_mark)


def _drop_filler_rows(table: Table) -> None:
    """Empty rows, and the header again where files were joined."""
    empty, repeated = np.ones(len(table), dtype=bool), np.ones(len(table), dtype=bool)
    for position, name in enumerate(table.header):
        column = table.cells[position].cat
        texts = column.categories.str.strip()
        empty &= np.asarray(texts == "")[column.codes]
        repeated &= np.asarray(texts == name)[column.codes]
    table.keep(~(empty | repeated))
