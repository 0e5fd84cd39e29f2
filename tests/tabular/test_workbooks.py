"""Workbooks, archives and Parquet files as people build them."""

import datetime as dt
import io
import zipfile
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
import xlwt

from tabular.errors import BadRows, Refusal
from tabular.files import File
from tabular.filling import fill_down
from tabular.reading import read_table
from tabular.table import Conventions
from tests.tabular.test_limits import SHEET
from tests.tabular.test_table_reader import workbook, zipped

pytestmark = pytest.mark.once

HEADER = ["date", "place", "count"]
JUNE = [HEADER, ["2024-06-01", "Bern", 1]]
JULY = [HEADER, ["2024-07-01", "Sion", 2]]
COLUMNS = [*HEADER, "departure time", "arrival time", "type"]


def read(content, sheet=""):
    file = File("book", content if isinstance(content, bytes) else content.encode())
    return read_table(file, COLUMNS, Conventions(sheet=sheet))


def rows_of(content, sheet=""):
    return read(content, sheet).cells.astype(str).to_numpy().tolist()


def problems_of(content):
    table = read(content)
    table.number("count", 0, 9)
    table.text("place")
    return [str(problem) for problem in table.problems]


def xlsx(edit, rows=JUNE):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet("Log")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        edit(sheet, book)
    return content.getvalue()


def xls(edit):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Log", cell_overwrite_ok=True)
    for number, row in enumerate(JUNE):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    edit(sheet, book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods_cell(text="", attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods(*rows, after=""):
    body = "".join(
        row if isinstance(row, str) else f"<table:table-row>{''.join(row)}</table:table-row>"
        for row in [map(ods_cell, HEADER), *rows]
    )
    hidden = '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>'
    table = f'<table:table table:name="Log">{body}</table:table>'
    content = f"<office:document>{hidden}{table}{after}</office:document>"
    return zipped(**{"mimetype": "spreadsheet", "content.xml": content})


def without_result():
    archive = zipfile.ZipFile(io.BytesIO(xlsx(lambda sheet, _: sheet.write_formula("C2", "=3+4", None, 7))))
    parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(**parts | {SHEET: parts[SHEET].replace(b"<v>7</v>", b"<v/>")})


def xls_with_failed_formula():
    """xlwt gives each formula the result "empty text", which starts with 3. An error starts with 2."""
    content = xls(lambda sheet, _: sheet.write(1, 2, xlwt.Formula("1/0")))
    return content.replace(b"\x03\0\0\0\0\0\xff\xff", b"\x02\0\x07\0\0\0\xff\xff")


START = [ods_cell("2024-06-01"), ods_cell("Bern")]
ERRORS = {
    "csv": (lambda: "date,place,count\n2024-06-01,Bern,#BEZUG!\n", "#BEZUG!"),
    "xlsx": (lambda: xlsx(lambda sheet, _: sheet.write_formula("C2", "=1/0", None, "#DIV/0!")), "#DIV/0!"),
    "xlsx without a result": (without_result, "#FORMULA!"),
    "xls": (lambda: xls(lambda sheet, _: sheet.row(1).set_cell_error(2, "#REF!")), "#ERROR!"),
    "xls formula": (xls_with_failed_formula, "#ERROR!"),
    "ods": (lambda: ods([*START, ods_cell("#N/A", 'office:string-value=""')]), "#N/A"),
    "ods with a value of 0": (lambda: ods([*START, ods_cell("Err:502", 'office:value="0"')]), "Err:502"),
}


@pytest.mark.parametrize("form", ERRORS)
def test_an_error_cell_is_a_bad_cell(form):
    make, shown = ERRORS[form]
    reason = "a formula has no result here; correct it, or type the value"
    assert problems_of(make()) == [f"line 2, column count, value '{shown}': {reason}"]


def test_an_error_is_no_name_and_matters_only_in_a_column_that_is_read():
    assert "column place" in problems_of("date,place\n2024-06-01,#N/A\n")[0]
    assert problems_of("date,place,other\n2024-06-01,#12,#N/A\n") == []


def test_a_formula_gives_its_result():
    assert rows_of(xlsx(lambda sheet, _: sheet.write_formula("C2", "=3+4", None, 7)))[0][2] == "7"


def merged_in_xlsx(sheet, _):
    sheet.merge_range("B2:B4", "Bern")  # row 4 has nothing of its own
    sheet.write_row("A3", ["2024-06-02"])
    sheet.merge_range("A5:B5", "Total")
    sheet.write("C5", 1)


def merged_in_xls(sheet, _):
    sheet.write_merge(1, 2, 1, 1, "Bern")
    sheet.write(2, 0, "2024-06-02")


@pytest.mark.parametrize(
    "content",
    [
        xlsx(merged_in_xlsx),
        xls(merged_in_xls),
        ods(
            [START[0], ods_cell("Bern", 'table:number-rows-spanned="2"'), ods_cell("1")],
            [ods_cell("2024-06-02"), "<table:covered-table-cell/>"],
        ),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_a_merged_cell_holds_for_its_range(content):
    assert rows_of(content) == [["2024-06-01", "Bern", "1"], ["2024-06-02", "Bern", ""]]
    assert "These columns have merged cells: place." in read(content).notes[0]


def test_an_ods_cell_has_its_value_and_not_its_comment():
    comment = "<office:annotation><text:p>A name</text:p></office:annotation>"
    place = f"<table:table-cell>{comment}<text:p>Bern<text:s/>Belp</text:p></table:table-cell>"
    day = ods_cell("1 June", 'office:date-value="2024-06-01T08:30:00"')
    far = f'<table:table-row table:number-rows-repeated="1048000">{ods_cell()}</table:table-row>'
    content = ods(far, [day, place, ods_cell("8:05", 'office:time-value="PT08H05M00S"')])
    assert rows_of(content) == [["2024-06-01 08:30:00", "Bern Belp", "08:05:00"]]
    assert read(content).lines.tolist() == [1048002]


def test_a_header_of_two_rows_in_a_text():
    table = read("Date,Departure,,Arrival\n,Place,Time,Time\n2024-06-01,Bern,08:00,09:00\n")
    assert table.header == ["Date", "Place", "Departure Time", "Arrival Time"]
    assert table.lines.tolist() == [3]


def test_a_title_of_several_cells_is_no_part_of_the_header():
    assert read("Airport,Bern,\ndate,place,remark\n2024-06-01,Bern,\n").header == ["date", "place", "remark"]


def hidden_in_xlsx(_, book):
    (sheet := book.add_worksheet("Old")).hide()
    sheet.write_row("A1", HEADER)
    sheet.write_row("A2", JULY[1])


def hidden_in_xls(_, book):
    (sheet := book.add_sheet("Old")).visibility = 1
    for column, cells in enumerate(zip(*JULY, strict=True)):
        sheet.write(0, column, cells[0])
        sheet.write(1, column, cells[1])


def hidden_in_ods():
    rows = "".join(f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>" for row in JULY)
    old = f'<table:table table:name="Old" table:style-name="h">{rows}</table:table>'
    return ods(map(ods_cell, JUNE[1]), after=old)


@pytest.mark.parametrize(
    "content", [xlsx(hidden_in_xlsx), xls(hidden_in_xls), hidden_in_ods()], ids=["xlsx", "xls", "ods"]
)
def test_a_hidden_sheet_is_read_only_by_its_name(content):
    assert rows_of(content) == [["2024-06-01", "Bern", "1"]]
    assert "not read: sheet Old (hidden)." in read(content).notes[0]
    assert rows_of(content, sheet="old") == [["2024-07-01", "Sion", "2"]]


def test_a_sheet_that_is_not_there():
    with pytest.raises(Refusal, match=r"no filled sheet or file named May. It has sheet June, sheet July."):
        read(workbook(June=JUNE, July=JULY), sheet="May")
    with pytest.raises(Refusal, match="has no sheets"):
        read("date,place\n2024-06-01,Bern\n", sheet="May")


def test_sheets_with_different_columns_are_not_joined():
    other = [["date", "place", "type"], ["2024-07-01", "Sion", "C172"]]
    with pytest.raises(Refusal, match="different columns: sheet June and sheet July"):
        read(workbook(June=JUNE, July=other))


def test_a_sheet_for_the_year_beside_its_months_is_refused():
    with pytest.raises(Refusal, match="every row of sheet June is also in sheet Year"):
        read(workbook(June=JUNE, July=JULY, Year=JUNE + JULY[1:]))


def test_a_sheet_without_a_header_goes_on_only_if_its_cells_are_alike():
    table = read(workbook(June=JUNE, More=JULY[1:], Staff=[["Meier", "Bern", "pilot"]]))
    assert table.lines.tolist() == [1_000_002, 2_000_001]
    assert "not read: sheet Staff." in table.notes[-1]


def test_the_files_of_an_archive():
    files = {
        "10.csv": "2024-08-01,Sion,many\n2024-08-02,Sion,1\n",
        "2.csv": "date,place,count\n2024-07-01,Sion,2,5\n2024-07-02,Sion,2\n",
        "1.xlsx": workbook(June=JUNE),
        "letter.pdf": b"%PDF\0",
    }
    assert problems_of(zipped(**files)) == [
        "file 2.csv, line 2: has 4 cells, but the header has 3",
        "file 10.csv, line 1, column count, value 'many': not a number",
    ]
    assert "not read: file letter.pdf." in read(zipped(**files)).notes[-1]
    with pytest.raises(BadRows, match=r"file 2.csv, line 2: a quotation mark"):
        read(zipped(**files | {"2.csv": 'date,place,count\n"2024-07-01,Sion,2\n2024-07-02,Sion,2\n'}))


def test_a_closed_quotation_over_several_lines_may_have_commas():
    assert len(read('date,place,remark\n2024-06-01,Bern,"wind, rain, hail,\nand snow, too"\n')) == 1


def test_the_types_of_parquet():
    frame = pd.DataFrame(
        {
            "date": pd.to_datetime(["2024-06-01", None]),
            "place": pd.Categorical(["Bern", None]),
            "count": np.array([0.1, 2], dtype="float32"),
            "zoned": pd.to_datetime(["2024-06-01 08:00:00.5+02:00"] * 2),
            "exact": [Decimal("1.234"), None],
            "clock": [dt.time(8, 5), None],
            "nested": [[1], [2]],
            "nothing": None,
        },
        index=[7, 3],
    )
    assert rows_of(frame.to_parquet()) == [
        ["2024-06-01", "Bern", "0.1", "2024-06-01 08:00:00+02:00", "1.2340", "08:05:00", "", "(a list)"],
        ["", "", "2", "2024-06-01 08:00:00+02:00", "", "", "", "(a list)"],
    ]


@pytest.mark.parametrize(
    ("written", "read_as"),
    [
        ("1..2.", "11122"),
        ("1.23", "1.23"),  # one gap is a slip
        ("11..2", "11..2"),  # this writer repeats values, so a gap means nothing
        (".1..", ".111"),
    ],
)
def test_gaps_are_filled_only_where_they_are_a_habit(written, read_as):
    table = read("count,place\n" + "".join(f"{digit.strip('.')},Bern\n" for digit in written))
    fill_down(table, "count", str.isdecimal)
    assert "".join(text or "." for text in table.text("count")) == read_as
    assert bool(table.notes) == (written != read_as)


def test_a_gap_is_never_filled_from_another_sheet():
    gap = ["", "Bern", 3]
    table = read(workbook(June=[*JUNE, gap, gap], July=[HEADER, gap, JULY[1]]))
    fill_down(table, "date", bool)
    assert table.filled("date").tolist() == [True, True, True, False, True]
