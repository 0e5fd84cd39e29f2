"""ODS workbooks. Calamine shows neither their errors nor their merged cells, so their XML is read here."""

import re
import zipfile
from contextlib import suppress
from xml.parsers import expat

import pandas as pd

from tabular import limits
from tabular.sheets import UNNAMED_ERROR, Merge, Sheet, cell_text
from tabular.table import ERROR_CELL

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}


def read_ods(name: str, archive: zipfile.ZipFile) -> dict[str, Sheet]:
    reader = _Reader(name)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.add_text
    parser.EntityDeclHandler = _refuse_entity
    for block in limits.unpacked_blocks(name, archive.open("content.xml")):
        parser.Parse(block)
    parser.Parse(b"", True)
    return reader.sheets


def _refuse_entity(*declaration: object) -> None:
    raise ValueError("it declares an XML entity")


def _times(attributes: dict[str, str], what: str) -> int:
    return max(int(attributes.get(f"table:number-{what}", 1)), 1)


def _text_of(cell: dict[str, str], shown: str) -> str:
    if ERROR_CELL.fullmatch(shown):
        return shown
    if cell.get("calcext:value-type") == "error":
        return UNNAMED_ERROR
    if "office:value" in cell:
        return cell_text(float(cell["office:value"]))
    if "office:date-value" in cell:
        return re.sub(r"T00:00:00$", "", cell["office:date-value"]).replace("T", " ")
    if "office:time-value" in cell:
        with suppress(ValueError):
            return cell_text(_duration(cell["office:time-value"]))
    return cell.get("office:boolean-value", "").title() or cell.get("office:string-value") or shown


def _duration(text: str) -> pd.Timedelta:
    if not (found := re.fullmatch(r"PT([0-9]{1,6})H([0-9]{1,2})M([0-9.]{1,15})S", text)):
        return pd.Timedelta(text)
    return pd.Timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))


class _Reader:
    """Holds the filled cells alone. A run of empty cells or rows costs nothing, however long it is."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: dict[str, Sheet] = {}
        self.hidden_styles: set[str] = set()
        self.opened: dict[str, dict[str, str]] = {}  # the attributes of the last element of each kind
        self.rows: dict[int, dict[int, str]] = {}
        self.cells: dict[int, str] = {}
        self.merges: list[Merge] = []
        self.paragraphs: list[str] = []
        self.row = self.column = self.cells_in_all = 0
        self.is_in_paragraph = self.is_in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.opened[tag] = attributes
        if tag in _CELLS:
            self.paragraphs = []
        elif tag == "office:annotation":
            self.is_in_comment = True
        elif tag == "text:p" and not self.is_in_comment:
            self.paragraphs.append("")
            self.is_in_paragraph = True
        elif tag in _SPACES:
            self.add_text(_SPACES[tag])
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.opened["style:style"]["style:name"])

    def add_text(self, text: str) -> None:
        if self.is_in_paragraph:
            self.paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if tag == "text:p":
            self.is_in_paragraph = False
        elif tag == "office:annotation":
            self.is_in_comment = False
        elif tag in _CELLS:
            self._end_cell(self.opened[tag], is_covered=tag != "table:table-cell")
        elif tag == "table:table-row":
            self._end_row(_times(self.opened[tag], "rows-repeated"))
        elif tag == "table:table":
            self._end_sheet(self.opened[tag])

    def _end_cell(self, cell: dict[str, str], is_covered: bool) -> None:
        repeats = _times(cell, "columns-repeated")
        if not is_covered and (text := _text_of(cell, "\n".join(self.paragraphs))):
            limits.check_cells(self.name, self.cells_in_all + len(self.cells) + repeats)
            self.cells |= dict.fromkeys(range(self.column, self.column + repeats), text)
            height, width = _times(cell, "rows-spanned"), _times(cell, "columns-spanned")
            if height * width > 1:
                self.merges.append(
                    ((self.row, self.column), (self.row + height - 1, self.column + width - 1))
                )
        self.column += repeats

    def _end_row(self, repeats: int) -> None:
        if self.cells:
            self.cells_in_all += len(self.cells) * repeats
            limits.check_cells(self.name, self.cells_in_all)
            limits.check_rows(self.name, self.row + repeats - 1)
            self.rows |= dict.fromkeys(range(self.row, self.row + repeats), self.cells)
        self.row += repeats
        self.cells, self.column = {}, 0

    def _end_sheet(self, table: dict[str, str]) -> None:
        columns = sorted(set().union(*self.rows.values()))
        self.cells_in_all += len(self.rows) * len(columns) - sum(map(len, self.rows.values()))
        limits.check_cells(self.name, self.cells_in_all)
        rows = (
            (number, [cells.get(column, "") for column in columns]) for number, cells in self.rows.items()
        )
        sheet = Sheet.of(rows, columns)
        sheet.merges = self.merges
        sheet.is_hidden = table.get("table:style-name") in self.hidden_styles
        self.sheets[table.get("table:name", "")] = sheet
        self.rows, self.merges, self.row = {}, [], 0
