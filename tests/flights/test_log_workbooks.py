"""Logs and other imports from workbooks, through the command, the portal and the API."""

import gzip

import pytest
from django.core.management import CommandError

from flights.models import Log, Movement
from inventory.models import Run
from inventory.models.reporting import FuelSale
from tests.support.cases import case
from tests.support.pages import after_jobs, choose, link_to, text_of
from tests.support.service import API, file_of, program, upload
from tests.tabular.test_table_reader import workbook, zipped

pytestmark = [pytest.mark.once, pytest.mark.slow]

# What each file counts as at Bern, and what its reader is told.
CASES = {
    "second-sheet-no-header.xlsx": ("3 departures", "under the header before them (in sheet Page 2)"),
    "sheet-per-month.xlsx": ("3 departures", "1. sheet Jan, 2. sheet Feb, 3. sheet Mar"),
    "arr-dep-sheets.xlsx": ("1 arrival, 1 departure", "because of the name of its sheet"),
    "log-plus-fleet-sheet.xlsx": ("1 departure", "not read: sheet Fleet"),
    "date-merged-cells.xlsx": ("3 departures", "merged cells: date"),
    "date-first-row-only.csv": ("4 departures", "assumed for 2 rows, first on line 3"),
    "two-row-header.xlsx": ("1 arrival, 1 departure", ""),
    "stray-under-limit.xlsx": ("1 departure", "skipped: 1048576"),
    "formatted-empty-far-cell.xlsx": ("1 departure", ""),
    "trailing-commas-16384.csv.gz": ("10 departures", ""),
    "long-quoted-cell.csv.gz": ("1 departure", "not read: remarks"),
}
HEADER = ["date", "movement", "aircraft_type", "count"]
MONTHS = workbook(
    Jan=[HEADER, ["2024-01-15", "lto", "C172", 1]],
    Feb=[["February"], HEADER, ["2024-02-15", "lto", "C172", "many"], ["2024-02-16", "lto", "C172", 2]],
    Members=[["A name"]],
)
BAD_CELL = {"sheet": "Feb", "line": 3, "column": "count", "value": "many", "reason": "not a number"}


def send(client, content, url="/portal/", name="book.xlsx", **fields):
    return after_jobs(client, client.post(url, {"file": file_of(content, name), **fields}))


def stored_file():
    return gzip.decompress(Log.objects.get().file.gzipped).decode()


@pytest.mark.parametrize("name", CASES)
def test_a_case_through_every_door(name, skyledger, sign_in):
    counts, note = CASES[name]
    content = case(name).read_bytes()
    assert upload(program("LSZB"), content, name, preview=True)["result"]["counts"] == counts
    page = text_of(send(sign_in("LSZB"), content, name=name))
    assert counts in page and note in page
    said = skyledger("import_movements", case(name), "--airport", "LSZB")
    assert f": {counts}." in said.out and note in said.err


def test_a_closing_line_without_a_line_end(skyledger):
    assert "skipped: 6." in skyledger("import_movements", case("club-footer.csv")).err


def test_each_direction_has_its_other_airport_and_its_time(skyledger, write):
    files = {
        "Ankünfte_2024.csv": "Datum,Landezeit,von,Typ\n2024-06-01,09:00,LSGG,C172\n",
        "Abflüge_2024.csv": "Datum,Startzeit,nach,Typ\n2024-06-01,11:00,LSGS,C172\n",
    }
    skyledger("import_movements", write(zipped(**files)), "--airport", "LSZB")
    assert set(Movement.objects.values_list("movement", "other_airport", "minute_of_day")) == {
        ("arrival", "LSGG", 9 * 60),
        ("departure", "LSGS", 11 * 60),
    }


def test_a_lone_sheet_of_whole_flights_takes_no_direction_from_its_name(skyledger, write):
    content = workbook(Departures=[["date", "from", "to", "type"], ["2024-06-01", "LSZB", "LSGG", "C172"]])
    assert ": 1 flight." in skyledger("import_movements", write(content)).out


def test_a_sheet_that_was_not_read_is_not_stored(skyledger):
    skyledger("import_movements", case("log-plus-fleet-sheet.xlsx"))
    assert (
        stored_file()
        == "date,airport,movement,other_airport,aircraft_type\n2024-06-01,LSZB,departure,LSGG,C172\n"
    )


def test_a_bad_row_names_its_sheet(skyledger, write, sign_in):
    with pytest.raises(CommandError, match="sheet Feb, line 3, column count"):
        skyledger("import_movements", write(MONTHS), "--airport", "LSZB")
    assert upload(program("LSZB"), MONTHS)["error"]["problems"] == [BAD_CELL]
    page = send(bern := sign_in("LSZB"), MONTHS)
    assert "Sheet Line Column Value Reason Feb 3 count many" in text_of(page)
    assert b"\nFeb,3,count" in bern.get(link_to(page, "Download the problems (CSV)")).content


def test_a_stored_row_leads_to_its_sheet(db):
    result = upload(bern := program("LSZB"), MONTHS, skip_bad_rows=True)["result"]
    assert "1. sheet Jan, 2. sheet Feb" in result["warnings"][0]
    assert sorted(Movement.objects.values_list("line", flat=True)) == [1_000_002, 2_000_004]
    assert bern.get(f"{API}/logs/{result['log']}/bad-rows/").json() == [BAD_CELL]
    assert stored_file().endswith("2024-02-16,lto,C172,2,2000004,Feb,4\n")


def test_each_sheet_can_be_a_log_of_its_own(skyledger, sign_in):
    path = case("sheet-per-month.xlsx")
    skyledger("import_movements", path, "--sheet", "Jan")
    upload(program("LSZB"), path.read_bytes(), sheet="Feb")
    choose(bern := sign_in("LSZB"), send(bern, path.read_bytes(), sheet="Mar"), "import")
    assert [(log.first_day.month, log.rows) for log in Log.objects.order_by("pk")] == [(1, 1), (2, 1), (3, 1)]


def test_a_high_biogenic_share_is_pointed_out(skyledger, sign_in, write):
    path = case("sales-percent.csv")
    assert "70% on line 2" in skyledger("import_fuel_sales", path).err
    page = send(sign_in("staff"), path.read_bytes(), "/admin/inventory/fuelsale/import/", path.name)
    assert "70% on line 2" in text_of(page)
    job = upload(staff := program("staff"), path.read_bytes(), to="fuel-sales/import")
    assert "70% on line 2" in job["result"]["warnings"][0]
    [sale] = staff.get(f"{API}/fuel-sales/?year=2024").json()["results"]
    assert (sale["amount"], sale["unit"], sale["biogenic_share"]) == (1_750_000, "t", 0.7)
    assert skyledger("import_fuel_sales", write(path.read_text().replace("0.7", "0.2"))).err == ""


def test_fuel_sales_with_a_sheet_for_each_decade_and_each_year_written_once(skyledger, write):
    header, gasoline = ["year", "fuel", "amount", "unit"], ["", "gasoline", 2, "t"]
    content = workbook(
        Old=[header, [2019, "jet", 5, "t"], gasoline], New=[header, [2024, "jet", 6, "t"], gasoline]
    )
    skyledger("import_fuel_sales", write(content))
    assert sorted(FuelSale.objects.values_list("year", "amount")) == [
        (2019, 2),
        (2019, 5),
        (2024, 2),
        (2024, 6),
    ]


def test_pages_name_the_sheet_of_a_row(skyledger, sign_in):
    bern = sign_in("LSZB")
    assert "Feb 4 2024-02-16" in text_of(choose(bern, send(bern, MONTHS), "skip"))
    result = upload(program("LSZB"), MONTHS, skip_bad_rows=True, preview=True)["result"]
    assert [(row["sheet"], row["line"]) for row in result["first_rows"]] == [("Jan", 2), ("Feb", 4)]
    log = upload(program("LSZB"), MONTHS, skip_bad_rows=True)["result"]["log"]
    skyledger("compute", "--year", 2024)
    ledger = f"/admin/runs/{Run.objects.get().pk}/ledger/{log}"
    said = {
        f"{ledger}/counted/?month=2024-02": "sheet Feb, line 4",
        f"{ledger}/bad/": "Feb 3 count many",
        "/admin/flights/movement/": "sheet Feb, line 4",
        f"/admin/flights/movement/{Movement.objects.latest('pk').pk}/change/": "Sheet Feb, line 4 of log",
    }
    for address, words in said.items():
        text = text_of(sign_in("administrator").get(address))
        assert words in text
        assert "2000004" not in text.replace(",", "")


def test_a_repeat_names_the_sheet_of_the_earlier_log(skyledger, write):
    header = ["date", "time", "movement", "registration"]
    january, february = (["2024-01-15", "09:00", "D", "HB-KOF"], ["2024-02-15", "09:00", "D", "HB-KOF"])
    skyledger(
        "import_movements",
        write(workbook(Jan=[header, january], Feb=[header, february])),
        "--airport",
        "LSZB",
    )
    said = skyledger(
        "import_movements", write(workbook(Log=[header, february])), "--airport", "LSZB", "--add"
    )
    assert "line 2 repeats sheet Feb, line 2 of log" in said.err
    assert "It covers the departures at LSZB on 2024-02-15." in said.out


def test_an_implausible_figure_names_its_sheet(skyledger, write):
    header = [
        "uid",
        "name",
        "kind",
        "rated_thrust_kn",
        "mode",
        "fuel_flow_kg_s",
        "hc_g_kg",
        "co_g_kg",
        "nox_g_kg",
    ]

    def engine(uid, taxi_nox):
        modes = [("takeoff", 1, 5), ("climbout", 0.8, 5), ("approach", 0.3, 5), ("taxi", 0.1, taxi_nox)]
        return [header, *([uid, uid, "jet", 100, mode, flow, 1, 1, nox] for mode, flow, nox in modes)]

    said = skyledger("import_engines", write(workbook(One=engine("X1", 5), Two=engine("X2", 0.01))))
    assert "Check sheet Two, line 5, column nox_g_kg" in said.err
