"""From rows of text to a table, without the rows and columns that hold no data."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from tabular.errors import Problem, some_of
from tabular.sheets import Cells
from tabular.table import Table

TOTAL_LABEL_WITHIN = 3
TOTAL = (
    r"\s*(grand |sub-?|sous-|zwischen|gesamt|tages|wochen|monats|jahres|daily |monthly )?"
    r"(totals?|totale|totali|totaux|summe|sum|somme|somma|gesamt|insgesamt)\b.*"
)
FIGURE = re.compile(r"[-+0-9.,:/' \u2019\u00a0\u202f]*")
_REMARK = re.compile(r"\s*[^\w\s]*\s*[^\W\d]{3,}[:.]? .*|\s*\(?[0-9]+ [^\W\d]{4,}[^\d]*")


def is_closing_line(row: Sequence[str]) -> bool:
    """A total or a sentence, and not the start of a row that was cut off."""
    text = row[0] if len(row) == 1 else ""
    is_sentence = bool(_REMARK.fullmatch(text)) and (
        len(text.split()) > 2 or bool(re.search(r":|^\W*\d", text))
    )
    return is_sentence or bool(re.fullmatch(TOTAL, row[0], re.IGNORECASE))


def from_rows(
    name: str,
    header: list[str],
    rows: Cells,
    lines: Sequence[int],
    decimal_mark: str,
    column_numbers: Sequence[int] = (),
) -> Table:
    width = len(header)
    too_long = {
        line: Problem(line, "", "", f"has {len(row)} cells, but the header has {width}")
        for line, row in zip(lines, rows, strict=True)
        if len(row) > width and any(cell.strip() for cell in row[width:])
    }
    if too_long:  # their cells are in the wrong columns, so nothing of them is read or kept
        rows = [[] if line in too_long else row for line, row in zip(lines, rows, strict=True)]
    kept = [
        position
        for position, column in enumerate(header)
        if column or any(position < len(row) and row[position].strip() for row in rows)
    ]
    even = [
        row if len(row) == len(kept) == width else [row[at] if at < len(row) else "" for at in kept]
        for row in rows
    ]
    numbers = column_numbers or range(1, width + 1)
    return Table(
        name,
        [header[position] for position in kept],
        pd.DataFrame(even, columns=range(len(kept)), dtype="str").astype("category"),
        np.array(lines, dtype=np.int64),
        decimal_mark,
        problems=list(too_long.values()),
        column_numbers={position: numbers[original] for position, original in enumerate(kept)},
    )


def drop_filler_rows(table: Table) -> None:
    """Empty rows, the header again where files were joined, rows of totals, and a closing remark."""
    filled, worded, labels = (np.zeros(len(table), dtype=np.int16) for _ in range(3))
    repeated = np.ones(len(table), dtype=bool)
    is_beside = np.ones(len(table), dtype=bool)  # nothing of the row is under a name of the header
    columns = [(table.cells[position].cat, name) for position, name in enumerate(table.header)]
    for column, name in columns:
        texts, codes = column.categories.str.strip(), column.codes.to_numpy()
        filled += np.asarray(texts != "").take(codes)
        if repeated.any():
            repeated &= np.asarray(texts == name).take(codes)
        if name and is_beside.any():
            is_beside &= np.asarray(texts == "").take(codes)
    for column, _ in columns[:TOTAL_LABEL_WITHIN]:
        if (is_label := np.asarray(column.categories.str.fullmatch(TOTAL, case=False))).any():
            labels += is_label[column.codes]
    if (suspects := np.flatnonzero(labels)).size:
        for column, _ in columns:
            worded[suspects] += [
                not FIGURE.fullmatch(text) for text in column.categories[column.codes.iloc[suspects]]
            ]
    passed_over = ((labels == 1) & (worded == 1)) | (is_beside & (filled == 1))
    for row in np.flatnonzero(filled)[:0:-1]:
        if not passed_over[row] and not (filled[row] == 1 and _REMARK.fullmatch(table.cells.iloc[row, 0])):
            break
        passed_over[row] = True
    if passed_over.any():
        lines = some_of(map(str, table.lines[passed_over]))
        table.notes.append(f"These lines are totals or remarks, and were skipped: {lines}.")
    table.keep(~((filled == 0) | repeated | passed_over))
