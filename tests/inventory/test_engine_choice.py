"""Which engine a flight gets."""

import pytest
from pytest import approx

from engines.models import DataSheet, load_catalogue
from tests.support.logs import flight, log_of

pytestmark = pytest.mark.once

ROUTE = {"origin": "LSZH", "destination": "LSGG"}


@pytest.fixture
def register(skyledger, write):
    skyledger(
        "import_register",
        write("""
            registration,aircraft_type,engine,engine_count,fuel,valid_from,valid_to
            HB-AAA,C172,O-320-E2A,1,,,2024-05-31
            HB-AAA,C172,TAE-125-01,1,,2024-06-01,2024-06-30
            HB-BBB,P28A,O-360-A3A,1,avgas_ul,,
            HB-CCC,BE36,,,,,
            HB-DDD,C337,PF01 + PF12,2,,,
            HB-EEE,,PF01,,,,
            """),
    )


def answers(table):
    return list(zip(table["basis"], table["engine"], strict=True))


def test_the_first_rung_that_answers_is_taken(estimate, register):
    rows = [
        {"registration": "HB-BBB", "engine": "PF12"},
        {"registration": "hb bbb"},
        {"registration": "HB-BBB", "engine": "No such engine"},
        {"registration": "HB-CCC"},
        {"registration": "HB-XXX", "aircraft_type": "BE36"},
        {"registration": "HB-XXX"},
        {"aircraft_type": "GLID"},
    ]
    assert answers(estimate(log_of(*rows, **ROUTE))) == [
        ("logged", "PF12"),
        ("register", "P-O-360-A3A"),
        ("register", "P-O-360-A3A"),
        ("type", "PF01"),
        ("type", "PF01"),
        ("class", "P-O-320-E2A"),
        ("unpowered", ""),
    ]


def test_the_register_is_read_on_the_flights_date(estimate, register):
    days = ({"date": day} for day in ("2024-05-31", "2024-06-01", "2024-06-30", "2024-07-01"))
    table = estimate(log_of(*days, registration="HB-AAA", **ROUTE))
    assert list(table["fuel"]) == ["avgas_100ll", "jet", "jet", "avgas_100ll"]
    assert list(table["basis"]) == ["register", "register", "register", "class"]


@pytest.mark.parametrize("registration", ["HB-BBB", "HB-EEE"])
def test_the_logs_type_can_contradict_the_register(estimate, register, registration):
    row = estimate(flight(registration=registration, aircraft_type="A320")).squeeze()
    assert (row["basis"], row["fuel"], row["engine_count"]) == ("type", "jet", 2)


def test_the_fuel_belongs_to_the_aircraft(estimate, register):
    table = estimate(flight(registration="HB-BBB"), report="national").set_index("phase")
    soot_mg = 60 * (12 * 0.0016 * 1 + 0.3 * 0.012 * 3 + 2.5 * 0.0102 * 2 + 3 * 0.0054 * 1)
    assert list(table.loc["lto", ["fuel", "lead_kg", "soot_kg"]]) == ["avgas_ul", 0, approx(soot_mg / 1e6)]


def test_mixed_engines_are_summed_engine_by_engine(estimate, register):
    row = estimate(flight(registration="HB-DDD")).squeeze()
    assert (row["engine"], row["engine_count"]) == ("PF01+PF12", 2)
    assert row["lto_fuel_kg"] == approx(7.5276 + 5.6526)


def test_a_variant_of_a_measured_family_is_that_engine(estimate):
    assert answers(estimate(flight(aircraft_type="SR22", engine="IO-550-N"))) == [("logged", "PF01")]


def test_an_engine_without_figures_takes_the_nearest_scaled_by_power(estimate):
    DataSheet.objects.create(uid="X1", name="Example", kind="turboprop", fuel_id="jet", rated_power_hp=2900)
    DataSheet.objects.filter(name="PW127F").update(rated_power_hp=2750)
    row = estimate(flight(aircraft_type="AT72", engine="X1")).squeeze()
    pw127_kg = 2 * 60 * (13 * 0.0525 + 0.5 * 0.1664 + 2.5 * 0.1474 + 4.5 * 0.0818)
    assert (row["basis"], row["engine"], row["lto_fuel_kg"]) == (
        "similar",
        "T-PW127F",
        approx(pw127_kg * 2900 / 2750),
    )


def test_a_stand_in_never_crosses_kinds(db):
    catalogue = load_catalogue()
    for sheet in catalogue.sheets.values():
        if not sheet.modes and sheet.kind in ("jet", "turboprop", "piston"):
            stand_in, _ = catalogue.on_aeroplane(sheet)
            assert (stand_in.kind, stand_in.fuel == "jet") == (sheet.kind, sheet.fuel == "jet")


def test_a_uid_is_used_as_named_and_a_name_leads_to_the_successor(db):
    catalogue = load_catalogue()
    old = next(sheet for sheet in catalogue.sheets.values() if sheet.superseded_by in catalogue.sheets)
    assert catalogue.find(old.uid) is old
    assert catalogue.find(old.name).superseded_by not in catalogue.sheets


def test_an_unknown_aircraft_is_never_dropped_and_says_that_it_is_assumed(estimate):
    table = estimate(
        log_of({"destination": "LSGG"}, {"destination": "KJFK"}, origin="LSZH", aircraft_type="XYZ9")
    )
    assert list(table["fuel"]) == ["avgas_100ll", "jet"]
    assert list(table["basis"]) == ["class", "class"]
    assert all("engine" in words for words in table["assumed"])
    assert (table["cruise_fuel_kg"] > 0).all()


def test_an_engine_with_no_type_finds_its_class(estimate):
    rows = [{"engine": "3CM026"}, {"engine": "PW127F"}, {"engine": "PF01"}, {"engine": "Arriel 1D1"}]
    table = estimate(log_of(*rows, aircraft_type="ZZZZ", **ROUTE))
    assert list(table["engine_count"]) == [2, 2, 1, 1]
    assert table.loc[0, "lto_fuel_kg"] == approx(2 * 408, rel=0.001)
    assert list(table["cruise_basis"]) == ["similar", "similar", "modelled", "modelled"]


def test_unpowered_flights_are_counted_with_no_emissions(estimate):
    table = estimate(log_of({"aircraft_type": "GLID"}, {"aircraft_type": "BALL"}, **ROUTE), report="national")
    assert list(table[["fuel", "flights", "fuel_kg", "co2_kg"]].squeeze()) == ["none", 2, 0, 0]
