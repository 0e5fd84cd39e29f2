"""The table reader, on one small table saved in the ways that people save it."""

import datetime as dt
import gzip
import io
import random
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
import xlwt

from tabular import moments
from tabular.errors import BadRows, Refusal
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions

pytestmark = pytest.mark.once

PLAIN = "place,day,mass_kg\nZürich,2024-06-30,1043.5\n09,2024-07-01,12\n"
DAYS = dt.date(2000, 1, 1), dt.date(2030, 1, 1)


def read(content, **conventions):
    file = File("t.csv", content if isinstance(content, bytes) else content.encode())
    return read_table(file, ["place", "day", "mass_kg"], Conventions(**conventions))


def masses(content, **conventions):
    table = read(content, **conventions)
    values = table.number("mass_kg", 0, 1e7).tolist()
    table.check()
    return values


def zipped(**members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return output.getvalue()


def workbook(**sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "dd/mm/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return output.getvalue()


def old_workbook(rows):
    book, output, as_date = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="dd/mm/yy")
    sheet = book.add_sheet("Data")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, *[as_date] * isinstance(cell, dt.date))
    book.save(output)
    return output.getvalue()


def open_document(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        kind, name = ("date", "date-value") if isinstance(value, dt.date) else ("float", "value")
        return f'<table:table-cell office:value-type="{kind}" office:{name}="{value}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    table = f'<office:spreadsheet><table:table table:name="Data">{body}</table:table></office:spreadsheet>'
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{table}</office:document-content>",
    }
    return zipped(**parts)


ROWS = [
    ["place", "day", "mass_kg"],
    ["Zürich", dt.date(2024, 6, 30), 1043.5],
    ["09", dt.date(2024, 7, 1), 12],
]
FORMS = {
    "plain": PLAIN,
    **{name: PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")},
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "german": "Place;Day;Mass (kg)\nZürich;30.06.2024;1.043,5\n09;1.7.24;12\n",
    "swiss": "place;day;mass_kg\nZürich;30.06.2024;1'043.5\n09;01.07.2024;12\n",
    "american": 'place,day,mass_kg\nZürich,6/30/2024,"1,043.5"\n09,7/1/2024,12\n',
    "padded": PLAIN.replace(",", " , "),
    "title and empty rows": "Masses, 2024\n\n" + PLAIN.replace("\n09", "\n,,\n\n09"),
    "joined files": PLAIN.replace("\n09", "\nplace,day,mass_kg\n09"),
    "totals": PLAIN + "Total,,1055.5\n\nExported by the tower\n",
    "capitals": PLAIN.replace("place,day,mass_kg", " PLACE ,DAY,MASS_KG"),
    "xls": old_workbook(ROWS),
    "ods": open_document(ROWS),
    "zipped workbook": zipped(table=workbook(Data=ROWS)),
    "parquet": pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_parquet(),
    "two sheets": workbook(June=ROWS[:2], July=ROWS[::2]),
    "two files": zipped(one=PLAIN.partition("09")[0], two="mass_kg;day;place\n12;1.7.2024;09\n"),
    "gzip": gzip.compress(PLAIN.encode()),
    "zip": zipped(table=PLAIN),
    "workbook": workbook(Notes=[["Nothing here"]], Data=[["Title"], *ROWS]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_values(form):
    table = read(FORMS[form])
    assert list(table.text("place")) == ["Zürich", "09"]
    assert table.date("day", *DAYS).tolist() == [dt.date(2024, 6, 30), dt.date(2024, 7, 1)]
    assert table.number("mass_kg", 0, 2000).tolist() == [1043.5, 12]
    assert table.problems == []


def test_another_code_page_is_named_by_an_option():
    table = read("place,day\nŁódź,\n".encode("cp1250"), encoding="cp1250")
    assert list(table.text("place")) == ["Łódź"]


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.choice([1, 1, 2, 5, 30])):
        at = chance.randrange(len(content) + 1)
        marks = [chance.randbytes(chance.randrange(4)), bytes([chance.choice(b'",;\t\n\r\0 .-/:e9')]), b""]
        content[at : at + chance.choice([0, 1, 1, 8, 200])] = chance.choice(marks)
    return bytes(content)


@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_give_a_table_or_a_refusal(seed):
    chance, outcomes = random.Random(seed), set()
    forms = [form if isinstance(form, bytes) else form.encode() for form in FORMS.values()]
    for turn in range(400):
        content = damaged(chance.choice(forms), chance) if turn % 10 else chance.randbytes(turn)
        try:
            table = read(content)
            columns = table.text("place"), table.date("day", *DAYS), table.number("mass_kg", 0, 2000)
            table.check()
        except Refusal as refusal:
            assert str(refusal).startswith(
                ("t.csv ", "A sheet of t.csv ", "In t.csv, ")
            ) or " in t.csv " in str(refusal)
            outcomes.add("refusal")
        else:
            assert {len(column) for column in columns} == {len(table)} != {0}
            outcomes.add("table")
    assert outcomes == {"table", "refusal"}


REFUSED = {
    "is empty": " \n",
    "a header but no rows": "place,day\n",
    "no header row": "Bern,2024-06-30,1\n",
    "line 2: has 4 cells, but the header has 3": "place,day,mass_kg\nBern,2024-06-30,1,5\n",
    "line 3: .* seems to be incomplete": "place,day,mass_kg\nBern,2024-06-30,1\nSion,2024-0",
    "line 2: a quotation mark": 'place,day,mass_kg\n"Bern,2024-06-30,1\nSion,2024-06-30,1\n',
    "column place twice": "place,day,Place\nBern,2024-06-30,Sion\n",
    "every row of file one is also in file two": zipped(one=PLAIN, two=PLAIN),
    "damaged": workbook(Data=ROWS)[:300],
    "every row of sheet June is also in sheet July": workbook(June=ROWS, July=ROWS),
    "neither a text table nor a workbook": b"\x89PNG\r\n\x1a\n\0\0\0\r",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(Refusal, match=cause):
        read(REFUSED[cause]).text("place")


@pytest.mark.parametrize("cell", ["Жуляни".encode("cp1251"), "Zürich ".encode() + "Genève".encode("cp1252")])
def test_an_unknown_encoding_matters_only_in_a_column_that_is_read(cell):
    content = b"place,mass_kg\n" + cell + b",12\n"
    assert masses(content) == [12]
    table = read(content)
    table.text("place")
    with pytest.raises(BadRows, match=r"line 2, column place.*UTF-8"):
        table.check()


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(Refusal, match="cannot be read"):
        File.at(tmp_path / "absent.csv")


def test_problems_carry_the_lines_that_an_editor_shows():
    with pytest.raises(BadRows) as refusal:
        masses('Title\nplace,Mass kg\n"two\nlines",-1\n\nSion,heavy\n')
    assert [str(problem) for problem in refusal.value.problems] == [
        "line 3, column Mass kg, value '-1': must be between 0 and 10,000,000.0",
        "line 6, column Mass kg, value 'heavy': not a number",
    ]


def test_a_long_list_of_problems_is_cut_short():
    with pytest.raises(BadRows, match=r"(?s)has 60 bad rows.*and 10 more problems"):
        masses("place,mass_kg\n" + "Bern,x\n" * 60)


@pytest.mark.parametrize("text", ["", "NA", "n/a", "-", "NULL"])
def test_words_for_nothing_are_empty(text):
    assert np.isnan(masses(f"place,mass_kg\nBern,{text}\n")).all()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("place,mass_kg\nBern,1.250\n", 1.25),
        ('place,mass_kg\nBern,"1,250"\n', 1250),
        ("place;mass_kg\nBern;1,250\nSion;0,5\n", 1.25),
        ("place;mass_kg\nBern;1.250\nSion;0,5\n", 1250),
        ("place;mass_kg;length\nBern;1.250;0,5\n", 1250),
        ('place,mass_kg,length\nBern,"1,250","0,5"\n', 1.25),
    ],
)
def test_the_file_shows_what_a_mark_before_three_digits_means(content, expected):
    assert masses(content)[0] == expected


def test_a_mark_that_nothing_settles_is_asked_about():
    content = "place;time;mass_kg\nBern;08.05;1.250\n"
    with pytest.raises(BadRows, match="--decimal-mark"):
        masses(content)
    assert masses(content, decimal_mark=".") == [1.25]
    assert masses(content, decimal_mark=",") == [1250]


def test_a_workbooks_number_cell_is_never_taken_for_thousands():
    content = workbook(Data=[["place", "mass_kg"], ["Bern", 1.234], ["Sion", "0,5"]])
    assert masses(content) == masses(content, decimal_mark=",") == [1.234, 0.5]


def test_a_date_order_that_nothing_settles_is_asked_about():
    content = "place,day\nBern,03/04/2023\n"
    table = read(content)
    table.date("day", *DAYS)
    assert "--date-order" in table.problems[0].reason
    assert read(content, date_order="dmy").date("day", *DAYS).tolist() == [dt.date(2023, 4, 3)]
    assert read(content, date_order="mdy").date("day", *DAYS).tolist() == [dt.date(2023, 3, 4)]


@pytest.mark.parametrize(
    "text",
    [
        "20240630",
        "2024/6/30",
        "30-Jun-24",
        "June 30, 2024",
        "30. Juni 2024",
        "30 giugno 2024",
        "So, 30.06.2024",
        "45473",
    ],
)
def test_dates(text):
    assert moments.parse_date(text, "dmy") == dt.date(2024, 6, 30)


@pytest.mark.parametrize(
    ("text", "reason"),
    [("2023-02-29", "no such day"), ("30 Ju 2024", "not a date"), ("yesterday", "not a date")],
)
def test_bad_dates(text, reason):
    with pytest.raises(ValueError, match=reason):
        moments.parse_date(text, "")


@pytest.mark.parametrize(
    ("text", "minute"),
    [("08:05", 485), ("805", 485), ("8h05", 485), ("8:05:30 PM", 1205.5), ("12:10 am", 10), ("2400", 1440)],
)
def test_times(text, minute):
    assert moments.parse_time(text)[0] == minute


@pytest.mark.parametrize("text", ["24:01", "0860", "noon"])
def test_bad_times(text):
    with pytest.raises(ValueError, match="time of day"):
        moments.parse_time(text)


def test_a_code_that_a_spreadsheet_spoilt_is_named():
    table = read("place,day\n1.00E+02,\n1E2,\n")
    assert table.text("place")[1] == "1E2"
    assert [(problem.line, "spreadsheet" in problem.reason) for problem in table.problems] == [(2, True)]
