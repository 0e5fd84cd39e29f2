"""Excel's workbooks, through calamine.

Calamine gives an error cell as an empty one, and holds a sheet as a full rectangle up to its farthest cell.
So error cells are first turned into something that it shows, and a sparse sheet's cells are moved together.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum
from xlsxwriter.utility import xl_col_to_name

from tabular import limits
from tabular.errors import Refusal
from tabular.sheets import NO_RESULT, UNNAMED_ERROR, Sheet, cell_text

Numbers = tuple[Sequence[int], Sequence[int]]  # the true number of each row, and of each column

_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt\s*=\s*["'])e(?=["'])""")
_NO_RESULT = re.compile(
    rb"""<((?:\w+:)?)c\b(?![^<>]*\st=["']str)[^<>]*?(\sr=["']\w+["'])[^<>]*+>\s*+"""
    rb"""<\1f\b[^<>]*+>(?:[^<>]*+</\1f>)?\s*+(?:<\1v\s*/>|<\1v></\1v>)?\s*+</\1c>"""
)
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*+(?:(?<=/)>|>\s*</(?:\w+:)?c>)")
_CELL_ADDRESS = re.compile(rb"""(<(?:\w+:)?c\b[^<>]*?\sr\s*=\s*["'])([A-Za-z]{1,3})0*([0-9]{1,9})(?=["'])""")
_ROW_NUMBER = re.compile(rb"""(<(?:\w+:)?row\b[^<>]*?\sr\s*=\s*["'])[0-9]+""")
# In the records BOOLERR and FORMULA of an XLS file, the byte that tells an error from a truth value.
_XLS_ERROR_CODE = rb"[\x00\x07\x0f\x17\x1d\x24\x2a\x2b]"
_XLS_ERROR = re.compile(rb"(\x05\x02\x08\x00...\x00..%b)\x01" % _XLS_ERROR_CODE, re.DOTALL)
_XLS_FORMULA_ERROR = re.compile(rb"(\x06\x00.....\x00..)\x02(?=.%b...\xff\xff)" % _XLS_ERROR_CODE, re.DOTALL)


def read_xlsx(name: str, content: bytes) -> dict[str, Sheet]:
    numbers: dict[str, Numbers] = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        extents = limits.extents_of(name, archive)
        rewritten = {}
        for part, extent in extents.items():
            if extent.may_hold_errors and extent.cells:
                rewritten[part] = _with_errors_as_text(archive.read(part))
        if sparse := {part for part, extent in extents.items() if extent.is_sparse}:
            for title, part in _parts_of_sheets(archive, sparse):
                xml = rewritten.get(part) or archive.read(part)
                rewritten[part], numbers[title] = _moved_together(xml)
                extents[part] = limits.Extent.of(rewritten[part])
        limits.check_extents(name, extents)
        if rewritten:
            content = _repacked(archive, rewritten)
    return _sheets(name, content, numbers)


def read_xls(name: str, content: bytes) -> dict[str, Sheet]:
    """A copy has a truth value for each error. Only a cell that is empty in the original is taken from it."""
    copy = _XLS_FORMULA_ERROR.sub(b"\\1\x01", _XLS_ERROR.sub(b"\\1\x00", content))
    sheets = _sheets(name, content, {})
    if copy == content:
        return sheets
    copies = _sheets(name, copy, {})
    for title, sheet in sheets.items():
        marked = copies.get(title, sheet)
        for row_number, row in zip(marked.row_numbers, marked.rows, strict=True):
            for position, column_number in enumerate(marked.column_numbers):
                original = sheet.text_at((row_number, column_number))
                is_error = not original and row[position] in ("True", "False")
                row[position] = UNNAMED_ERROR if is_error else original
        sheets[title] = marked
    return sheets


def _with_errors_as_text(xml: bytes) -> bytes:
    """A formula that was saved without its result is an error too."""
    xml = _NO_RESULT.sub(rb'<\1c\2 t="str"><\1v>%b</\1v></\1c>' % NO_RESULT.encode(), xml)
    return _ERROR_TYPE.sub(rb"\1str", xml)


def _moved_together(xml: bytes) -> tuple[bytes, Numbers]:
    xml = _EMPTY_CELL.sub(b"", xml)
    rows = sorted({int(address[3]) for address in _CELL_ADDRESS.finditer(xml)})
    letters = sorted(
        {address[2].upper() for address in _CELL_ADDRESS.finditer(xml)}, key=limits.column_number
    )
    new_row = {old: b"%d" % new for new, old in enumerate(rows, start=1)}
    new_letters = {old: xl_col_to_name(new).encode() for new, old in enumerate(letters)}
    xml = _CELL_ADDRESS.sub(lambda old: old[1] + new_letters[old[2].upper()] + new_row[int(old[3])], xml)
    xml = _ROW_NUMBER.sub(rb"\g<1>1", xml)  # each cell has its own address
    return xml, ([row - 1 for row in rows], [limits.column_number(each) - 1 for each in letters])


def _parts_of_sheets(archive: zipfile.ZipFile, parts: set[str]) -> Iterator[tuple[str, str]]:
    """The title of each sheet that lies in one of these parts, with that part."""
    by_name = {PurePosixPath(part).name: part for part in parts}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if part := by_name.get(targets.get(link, "")):
            yield sheet.get("name", ""), part


def _repacked(archive: zipfile.ZipFile, rewritten: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for part in dict.fromkeys(archive.namelist()):
            copy.writestr(part, rewritten.get(part) or archive.read(part))
    return packed.getvalue()


def _sheets(name: str, content: bytes, numbers: dict[str, Numbers]) -> dict[str, Sheet]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {}
        for about in workbook.sheets_metadata:
            sheets[about.name] = _sheet(workbook.get_sheet_by_name(about.name), numbers.get(about.name))
            sheets[about.name].is_hidden = about.visible != SheetVisibleEnum.Visible
        return sheets
    except BaseException as error:
        # A panic in calamine has no class to import, and is no Exception: it would end the jobs' runner.
        if type(error).__name__ not in ("PanicException", "OverflowError"):
            raise
        raise Refusal(
            f"{name} has a cell that cannot be read, such as a huge number formatted as a date. "
            "Save the table as CSV."
        ) from error


def _sheet(read: CalamineSheet, numbers: Numbers | None) -> Sheet:
    if read.start is None or read.end is None:
        return Sheet([], [], [])
    row_numbers, column_numbers = numbers or (range(read.end[0] + 1), range(read.end[1] + 1))
    rows = (
        (number, [cell_text(cell) for cell in row])
        for number, row in zip(row_numbers[read.start[0] :], read.to_python(), strict=False)
        if row.count("") < len(row)
    )
    sheet = Sheet.of(rows, column_numbers[read.start[1] :])
    sheet.merges = read.merged_cell_ranges or []
    return sheet
