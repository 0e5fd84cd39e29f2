"""One table, written as CSV, JSON or XLSX. Numbers stay exact, and text stays text."""

import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pandas as pd
import xlsxwriter

from tabular.errors import Refusal

XLSX_ROWS = 1_048_575

# Where the decimal mark is a comma, a spreadsheet starts a new cell at each semicolon, even within quotes.
_FORMULA_START = re.compile(r'\A(?=[\t\r]|\s*[=+@-])|(?<=[;\t\r\n])(?=[ "]*[=+@-])')


def _as_text(value: str) -> str:
    """A spreadsheet would run a cell that starts like a formula. A dash alone is none."""
    return value if value == "-" else _FORMULA_START.sub("'", value)


def to_csv(frame: pd.DataFrame, header: bool = True) -> bytes:
    frame = frame.copy()
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].astype("category").map(_as_text, na_action="ignore")
    names = [_as_text(name) for name in frame.columns]
    return frame.to_csv(index=False, header=header and names, lineterminator="\n").encode()


def csv_in_parts(frames: Iterable[pd.DataFrame]) -> Iterator[bytes]:
    return (to_csv(frame, header=number == 0) for number, frame in enumerate(frames))


def _plain(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.astype(object).where(frame.notna(), None)


def to_json(frame: pd.DataFrame) -> bytes:
    return b"".join(json_in_parts([frame]))


def json_in_parts(frames: Iterable[pd.DataFrame]) -> Iterator[bytes]:
    """A list of objects, one a line. pandas' own writer would round to 15 digits."""
    yield b"[\n"
    for number, frame in enumerate(frame for frame in frames if len(frame)):
        rows = (
            json.dumps(row, ensure_ascii=False, allow_nan=False) for row in _plain(frame).to_dict("records")
        )
        yield (",\n" * (number > 0) + ",\n".join(rows)).encode()
    yield b"\n]\n"


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> int:
    """Whatever its options say, XlsxWriter takes {=...} for a formula, and <r>...</r> for its own markup."""
    if text.startswith("<r>"):
        return sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, style))
    return sheet.write_string(row, column, text, *style) if text else 0


def to_xlsx(frame: pd.DataFrame) -> bytes:
    if len(frame) > XLSX_ROWS:
        raise Refusal(f"A workbook holds {XLSX_ROWS:,} rows, and this table has {len(frame):,}. Use CSV.")
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.add_write_handler(str, _write_text)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(frame.columns) - 1, 14)
        sheet.write_row(0, 0, list(frame.columns), workbook.add_format({"bold": True}))
        for number, row in enumerate(_plain(frame).itertuples(index=False), start=1):
            sheet.write_row(number, 0, row)
    return output.getvalue()


WRITERS: dict[str, Callable[[pd.DataFrame], bytes]] = {"csv": to_csv, "json": to_json, "xlsx": to_xlsx}
