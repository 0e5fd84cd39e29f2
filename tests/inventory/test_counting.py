import pytest
from pytest import approx

from flights.models import Airport, AirportAlias, HomeCountry
from tests.support.logs import flight, log_of, movement

pytestmark = pytest.mark.once

A320 = {"aircraft_type": "A320"}


@pytest.fixture
def load(skyledger, write):
    def load(*logs, flags=()):
        for log in logs:
            skyledger("import_movements", write(log), *flags)

    return load


def departure(airport, to, **columns):
    return movement("departure", airport=airport, other_airport=to, **A320 | columns)


def arrival(airport, origin, **columns):
    return movement("arrival", airport=airport, other_airport=origin, **A320 | columns)


def counts(airports):
    return {row.airport: (row.departures, row.arrivals, row.circuits) for row in airports.itertuples()}


def routes(flights):
    return list(zip(flights["origin"], flights["destination"], flights["count"], strict=True))


def test_a_flight_in_both_airports_logs_and_in_a_list_counts_once(load, computed):
    load(departure("LSZH", "LSGG"), arrival("LSGG", "LSZH"), flight(**A320))
    assert routes(computed("flights")) == [("LSZH", "LSGG", 1)]
    assert counts(computed("airports")) == {"LSZH": (1, 0, 0), "LSGG": (0, 1, 0)}


def test_an_airports_own_log_speaks_before_a_list(load, computed):
    load(departure("LSZH", "LFPG", count=2), flight(count=5, **A320))
    assert routes(computed("flights")) == [("LSZH", "LFPG", 2)]
    assert counts(computed("airports")) == {"LSZH": (2, 0, 0), "LSGG": (0, 5, 0)}


def test_a_list_speaks_on_the_days_that_the_own_log_does_not_cover(load, computed):
    days = log_of({"date": "2024-06-01"}, {"date": "2024-06-02"}, origin="LSZH", destination="LSGG", **A320)
    load(departure("LSZH", "LFPG"), days)
    assert list(computed("flights")[["date", "destination"]].itertuples(index=False, name=None)) == [
        ("2024-06-01", "LFPG"),
        ("2024-06-02", "LSGG"),
    ]


def test_arrivals_stand_for_the_stages_of_an_airport_with_no_log(load, computed):
    load(arrival("LSGG", "LSZH"))
    assert routes(computed("flights")) == [("LSZH", "LSGG", 1)]
    assert counts(computed("airports")) == {"LSGG": (0, 1, 0)}


def test_a_log_with_no_departure_does_not_speak_for_departures(load, computed):
    load(arrival("LSZH", "LFPG"), flight(**A320))
    assert routes(computed("flights")) == [("LSZH", "LSGG", 1)]


def test_a_period_makes_a_log_speak_for_its_empty_days(load, computed):
    load(departure("LSZH", "LFPG"), flags=["--period", "2024-06"])
    load(arrival("LSGG", "LSZH", date="2024-06-20"))
    assert routes(computed("flights")) == [("LSZH", "LFPG", 1)]


def test_scopes(estimate):
    rows = [
        {"origin": "LSZH", "destination": "LSGG", "scope": "international"},
        {"origin": "LSZH", "destination": "LFSB"},
        {"origin": "LSZH", "destination": "LFPG", "service": "military"},
        {"origin": "LSZH", "destination": "ZZZZ"},
        {"origin": "LSZH", "destination": "ZZZZ", "scope": "international"},
        {"origin": "LFPG", "destination": "LSZH"},
        {"origin": "LFPG", "destination": "EGLL"},
    ]
    table = estimate(log_of(*rows, **A320))
    assert list(table["scope"]) == ["domestic", "international", "military", "domestic", "international"]
    assert counts(estimate(log_of(*rows, **A320), report="airports")) == {
        "LSZH": (5, 1, 0),
        "LSGG": (0, 1, 0),
    }


def test_an_international_stage_brings_its_landing_abroad(estimate):
    table = estimate(log_of({"destination": "LSGG"}, {"destination": "KJFK"}, origin="LSZH", **A320))
    assert table.loc[1, "lto_fuel_kg"] == table.loc[0, "lto_fuel_kg"] > 0


def test_staff_can_override_an_airport_or_add_a_territory(estimate):
    Airport.objects.filter(code="LFSB").update(home_override=True)
    Airport.objects.filter(code="LSGG").update(home_override=False)
    HomeCountry.objects.create(code="GL")
    table = estimate(
        log_of(*({"destination": code} for code in ("BSL", "LSGG", "BGSF")), origin="ZRH", **A320)
    )
    assert list(table["scope"]) == ["domestic", "international", "domestic"]


def test_an_lto_row_is_an_arrival_and_a_stage_to_an_unknown_place(estimate):
    log = movement("lto", count=3, scope="international", **A320)
    assert counts(estimate(log, report="airports")) == {"LSZB": (3, 3, 0)}
    row = estimate(log).squeeze()
    assert (row["destination"], row["count"], row["scope"], row["cruise_basis"]) == (
        "ZZZZ",
        3,
        "international",
        "assumed",
    )


def test_a_circuit_is_a_domestic_lto_with_no_cruise(estimate):
    log = movement("circuit", count=4, aircraft_type="C172")
    national, airports = estimate(log, report="national"), estimate(log, report="airports")
    assert list(national[["scope", "phase", "flights"]].squeeze()) == ["domestic", "lto", 4]
    assert counts(airports) == {"LSZB": (0, 0, 4)}
    assert airports.loc[0, "fuel_kg"] == approx(national.loc[0, "fuel_kg"])


def test_a_local_flight_logged_out_and_in_is_one_stage(estimate):
    log = log_of(
        {"movement": "departure"}, {"movement": "arrival"}, airport="LSZB", other_airport="LSZB", **A320
    )
    assert routes(estimate(log)) == [("LSZB", "LSZB", 1)]


def test_replaced_rows_do_not_count_and_added_ones_do(load, computed):
    load(log_of({"date": "2024-06-01"}, {"date": "2024-06-03"}, origin="LSZH", destination="LSGG", **A320))
    load(flight(destination="LFPG", **A320), flags=["--replace"])
    load(flight(destination="EGLL", **A320), flags=["--add"])
    assert list(computed("flights")["destination"]) == ["LSGG", "LFPG", "EGLL"]


def test_an_alias_added_later_finds_the_airport_with_no_new_import(load, computed):
    load(departure("LSZH", "OLD1"))
    assert list(computed("flights")[["destination", "scope", "cruise_basis"]].squeeze()) == [
        "OLD1",
        "domestic",
        "assumed",
    ]
    AirportAlias.objects.create(code="OLD1", airport_id="LFPG")
    assert list(computed("flights")[["destination", "scope"]].squeeze()) == ["LFPG", "international"]


def test_a_run_takes_its_own_year_from_a_log_across_new_year(load, computed):
    load(
        log_of(
            {"date": "2023-12-31"},
            {"date": "2024-01-01", "count": 2},
            origin="LSZH",
            destination="LSGG",
            **A320,
        )
    )
    assert [computed("flights", year)["count"].sum() for year in (2023, 2024)] == [1, 2]
