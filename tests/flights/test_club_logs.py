"""Start lists of clubs and airfields, taught words, and the preview by class."""

import gzip
import json
from functools import cache

import pandas as pd
import pytest
from django.urls import reverse

from flights.logs.layouts import Mapping
from flights.logs.reading import LogOptions, read_log
from flights.models import BadCell, ColumnMapping, LogFile, Movement
from flights.models.airports import airport_codes
from tabular.errors import Refusal
from tabular.files import File
from tasks.models import Upload
from tests.flights.test_mapper import answer
from tests.support.cases import case
from tests.support.pages import after_jobs, choose, link_to, send_file, text_of
from tests.support.service import program, upload

pytestmark = [pytest.mark.django_db, pytest.mark.once]

CODES = cache(airport_codes)
OWN_WORDS = """Datum;Kennzeichen;Pilot;Startart;Status;Startort;Landeort
01.{0}.2024;HB-3001;Muster;Seil;1;LSZF;LSZF
02.{0}.2024;HB-KOF;Muster;1;1;LSZF;LSZF
03.{0}.2024;HB-KOF;Muster;1;X;LSZF;LSZF
"""


@pytest.fixture(autouse=True)
def airports_loaded_once(monkeypatch):
    monkeypatch.setattr("flights.names.places.airport_codes", CODES)


def text_of_case(name):
    """At a home airport."""
    return case(name).read_text().replace("EDKA", "LSZF").replace("LFHA", "LSZF")


def read(text, airport="", **mapping):
    return read_log(File("log.csv", text.encode()), LogOptions(airport, mapping=Mapping(**mapping)))


def cells(log, fields):
    return log.movements[fields.split()].values.tolist()


def by_class(text, **fields):
    result = upload(program("staff"), text, preview=True, **fields)["result"]
    sums = pd.DataFrame(result["by_class"]).groupby("aircraft_class")[["takeoffs", "landings"]].sum()
    return {name: (takeoffs, landings) for name, takeoffs, landings in sums.itertuples()}


@pytest.mark.parametrize(
    ("name", "takeoffs"),
    [
        ("club-export.csv", {"piston": 2, "helicopter": 1, "unpowered": 1}),
        ("club-coded-launches.csv", {"piston": 2, "unpowered": 3}),
        ("club-own-launches.csv", {"piston": 1, "unpowered": 3}),
        ("club-one-place.csv", {"unpowered": 2}),
    ],
)
def test_the_usual_exports_count_as_what_flew(name, takeoffs):
    expected = {aircraft_class: (count, count) for aircraft_class, count in takeoffs.items()}
    assert by_class(text_of_case(name)) == expected
    assert b"Pilot" not in read(text_of_case(name)).file_to_store.content


def test_a_row_without_its_origin_is_a_flight():
    assert by_class(text_of_case("club-no-origin.csv"), airport="LSZF") == {"piston": (2, 2)}


def test_one_registration_with_two_types_in_a_minute_is_two_aircraft(skyledger, write):
    rows = [f"2024-06-01,09:10,LSZB,LSGG,HB-XAA,{name}\n" for name in ("C172", "PA46", "PA46", "", "C172")]
    log = write("date,time,origin,destination,registration,aircraft_type\n" + "".join(rows))
    said = skyledger("estimate", log, "--report=flights", "--format=csv")
    assert set(said.table()["line"]) == {2, 3}
    assert "line 3 contradicts line 2" in said.err
    assert "3 rows (line 4 repeats line 3, line 5 repeats line 2, line 6 repeats line 2)" in said.err


def test_of_a_clubs_own_launches_only_the_tug_burns_fuel(estimate):
    fuel_kg = estimate(text_of_case("club-own-launches.csv")).set_index("registration")["fuel_kg"]
    assert fuel_kg.to_dict() == pytest.approx({"D9001": 0, "D9002": 0, "D9003": 0, "DEXGH": 4.7}, abs=0.05)


def test_coded_launches_give_each_tow_its_tug():
    log = read(text_of_case("club-coded-launches.csv"))
    assert cells(log, "registration aircraft_class airborne_min") == [
        ["HB9001", "unpowered", 120],
        ["HBXXT", "", 8],
        ["HB9002", "unpowered", 180],
        ["HBXXT", "", 7],
        ["HB9001", "unpowered", 60],
    ]
    assert "No tug" not in " ".join(log.notes)


def test_one_place_gives_local_flights_and_a_tow_without_a_tug_is_pointed_out():
    log = read(text_of_case("club-one-place.csv"))
    assert cells(log, "airport other_airport minute_of_day airborne_min") == [
        ["LSZF", "LSZF", 790, 150],
        ["LSZF", "LSZF", 850, 45],
    ]
    assert "No tug is named for the tow in 1 row (line 2)" in log.notes[0]


def test_one_place_alone_does_not_make_a_row_a_flight():
    with pytest.raises(Refusal, match="no column movement"):
        read("date,airport,registration\n2024-06-01,LSZF,HB-KOF\n")


def test_an_empty_place_is_the_airfield_only_where_the_row_shows_that():
    rows = ["09:00;09:30;;LSZF", ";10:30;;LSZF", "11:00;;;LSZB", "12:00;;LSZF;", "13:00;;ZZZZ;LSZF"]
    text = "Datum;Lfz.;Start;Landung;Startort;Landeort\n" + "".join(f"01.06.2024;HB-KOF;{r}\n" for r in rows)
    log = read(text, airport="LSZF")
    assert cells(log, "line movement other_airport") == [
        [2, "departure", "LSZF"],
        [2, "arrival", "LSZF"],
        [3, "arrival", ""],
        [4, "departure", "LSZB"],
        [5, "departure", ""],
        [6, "arrival", ""],
    ]
    assert "assumed to be LSZF in 2 rows (line 2, line 4)" in log.notes[0]


def stored():
    return list(Movement.objects.order_by("pk").values_list("registration", "aircraft_class"))


def test_a_command_teaches_words_once_and_one_word_may_serve_two_columns(skyledger, write):
    words = ["--word=Seil=winch", "--word=1=self", "--word=1=flown", "--word=X=cancelled"]
    first = skyledger("import_movements", write(OWN_WORDS.format("06")), *words)
    second = skyledger("import_movements", write(OWN_WORDS.format("07")))
    assert stored() == [("HB3001", "unpowered"), ("HBKOF", "")] * 2
    assert "These words" not in first.err + second.err


def test_the_api_teaches_words():
    words = json.dumps({"Seil": "winch", "X": "cancelled"})
    assert by_class(OWN_WORDS.format("06"), words=words) == {"piston": (1, 1), "unpowered": (1, 1)}
    with pytest.raises(Refusal, match=r"rope is not a meaning.*self, tow, winch"):
        read(OWN_WORDS.format("06"), words={"Seil": "rope"})


def test_the_preview_shows_a_glider_on_avgas_and_the_mapper_mends_it(sign_in):
    client = sign_in("staff")
    text = OWN_WORDS.format("06").replace("HB-3001", "HB-XYZ")
    preview = send_file(client, reverse("staff:send_log"), text)
    assert "Piston AVGAS 100LL HBKOF, HBXYZ 3 3 6" in text_of(preview)
    assert "Muster" not in str(Upload.objects.get().sample)
    mapper = client.get(link_to(preview, "Columns and options"))
    assert "What each launch method means" in text_of(mapper)
    preview = after_jobs(client, answer(client, mapper, Seil="winch", X="cancelled"))
    assert "Piston AVGAS 100LL HBKOF 1 1 2 Unpowered or electric No fuel HBXYZ 1 1 0" in text_of(preview)
    choose(client, preview, "import")
    assert ColumnMapping.objects.get().mapping["words"] == {"launch:Seil": "winch", "status:X": "cancelled"}


def test_the_mapper_keeps_the_one_place_of_local_flights(sign_in):
    client = sign_in("LSZF")
    preview = send_file(client, "/portal/", text_of_case("club-one-place.csv"))
    again = after_jobs(client, answer(client, client.get(link_to(preview, "Columns and options"))))
    assert "2 arrivals, 2 departures" in text_of(again)


def test_the_preview_uses_the_register(skyledger, write):
    skyledger("import_register", write("registration,aircraft_type\nHB-ZZZ,EC35\n"))
    text = "date,airport,movement,registration,count\n2024-06-01,LSZF,lto,HB-ZZZ,3\n"
    assert by_class(text) == {"helicopter": (3, 3)}


def test_a_mapping_of_release_0_1_0_still_reads_its_directions():
    mapping = {"columns": {"movement": "Kant"}, "words": {"Weg": "departure"}, "utc": False, "date_order": ""}
    ColumnMapping.objects.create(airport="LSZB", header=["date", "Kant", "type"], mapping=mapping)
    assert cells(read("date,Kant,type\n2024-06-01,Weg,C172\n", airport="LSZB"), "movement") == [["departure"]]


def test_a_name_among_the_tugs_is_not_stored_with_its_bad_row(skyledger, write):
    rows = (f"01.06.2024;HB-3001;LSZF;LSZF;{tug}\n" for tug in ("HB-ORA", "Muster"))
    text = "Datum;Kennzeichen;Startort;Landeort;Schlepper\n" + "".join(rows)
    skyledger("import_movements", write(text), "--skip-bad-rows")
    assert "Muster" not in BadCell.objects.get().value
    assert b"Muster" not in gzip.decompress(LogFile.objects.get().gzipped)
