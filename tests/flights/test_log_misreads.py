"""Logs that could be read in a wrong way without anyone noticing."""

from functools import cache

import pytest

from flights.logs.layouts import Mapping
from flights.logs.reading import LogOptions, read_log
from flights.models.airports import airport_codes
from tabular.errors import Refusal
from tabular.files import File
from tabular.table import Conventions
from tests.support.logs import log_of

pytestmark = pytest.mark.django_db

ZURICH_GENEVA = {"origin": "LSZH", "destination": "LSGG", "aircraft_type": "C172"}
CLUB = "Datum;Kennzeichen;Startort;Landeort"
CODES = cache(airport_codes)


@pytest.fixture(autouse=True)
def airports_loaded_once(monkeypatch):
    monkeypatch.setattr("flights.names.places.airport_codes", CODES)


def read(text, **options):
    return read_log(File("log.csv", text.encode()), LogOptions(**options))


def cells(log, fields):
    return log.movements[fields.split()].astype({"date": str} if "date" in fields else {}).values.tolist()


def each(column, *values):
    return log_of(*({column: value} for value in values), **ZURICH_GENEVA)


def test_year_month_and_day_stand_in_for_a_date_and_never_beat_one():
    assert cells(read("Jahr,Monat,Tag,von,nach,Typ\n2024,6,3,ZRH,GVA,C172\n"), "date") == [["2024-06-03"]]
    dated = read("Tag,Datum,von,nach,Typ\nMontag,2024-06-03,ZRH,GVA,C172\n")
    assert cells(dated, "date") == [["2024-06-03"]] and "not read: Tag" in dated.notes[0]


def test_a_status_is_found_in_a_phrase_and_an_unknown_one_is_named():
    log = read(each("status", "Cancelled (weather)", "delayed, CXL", "Landed 14:05", "not cancelled", "Q7"))
    assert (log.cancelled, cells(log, "line")) == (2, [[4], [5], [6]])
    assert "count as flown: Q7, not cancelled." in log.notes[0]


def test_a_header_like_that_of_bts_keeps_its_aircraft():
    log = read("Flight Date,Origin,Dest,Registration\n2024-06-01,ZRH,GVA,HB-KOF\n")
    assert cells(log, "registration aircraft_class") == [["HBKOF", ""]]


@pytest.mark.parametrize(
    ("header", "row", "columns"),
    [
        ("Date,Time local,Time UTC", "2024-06-02,00:30,22:30", {}),
        ("Date UTC,Time UTC,Local time", "2024-06-01,22:30,00:30", {}),
        ("Date,UTC time", "2024-06-01,22:30", {}),
        ("Date,Time (LT),Scheduled UTC", "2024-06-02,00:30,22:00", {}),
        ("Date,Time (LT),Scheduled UTC", "2024-06-01,,22:30", {}),
        ("Date,ATD (Z)", "2024-06-01,22:30", {"time": "ATD (Z)"}),
        ("Date,ATD (UTC+2)", "2024-06-02,00:30", {"time": "ATD (UTC+2)"}),
    ],
)
def test_each_time_is_in_the_zone_of_its_own_header(header, row, columns):
    """In June, Zurich is two hours ahead of UTC."""
    log = read(f"{header},From,To,Type\n{row},ZRH,GVA,C172\n", mapping=Mapping(columns))
    assert cells(log, "date minute_of_day") == [["2024-06-02", 30]]


@pytest.mark.parametrize("ends", ["Departure,Arrival", "Start,Ziel", "De,À"])
def test_headers_over_places_are_a_flights_ends(ends):
    log = read(f"date,type,{ends}\n2024-06-01,C172,LSZH,LSGG\n")
    assert cells(log, "airport other_airport") == [["LSZH", "LSGG"]]


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [("Aircraft,Type", "HB-KOF,C172", ["HBKOF", "C172"]), ("Aircraft", "C-172", ["", "C-172"])],
)
def test_a_column_aircraft_holds_registrations_or_types(header, row, expected):
    log = read(f"date,from,to,{header}\n2024-06-01,LSZH,LSGG,{row}\n")
    assert cells(log, "registration aircraft_type") == [expected]


def test_a_town_is_not_the_airport_with_its_letters_as_a_code():
    """BEX is RAF Benson."""
    log = read(
        log_of({"destination": "Bex"}, {"destination": "BEX"}, {"destination": "Gva"}, **ZURICH_GENEVA)
    )
    assert cells(log, "other_airport") == [["LSGB"], ["EGUB"], ["LSGG"]]


def club(columns, *rows):
    lines = [f"01.06.2024;{mark};LSZF;LSZF;{rest}" for mark, rest in rows]
    return "\n".join([f"{CLUB};{columns}", *lines]) + "\n"


def test_a_winch_or_a_no_is_not_a_tug():
    log = read(club("Schlepper", ("HB-3001", "Winde 2"), ("HB-2002", "Keiner"), ("HB-3003", "HB-ORA")))
    assert cells(log, "registration aircraft_class") == [
        ["HB3001", "unpowered"],
        ["HB2002", ""],
        ["HB3003", "unpowered"],
        ["HBORA", ""],
    ]


def test_a_tug_runs_its_engine_though_its_row_says_tow():
    log = read(club("Startart;Schlepper", ("HB-3001", "F-Schlepp 600 m;HB-ORA"), ("HB-ORA", "F;HB-ORA")))
    assert cells(log, "registration aircraft_class") == [["HB3001", "unpowered"], ["HBORA", ""]]


def test_the_names_of_tug_pilots_are_neither_aircraft_nor_kept():
    log = read(club("Schlepper", ("HB-3001", "Pilot")))
    assert cells(log, "registration") == [["HB3001"]] and "not read: Schlepper" in log.notes[0]
    assert b"Pilot" not in log.file_to_store.content


def test_codes_and_dates_that_were_saved_as_numbers():
    log = read("ARP,TYPMO,ACREG,TYPTR,DATMO\nLSZT,D,HBAAA,57.0,20230601.0\n")
    assert cells(log, "date service") == [["2023-06-01", "military"]]
    told = Mapping(words={"1.0": "arrival"})
    log = read("date,movement,type\n2024-06-01,1.0,C172\n", airport="LSZB", mapping=told)
    assert cells(log, "movement") == [["arrival"]]


def test_a_landing_before_its_takeoff_is_the_next_day_only_around_midnight():
    rows = [{"time": "23:50", "landing time": "00:20"}, {"time": "10:30", "landing time": "10:20"}]
    log = read(log_of(*rows, **ZURICH_GENEVA))
    assert list(log.movements["airborne_min"].fillna(0)) == [30, 0] and "first on line 3" in log.notes[0]


def test_a_days_total_is_passed_over():
    log = read("date,from,to,type,count\n2024-06-01,ZRH,GVA,C172,2\n01/06/2024,Tagessumme,,,2\n")
    assert cells(log, "count") == [[2]] and "were skipped: 3" in log.notes[0]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (each("aircraft_type", "C172", "Total"), "line 3, column aircraft_type, .*this row is a total"),
        (each("count", "2", " -"), "line 3, column count, .*a dash may mean none or one"),
        (each("taxi_out_min", "5:30", "4:10"), "line 2, column taxi_out_min, .*minutes and seconds"),
        (each("date", "24-06-01", "24-06-02", "24-06-03"), "24-06-01, seem to start with their year"),
        (f"{CLUB}\n01.06.2024;;LSZF;LSZF\n", "line 2, column Kennzeichen, .*give a registration"),
        (f"{CLUB}\n01.06.2024;HB-KOF;;LSZF\n", "line 2, column Startort, .*must not be empty"),
        (club("Schlepper", ("HB-3001", "HB-ORA"), ("HB-3002", "Pilot")), "line 3, .*not a registration"),
    ],
    ids=["total", "dash", "seconds", "year first", "no aircraft", "no origin", "no tug"],
)
def test_what_is_doubtful_is_refused(text, fault):
    with pytest.raises(Refusal, match=fault):
        read(text)


def test_an_option_says_that_a_short_year_does_come_last():
    log = read(each("date", "24-06-01", "24-06-02", "24-06-03"), conventions=Conventions(date_order="dmy"))
    assert cells(log, "date") == [["2001-06-24"], ["2002-06-24"], ["2003-06-24"]]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("2024-06-01,P,C172\n2024-06-01,A,C172", "line 3, column movement, value 'P': .*with --word"),
        ("date,type,movement\n2024-06-01,C172,A", "another header on line 3"),
    ],
)
def test_what_casts_doubt_on_other_rows_is_never_skipped(rows, fault):
    with pytest.raises(Refusal, match=fault):
        read(f"date,movement,type\n2024-06-01,D,C172\n{rows}\n", airport="LSZB", skip_bad_rows=True)
