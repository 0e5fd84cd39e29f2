"""What a log names, in the ways that people write it, and what is made of a name that does not fit."""

import pytest
from django.core.management.base import CommandError

from flights.bundled import set_home_country
from tests.support.logs import flight, log_of
from tests.tabular.test_table_reader import workbook

pytestmark = pytest.mark.once


def test_a_registration_is_one_aircraft_however_it_is_written(skyledger, write, estimate):
    skyledger("import_register", write("registration,aircraft_type,engine\nHB-KOF,BE36,PF12\n"))
    rows = [{"registration": mark} for mark in ("HB-KOF", "HBKOF", "hb kof")]
    assert list(estimate(log_of(*rows, origin="LSZH", destination="LSGG"))["engine"]) == ["PF12"] * 3


def test_type_codes_and_names_give_the_designator(estimate):
    names = ["A20N", "32N", "A32N", "E175", "E75L", 320, "Cessna 172"]
    rows = [["2024-06-01", "ZRH", "GVA", name] for name in names]
    log = workbook(Log=[["date", "origin", "destination", "aircraft_type"], *rows])
    assert list(estimate(log)["aircraft_type"]) == ["A20N", "A20N", "A20N", "E75L", "E75L", "A320", "C172"]


def test_retired_and_shared_airport_codes(estimate):
    codes = {"LSMF": "LSZM", "BSL": "LFSB", "MLH": "LFSB", "EAP": "LFSB", "SPIM": "SPJC"}
    log = log_of(*({"destination": code} for code in codes), origin="LSZH", aircraft_type="PC12")
    assert list(estimate(log)["destination"]) == list(codes.values())


def test_a_local_code_is_read_at_home(estimate):
    set_home_country("US")
    assert (
        estimate(flight(origin="KPAO", destination="O69", aircraft_type="C172"))["destination"][0] == "KO69"
    )


@pytest.mark.parametrize(
    ("column", "value", "reason"),
    [
        ("aircraft_type", "1.00E+02", "a spreadsheet has turned this code into a number"),
        ("date", "03/04/2023", "the file does not show whether day or month comes first; use --date-order"),
        ("date", "2099-06-01", "must be between 1950-01-01 and"),
        ("count", "-1", "must be between 1 and"),
        ("airborne_min", "-5", "must be between 0 and"),
        ("taxi_out_min", "900", "must be between 0 and 360"),
    ],
)
def test_a_bad_cell_is_named(estimate, column, value, reason):
    with pytest.raises(CommandError) as refusal:
        estimate(flight(**{"aircraft_type": "C172", column: value}))
    assert f"line 2, column {column}, value '{value}': {reason}" in str(refusal.value)


@pytest.mark.parametrize(
    ("cells", "flags"),
    [
        ({"date": "2023-12-31T23:30:00Z"}, []),
        ({"date": "2023-12-31", "time UTC": "23:30"}, []),
        ({"date": "2023-12-31", "time": "2330"}, ["--utc"]),
        ({"date": "01/01/2024", "time": "0:30"}, []),
    ],
)
def test_half_past_midnight_in_zurich_is_the_new_year(estimate, cells, flags):
    assert list(estimate(flight(aircraft_type="C172", **cells), *flags)["date"]) == ["2024-01-01"]


def test_a_glider_with_an_unknown_engine_is_not_silently_unpowered(skyledger, write, estimate):
    skyledger("import_register", write("registration,aircraft_type,engine\nHB-2000,GLID,Nobody's 50\n"))
    row = estimate(flight(registration="HB-2000")).squeeze()
    assert row["basis"] == "class" and row["fuel_kg"] > 0


def test_a_first_row_with_no_header_is_never_lost(estimate):
    with pytest.raises(CommandError, match="no header row"):
        estimate("2024-06-01,LSZH,LSGG,C172\n2024-06-02,LSZH,LSGG,C172\n")


def test_a_reused_mark_does_not_put_a_light_single_on_an_airline_stage(skyledger, write):
    skyledger("import_register", write("registration,aircraft_type\nHB-AAA,SR22\nHB-BBB,BCS3\n"))
    rows = [
        {"registration": "HB-AAA"},
        {"registration": "HB-BBB"},
        {"registration": "HB-AAA", "airborne_min": 420},
    ]
    log = write(log_of(*rows, origin="LSZH", destination="LGIR"))  # 1,940 km
    output = skyledger("estimate", log, "--report", "flights", "--format", "csv")
    flights = output.table()
    assert list(flights["aircraft_type"]) == ["BCS3", "BCS3", "SR22"]
    assert ["implausible" in words for words in flights["assumed"]] == [True, False, False]
    assert "named for 1 flight does not fit" in output.err


def test_an_unknown_airliner_is_the_commonest_of_its_airlines_on_the_route(estimate):
    rows = [
        {"airline": "AAA", "aircraft_type": "BCS3", "count": 3},
        {"airline": "AAA", "aircraft_type": "A321", "count": 2},
        {"airline": "BBB", "aircraft_type": "B738", "count": 9},
        {"airline": "AAA", "registration": "HB-NEW"},
        {"airline": "CCC", "registration": "HB-OLD"},
    ]
    unknown = estimate(log_of(*rows, origin="LSZH", destination="EGLL")).tail(2)
    assert list(unknown["aircraft_type"]) == ["BCS3", "B738"] and set(unknown["basis"]) == {"class"}
    assert all("inferred" in words for words in unknown["assumed"])
