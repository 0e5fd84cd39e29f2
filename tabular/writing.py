"""One table, written as CSV, JSON or XLSX. Numbers stay exact, and text stays text."""

import datetime as dt
import io
import json
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import xlsxwriter

from tabular.errors import Refusal

LARGEST_EXACT_INTEGER = 2**53
XLSX_ROWS = 1_048_575
XLSX_CHARACTERS = 32_767
CUT_OFF = "... A cell holds no more, but the CSV has the whole text."

# Where the decimal mark is a comma, a spreadsheet starts a new cell at each semicolon, even within quotes.
_FORMULA_START = re.compile(r'\A(?=[\t\r]|\s*[=+@-])|(?<=[;\t\r\n])(?=[ "]*[=+@-])')
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
ARROWS_EXPONENT_FROM = 1e10


def _as_text(value: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula. A dash alone is none."""
    return value if value == "-" or not isinstance(value, str) else _FORMULA_START.sub("'", value)


def to_csv(frame: pd.DataFrame, header: Sequence[str] | None = None) -> bytes:
    """`header` stands in place of the frame's own."""
    frame = frame.copy()
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].astype("category").map(_as_text, na_action="ignore")
    names = [_as_text(name) for name in (frame.columns if header is None else header)]
    return frame.to_csv(index=False, header=names, lineterminator="\n").encode()


def csv_in_parts(frames: Iterable[pd.DataFrame], header: Sequence[str] | None = None) -> Iterator[bytes]:
    """For long tables. Arrow writes the numbers, as exactly as pandas and ten times as fast."""
    for number, frame in enumerate(frames):
        if not number:
            yield to_csv(frame.head(0), header)
        if len(frame):
            cells = [_csv_cells(column) for _, column in frame.items()]
            cells[-1] = pc.binary_join_element_wise(cells[-1], "", "\n")
            lines = pc.binary_join_element_wise(*cells, ",")
            yield (
                pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "")[0]
                .as_buffer()
                .to_pybytes()
            )


def _csv_cells(column: pd.Series) -> pa.StringArray:
    if column.dtype.kind not in "iuf":
        codes, values = pd.factorize(column, use_na_sentinel=False)
        return pa.array([_csv_text(value) for value in values], pa.string()).take(codes)
    cells = pa.array(column, from_pandas=True).cast(pa.string())
    if (
        column.dtype.kind == "f"
        and (is_whole := (column % 1 == 0) & (column.abs() < ARROWS_EXPONENT_FROM)).any()
    ):
        ending = pc.if_else(is_whole.to_numpy(dtype=bool, na_value=False), ".0", "")
        cells = pc.binary_join_element_wise(cells, ending, "")  # or a reader might take them for integers
    return cells.fill_null("")


def _csv_text(value: Any) -> str:
    text = "" if pd.isna(value) else str(_as_text(value))
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def _plain(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.astype(object).where(frame.notna(), None)


def plain_rows(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """As JSON can hold them."""
    return _plain(frame).to_dict("records")


def frozen(frame: pd.DataFrame) -> dict[str, Any]:
    """To be stored as JSON."""
    return {"columns": list(frame), "rows": plain_rows(frame)}


def from_frozen(stored: dict[str, Any]) -> pd.DataFrame:
    return from_plain_rows(stored["rows"], stored["columns"])


def from_plain_rows(rows: list[dict[str, Any]], columns: list[str] | None = None) -> pd.DataFrame:
    """PostgreSQL's JSON gives a very large float, such as a number of particles, back as an integer."""

    def restored(cell: Any) -> Any:
        return float(cell) if type(cell) is int and abs(cell) > LARGEST_EXACT_INTEGER else cell

    return pd.DataFrame(
        [{name: restored(cell) for name, cell in row.items()} for row in rows], columns=columns
    )


def to_json(frame: pd.DataFrame) -> bytes:
    return b"".join(json_in_parts([frame]))


def json_in_parts(frames: Iterable[pd.DataFrame]) -> Iterator[bytes]:
    """A list of objects, one a line. pandas' own writer would round to 15 digits."""
    yield b"[\n"
    for number, frame in enumerate(frame for frame in frames if len(frame)):
        rows = (json.dumps(row, ensure_ascii=False, allow_nan=False) for row in plain_rows(frame))
        yield (",\n" * (number > 0) + ",\n".join(rows)).encode()
    yield b"\n]\n"


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> int:
    """Whatever its options say, XlsxWriter takes {=...} for a formula, and <r>...</r> for its own markup."""
    if len(text) > XLSX_CHARACTERS:
        text = text[: XLSX_CHARACTERS - len(CUT_OFF)] + CUT_OFF
    if text.startswith("<r>"):
        return sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, style))
    return sheet.write_string(row, column, text, *style) if text else 0


@dataclass(frozen=True)
class Sheet:
    """`above` are lines of text over the table. `charted` is a column to draw against the first."""

    name: str
    frame: pd.DataFrame
    above: Sequence[str] = ()
    charted: str = ""


def to_xlsx(frame: pd.DataFrame) -> bytes:
    return to_workbook([Sheet("Sheet1", frame)])


def to_workbook(sheets: Sequence[Sheet]) -> bytes:
    if (rows := max(len(sheet.frame) for sheet in sheets)) > XLSX_ROWS:
        raise Refusal(f"A workbook holds {XLSX_ROWS:,} rows, and this table has {rows:,}. Use CSV.")
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as workbook:
        workbook.set_properties({"created": dt.datetime(2000, 1, 1)})  # the same table gives the same file
        for sheet in sheets:
            _add_sheet(workbook, sheet)
    return output.getvalue()


def _add_sheet(workbook: Any, given: Sheet) -> None:
    sheet, frame, bold = workbook.add_worksheet(given.name), given.frame, workbook.add_format({"bold": True})
    top = len(given.above) + 1 if given.above else 0
    sheet.add_write_handler(str, _write_text)
    sheet.freeze_panes(top + 1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    for number, name in enumerate(frame.columns):
        texts = [name, *(cell for cell in frame[name].head(100) if isinstance(cell, str))]
        sheet.set_column(number, number, min(max(12, *map(len, texts)) + 2, 70))
    for number, line in enumerate(given.above):
        sheet.write(number, 0, line, None if number else bold)
    sheet.write_row(top, 0, list(frame.columns), bold)
    for number, row in enumerate(_plain(frame).itertuples(index=False), start=top + 1):
        sheet.write_row(number, 0, row)
    if given.charted and len(frame):
        column, last = list(frame.columns).index(given.charted), top + len(frame)
        labels, values = ([given.name, top + 1, each, last, each] for each in (0, column))
        chart = workbook.add_chart({"type": "column"})
        chart.add_series({"name": given.charted, "categories": labels, "values": values})
        chart.set_legend({"none": True})
        sheet.insert_chart(last + 2, 0, chart, {"x_scale": 1.5})


def to_parquet(frame: pd.DataFrame) -> bytes:
    """A column that mixes numbers with notation keys becomes text, as it is in the CSV."""
    frame = frame.infer_objects()
    for name in frame.columns[frame.dtypes == np.dtype(object)]:
        frame[name] = frame[name].map(str, na_action="ignore").astype("str")
    return frame.to_parquet(index=False)


def parquet_in_parts(frames: Iterable[pd.DataFrame]) -> Iterator[bytes]:
    """There is at least one frame. All have the same columns, each of numbers or of texts."""
    file = io.BytesIO()
    writer = None
    for frame in frames:
        texts = {name: "str" for name, column in frame.items() if column.dtype.kind not in "biuf"}
        table = pa.Table.from_pandas(frame.astype(texts), preserve_index=False)
        writer = writer or pq.ParquetWriter(file, table.schema, compression="zstd")
        writer.write_table(table.cast(writer.schema))
        yield _drained(file)
    assert writer
    writer.close()
    yield _drained(file)


def _drained(file: io.BytesIO) -> bytes:
    content = file.getvalue()
    file.seek(0)
    file.truncate()
    return content


IN_PARTS: dict[str, Callable[[Iterable[pd.DataFrame]], Iterator[bytes]]] = {
    "json": json_in_parts,
    "csv": csv_in_parts,
    "parquet": parquet_in_parts,
}
WRITERS: dict[str, Callable[[pd.DataFrame], bytes]] = {
    "csv": to_csv,
    "json": to_json,
    "xlsx": to_xlsx,
    "parquet": to_parquet,
}
MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "parquet": "application/vnd.apache.parquet",
}


def write_whole(path: Path, content: bytes | Iterable[bytes]) -> None:
    """A failed write leaves no half of a file, and an earlier file as it was."""

    def write(to: Path) -> None:
        with to.open("wb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)

    try:
        if path.exists() and not path.is_file():  # such as /dev/stdout
            write(path)
            return
        target = path.resolve()
        with tempfile.TemporaryDirectory(prefix=".skyledger-", dir=target.parent) as folder:
            write(draft := Path(folder, target.name))
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from error
