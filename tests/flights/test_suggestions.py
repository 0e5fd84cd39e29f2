"""What is suggested for a file whose headers are not known."""

import pytest

from flights.logs.layout_detection import UnknownLayout
from tests.flights.test_club_logs import airports_loaded_once, cells, read  # noqa: F401
from tests.support.cases import case

pytestmark = [pytest.mark.django_db, pytest.mark.once]


def refusal_of(text, **options):
    with pytest.raises(UnknownLayout) as refusal:
        read(text, **options)
    return refusal.value


def read_as_suggested(text, **options):
    refusal = refusal_of(text, **options)
    assert "perhaps: --map" in str(refusal)
    return read(text, columns=refusal.guesses, **options)


def test_an_update_time_is_not_the_date_and_a_schedule_is_not_the_time():
    log = read_as_suggested(case("codeshare-schiphol.csv").read_text(), airport="EHAM")
    assert str(log.period.first_day) == "2025-03-04"
    assert cells(log, "movement minute_of_day registration aircraft_type")[0] == [
        "arrival",
        380,
        "PHXXA",
        "73H",
    ]


def test_an_update_time_is_not_the_date_even_if_there_is_no_other():
    refusal = refusal_of("Geändert am,von,nach,Kiste\n2024-06-01,LSZF,LSZB,HB-KOF\n")
    assert refusal.guesses == {"registration": "Kiste"}
    assert "not enough. log.csv has no column date" in str(refusal) and "perhaps" not in str(refusal)


@pytest.mark.parametrize(("header", "tug"), [("Sleepkist", ["HBORA"]), ("Voor", [])])
def test_the_tug_is_not_the_aircraft(header, tug):
    text = f"Dag,{header},Kist,Methode,Naar,Van\n"
    text += "2024-06-01,HB-ORA,HB3001,aerotow,LSZB,LSZF\n2024-06-02,,HB3002,winch,LSZF,LSZF\n"
    log = read_as_suggested(text)
    assert log.movements["registration"].tolist() == ["HB3001", *tug, "HB3002"]
    assert cells(log, "airport other_airport aircraft_class")[0] == ["LSZF", "LSZB", "unpowered"]


def test_a_guess_that_fails_its_trial_gives_way_to_the_next():
    text = "Bouw,Dag,von,nach,Typ\n1948-05-01,2024-06-01,LSZF,LSZB,PA18\n"
    assert refusal_of(text).guesses == {"date": "Dag"}


def test_a_similar_header_is_not_suggested_if_its_cells_would_be_refused():
    text = "Dag,von,nach,Typ,Counts\n2024-06-01,LSZF,LSZB,PA18,many\n"
    assert refusal_of(text).guesses == {"date": "Dag"}


@pytest.mark.parametrize(("day", "option"), [("2024-06-01", "--airport"), ("03/04/2024", "--date-order")])
def test_a_mapping_that_needs_an_option_says_so(day, option):
    airport = "" if option == "--airport" else "LSZB"
    message = str(refusal_of(f"Dag,movement,type\n{day},arrival,C172\n", airport=airport))
    assert option in message and "not enough" in message and "perhaps" not in message
