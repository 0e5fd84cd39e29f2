"""How large a table may be. The busiest airport's year has about a million rows, and 100 MB as CSV."""

import re
import zipfile

from tabular.errors import Refusal

ROWS = 10_000_000
UNPACKED_BYTES = 2_000_000_000
SHEET_CELLS = 50_000_000

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,9})([0-9]{1,12})"')


class TooLarge(Refusal):
    code = "too_large"


def check_rows(name: str, rows: int) -> None:
    if rows > ROWS:
        raise TooLarge(f"{name} has more than {ROWS:,} rows. Split it, for example by month.")


def check_unpacked(name: str, size: int) -> None:
    if size > UNPACKED_BYTES:
        raise TooLarge(
            f"{name} unpacks to more than {UNPACKED_BYTES // 10**6:,} MB. Split it, or save it as CSV."
        )


def check_sheets(name: str, workbook: zipfile.ZipFile) -> None:
    """A sheet is read as a full rectangle, so one stray cell far out would fill the memory."""
    for part in workbook.namelist():
        rows = columns = 0
        with workbook.open(part) as xml:
            tail = b""
            while block := xml.read(1 << 22):
                if cells := _CELL.findall(tail + block):
                    rows = max(rows, *(int(row) for row in {row for _, row in cells}))
                    columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
                if rows * columns > SHEET_CELLS:
                    raise TooLarge(
                        f"A sheet of {name} reaches to row {rows:,} and column {columns:,}, which makes more "
                        f"than {SHEET_CELLS:,} cells. Delete stray cells, or save the table as CSV."
                    )
                tail = block[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
