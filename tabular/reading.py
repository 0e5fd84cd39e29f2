"""Finds the table in a file: its separator, its header and its rows, each with its line number."""

import csv
import io
import re
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from tabular.errors import BadRows, Problem, Refusal, some_of
from tabular.files import Cells, File, open_file
from tabular.frames import compacted, joined
from tabular.limits import check_rows
from tabular.moments import looks_like_date, months_across
from tabular.table import Conventions, Table, header_key

SEPARATORS = ",;\t|"
HEADER_WITHIN_LINES = 30
TOTAL_LABEL_WITHIN = 3
PART_LENGTH = 8_000_000  # pandas needs several times the size of what it parses at once
TOTAL = (
    r"\s*(grand |sub-?|sous-|zwischen|gesamt|tages|wochen|monats|jahres|daily |monthly )?"
    r"(totals?|totale|totali|totaux|summe|sum|somme|somma|gesamt|insgesamt)\b.*"
)
_FIGURE = re.compile(r"[-+0-9.,:/' \u2019\u00a0\u202f]*")
_REMARK = re.compile(r"\s*[^\w\s]*\s*[^\W\d]{3,}[:.]? .*|\s*\(?[0-9]+ [^\W\d]{4,}[^\d]*")


def read_table(
    file: File,
    columns: Collection[str],
    conventions: Conventions | None = None,
    *,
    any_header: bool = False,
    may_be_empty: bool = False,
) -> Table:
    """The one table in a file whose header names some of these columns, or failing that has `any_header`."""
    content = open_file(file, conventions.encoding if conventions else "")
    return find_table(
        file.name, content, columns, conventions, any_header=any_header, may_be_empty=may_be_empty
    )


def find_table(
    name: str,
    content: str | dict[str, Cells],
    columns: Collection[str],
    conventions: Conventions | None = None,
    *,
    any_header: bool = False,
    may_be_empty: bool = False,
) -> Table:
    def with_header(keys: set[str]) -> Table | None:
        return (
            _text_table(name, content, keys)
            if isinstance(content, str)
            else _sheet_table(name, content, keys)
        )

    table = with_header({header_key(column) for column in columns})
    if table is None and any_header:
        table = with_header(set())
    if table is None:
        raise Refusal(
            f"{name} has no header row: none of its first {HEADER_WITHIN_LINES} lines names columns "
            f"such as {', '.join(list(columns)[:6])}."
        )
    table.conventions = conventions or Conventions()
    _drop_filler_rows(table)
    if not len(table):
        table.check()
        if not may_be_empty:
            raise Refusal(f"{name} has a header but no rows.")
    return table


def _best_header(rows: Sequence[Sequence[str]], keys: set[str]) -> tuple[int, int]:
    """The best row's score and index. It takes two known columns, or else three words, to be a header.

    A row that holds a date is data, and nothing below a full row of data can be the header.
    """
    scores = []
    for row in rows[:HEADER_WITHIN_LINES]:
        cells = [cell for cell in row if cell.strip()]
        if _names_months(cells, keys):
            scores.append(len(cells))
        elif any(map(looks_like_date, cells)):
            if len(cells) >= 3 and 2 * len(cells) > max(map(len, rows[:HEADER_WITHIN_LINES])):
                break
            scores.append(0)
        elif keys:
            known = len(keys & {header_key(cell) for cell in cells})
            scores.append(known if known >= 2 else 0)
        else:
            scores.append(
                len(cells) if len(cells) >= 3 and all(re.search(r"[^\W\d]", cell) for cell in cells) else 0
            )
    best = max(scores, default=0)
    return best, scores.index(best) if best else 0


def _names_months(cells: Sequence[str], keys: set[str]) -> bool:
    """As `Type, 2024-01, 2024-02`. Such a header is taken only where no row has two known columns."""
    months = list(months_across(cells).values())
    words = [cell for cell in cells if re.match(r"[^\W\d]", cell)]
    return not keys and bool(words) and 2 * len(months) > len(cells)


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
            raise BadRows(name, [Problem(lines[-1], "", "", f"{reason}; the file seems to be incomplete")])
        table = _from_rows(name, header, body_rows, lines, decimal_mark)
    table.is_whole_file = start == 0
    return table


def _read_regular(body: str, separator: str, width: int) -> pd.DataFrame | None:
    """The fast path: no quotes, and every line as wide as the header."""
    lines = body.count("\n") + (not body.endswith("\n"))
    if '"' in body or body.count(separator) != lines * (width - 1):
        return None
    # Under a first row of words, pandas keeps 09 a text, and refuses a row that is longer than that one.
    words, parts, start = separator.join(["text"] * width), [], 0
    while start < len(body):
        end = body.find("\n", start + PART_LENGTH) + 1 or len(body)
        try:
            part = pd.read_csv(
                io.BytesIO(f"{words}\n{body[start:end]}".encode()),
                sep=separator,
                header=None,
                dtype="category",
                na_filter=False,
                skip_blank_lines=False,
                low_memory=False,
            )
        except pd.errors.ParserError:
            return None
        parts.append(part.iloc[1:])
        start = end
    return compacted(joined(parts))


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
    too_long = {
        line: Problem(line, "", "", f"has {len(row)} cells, but the header has {width}")
        for line, row in zip(lines, rows, strict=True)
        if len(row) > width and any(cell.strip() for cell in row[width:])
    }
    if too_long:  # their cells are in the wrong columns, so nothing of them is read or kept
        rows = [[] if line in too_long else row for line, row in zip(lines, rows, strict=True)]
    even = [row if len(row) == width else (row + [""] * width)[:width] for row in rows]
    cells = pd.DataFrame(even, columns=range(width), dtype="str").astype("category")
    return Table(
        name,
        _trimmed(header),
        cells,
        np.array(lines, dtype=np.int64),
        decimal_mark,
        problems=list(too_long.values()),
    )


def _drop_filler_rows(table: Table) -> None:
    """Empty rows, the header again where files were joined, rows of totals, and a closing remark."""
    filled, worded, labels = (np.zeros(len(table), dtype=int) for _ in range(3))
    repeated = np.ones(len(table), dtype=bool)
    columns = [(table.cells[position].cat, name) for position, name in enumerate(table.header)]
    for column, name in columns:
        texts, codes = column.categories.str.strip(), column.codes.to_numpy()
        filled += np.asarray(texts != "")[codes]
        repeated &= np.asarray(texts == name)[codes]
    for column, _ in columns[:TOTAL_LABEL_WITHIN]:
        labels += np.asarray(column.categories.str.fullmatch(TOTAL, case=False))[column.codes]
    if (suspects := np.flatnonzero(labels)).size:
        for column, _ in columns:
            worded[suspects] += [
                not _FIGURE.fullmatch(text) for text in column.categories[column.codes.iloc[suspects]]
            ]
    passed_over = (labels == 1) & (worded == 1)
    for row in np.flatnonzero(filled)[:0:-1]:
        if not passed_over[row] and not (filled[row] == 1 and _REMARK.fullmatch(table.cells.iloc[row, 0])):
            break
        passed_over[row] = True
    if passed_over.any():
        lines = some_of(map(str, table.lines[passed_over]))
        table.notes.append(f"These lines are totals or remarks, and were skipped: {lines}.")
    table.keep(~((filled == 0) | repeated | passed_over))
