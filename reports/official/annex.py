"""The NFR rows in their official cells: in a new workbook, or in the authority's own Annex I."""

import datetime as dt
import io

import pandas as pd
import xlsxwriter

from reports.official.nfr import COLUMNS, NOT_APPLICABLE, NOT_OCCURRING, ROWS
from tabular.cell_editing import position_of, with_cells
from tabular.errors import Refusal, plural, some_of
from tabular.files import File, open_file
from tabular.sheets import Sheet
from tabular.table import header_key

LABELS_ROW, UNITS_ROW = 12, 13
NOT_FUELS_OF_AIRCRAFT = {"AG": "Solid Fuels", "AH": "Gaseous Fuels", "AJ": "Other Fuels"}
UNUSED = dict.fromkeys(NOT_FUELS_OF_AIRCRAFT, NOT_OCCURRING) | dict.fromkeys(["AK", "AL"], NOT_APPLICABLE)


def _figures(table: pd.DataFrame) -> dict[str, float | str]:
    by_code = table.set_index("nfr_code")
    return {f"{c.letters}{row.number}": by_code.at[row.code, c.name] for row in ROWS for c in COLUMNS}


def _unused() -> dict[str, str]:
    return {f"{letters}{row.number}": key for row in ROWS for letters, key in UNUSED.items()}


def new_workbook(table: pd.DataFrame, country: str, year: int, made_on: dt.date, version: int) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        workbook.set_properties({"created": dt.datetime.combine(made_on, dt.time())})
        sheet, bold = (
            workbook.add_worksheet(str(year)),
            workbook.add_format({"bold": True, "text_wrap": True}),
        )
        sheet.write_column("A1", ["Annex I: national sector emissions. Aviation alone.", "NFR 2019-1"])
        sheet.write_column("A4", ["COUNTRY:", "DATE:", "YEAR:", "Version:"], bold)
        sheet.write_column("B4", [country, f"{made_on:%d.%m.%Y}", year, f"v{version}.0"])
        sheet.write_row(f"A{UNITS_ROW}", ["GNFR", "NFR Code", "Long name", "Notes"], bold)
        headers = {column.letters: (column.label, column.unit) for column in COLUMNS}
        headers |= {letters: (label, "TJ NCV") for letters, label in NOT_FUELS_OF_AIRCRAFT.items()}
        for letters, header in (headers | {"AK": ("Other activity",), "AL": ("Its unit",)}).items():
            sheet.write_column(f"{letters}{LABELS_ROW}", header, bold)
        for row, figures in zip(ROWS, table["figures"], strict=True):
            sheet.write_row(f"A{row.number}", [row.gnfr, row.code, row.name, figures])
        right = workbook.add_format({"align": "right"})
        for address, value in (_figures(table) | _unused()).items():
            sheet.write(address, value, right)
        sheet.write(ROWS[2].number - 2, 0, "Memo items, outside the national total")
        for number in {*range(UNITS_ROW + 1, ROWS[2].number - 1)} - {row.number for row in ROWS}:
            sheet.set_row(number - 1, options={"hidden": True})
        sheet.set_column("A:AL", 13)
        sheet.set_column("C:C", 36)
    return output.getvalue()


def _text(cells: Sheet, address: str) -> str:
    return cells.text_at(position_of(address)).strip()


def _sheet_of(file: File, year: int) -> tuple[str, Sheet]:
    content = open_file(file)
    parts = content.items() if isinstance(content, dict) else ()
    sheets = {
        origin.name: part for origin, part in parts if isinstance(part, Sheet) and "/" not in origin.name
    }
    if not sheets:
        raise Refusal(f"{file.name} is not a workbook. Give Annex I as an XLSX file.")
    years = {name: _text(cells, "B6") for name, cells in sheets.items()}
    found = [name for name, text in years.items() if text == str(year)]
    if len(found) > 1:
        raise Refusal(f"{file.name} has {year} in cell B6 of several sheets: {some_of(found)}. Keep one.")
    if not found:
        others = sorted((text for text in years.values() if text.isdecimal()), reverse=True)
        hint = f"It has {some_of(others)}." if others else "Is it Annex I?"
        raise Refusal(f"No sheet of {file.name} has {year} in cell B6. {hint}")
    return found[0], sheets[found[0]]


def filled(file: File, table: pd.DataFrame, country: str, year: int) -> tuple[bytes, list[str]]:
    """The same workbook with that year's aviation rows, and warnings."""
    name, cells = _sheet_of(file, year)
    codes = {f"B{row.number}": row.code for row in ROWS}
    labels = {f"{c.letters}{LABELS_ROW}": c.label.split()[0] for c in COLUMNS if c.mass or "TJ" in c.unit}
    units = {f"{c.letters}{UNITS_ROW}": c.unit for c in COLUMNS}
    for address, wanted in (codes | labels | units).items():
        found, key = header_key(_text(cells, address)), header_key(wanted)
        if not (found.startswith(key) if address in labels else found == key):
            raise Refusal(
                f"{file.name} is not in the layout of NFR 2019-1: cell {address} of the sheet {name} holds "
                f"{_text(cells, address)!r}, and not {wanted}."
            )
    new = _figures(table) | {address: key for address, key in _unused().items() if not _text(cells, address)}
    warnings = ["The national totals change with these rows only if they are formulas. Check them."]
    if lost := [a for a, value in new.items() if isinstance(value, str) and _text(cells, a)[:1].isdigit()]:
        warnings.append(f"A notation key has replaced {plural(len(lost), 'number')}: {some_of(lost)}.")
    if (own := _text(cells, "B4")) != country:
        warnings.append(f"The workbook's country is {own or 'empty'}, and the run's is {country}.")
    return with_cells(file, name, new), warnings
