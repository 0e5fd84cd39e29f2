"""How large a table may be. The busiest airport's year has about a million rows, and 100 MB as CSV."""

import copy
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from gzip import GzipFile
from typing import IO

from tabular.errors import Refusal

ROWS = 10_000_000
UNPACKED_BYTES = 2_000_000_000
SHEET_CELLS = 50_000_000
BLOCK_BYTES = 1 << 22
SMALL_SHEET_CELLS = 200_000

# The address of a cell, or the number of a row.
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9}+)[A-Za-z]*+0*+([0-9]{1,12})""")
_BARE_OR_ROW_END = re.compile(rb"</(?:\w+:)?row>|<(?:\w+:)?(c|row)(?=[\s/>])(?![^<>]*\sr\s*=)")
# The type of an error cell, or a formula, which may lack its result.
_SIGNS_OF_ERRORS = (b'"e"', b"'e'", b"f>", b"<f ")


class TooLarge(Refusal):
    code = "too_large"


def check_rows(name: str, rows: int) -> None:
    if rows > ROWS:
        raise TooLarge(f"{name} has more than {ROWS:,} rows. Split it, for example by month.")


def check_cells(name: str, cells: int) -> None:
    if cells > SHEET_CELLS:
        raise TooLarge(f"{name} has more than {SHEET_CELLS:,} cells. Split it, or save the table as CSV.")


def check_unpacked(name: str, size: int) -> None:
    if size > UNPACKED_BYTES:
        raise TooLarge(
            f"{name} unpacks to more than {UNPACKED_BYTES // 10**6:,} MB. Split it, or save it as CSV."
        )


def unpacked_blocks(name: str, packed: IO[bytes] | GzipFile, before: int = 0) -> Iterator[bytes]:
    """An archive's own word on its size cannot be trusted, so it is counted as it is unpacked."""
    with packed:
        while block := packed.read(BLOCK_BYTES):
            check_unpacked(name, before := before + len(block))
            yield block


def check_packed(name: str, packed: IO[bytes] | GzipFile) -> None:
    """Block by block, so that too large a file never lies in memory."""
    line_ends = 0
    for block in unpacked_blocks(name, packed):
        line_ends += block.count(b"\n")
        check_rows(name, line_ends - 1)


def check_archive(name: str, archive: zipfile.ZipFile) -> None:
    """From its directory alone."""
    check_unpacked(name, sum(part.file_size for part in archive.infolist()))
    if {part.compress_type for part in archive.infolist()} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        # Python unpacks the other methods with no bound.
        raise Refusal(f"{name} is packed by an unusual method. Zip it with the usual one, Deflate.")


@dataclass
class Extent:
    """How far a sheet reaches at most. A row or a cell with no address follows the one before it."""

    last_row: int = 0
    last_column: int = 0
    bare_rows: int = 0
    most_bare_cells: int = 0
    bare_cells: int = 0  # of the row that is being read
    values: int = 0
    may_hold_errors: bool = False
    unread: bytes = b""

    @classmethod
    def of(cls, xml: bytes) -> "Extent":
        extent = cls()
        for start in range(0, len(xml), BLOCK_BYTES):
            extent.read(xml[start : start + BLOCK_BYTES])
        return extent

    @property
    def cells(self) -> int:
        return self.rows * self.columns

    @property
    def is_sparse(self) -> bool:
        """Mostly empty, and with an address on each cell, so that the cells can be moved together."""
        is_mostly_empty = self.cells > max(min(SMALL_SHEET_CELLS, SHEET_CELLS), 4 * self.values)
        return is_mostly_empty and not (self.bare_rows or self.most_bare_cells)

    @property
    def rows(self) -> int:
        return self.last_row + self.bare_rows

    @property
    def columns(self) -> int:
        return self.last_column + self.most_bare_cells

    def read(self, block: bytes) -> None:
        xml = self.unread + block
        if addresses := _ADDRESS.findall(xml):
            self.last_row = max(self.last_row, *map(int, {row for _, row in addresses}))
            self.last_column = max(self.last_column, *map(column_number, {name for name, _ in addresses}))
        self.values += block.count(b"v>") // 2 + block.count(b"is>") // 2
        self.may_hold_errors |= any(sign in xml for sign in _SIGNS_OF_ERRORS)
        end = max(xml.rfind(b">") + 1, len(xml) - 200)
        self.unread = xml[end:]
        for tag in _BARE_OR_ROW_END.findall(xml, 0, end):
            self.bare_rows += tag == b"row"
            self.bare_cells = self.bare_cells + 1 if tag == b"c" else 0
            self.most_bare_cells = max(self.most_bare_cells, self.bare_cells)


def extents_of(name: str, workbook: zipfile.ZipFile) -> dict[str, Extent]:
    """Of each part of an XLSX workbook."""
    if any(part.lower().endswith("workbook.bin") for part in workbook.namelist()):
        raise Refusal(f"{name} is a binary workbook, whose size cannot be checked. Save it as XLSX or CSV.")
    size = 0
    extents: dict[str, Extent] = {}
    for part in map(copy.copy, workbook.infolist()):
        part.file_size = 2 * UNPACKED_BYTES  # calamine would not stop at the stated size either
        extent = extents.setdefault(part.filename, Extent())
        for block in unpacked_blocks(name, workbook.open(part), size):
            size += len(block)
            extent.read(block)
    return extents


def check_extents(name: str, extents: dict[str, Extent]) -> None:
    """A sheet is read as a full rectangle, so cells that are scattered far out would fill the memory."""
    cells = 0
    for part, sheet in extents.items():
        is_added = part != "xl/calcChain.xml"  # which repeats addresses
        if cells * is_added + sheet.cells > SHEET_CELLS:
            raise TooLarge(
                f"A sheet of {name} reaches to row {sheet.rows:,} and column {sheet.columns:,}, "
                f"which makes more than {SHEET_CELLS:,} cells in all. "
                "Delete stray cells, or save the table as CSV."
            )
        cells += sheet.cells * is_added


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))
