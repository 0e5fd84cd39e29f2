"""Expected values are hand calculations from the data sheets' fuel flows, in kg/s."""

import pytest
from pytest import approx

from engines import helicopters
from engines.models import FuelFactors
from flights.models import AirportTimes
from inventory.models import MethodSettings
from tests.support.logs import flight, log_of, movement

pytestmark = pytest.mark.once

CFM56 = {"aircraft_type": "A320", "engine": "3CM026"}  # 1.132, 0.935, 0.312, 0.104
PF01 = {"aircraft_type": "BE36", "engine": "PF01"}  # 0.0182, 0.018, 0.0098, 0.0038


def a320_kg(taxi=0, takeoff=0, climbout=0, approach=0):
    return approx(2 * 60 * (taxi * 0.104 + takeoff * 1.132 + climbout * 0.935 + approach * 0.312))


def pf01_kg(taxi, takeoff, climbout, approach):
    return approx(60 * (taxi * 0.0038 + takeoff * 0.0182 + climbout * 0.018 + approach * 0.0098))


def test_a_departure_and_an_arrival_each_bring_their_half(estimate):
    table = estimate(flight(**CFM56), report="airports").set_index("airport")
    assert table.loc["LSZH", "fuel_kg"] == a320_kg(taxi=19, takeoff=0.7, climbout=2.2)
    assert table.loc["LSGG", "fuel_kg"] == a320_kg(taxi=7, approach=4)


def test_logged_taxi_beats_the_airports_which_beats_the_classs(estimate):
    AirportTimes.objects.create(airport_id="LSZH", aircraft_class="jet", taxi_out_min=12, taxi_in_min=99)
    AirportTimes.objects.create(airport_id="LSGG", aircraft_class="jet", taxi_out_min=99, taxi_in_min=4)
    AirportTimes.objects.create(airport_id="LFPG", aircraft_class="piston", taxi_in_min=99)
    rows = [{"taxi_out_min": 0, "taxi_in_min": 5}, {}, {"destination": "LFPG"}]
    table = estimate(log_of(*rows, origin="LSZH", destination="LSGG", **CFM56))
    assert list(table["lto_fuel_kg"]) == [a320_kg(taxi, 0.7, 2.2, 4) for taxi in (0 + 5, 12 + 4, 12 + 7)]


def test_an_lto_rows_taxi_time_is_that_of_the_whole_cycle(estimate):
    log = movement("lto", taxi_min=13, **CFM56)
    assert estimate(log, report="airports").loc[0, "fuel_kg"] == a320_kg(13, 0.7, 2.2, 4)
    assert estimate(log).loc[0, "lto_fuel_kg"] == a320_kg(13, 0.7, 2.2, 4)


def test_circuits_ignore_logged_taxi_and_a_turbines_has_none(estimate):
    table = estimate(log_of(CFM56, PF01, airport="LSZB", movement="circuit", taxi_min=30))
    assert list(table["fuel_kg"]) == [a320_kg(0, 0.7, 2.2, 4), pf01_kg(12, 0.3, 2.5, 3)]
    assert list(table["cruise_basis"]) == ["none", "none"]


def test_business_jets_and_turboprops_have_their_own_assumed_cycles(estimate):
    table = estimate(
        log_of(
            {"aircraft_type": "C56X", "engine": "3CM026"},
            {"aircraft_type": "AT72", "engine": "PW127F"},
            origin="LSZH",
            destination="LSGG",
        )
    )
    pw127_kg = 2 * 60 * (13 * 0.0525 + 0.5 * 0.1664 + 2.5 * 0.1474 + 4.5 * 0.0818)
    assert list(table["lto_fuel_kg"]) == [a320_kg(13, 0.4, 0.5, 1.6), approx(pw127_kg)]
    assert all("times" in words for words in table["assumed"])


def test_turboprop_soot_is_assumed_and_says_so(estimate):
    row = estimate(flight(aircraft_type="AT72", engine="PW127F")).iloc[0]
    assert row["soot_kg"] == approx(row["fuel_kg"] * 50e-6)
    assert "soot" in row["assumed"].split()


def test_with_separate_circuits_other_flights_take_the_full_cycle(estimate):
    assert estimate(flight(**PF01), "--separate-circuits").loc[0, "lto_fuel_kg"] == pf01_kg(16, 0.3, 5, 6)


def test_full_throttle_climb_is_for_engines_up_to_200_hp(estimate):
    log = log_of({"aircraft_type": "M20P", "engine": "IO-360-A1B6"}, PF01, origin="LSZH", destination="LSGG")
    full = approx(60 * (12 * 0.0014 + 2.8 * 0.0136 + 3 * 0.0062))
    assert list(estimate(log, "--full-throttle-climb")["lto_fuel_kg"]) == [full, pf01_kg(12, 0.3, 2.5, 3)]
    MethodSettings.objects.update(full_throttle_climb=True)
    assert estimate(log).loc[0, "lto_fuel_kg"] == full
    usual = approx(60 * (12 * 0.0014 + 0.3 * 0.0136 + 2.5 * 0.0106 + 3 * 0.0062))
    assert estimate(log, "--no-full-throttle-climb").loc[0, "lto_fuel_kg"] == usual


def test_substances_of_the_fuel_follow_the_years_factors(estimate):
    later = FuelFactors.objects.get(fuel="avgas_100ll")
    later.pk, later.from_year, later.lead_g_kg, later.so2_g_kg, later.so2_assumed = (
        None,
        2024,
        0.5,
        0.1,
        False,
    )
    later.save()
    table = estimate(
        log_of({"date": "2023-12-31"}, {"date": "2024-01-01"}, origin="LSZH", destination="LSGG", **PF01)
    )
    per_kg = (
        table[["co2_kg", "h2o_kg", "so2_kg", "lead_kg"]].div(table["fuel_kg"], axis=0).to_numpy().tolist()
    )
    assert per_kg == [approx([3.17, 1.21, 0.00084, 0.000794]), approx([3.17, 1.21, 0.0001, 0.0005])]
    assert ["so2" in words for words in table["assumed"]] == [True, False]


@pytest.mark.parametrize(
    ("piston", "engines", "mtom_kg", "category"),
    [
        (True, 1, 600, "piston"),
        (False, 1, 4000, "single"),
        (False, 2, 3400, "light twin"),
        (False, 2, 3401, "heavy twin"),
    ],
)
def test_helicopter_categories(piston, engines, mtom_kg, category):
    assert helicopters.category(piston, engines, mtom_kg, 700) == category


def test_a_piston_helicopter_goes_by_formula_even_with_an_aeroplanes_engine(estimate):
    # 180 hp: idle at 36, take-off at 171 and approach at 108 hp give 0.0023335, 0.011667 and 0.0069514 kg/s.
    row = estimate(movement("lto", aircraft_type="R22", engine="O-360-A3A"), report="airports").iloc[0]
    assert row["fuel_kg"] == approx(60 * (5 * 0.0023335 + 4 * 0.011667 + 5.5 * 0.0069514), rel=1e-4)
    assert row["co_kg"] == approx(row["fuel_kg"])
    assert row["lead_kg"] == approx(row["fuel_kg"] * 0.000794)


def test_a_large_turboshaft_continues_in_a_straight_line():
    flows = [helicopters.modes_by_formula(shp, "single")["cruise_lean"] for shp in (4000, 5000, 6000)]
    assert flows[2].fuel_flow_kg_s - flows[1].fuel_flow_kg_s == approx(
        flows[1].fuel_flow_kg_s - flows[0].fuel_flow_kg_s
    )
    assert [figures.soot_mg_kg for figures in flows] == [approx(383.52)] * 3
