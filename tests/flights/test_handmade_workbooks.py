"""What the name of a sheet says of its rows, and other habits of those who keep workbooks by hand."""

import datetime as dt

import pytest
from django.core.management import CommandError

from flights.models import Movement, RegisterEntry
from tests.support.pages import after_jobs, choose, link_to, text_of
from tests.support.service import file_of
from tests.tabular.test_table_reader import workbook

pytestmark = pytest.mark.once

LTO = ("--set", "movement=lto")


@pytest.fixture
def read(skyledger, write):
    """Imports a log of Bern, and gives the warnings."""
    return lambda content, *flags: skyledger("import_movements", write(content), "--airport=LSZB", *flags).err


def stored(*fields):
    rows = Movement.objects.values_list("date", *fields)
    return sorted((str(date), *rest) for date, *rest in rows)


def landings(count):
    return [["Type", "Landings"], ["C172", count]]


def months(january, february):
    return [["Type", "Jan", "Feb"], ["C172", january, february]]


@pytest.mark.parametrize(
    ("names", "flags", "dates"),
    [
        (("Januar", "Februar"), ["--period=2024"], ("2024-01-01", "2024-02-01")),
        (("Dec 2023", "Jan 2024"), [], ("2023-12-01", "2024-01-01")),
        (("Dec 23", "Jan 24"), [], ("2023-12-01", "2024-01-01")),
        (("2024-05", "2024_06"), [], ("2024-05-01", "2024-06-01")),
        (("29.06.2024", "30.06.2024"), [], ("2024-06-29", "2024-06-30")),
    ],
)
def test_a_name_gives_the_period(read, names, flags, dates):
    said = read(workbook(**dict(zip(names, (landings(10), landings(7)), strict=True))), *flags)
    assert "was taken from the name of its sheet" in said
    assert stored("count") == [(dates[0], 10), (dates[1], 7)]


def test_days_are_not_taken_for_years(read):
    with pytest.raises(CommandError, match="no column date"):
        read(workbook(**{"Jun 01": landings(10), "Jun 02": landings(7)}))


def test_a_sheet_that_names_no_month_is_not_taken_for_one(read):
    with pytest.raises(CommandError, match="sheet Visitors, line 2, column month"):
        read(workbook(Jan=landings(10), Visitors=landings(7)), "--period=2024")


def test_the_rows_own_dates_hold_whatever_the_sheet_is_called(read):
    header = ["Date", "Type", "Landings"]
    read(workbook(Jan=[header, ["2024-03-05", "C172", 1]], Feb=[header, ["2024-03-06", "C172", 2]]))
    assert stored("count") == [("2024-03-05", 1), ("2024-03-06", 2)]


def test_a_sheet_for_each_year_is_never_read_as_one_year(read):
    content = workbook(**{"2023": months(10, 2), "2024": months(3, 4)})
    with pytest.raises(CommandError, match="sheet 2023, line 2, column Jan, value '10': outside the period"):
        read(content, *LTO, "--period=2024")
    read(content, *LTO)
    assert stored("count") == [("2023-01-01", 10), ("2023-02-01", 2), ("2024-01-01", 3), ("2024-02-01", 4)]


def test_the_mapper_keeps_what_the_names_gave(sign_in):
    content = workbook(**{"Jan 2024": landings(10), "Feb 2024": landings(7)})
    bern = sign_in("LSZB")
    preview = after_jobs(bern, bern.post("/portal/", {"file": file_of(content, "book.xlsx")}))
    mapper = bern.get(link_to(preview, "Columns and options"))
    answers = {field.html_name: field.value() or "" for field in mapper.context["form"]}
    preview = after_jobs(bern, bern.post(mapper.request["PATH_INFO"], answers))
    assert "17 LTO cycles" in text_of(preview)
    choose(bern, preview, "import")
    assert stored("count") == [("2024-01-01", 10), ("2024-02-01", 7)]


def test_a_sheet_for_each_aircraft(read):
    header = ["Date", "Movement"]
    read(workbook(**{"HB-KOF": [header, ["2024-06-01", "D"]], "HB-PQR": [header, ["2024-06-02", "D"]]}))
    assert stored("registration") == [("2024-06-01", "HBKOF"), ("2024-06-02", "HBPQR")]


def test_another_airports_sheet_does_not_count_at_this_one(read):
    content = workbook(LSZB=months(1, 2), LSZG=months(3, 4))
    with pytest.raises(CommandError, match="named after other airports: sheet LSZG"):
        read(content, *LTO, "--period=2024")
    read(content, *LTO, "--period=2024", "--sheet=LSZB")
    assert stored("count") == [("2024-01-01", 1), ("2024-02-01", 2)]


@pytest.mark.parametrize("name", ["Total", "Übersicht 2024", "Récapitulatif"])
def test_a_sheet_of_totals_does_not_count_twice(read, name):
    with pytest.raises(CommandError, match=f"sheet {name} seems to include sheet Club"):
        read(workbook(Club=months(10, 2), **{name: months(13, 6)}), *LTO, "--period=2024")
    content = workbook(Club=months(10, 2), Visitors=months(3, 4), **{name: months(13, 6)})
    assert f"not read: sheet {name}" in read(content, *LTO, "--period=2024")
    assert sum(count for _, count in stored("count")) == 19


def test_the_sheets_of_a_register_give_categories_and_statuses(skyledger, write):
    header = ["Registration", "Model"]
    content = workbook(
        Aeroplanes=[header, ["EI-AAA", "172N"]],
        Gliders=[header, ["EI-GAA", "Acme Cloud"]],
        Deregistered=[header, ["EI-OLD", "150"]],
    )
    assert "EIOLD" in skyledger("import_register", write(content)).err
    entries = RegisterEntry.objects.values_list("registration", "aircraft_class")
    assert dict(entries) == {"EIAAA": "", "EIGAA": "unpowered"}


def test_a_date_may_stand_alone_above_its_rows(read):
    said = read("Date,Reg,Movement\n2024-06-01,,\n,HB-KOF,D\n,HB-KOF,A\n2024-06-02,,\n,HB-PQR,D\n")
    assert "only headings for the rows below them: line 2, line 5." in said
    assert stored("line") == [("2024-06-01", 3), ("2024-06-01", 4), ("2024-06-02", 6)]


@pytest.mark.parametrize("mark", ['"', "\u3003", '-"-', "dito", "Idem"])
def test_a_ditto_mark_is_no_aircraft(read, mark):
    rows = [["Date", "Reg", "Movement"], ["2024-06-01", "HB-KOF", "D"], ["2024-06-01", mark, "A"]]
    with pytest.raises(CommandError, match=r"line 3, column Reg, .*a ditto mark"):
        read(workbook(Log=rows))


def test_a_few_months_that_a_spreadsheet_holds_as_dates(read):
    header = ["Type", dt.date(2024, 1, 1), dt.date(2024, 2, 1), "Total"]
    read(workbook(Log=[header, ["C172", 10, 2, 12]]), *LTO)
    assert stored("count") == [("2024-01-01", 10), ("2024-02-01", 2)]


@pytest.mark.parametrize(
    "content",
    [
        "Typ;Januar;;Februar;;Total;\n;Landungen;Starts;Landungen;Starts;Landungen;Starts\nC172;1;2;3;4;4;6\n",
        "Type,Jan Arr,Jan Dep,Feb Arr,Feb Dep\nC172,1,2,3,4\n",
        workbook(
            Log=[
                ["", dt.date(2024, 1, 1), "", dt.date(2024, 2, 1), ""],
                ["Type", "Arrivals", "Departures", "Arrivals", "Departures"],
                ["C172", 1, 2, 3, 4],
            ]
        ),
    ],
    ids=["two rows", "one row", "dates"],
)
def test_both_directions_under_each_month(read, content):
    read(content, "--period=2024")
    assert stored("movement", "count") == [
        ("2024-01-01", "arrival", 1),
        ("2024-01-01", "departure", 2),
        ("2024-02-01", "arrival", 3),
        ("2024-02-01", "departure", 4),
    ]


def test_two_tables_side_by_side_get_no_advice_that_would_fail(read):
    header = "Arrivals Date,Arrivals Reg,From,Departures Date,Departures Reg,To\n"
    with pytest.raises(CommandError) as refusal:
        read(header + "2024-06-01,HB-KOF,LSGG,2024-06-02,HB-PQR,LSGS\n")
    assert "perhaps" not in str(refusal.value)
    assert "departures=" not in str(refusal.value)


def test_a_sheet_of_cancelled_flights_and_a_forms_example_do_not_count(read):
    def on(day):
        return [["Date", "Reg", "Movement"], [f"2024-06-0{day}", "HB-KOF", "D"]]

    assert "not read: sheet Example." in read(workbook(Flown=on(1), Cancelled=on(2), Example=on(3)))
    assert stored("count") == [("2024-06-01", 1)]


def test_a_column_that_one_sheet_lacks_is_named(read):
    january = [["Date", "Reg", "Movement", "Count"], ["2024-01-01", "HB-KOF", "D", 3]]
    february = [["Date", "Reg", "Movement", "Cuont"], ["2024-02-01", "HB-KOF", "D", 5]]
    said = read(workbook(Jan=january, Feb=february))
    assert "missing in sheet Feb, and were read as empty there: Count." in said


@pytest.mark.parametrize("label", ["Average", "Vorjahr", "Année précédente"])
def test_a_row_for_comparison_is_no_aircraft(read, label):
    with pytest.raises(CommandError, match=r"line 3, column Type, .* is a total"):
        read(f"Type,Jan,Feb\nC172,1,2\n{label},3,4\n", *LTO, "--period=2024")


def test_a_season_across_the_new_year(read):
    content = "Type,Dec,Jan\nC172,1,2\n"
    with pytest.raises(CommandError, match="January follows December"):
        read(content, *LTO, "--period=2024")
    read(content, *LTO, "--period=2023-12..2024-01")
    assert stored("count") == [("2023-12-01", 1), ("2024-01-01", 2)]


def test_a_year_that_is_written_once(read):
    read("Year,Type,Jan,Feb\n2023,C172,1,\n,PA28,2,\n2024,C172,,3\n,PA28,,4\n", *LTO)
    assert stored("count") == [("2023-01-01", 1), ("2023-01-01", 2), ("2024-02-01", 3), ("2024-02-01", 4)]


@pytest.mark.parametrize(
    "content",
    [
        "Datum;Kennzeichen;Von;Nach\n01.06.2024;HB-KOF;LSZB;lokal\n",
        "Date,Reg,Movement,From/To\n2024-06-01,HB-KOF,D,Local\n2024-06-01,HB-KOF,A,LOCAL\n",
    ],
)
def test_a_local_flight_comes_back(read, content):
    assert "not known" not in read(content)
    assert stored("movement", "other_airport") == [
        ("2024-06-01", "arrival", "LSZB"),
        ("2024-06-01", "departure", "LSZB"),
    ]
