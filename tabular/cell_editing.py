"""Changes some cells of an XLSX file, and leaves every other byte of its parts as it is.

Libraries that load and save a whole workbook lose its drawings, links and cached values.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Mapping
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_cell_to_rowcol

from tabular.errors import Refusal
from tabular.files import File

WORKBOOK, RELATIONS, CALC_CHAIN = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/calcChain.xml"
_CELL = re.compile(r"<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f\b([^>]*)>([^<]*)")
_REFERENCE = re.compile(r"\b([A-Z]{1,3}[1-9]\d*)(?::([A-Z]{1,3}[1-9]\d*))?")


def position_of(address: str) -> tuple[int, int]:
    """The row and the column of an address such as B6, from 0."""
    return xl_cell_to_rowcol(address)


def _attribute(name: str, attributes: str) -> str:
    found = re.search(rf"""\s{name}=["']([^"']*)""", attributes)
    return found[1] if found else ""


def with_cells(file: File, sheets: Mapping[str, Mapping[str, float | str]]) -> bytes:
    """By sheet and address. The cells' rows must exist. A cell keeps its format, and loses its formula."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            members = {member.filename: member for member in archive.infolist()}
            parts = {name: archive.read(name) for name in members}
        for sheet, cells in sheets.items():
            _change(parts, sheet, cells)
    except (zipfile.BadZipFile, ElementTree.ParseError, LookupError, ValueError):
        raise Refusal(f"{file.name} cannot be filled. Save it as an Excel workbook (XLSX) first.") from None
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in parts.items():
            archive.writestr(members[name], content)
    return output.getvalue()


def _change(parts: dict[str, bytes], sheet: str, cells: Mapping[str, float | str]) -> None:
    if not cells:
        return
    path = _path_of(parts, sheet)
    before = after = parts[path].decode()
    for address, value in cells.items():
        after = _with_cell(after, address, value)
    parts[path] = after.encode()
    if len(_FORMULA.findall(after)) < len(_FORMULA.findall(before)) and CALC_CHAIN in parts:
        del parts[CALC_CHAIN]  # Excel builds the chain anew, but trips over a wrong one
        for name in ("[Content_Types].xml", RELATIONS):
            parts[name] = re.sub(rb"<[^<>]*calcChain[^<>]*/>", b"", parts[name])
    elsewhere = re.compile(rf"<(?:\w+:)?f\b[^>]*>[^<]*{re.escape(escape(sheet))}'?!".encode())
    naming_it = (part for part in parts.values() if escape(sheet).encode() in part)
    if _feeds_a_formula(after, cells) or any(map(elsewhere.search, naming_it)):
        asking = re.sub(rb'\sfullCalcOnLoad="\w*"', b"", parts[WORKBOOK])  # else sums keep their old values
        parts[WORKBOOK] = re.sub(rb"<(?:\w+:)?calcPr\b", rb'\g<0> fullCalcOnLoad="1"', asking)


def _feeds_a_formula(xml: str, addresses: Iterable[str]) -> bool:
    changed = [position_of(address) for address in addresses]
    for _, formula in _FORMULA.findall(xml):
        for first, last in _REFERENCE.findall(formula.replace("$", "")):
            (top, left), (bottom, right) = position_of(first), position_of(last or first)
            if any(top <= row <= bottom and left <= column <= right for row, column in changed):
                return True
    return False


def _path_of(parts: dict[str, bytes], sheet: str) -> str:
    sheets = ElementTree.fromstring(parts[WORKBOOK]).iterfind("{*}sheets/{*}sheet")
    attributes = {element.get("name"): element.attrib for element in sheets}[sheet]
    (key,) = (value for name, value in attributes.items() if name.endswith("}id"))
    target = {link.get("Id"): link.attrib["Target"] for link in ElementTree.fromstring(parts[RELATIONS])}[key]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _with_cell(xml: str, address: str, value: float | str) -> str:
    number, column = position_of(address)
    if not (
        row := re.search(
            rf"""<(\w+:|)row\b[^>]*\sr=["']{number + 1}["'][^>]*(?<!/)>(.*?)</\1row>""", xml, re.S
        )
    ):
        raise LookupError(address)
    (start, end), prefix, style = (row.end(2),) * 2, row[1], ""
    for cell in _CELL.finditer(xml, *row.span(2)):
        if not (found := _attribute("r", cell[1])):
            raise LookupError(address)
        if position_of(found)[1] >= column:
            start, end = cell.span() if found == address else (cell.start(),) * 2
            style = _attribute("s", cell[1]) if found == address else ""
            break
    if (formula := _FORMULA.search(xml, start, end)) and ":" in _attribute("ref", formula[1]):
        raise Refusal(f"Other cells share the formula in {address}. Replace it with a value first.")
    styled = f' s="{style}"' if style else ""
    if isinstance(value, str):
        inner = f' t="inlineStr"><{prefix}is><{prefix}t>{escape(value)}</{prefix}t></{prefix}is>'
    else:
        inner = f"><{prefix}v>{float(value)!r}</{prefix}v>"
    return f'{xml[:start]}<{prefix}c r="{address}"{styled}{inner}</{prefix}c>{xml[end:]}'
