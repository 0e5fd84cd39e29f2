"""The NFR rows in their official cells: in a new workbook, or in the authority's own Annex I."""

import datetime as dt
import io
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import xlsxwriter

from inventory.method.national.annex_layout import COLUMNS, NOT_APPLICABLE, NOT_ESTIMATED, NOT_OCCURRING, ROWS
from tabular.cell_editing import position_of, with_cells
from tabular.errors import Refusal, plural, some_of
from tabular.files import Content, File, open_file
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


def new_workbook(tables: Mapping[int, pd.DataFrame], country: str, made_on: dt.date, version: int) -> bytes:
    """With a sheet for each year."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as workbook:
        workbook.set_properties({"created": dt.datetime.combine(made_on, dt.time())})
        for year, table in tables.items():
            _add_sheet(workbook, year, table, [country, f"{made_on:%d.%m.%Y}", year, f"v{version}.0"])
    return output.getvalue()


def _add_sheet(workbook: Any, year: int, table: pd.DataFrame, heading: list[object]) -> None:
    sheet, bold = workbook.add_worksheet(str(year)), workbook.add_format({"bold": True, "text_wrap": True})
    sheet.write_column("A1", ["Annex I: national sector emissions. Aviation alone.", "NFR 2019-1"])
    sheet.write_column("A4", ["COUNTRY:", "DATE:", "YEAR:", "Version:"], bold)
    sheet.write_column("B4", heading)
    sheet.write_row(f"A{UNITS_ROW}", ["GNFR", "NFR Code", "Long name", "Notes"], bold)
    headers = {column.letters: (column.label, column.unit) for column in COLUMNS}
    headers |= {letters: (label, "TJ NCV") for letters, label in NOT_FUELS_OF_AIRCRAFT.items()}
    for letters, header in (headers | {"AK": ("Other activity",), "AL": ("Its unit",)}).items():
        sheet.write_column(f"{letters}{LABELS_ROW}", header, bold)
    for row, note in zip(ROWS, table.get("method", table["figures"]), strict=True):
        sheet.write_row(f"A{row.number}", [row.gnfr, row.code, row.name, note])
    right = workbook.add_format({"align": "right"})
    for address, value in (_figures(table) | _unused()).items():
        sheet.write(address, value, right)
    sheet.write(ROWS[2].number - 2, 0, "Memo items, outside the national total")
    for number in {*range(UNITS_ROW + 1, ROWS[2].number - 1)} - {row.number for row in ROWS}:
        sheet.set_row(number - 1, options={"hidden": True})
    sheet.set_column("A:AL", 13)
    sheet.set_column("C:C", 36)


@dataclass(frozen=True)
class YearSheet:
    name: str
    cells: Sheet

    def text(self, address: str) -> str:
        return self.cells.text_at(position_of(address)).strip()

    def number(self, address: str) -> float | None:
        try:
            return float(self.text(address).replace(",", "."))
        except ValueError:
            return None

    def check_layout(self, file: File) -> None:
        codes = {f"B{row.number}": row.code for row in ROWS}
        labels = {f"{c.letters}{LABELS_ROW}": c.label.split()[0] for c in COLUMNS if c.mass or "TJ" in c.unit}
        units = {f"{c.letters}{UNITS_ROW}": c.unit for c in COLUMNS}
        for address, wanted in (codes | labels | units).items():
            key_of = code_key if address in codes else header_key
            found, key = key_of(self.text(address)), key_of(wanted)
            if not (found.startswith(key) if address in labels else found == key):
                raise Refusal(
                    f"{file.name} is not in the layout of NFR 2019-1: cell {address} of the sheet "
                    f"{self.name} "
                    f"holds {self.text(address)!r}, and not {wanted}."
                )


def code_key(code: str) -> str:
    """The brackets count: 1A3ai(ii) and 1A3aii(i) have the same letters."""
    return "".join(code.lower().split()).replace(".", "")


def _sheets(content: Content) -> list[YearSheet]:
    parts = content.items() if isinstance(content, dict) else ()
    return [
        YearSheet(origin.name, part)
        for origin, part in parts
        if isinstance(part, Sheet) and "/" not in origin.name
    ]


def sheets_by_year(file: File, content: Content) -> dict[int, YearSheet]:
    """Those that have a year in cell B6, beside its label."""
    found: dict[int, YearSheet] = {}
    for sheet in _sheets(content):
        text = sheet.text("B6")
        is_year = text.isdecimal() and 1950 <= int(text) <= 2100
        if is_year and "YEAR" in sheet.text("A6").upper() and found.setdefault(int(text), sheet) is not sheet:
            raise Refusal(
                f"{file.name} has {text} in cell B6 of several sheets: {found[int(text)].name}, "
                f"{sheet.name}. Keep one."
            )
    return found


def filled(file: File, tables: Mapping[int, pd.DataFrame], country: str) -> tuple[bytes, list[str]]:
    """The same workbook with those years' aviation rows, and warnings."""
    content = open_file(file)
    if not _sheets(content):
        raise Refusal(f"{file.name} is not a workbook. Give Annex I as an XLSX file.")
    sheets = sheets_by_year(file, content)
    if not (years := sorted(sheets.keys() & tables.keys())):
        hint = f"It has {some_of(map(str, sorted(sheets, reverse=True)))}." if sheets else "Is it Annex I?"
        raise Refusal(f"No sheet of {file.name} has {some_of(map(str, tables))} in cell B6. {hint}")
    changes, kept = {}, []
    for year in years:
        sheet, figures = sheets[year], _figures(tables[year])
        sheet.check_layout(file)
        own = [
            each
            for each, value in figures.items()
            if isinstance(value, str) and sheet.number(each) is not None
        ]
        kept += [f"{address} of {year}" for address in own]
        new = {
            each: value for each, value in figures.items() if each not in own and _is_news(value, sheet, each)
        }
        changes[sheet.name] = new | {each: key for each, key in _unused().items() if not sheet.text(each)}

    warnings = ["The national totals change with these rows only if they are formulas. Check them."]
    if kept:
        warnings.append(
            f"Skyledger has only a notation key for {plural(len(kept), 'cell')}, so your number "
            f"stays: {some_of(kept)}."
        )
    if lacking := sorted(tables.keys() - sheets.keys()):
        warnings.append(
            f"The workbook has no sheet for {some_of(map(str, lacking))}. Copy a sheet, and write "
            "the year in B6."
        )
    if len(tables) > 1 and (untouched := sorted(sheets.keys() - tables.keys())):
        warnings.append(f"The series has no {some_of(map(str, untouched))}, so those sheets are unchanged.")
    if others := {sheets[year].text("B4") or "empty" for year in years} - {country}:
        warnings.append(f"The workbook's country is {some_of(sorted(others))}, and Skyledger's is {country}.")
    return with_cells(file, changes), warnings


def _is_news(value: float | str, sheet: YearSheet, address: str) -> bool:
    """A cell that already holds the figure keeps its formula. A compiler's key says more than NE."""
    if isinstance(value, str):
        return not sheet.text(address) or value not in (NOT_ESTIMATED, sheet.text(address))
    return (number := sheet.number(address)) is None or not math.isclose(number, value, rel_tol=1e-14)
