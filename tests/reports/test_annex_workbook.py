"""The NFR rows in the cells of Annex I."""

import io
import zipfile

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management.base import CommandError
from django.urls import reverse
from python_calamine import CalamineWorkbook

from inventory.models import Run
from tabular.cell_editing import with_cells
from tabular.files import File
from tests.support.pages import text_of
from tests.support.years import YEAR

pytestmark = pytest.mark.once


@pytest.fixture
def nfr(skyledger, write, tmp_path):
    """The workbook of `report nfr` for 2022, with these flags, and what the command said."""
    skyledger("import_movements", write(YEAR.replace("2024", "2022")))
    skyledger("compute", "--year", 2022)

    def nfr(*flags):
        said = skyledger("report", "nfr", "--year", 2022, "--output", tmp_path / "out.xlsx", *flags).err
        return (tmp_path / "out.xlsx").read_bytes(), said

    nfr.table = skyledger("report", "nfr", "--year", 2022, "--format", "csv").table()
    return nfr


def cells_of(content, sheet):
    rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(sheet).to_python(False)
    return {(row + 1, column): cell for row, cells in enumerate(rows) for column, cell in enumerate(cells)}


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_new_workbook_has_the_official_positions_and_can_be_filled(nfr, sign_in):
    content, _ = nfr()
    cells = cells_of(content, "2022")
    assert [cells[row, 1] for row in (4, 6, 7, 25, 158)] == ["CH", 2022, "v1.0", "1A3ai(i)", "1A3aii(ii)"]
    assert [cells[12, 13], cells[13, 13], cells[12, 31], cells[12, 34]] == [
        "Pb",
        "t",
        "Liquid Fuels",
        "Biomass",
    ]
    assert cells[157, 4] == pytest.approx(nfr.table["nox_kt"][2], rel=1e-15)
    assert all(cells[row, column] for row in (25, 26, 157, 158) for column in {*range(4, 38)} - {30})

    staff, address = sign_in("staff"), reverse("staff:fill_annex", args=[Run.objects.get().pk])
    emptied = with_cells(File("a", content), {"2022": {"E25": "NE"}})
    back = staff.post(address, {"file": SimpleUploadedFile("annex.xlsx", emptied)}).content
    assert cells_of(back, "2022") == pytest.approx(cells)
    assert "is not a workbook" in text_of(staff.post(address, {"file": SimpleUploadedFile("a.csv", b"a,b")}))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"B6": 2021}, "No sheet of .* has 2022 in cell B6. It has 2021"),
        ({"N13": "kt"}, "cell N13 .* holds 'kt'"),
    ],
)
def test_another_year_or_layout_is_refused(nfr, write, cells, cause):
    with pytest.raises(CommandError, match=cause):
        nfr("--into", write(with_cells(File("a", nfr()[0]), {"2022": cells}), "annex.xlsx"))


def test_a_sheet_of_notes_that_is_too_small_to_have_a_year_is_passed_over(nfr, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "notes.xlsx") as book:
        book.add_worksheet("Narrow").write_column("A1", ["A note"] * 9)
        book.add_worksheet("Short").write_row("A1", ["A note"] * 9)
    with pytest.raises(CommandError, match=r"2022.*B6"):
        nfr("--into", tmp_path / "notes.xlsx")


def test_the_uk_workbook_differs_only_in_the_four_rows(nfr, samples):
    path = samples / "reporting/uk_annex_i_2024.xlsx"
    (after, said), before = nfr("--into", path), path.read_bytes()
    old, new = parts_of(before), parts_of(after)
    assert list(old) == list(new) and [name for name in old if old[name] != new[name]] == [
        "xl/worksheets/sheet33.xml"
    ]
    old, new = cells_of(before, "NFR-19 2022"), cells_of(after, "NFR-19 2022")
    changed = {address for address in old | new if old[address] != new[address]}
    assert {row for row, _ in changed} == {25, 26, 157, 158}
    assert {column for _, column in changed} <= {*range(4, 30), 31, 34}
    assert (old[25, 4], new[25, 4]) == (
        pytest.approx(9.301, abs=0.0005),
        pytest.approx(nfr.table["nox_kt"][0]),
    )
    assert not [each for each in changed if isinstance(old[each], float) and isinstance(new[each], str)]
    assert "so your number stays" in said and "country is GB" in said


def test_a_missing_cell_is_added_and_sums_are_recalculated():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet("Data")
        sheet.write_row("A1", [1, None, "=A1+1", "=SUM(A1:C1)"])
    content = with_cells(File("a", output.getvalue()), {"Data": {"B1": 0.5, "C1": "<NE>", "F1": 2}})
    assert [cells_of(content, "Data")[1, column] for column in (0, 1, 2, 5)] == [1, 0.5, "<NE>", 2]
    parts = parts_of(content)
    assert parts["xl/workbook.xml"].count(b'fullCalcOnLoad="1"') == 1
    assert parts["xl/worksheets/sheet1.xml"].count(b"<f>") == 1
