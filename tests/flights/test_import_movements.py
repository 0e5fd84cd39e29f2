import datetime as dt
import gzip
import hashlib
import re
from collections import Counter

import pandas as pd
import pytest
from django.core.management import CommandError

from flights.columns import DTYPES
from flights.coverage import is_in_force
from flights.models import Log, LogFile, Movement
from flights.models.logs import coverage_in_force
from tabular.writing import to_xlsx
from tasks.bulk import read_frame

HEADER = "date,airport,movement,other_airport,aircraft_type,count,taxi_min\n"
FLIGHTS = "date,origin,destination,aircraft_type\n"
NYC = "year,month,day,dep_time,tailnum,origin,dest,air_time\n"


def circuits(*days, airport="LSZB", count=1):
    return HEADER + "".join(f"2024-06-{day:02},{airport},circuit,,C172,{count},\n" for day in days)


@pytest.fixture
def load(skyledger, write):
    return lambda content, *flags: skyledger("import_movements", write(content), *flags)


def stored(*fields):
    return list(Movement.objects.order_by("id").values_list(*fields))


def counted():
    """The day and the count of each row in force."""
    rows = read_frame(Movement.objects.all(), DTYPES)
    rows = rows[is_in_force(rows, coverage_in_force())]
    return sorted(zip(rows["date"].dt.day, rows["count"], strict=True))


def kept():
    return gzip.decompress(LogFile.objects.get().gzipped)


def test_one_row_per_movement(load):
    said = load("""
        date,time,airport,movement,other_airport,registration,aircraft_type,engine,engine_count,count,airborne_min,taxi_min,service,scope
        2024-06-01,08:05,zrh,Departure,GVA,hb-jlt,a320,3CM026,2,,32.5,12,civil,
        2024-06-02,,LSZH,arrival,EGLL,,BCS3,,,2,,4,,
        2024-06-03,2400,LSZH,lto,,T-785,,,,3,,20,military,international
    """)
    assert "2 arrivals, 1 departure, 3 LTO cycles. It covers LSZH from 2024-06-01 to 2024-06-03." in said.out
    assert said.err == ""
    assert stored("line", "minute_of_day", "airport", "movement", "other_airport", "count") == [
        (2, 485, "LSZH", "departure", "LSGG", 1),
        (3, None, "LSZH", "arrival", "EGLL", 2),
        (4, 1440, "LSZH", "lto", "", 3),
    ]
    assert stored("registration", "aircraft_type", "engine", "engine_count", "service", "scope") == [
        ("HBJLT", "A320", "3CM026", 2, "civil", ""),
        ("", "BCS3", "", None, "", ""),
        ("T785", "", "", None, "military", "international"),
    ]
    assert stored("airborne_min", "taxi_out_min", "taxi_in_min", "taxi_cycle_min") == [
        (32.5, 12, None, None),
        (None, None, 4, None),
        (None, None, None, 20),
    ]


def test_one_row_per_flight(load):
    load("""
        date,origin,destination,aircraft_type,taxi_out_min,taxi_in_min
        2024-06-01 08:05,LSMF,EAP,PC12,9,3
        2024-06-02,ZZZZ,LSZH,PC12,,
    """)
    assert stored("minute_of_day", "movement", "airport", "other_airport", "taxi_out_min", "taxi_in_min") == [
        (485, "flight", "LSZM", "LFSB", 9, 3),
        (None, "flight", "", "LSZH", None, None),
    ]


def test_nycflights13_leaves_out_only_flights_that_never_left(load):
    rows = "2013,12,30,NA,NA,JFK,LAX,NA\n2013,12,31,2400,N1,JFK,LAX,NA\n2013,12,31,5,N2,EWR,ORD,110\n"
    assert "2 flights; 1 cancelled" in load(NYC + rows).out
    assert stored("date", "minute_of_day", "airport", "airborne_min") == [
        (dt.date(2013, 12, 31), 1440, "KJFK", None),
        (dt.date(2013, 12, 31), 5, "KEWR", 110),
    ]
    assert Log.objects.get().first_day == dt.date(2013, 12, 30)


def test_a_real_day_of_nycflights13(skyledger, samples):
    said = skyledger("import_movements", samples / "logs/nycflights13_2013-12-31.csv").out
    assert "760 flights; 16 cancelled" in said
    assert Counter(stored("airport")) == {("KJFK",): 280, ("KEWR",): 260, ("KLGA",): 220}
    assert set(stored("date")) == {(dt.date(2013, 12, 31),)}


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("2099-06-01,LSZB,circuit,,C172,,", "column date, value '2099-06-01': must be between"),
        ("2024-06-31,LSZB,circuit,,C172,,", "column date, value '2024-06-31': no such day"),
        (",LSZB,circuit,,C172,,", "column date, value '': must not be empty"),
        ("2024-06-01,QQQQ,circuit,,C172,,", "column airport, value 'QQQQ': no airport has this code"),
        ("2024-06-01,LSZB,hover,,C172,,", "column movement, value 'hover': must be one of departure"),
        ("2024-06-01,LSZB,circuit,LSZH,C172,,", "column other_airport, value 'LSZH': a circuit stays"),
        ("2024-06-01,LSZB,lto,LSZH,C172,,", "column other_airport, value 'LSZH': an lto row has no other"),
        ("2024-06-01,LSZB,circuit,,,,", "column aircraft_type, value '': give a registration or"),
        ("2024-06-01,LSZB,circuit,,C172,-1,", "column count, value '-1': must be between 1 and"),
        ("2024-06-01,LSZB,arrival,,C172,,900", "column taxi_min, value '900': must be between 0 and 360"),
    ],
)
def test_a_bad_row_refuses_the_whole_log(load, row, problem):
    with pytest.raises(CommandError, match=re.escape(f"line 3, {problem}")):
        load(circuits(1) + row + "\n")
    assert not Log.objects.exists()
    assert stored() == []


def test_every_bad_row_is_listed_at_once(load):
    with pytest.raises(CommandError, match=r"2 bad rows.*\n  line 2, column day.*\n  line 3, column month"):
        load(NYC + "2013,2,30,5,N1,JFK,LAX,300\n2013,13,1,5,N1,JFK,LAX,300\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("date,aircraft_type\n2024-06-01,C172\n", "no column movement, and no columns origin"),
        ("date,origin,destination\n2024-06-01,LSZB,LSZH\n", "registration or aircraft_type"),
        ("date,movement,aircraft_type\n2024-06-01,lto,C172\n", "--airport"),
        ("year,month,day,tailnum,origin,dest\n2013,1,1,N1,JFK,LAX\n", "no column dep_time"),
        (NYC + "2013,1,1,NA,NA,JFK,LAX,NA\n", "was cancelled"),
    ],
)
def test_a_log_that_lacks_something_is_told_what(load, content, cause):
    with pytest.raises(CommandError, match=cause):
        load(content)


def test_a_failure_while_storing_leaves_nothing(load, monkeypatch):
    def full_disk(*arguments):
        raise OSError("disk full")

    monkeypatch.setattr("flights.logs.storing.insert_frame", full_disk)
    with pytest.raises(OSError, match="disk full"):
        load(circuits(1))
    assert not Log.objects.exists()


def test_unknown_names_are_stored_with_a_warning(load):
    warnings = load(HEADER + "2024-06-01,EGLL,departure,QQQQ,XXXX,,\n").err
    assert re.search(r"(?s)unknown places: QQQQ.*elsewhere: XXXX.*will not count: EGLL", warnings)
    assert stored("other_airport", "aircraft_type") == [("QQQQ", "XXXX")]


@pytest.mark.parametrize("flags", [[], ["--add"], ["--replace"]])
def test_the_same_file_again_changes_nothing(load, flags):
    load(circuits(1, 2))
    assert "Nothing was changed" in load(circuits(1, 2), *flags).out
    assert (Log.objects.count(), len(stored())) == (1, 2)


def test_an_overlap_is_refused(load):
    load(circuits(1, 10))
    with pytest.raises(CommandError, match=r"at LSZB from 2024-06-05 to 2024-06-10.*--replace.*--add"):
        load(circuits(5, 20))
    assert counted() == [(1, 1), (10, 1)]


def test_other_days_other_airports_and_lists_of_flights_do_not_overlap(load):
    load(circuits(1, 10))
    load(circuits(11))
    load(circuits(5, airport="LSZH"))
    load(FLIGHTS + "2024-06-05,LSZB,LSZH,C172\n")
    assert Log.objects.count() == 4


def test_lists_of_flights_overlap_by_their_origins(load):
    load(FLIGHTS + "2024-06-05,LSZB,LSZH,C172\n")
    load(FLIGHTS + "2024-06-05,LSZH,LSZB,C172\n")
    with pytest.raises(CommandError, match=r"overlaps .* at LSZB"):
        load(FLIGHTS + "2024-06-05,LSZB,LSGG,PC12\n")


def test_add_counts_both(load):
    load(circuits(1, 10))
    assert "Added to log" in load(circuits(10, count=7), "--add").out
    assert counted() == [(1, 1), (10, 1), (10, 7)]


def test_replace_takes_only_its_own_days_and_keeps_the_old_rows(load, computed):
    load(circuits(1, 10, 12, 20))
    assert "Replaced 2 rows" in load(circuits(9, 15, count=7), "--replace").out
    assert counted() == [(1, 1), (9, 7), (15, 7), (20, 1)]
    assert len(stored()) == 6
    assert list(computed("airports")["circuits"]) == [16]


def test_a_replaced_file_comes_back_only_with_replace(load):
    load(circuits(1))
    load(circuits(1, count=7), "--replace")
    assert "Use --replace" in load(circuits(1)).err
    assert counted() == [(1, 7)]
    load(circuits(1), "--replace")
    assert counted() == [(1, 1)]


def test_the_same_file_in_another_period_can_replace_itself(load):
    load(circuits(10))
    assert load(circuits(10), "--period", "2024-06", "--replace").err == ""
    assert counted() == [(10, 1)]
    assert [(span.first_day.day, span.last_day.day) for span in coverage_in_force()] == [(1, 30)]


def test_the_same_file_on_other_days_is_not_counted_twice_in_silence(load):
    log = HEADER + "03/04/2024,LSZB,circuit,,C172,,\n"
    load(log, "--date-order", "mdy")
    assert "still counted as log" in load(log, "--date-order", "dmy", "--replace").err


def test_airport_says_whose_log_it_is(load):
    log = "date,movement,aircraft_type\n2024-06-01,lto,C172\n"
    load(log, "--airport", "brn")
    load(log, "--airport", "LSZH")
    assert stored("airport") == [("LSZB",), ("LSZH",)]


def test_airport_makes_a_list_of_flights_that_airports_own_log(load):
    rows = "2024-06-01,LSZB,LSZH,C172\n2024-06-01,LSGG,LSZB,C172\n2024-06-01,LSZB,LSZB,C172\n"
    load(FLIGHTS + rows, "--airport", "LSZB")
    assert stored("line", "airport", "movement", "other_airport") == [
        (2, "LSZB", "departure", "LSZH"),
        (3, "LSZB", "arrival", "LSGG"),
        (4, "LSZB", "departure", "LSZB"),
        (4, "LSZB", "arrival", "LSZB"),
    ]


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (circuits(1), ["--airport", "LSZH"], "line 2, column airport.*this is the log of LSZH"),
        (FLIGHTS + "2024-06-01,LSZB,LSGG,C172\n", ["--airport", "LSZH"], "neither starts nor ends"),
        (circuits(1), ["--airport", "QQQQ"], "No airport has the code QQQQ"),
        (circuits(1), ["--period", "2024-07"], "line 2, column date.*outside the period"),
        (circuits(1), ["--period", "June"], "is not a period"),
        (circuits(1), ["--period", "2024-13"], "is not a period"),
        (circuits(1), ["--period", "2024-06-01.."], "is not a period"),
        (circuits(1), ["--period", "2024-07..2024-06"], "ends before it starts"),
    ],
)
def test_options_that_do_not_fit_are_refused(load, content, flags, cause):
    with pytest.raises(CommandError, match=cause):
        load(content, *flags)


def test_period_widens_what_a_log_replaces(load):
    load(circuits(1, 30))
    load(circuits(15, count=7), "--period", "2024-06-01..2024-06-29", "--replace")
    assert counted() == [(15, 7), (30, 1)]


def test_a_file_that_was_read_whole_is_kept_as_it_is(load):
    load(circuits(1).replace(",", ";"))
    assert kept() == circuits(1).replace(",", ";").encode()


ROW = {"date": ["2024-06-01"], "airport": "LSZB", "movement": "lto", "aircraft_type": "C172"}
BARE = b"date,airport,movement,aircraft_type\n2024-06-01,LSZB,lto,C172\n"


@pytest.mark.parametrize(
    "content",
    [
        pd.DataFrame(ROW | {"pilot": "Erika Muster"}).to_csv(index=False).encode(),
        pd.DataFrame(ROW | {"": "Erika Muster"}).to_csv(index=False).encode(),
        b"Kept by Erika Muster\n" + BARE,
        to_xlsx(pd.DataFrame(ROW)),  # its properties and its other sheets may name people
    ],
    ids=["column", "unnamed column", "title", "workbook"],
)
def test_what_was_not_read_is_not_kept(load, content):
    load(content)
    assert kept().replace(b",line_in_original", b"").replace(b",3\n", b"\n") == BARE
    assert Log.objects.get().sha256 == hashlib.sha256(content).hexdigest()
