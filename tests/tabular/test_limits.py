"""Too large a file is refused, with its cause, before it is read."""

import gzip
import http.client
import io
import json
import struct
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from tabular import limits
from tabular.errors import Refusal
from tabular.files import File
from tabular.reading import read_table
from tasks.models import Upload
from tests.support.live import Installation
from tests.support.logs import log_of
from tests.support.service import API, body_of, file_of, program, upload

pytestmark = pytest.mark.once

MB = 10**6
SHEET = "xl/worksheets/sheet1.xml"
TOO_LARGE = "An upload may have 1 MB at most. Zip the file, or send it in parts."


class Unread(io.RawIOBase):
    def read(self, size=-1):
        raise AssertionError("the body was read")


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def workbook(*strays):
    """The parts of a workbook with a small table, and a sheet for each stray cell."""
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheets = [book.add_worksheet() for _ in strays or [None]]
        sheets[0].write_column("A1", ["a", 1])
        sheets[0].write_column("B1", ["b", 2])
        for sheet, address in zip(sheets, strays, strict=False):
            sheet.write(address, "x")
    archive = zipfile.ZipFile(content)
    return {name: archive.read(name) for name in archive.namelist()}


def padded_workbook():
    parts = workbook()
    return zipped({SHEET: parts.pop(SHEET) + b" " * 20 * MB} | parts)


def understated(archive):
    """Its directory says that the first part unpacks to 100 bytes."""
    at = archive.index(b"PK\x01\x02") + 24
    return archive[:at] + struct.pack("<I", 100) + archive[at + 4 :]


def refusal_of(content):
    """The message, once it is shown that little memory went into finding it."""
    tracemalloc.start()
    try:
        with pytest.raises(Refusal) as refused:
            read_table(File("big", content), ["a", "b"])
        assert tracemalloc.get_traced_memory()[1] < 5 * MB
    finally:
        tracemalloc.stop()
    return str(refused.value)


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", MB)
    monkeypatch.setattr(limits, "BLOCK_BYTES", MB // 10)


def test_the_limits_lie_well_above_the_busiest_airports_year(settings):
    rows, csv_mb, columns = 1_000_000, 100, 14
    assert 3 * csv_mb <= settings.LARGEST_UPLOAD_MB
    assert 10 * rows <= limits.ROWS
    assert 3 * rows * columns <= limits.SHEET_CELLS
    assert 3 * rows * columns * len('<c r="A1000000" t="s"><v>1000</v></c>') <= limits.UNPACKED_BYTES


@pytest.mark.parametrize(
    ("who", "address"), [("LSZB", f"{API}/logs/"), ("LSZB", "/portal/"), ("staff", "/admin/logs/new/")]
)
def test_too_large_an_upload_is_refused_by_its_stated_length(who, address, sign_in, settings):
    settings.LARGEST_UPLOAD_MB = 1
    response = sign_in(who).post(address, CONTENT_LENGTH=str(2 * MB), **{"wsgi.input": Unread()})
    assert response.status_code == 413
    assert TOO_LARGE in body_of(response)
    assert not Upload.objects.exists()


def test_an_upload_of_the_largest_size_is_taken(db, settings):
    settings.LARGEST_UPLOAD_MB = 1
    assert program("LSZB").post(f"{API}/logs/", {"file": file_of(b"x" * MB)}).status_code == 202


@pytest.mark.slow
def test_the_server_refuses_too_large_an_upload_before_it_is_sent(installation):
    with Installation(installation.home, SKYLEDGER_UPLOAD_MB="1").serving() as address:
        connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=60)
        connection.request("POST", f"{API}/logs/", headers={"Content-Length": str(2 * MB)})
        response = connection.getresponse()
        assert response.status == 413
        assert json.load(response) == {"error": {"code": "too_large", "message": TOO_LARGE, "problems": []}}
        connection.close()


def test_too_many_rows_are_refused_before_they_are_parsed(db, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    bern, rows = program("LSZB"), [{"movement": "lto", "aircraft_type": "C172"}] * 4
    assert upload(bern, log_of(*rows[:3]), preview=True)["result"]["rows"] == 3
    monkeypatch.delattr("tabular.text_tables._read_regular")
    assert upload(bern, log_of(*rows))["error"] == {
        "code": "too_large",
        "message": "log.csv has more than 3 rows. Split it, for example by month.",
        "problems": [],
    }


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(b"a,b\n" * 5 * MB, 1),
        lambda: gzip.compress(b"a,b\n" * 1000) * 5000,
        lambda: zipped({"log.csv": b"a,b\n" * 5 * MB}),
        padded_workbook,
        lambda: zipped({"log.xlsx": padded_workbook()}),
        lambda: gzip.compress(padded_workbook()),
    ],
    ids=["gzip", "joined gzips", "zip", "xlsx", "zipped xlsx", "gzipped xlsx"],
)
def test_too_much_to_unpack(make, small_limit):
    assert refusal_of(make()) == "big unpacks to more than 1 MB. Split it, or save it as CSV."


@pytest.mark.parametrize("pack", [gzip.compress, lambda text: zipped({"log.csv": text})], ids=["gzip", "zip"])
def test_too_many_packed_rows_are_refused_before_they_lie_in_memory(pack, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 1000)
    monkeypatch.setattr(limits, "BLOCK_BYTES", MB // 10)
    assert "more than 1,000 rows" in refusal_of(pack(b"a,b\n" * 5 * MB))


def test_a_workbook_that_understates_its_size(small_limit):
    assert "unpacks to more than 1 MB" in refusal_of(understated(padded_workbook()))


def test_a_zip_that_understates_its_size(small_limit):
    assert "is damaged" in refusal_of(understated(zipped({"log.csv": b"a,b\n" * 5 * MB})))


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_zip_that_cannot_be_unpacked_bit_by_bit(method):
    assert "Zip it with the usual one" in refusal_of(zipped({"log.csv": b"a,b\n1,2\n"}, method))


@pytest.mark.parametrize("written", ['r="XFD1048576"', "r = 'XFD1048576'", '\nr="xfd00000000001048576"'])
def test_a_stray_cell_far_out_costs_no_more_than_a_near_one(written, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 9)  # three rows and three columns are filled
    parts = workbook("XFD1048576")
    parts[SHEET] = parts[SHEET].replace(b'r="XFD1048576"', written.encode())
    table = read_table(File("small", zipped(parts)), ["a", "b"])
    assert table.lines.tolist() == [2]
    assert table.notes == ["These lines are totals or remarks, and were skipped: 1048576."]


def test_cells_with_no_address_are_counted(monkeypatch):
    monkeypatch.delattr("tabular.excel.CalamineWorkbook")
    parts = workbook()
    row = b'<row r="1000000">' + b"<c><v>1</v></c>" * 1000 + b"</row></sheetData>"
    parts[SHEET] = parts[SHEET].replace(b"</sheetData>", row)
    assert "reaches to row 1,000,000" in refusal_of(zipped(parts))


def test_the_cells_of_all_sheets_count_together(monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 9)
    assert len(read_table(File("small", zipped(workbook("J10"))), ["a", "b"])) == 1
    assert "more than 9 cells" in refusal_of(zipped(workbook("J10", "J10")))


def test_the_files_of_an_archive_count_together(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    assert "more than 3 rows" in refusal_of(zipped({"1.csv": "a,b\n1,2\n3,4\n", "2.csv": "a,b\n5,6\n7,8\n"}))


def test_a_parquet_file_that_unpacks_to_too_much(small_limit):
    content = pd.DataFrame({"a": np.zeros(200_000), "b": 0}).to_parquet()
    assert len(content) < MB / 100
    assert "unpacks to more than 1 MB" in refusal_of(content)


def test_a_binary_workbook():
    assert "Save it as XLSX" in refusal_of(zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}))


@pytest.mark.parametrize(("number", "shown_as"), [(-1e15, "yyyy-mm-dd"), (1e10, "[h]:mm")])
def test_a_number_too_large_for_its_date_or_time(number, shown_as):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        book.add_worksheet().write("A1", number, book.add_format({"num_format": shown_as}))
    assert "has a cell that cannot be read" in refusal_of(content.getvalue())
