"""Other sources, the operational cycle, blends, species and hours. Expected values are worked by hand."""

import math

import pandas as pd
import pytest
from pytest import approx

from flights.models import AircraftType
from inventory.method.columns import MASS_NAMES
from inventory.models import AirportFigures, FuelSale, MethodSettings, Run
from tests.support.logs import flight, log_of, movement

pytestmark = pytest.mark.once

LEAP = {"aircraft_type": "A20N", "engine": "01P20CM128"}
CFM = {"aircraft_type": "A320", "engine": "01P08CM105"}


@pytest.fixture
def sources(estimate):
    return lambda log, *flags: estimate(log, *flags, report="sources").set_index("source")


def test_two_leaps_start_with_280_g_of_hc(sources):
    assert sources(movement("departure", **LEAP)).at["engine_start", "hc_kg"] == approx(0.2806)
    assert "engine_start" not in sources(movement("arrival", **LEAP)).index
    turboprop = sources(movement("departure", aircraft_type="AT72")).loc["engine_start"]
    assert (turboprop["hc_kg"], turboprop["assumed"]) == (approx(0.1), "starts")


def test_a_landing_of_79_t_leaves_29_g_of_dust(sources):
    AircraftType.objects.filter(designator="A320").update(mtom_kg=79_000)
    wear = sources(movement("lto", **CFM)).loc["wear"]
    assert [wear["pm10_kg"], wear["pm2_5_kg"]] == approx([0.028864, 0.55 * 0.028864])
    assert list(sources(movement("lto", aircraft_type="C172")).index) == ["engines"]


def test_ground_equipment_by_size_and_electric_share(sources):
    rows = {"aircraft_type": "A320", "count": 1000}, {"aircraft_type": "B77W", "count": 100}
    log = log_of(*rows, airport="LSZH", movement="lto")
    equipment = sources(log).loc["ground_equipment"]
    assert (equipment["nox_kg"], equipment["fuel_kg"]) == (approx(490), "")
    AirportFigures.objects.create(airport_id="LSZH", from_year=2020, electric_percent=40)
    AirportFigures.objects.create(airport_id="LSZH", from_year=2025, electric_percent=90)
    assert sources(log).at["ground_equipment", "nox_kg"] == approx(294)


def test_the_apu_of_one_turnaround(sources):
    def fuel_kg(**aircraft):
        return float(sources(movement("lto", **aircraft)).at["apu", "fuel_kg"])

    assert fuel_kg(**CFM) == approx(42.53, abs=0.005)
    assert sources(movement("lto", **CFM)).at["apu", "nox_kg"] == approx(0.2517, abs=0.00005)
    assert fuel_kg(aircraft_type="B744") == approx((106 * 3 + 202 * 20.3 + 214 * 140 / 60) / 60)
    AirportFigures.objects.create(airport_id="LSZB", from_year=2024, ground_power_percent=100)
    assert fuel_kg(**LEAP) == approx((77 * 3 + 110 * 7 + 130 * 35 / 60) / 60)


@pytest.mark.parametrize("flags", [(), ("--operational",)])
def test_the_engines_are_those_of_the_report_airports(estimate, flags):
    types = ("A320", "AT72", "C172", "EC35", "GLF5")
    log = log_of(*({"aircraft_type": each} for each in types), origin="LSZH", destination="LSGG")
    engines = estimate(log, *flags, report="sources").query("source == 'engines'")
    names = ["particles", *MASS_NAMES]
    expected = estimate(log, *flags, report="airports")[names].to_numpy()
    assert engines[names].to_numpy(dtype=float) == approx(expected)


def test_the_operational_take_off(estimate):
    log = movement("departure", taxi_min=0, **LEAP)
    (row,) = estimate(log, "--operational", report="airports").to_dict("records")
    takeoff_kg, climbout_kg = 2 * 68 * 0.7603, 2 * 61 * 0.71
    assert row["fuel_kg"] == approx(takeoff_kg + climbout_kg, rel=1e-4)
    assert row["nox_kg"] == approx((takeoff_kg * 17.99 + climbout_kg * 13.38) / 1000, rel=1e-3)
    assert "operations" in row["assumed"]
    business = movement("departure", aircraft_type="GLF5")
    assert estimate(business, "--operational").equals(estimate(business))


def test_each_airport_has_its_own_thrust_and_taxi(estimate):
    AirportFigures.objects.create(
        airport_id="LSZH", from_year=2024, takeoff_thrust_percent=100, fewer_engines_percent=100
    )
    log = log_of({"airport": "LSZH"}, {"airport": "LSGG"}, movement="departure", taxi_min=19, **LEAP)
    fuel_kg = estimate(log, "--operational", report="airports").set_index("airport")["fuel_kg"]
    assert fuel_kg["LSZH"] == approx(131.04 + 2 * 68 * 0.861 + 2 * 61 * 0.71)
    assert fuel_kg["LSGG"] == approx(207.48 + 2 * 68 * 0.7603 + 2 * 61 * 0.71, rel=1e-4)


def test_a_blend_lowers_the_soot_the_number_and_the_so2_of_civil_flights(estimate):
    log = log_of({"service": "civil"}, {"service": "military"}, origin="LSZH", destination="LSGG", **CFM)

    def national():
        return estimate(log, report="national").set_index(["scope", "phase"])[["particles", *MASS_NAMES]]

    fossil = national()
    FuelSale.objects.create(year=2024, fuel="jet", amount=1, unit="t", biogenic_share=0.5)
    ratios = (national() / fossil).drop(columns="lead_kg")
    changed = ["soot_kg", "particles", "so2_kg"]
    assert ratios.loc["domestic", "lto"][changed].tolist() == approx([0.767, 0.808, 0.5], abs=0.0006)
    assert math.exp(-0.99 * 0.75) < ratios.at[("domestic", "cruise"), "soot_kg"] < math.exp(-0.23 * 0.75)
    assert (ratios.drop(columns=changed) == 1).all(axis=None) and (ratios.loc["military"] == 1).all(axis=None)


def test_species_are_shares_of_the_turbines_hc(estimate):
    log = log_of({"airport": "LSZH", **CFM}, {"airport": "LSZB", "aircraft_type": "C172"}, movement="lto")
    hc_kg = estimate(log, report="sources").query("airport == 'LSZH' and source != 'ground_equipment'")[
        "hc_kg"
    ]
    kg = estimate(log, report="species").set_index(["airport", "species"])["mass_kg"]
    per_tonne = [1000 * float(kg["LSZH", name]) / hc_kg.sum() for name in ("formaldehyde", "benzene")]
    assert per_tonne == approx([142.8, 19.5], abs=0.02)
    assert kg["LSZB", "benzene"] == "" and float(kg["LSZB", "formaldehyde"]) > 0


def test_hours_leave_out_the_rows_with_no_time(skyledger, write):
    rows = {"time": "08:10", "count": 2}, {"time": "17:59"}, {"date": "2024-07-01", "time": ""}
    skyledger(
        "import_movements",
        write(log_of(*({"count": 1} | row for row in rows), airport="LSZB", movement="departure", **CFM)),
    )
    skyledger("compute", "--year", 2024)
    output = skyledger("report", "hours", "--year", 2024, "--format", "csv")
    nox = output.table().query("substance == 'nox'")
    assert nox.groupby("period").size().to_dict() == {"hour": 24, "weekday": 7, "month": 12}
    assert nox[nox["factor"] > 0].set_index(["period", "number"])["factor"].to_dict() == approx(
        {
            ("hour", 8): 16,
            ("hour", 17): 8,
            ("weekday", 1): 1.75,
            ("weekday", 6): 5.25,
            ("month", 6): 9,
            ("month", 7): 3,
        }
    )
    assert "At LSZB, 25.0% of the fuel has no time." in output.err


def test_what_enters_annex_i(skyledger, write, computed):
    AircraftType.objects.filter(designator="A320").update(mtom_kg=79_000)
    skyledger("import_movements", write(flight(destination="EGLL", **CFM)))
    FuelSale.objects.create(year=2024, fuel="jet", amount=5, unit="t", gap_to="pro_rata")

    def annex():
        table = computed("nfr").set_index("nfr_code").apply(pd.to_numeric, errors="coerce")
        assert table["liquid_fuels_tj"].sum() == approx(5 * 0.0441)
        grid = skyledger("report", "gridded", "--year", 2024, "--format", "csv").table()
        names = ["nox_kt", "nmvoc_kt", "pm10_kt", "tsp_kt"]
        assert grid[names].sum().tolist() == approx(table.loc["1A3ai(i)", names].tolist(), rel=1e-9, abs=0)
        return table.loc["1A3ai(i)"] * 1e9  # grams

    lto = annex()
    assert [lto["pm10_kt"] - lto["pm2_5_kt"], lto["tsp_kt"] - lto["pm10_kt"]] == approx(
        [0.45 * 28.864, 0.35 * 28.864]
    )
    FuelSale.objects.update(gap_to="cruise")
    without = annex()
    MethodSettings.objects.update(apu_in_annex=True, starts_in_annex=True)
    added = annex() - without
    assert added["nox_kt"] == approx(251.7, abs=0.05)
    apu_hc_g = (125 * 3 + 40 * 18.6 + 35 * 35 / 60) / 60
    assert added["nmvoc_kt"] == approx(0.9 * (2 * (120.1 / 2 + 80) + apu_hc_g))
    skyledger("publish", "--year", 2024, "--note", "With the APU")
    assert "agree" in skyledger("verify", "--run", Run.objects.first().pk).out
