"""The cruise of turboprops, business jets and piston aircraft, by hand."""

import pytest
from pytest import approx

from flights.models import AircraftType
from tests.support.equator import stage
from tests.support.hand_year import ATR_72_LTO_KG
from tests.support.logs import log_of
from tests.support.method_settings import set_method

pytestmark = pytest.mark.once

PW127F_APPROACH_KG_MIN = 2 * 60 * 0.0818
CHALLENGER_KG_H = 295 * 3.78541 * 0.8  # 295 US gallons an hour


def at72_cruise_kg(distance_km):
    """A whole flight by Seymour et al. 2020, with wear, less the LTO of the type's default engines."""
    return 1.025 * (0.000255 * distance_km**2 + 1.14 * distance_km + 201) - ATR_72_LTO_KG


def test_a_turboprop_takes_feat_less_the_lto_of_its_default_engines(estimate):
    log = log_of(aircraft_type="AT72", engine="PW127F", taxi_out_min=40, **stage(500))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    assert cruise["fuel_kg"] == approx(at72_cruise_kg(500), rel=1e-4)
    assert cruise["nox_kg"] == approx(cruise["fuel_kg"] * (16.9 + 10.4) / 2 / 1000)


@pytest.mark.parametrize(
    ("designator", "engines"), [("AT72", ("PW123", "PW127F")), ("CL30", ("11HN003", "3CM026"))]
)
def test_a_thirstier_engine_raises_the_total_by_its_lto(estimate, designator, engines):
    table = estimate(log_of(*({"engine": name} for name in engines), aircraft_type=designator, **stage(900)))
    assert table["lto_fuel_kg"][1] > table["lto_fuel_kg"][0]
    assert table["cruise_fuel_kg"][1] == approx(table["cruise_fuel_kg"][0])


@pytest.mark.parametrize(("designator", "operators_kg"), [("DH8D", 954), ("AT72", 727)])
def test_400_km_in_a_large_turboprop_take_what_operators_burn(estimate, designator, operators_kg):
    """The figures are those of ICAO's curves from operators' data."""
    row = estimate(log_of(aircraft_type=designator, **stage(400))).squeeze()
    assert row["fuel_kg"] == approx(operators_kg, rel=0.05)


def test_only_a_stand_in_has_a_floor_at_the_approach_fuel_flow(estimate):
    rows = [
        {"aircraft_type": name, "airborne_min": minutes} for minutes in (60, 110) for name in ("AT72", "AT76")
    ]
    table = estimate(log_of(*rows, engine="PW127F", **stage(500)))
    assert list(table["cruise_basis"]) == ["modelled", "similar"] * 2
    expected = [*[at72_cruise_kg(500)] * 3, PW127F_APPROACH_KG_MIN * (110 - 7.5)]
    assert list(table["cruise_fuel_kg"]) == approx(expected, rel=1e-4)


def test_a_survey_flight_that_lands_nearby_keeps_the_floor(estimate):
    log = log_of(aircraft_type="AT72", engine="PW127F", airborne_min=300, **stage(50))
    assert estimate(log).loc[0, "cruise_fuel_kg"] == approx(PW127F_APPROACH_KG_MIN * (300 - 7.5))


def test_a_local_flight_keeps_the_floor(estimate):
    """An hour stands for 391 km, for which FEAT gives a cruise of only 540 kg."""
    log = log_of(aircraft_type="AT72", engine="T56-A-15", origin="LSZB", destination="LSZB", airborne_min=60)
    assert estimate(log).loc[0, "cruise_fuel_kg"] > 1.3 * at72_cruise_kg(391)


def test_a_business_jet_burns_by_the_hour(estimate):
    rows = [{}, {"airborne_min": 120}, {"airborne_min": 12}]
    table = estimate(log_of(*rows, aircraft_type="CL30", **stage(1700)))
    by_distance_min = 14 + 60 * 1700 / 850
    expected = [CHALLENGER_KG_H * (minutes + 10) / 60 for minutes in (by_distance_min, 120, by_distance_min)]
    assert list(table["fuel_kg"]) == approx(expected, rel=1e-5)
    assert ["duration" in words for words in table["assumed"]] == [False, False, True]


@pytest.mark.parametrize(("designator", "speed_kmh"), [("GLF5", 850), ("C56X", 780), ("C25A", 680)])
def test_a_business_jets_speed_follows_its_mass(estimate, designator, speed_kmh):
    rows = [{}, {"airborne_min": 14 + 60 * 1000 / speed_kmh}]
    by_distance, by_time = estimate(log_of(*rows, aircraft_type=designator, **stage(1000)))["fuel_kg"]
    assert by_distance == approx(by_time, rel=1e-5)


def test_a_pistons_cruise_time(estimate):
    rows = [
        stage(200),  # 220 km at a Bonanza's 300 km/h
        stage(200) | {"airborne_min": 4},
        {"origin": "LSZB", "destination": "LSZB"},
        {"origin": "LSZB", "destination": "LSZB", "airborne_min": 35.8},
        {"origin": "LSZB", "destination": "ZZZZ"},
        {"origin": "LSZB", "destination": "ZZZZ", "airborne_min": 35.8},
    ]
    table = estimate(log_of(*rows, aircraft_type="BE36", engine="PF01"))
    assert list(table["cruise_fuel_kg"] / 60 / 0.0138) == approx([44 - 5.8, 0, 20, 30, 20, 30])
    assert list(table["cruise_basis"] == "assumed") == [False, False, True, False, True, True]


@pytest.mark.parametrize(("speed_kmh", "minutes"), [(330, 40), (None, 66)])
def test_staff_edit_a_types_speed_and_without_one_its_class_decides(estimate, speed_kmh, minutes):
    AircraftType.objects.filter(designator="BE36").update(cruise_speed_kmh=speed_kmh)
    row = estimate(log_of(aircraft_type="BE36", engine="PF01", **stage(200))).squeeze()
    assert row["cruise_fuel_kg"] == approx((minutes - 5.8) * 60 * 0.0138)
    assert "speed" in row["assumed"]


def test_an_estimated_cruise_row_is_marked(estimate):
    log = log_of(aircraft_type="C150", engine="O-200", airborne_min=65.8, **stage(150))
    row = estimate(log).squeeze()
    assert (row["cruise_fuel_kg"], row["cruise_basis"]) == (approx(0.55 * 0.0057 * 3600), "similar")


def test_a_stage_to_an_unknown_place_takes_the_mean_of_its_type_and_scope(estimate):
    unknown = {"origin": "ZERO", "destination": "ZZZZ"}
    rows = [
        stage(100) | {"count": 3},
        stage(300),
        unknown,  # the mean is 150 km
        unknown | {"scope": "international"},  # no such stage is known, so it is the class's 400 km
    ]
    table = estimate(log_of(*rows, aircraft_type="AT72", engine="PW127F"))
    assert list(table["cruise_fuel_kg"][2:]) == approx([at72_cruise_kg(150), at72_cruise_kg(400)], rel=1e-4)
    assert set(table["cruise_basis"][2:]) == {"assumed"}


def test_wear_is_a_setting_and_marked_while_it_counts(estimate):
    log = log_of(aircraft_type="AT72", **stage(500))
    assert "wear" in estimate(log).loc[0, "assumed"]
    set_method(feat_wear_percent=0)
    row = estimate(log).squeeze()
    assert row["fuel_kg"] == approx(0.000255 * 500**2 + 1.14 * 500 + 201, rel=1e-4)
    assert "wear" not in row["assumed"]
