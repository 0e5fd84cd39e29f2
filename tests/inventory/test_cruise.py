"""The cruise of jets in still air, from the standard atmosphere to the emission indices."""

import numpy as np
import pytest
from pytest import approx

from engines.models import DataSheet, load_catalogue
from engines.sheets import Figures
from flights.models import AircraftType
from inventory.method.cruise import atmosphere, fuel_flow_method, meem
from inventory.method.cruise.air_distance import detour_km
from inventory.method.movements.distance import great_circle_km
from inventory.method.record.aircraft import Engine
from inventory.method.record.run_record import TODAYS_SETTINGS
from tests.support.equator import stage, stage_with_cruise_of
from tests.support.logs import flight, log_of
from tests.support.method_settings import still_air
from tests.support.standard_flight import standard_cruise

pytestmark = pytest.mark.once


@pytest.fixture(autouse=True)
def _no_wind(db):
    still_air()


def test_great_circle_from_los_angeles_to_new_york():
    # Ed Williams' Aviation Formulary: 0.623585 radians
    assert great_circle_km(33.95, -118.4, 40.6333, -73.7833, 6371.0088) == approx(
        0.623585 * 6371.0088, rel=1e-5
    )


def test_the_detour_is_that_of_seymour_et_al_with_a_limit_on_short_stages():
    detours_km = detour_km(np.array([100, 1000]), TODAYS_SETTINGS)
    assert list(detours_km) == approx([30 + 3.87, 40.5 + 38.7])


def test_a_stage_of_less_than_17_nm_has_no_cruise(estimate):
    assert estimate(log_of(aircraft_type="A320", **stage(20))).loc[0, "cruise_fuel_kg"] == 0


def test_the_standard_atmosphere():
    altitude_ft = np.array([10_000, 40_000])
    assert list(atmosphere.pressure_pa(altitude_ft)) == approx([69_682, 18_754], rel=1e-4)
    assert list(atmosphere.temperature_k(altitude_ft)) == approx([268.338, 216.65])


@pytest.mark.parametrize(
    ("designator", "uid", "distance_km", "winglets"),
    [
        ("A320", "3CM026", 1000, 1),
        ("B738", "01P11CM116", 350, 0.97),
        ("B77W", "07P27GE240", 9500, 1),
        ("E190", "8GE116", 700, 1),
    ],
)
def test_a_jets_cruise_is_that_of_a_flight_made_with_pycontrails_alone(
    estimate, designator, uid, distance_km, winglets
):
    log = log_of(aircraft_type=designator, engine=uid, **stage_with_cruise_of(distance_km))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    expected = standard_cruise(designator, uid, distance_km)
    assert cruise["fuel_kg"] == approx(winglets * expected.fuel_kg, rel=0.015)
    assert cruise["nox_kg"] == approx(winglets * expected.nox_kg, rel=0.02)


def test_winglets_are_a_column_of_the_types_and_marked_as_assumed(estimate):
    log = log_of(aircraft_type="A320", **stage(1000))
    plain = estimate(log).squeeze()
    AircraftType.objects.filter(designator="A320").update(winglet_saving_percent=4)
    fitted = estimate(log).squeeze()
    assert fitted["cruise_fuel_kg"] == approx(0.96 * plain["cruise_fuel_kg"])
    assert fitted["lto_fuel_kg"] == plain["lto_fuel_kg"]
    assert set(fitted["assumed"].split()) - set(plain["assumed"].split()) == {"winglets"}


def test_a_sheets_own_indices_count_aloft(estimate, skyledger, write):
    modes = load_catalogue().sheets["3CM026"].modes
    rows = [
        f"X1,Twice the NOx,jet,120,{m},{f.fuel_flow_kg_s},0,{f.co_g_kg},{2 * f.nox_g_kg},10"
        for m, f in modes.items()
    ]
    header = "uid,name,kind,rated_thrust_kn,mode,fuel_flow_kg_s,hc_g_kg,co_g_kg,nox_g_kg,soot_mg_kg"
    skyledger("import_engines", write("\n".join([header, *rows])))
    log = log_of(aircraft_type="A320", engine="X1", **stage_with_cruise_of(1000))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    assert cruise["nox_kg"] == approx(2 * standard_cruise("A320", "3CM026", 1000).nox_kg, rel=0.02)
    # MEEM's factor falls from 1.2 at 3,000 ft to 0.47 at 39,000 ft.
    assert cruise["hc_kg"] == 0 and 4.7e-6 < cruise["soot_kg"] / cruise["fuel_kg"] < 12e-6


def test_fuel_flow_method_2_gives_the_example_of_its_paper():
    """DuBois and Paynter 2006, as quoted in the tests of GRAPE: a Trent 892 at 39,000 ft and Mach 0.84.

    The paper rounds its steps, so its results are good to 1%.
    """
    trent_892 = {  # fuel flow, HC, CO, NOx, and no soot
        "taxi": Figures(0.3, 0.7, 13.07, 5.33, 0),
        "approach": Figures(1.0, 0, 0.57, 11.58, 0),
        "climbout": Figures(3.1, 0, 0.2, 33.3, 0),
        "takeoff": Figures(3.91, 0.01, 0.28, 45.7, 0),
    }
    altitude_ft = np.array([39_000.0])
    flow_kg_s = fuel_flow_method.sea_level_flow_kg_s(np.array([0.882]), altitude_ft, np.array([0.84]))
    nox, co, _ = fuel_flow_method.indices(trent_892, flow_kg_s, altitude_ft)
    assert (nox[0], co[0]) == approx((15.19, 0.5), rel=0.01)


@pytest.mark.parametrize(
    ("flow_kg_s", "nox", "co", "soot"),
    [
        (0.05, 4, 32, 10),  # below idle, the sheet's idle holds
        (0.2, (4 * 8) ** 0.5, (32 * 2) ** 0.5, 20),  # half-way from idle to approach, in logarithms
        (0.5, 10, 2 * (0.5 / 0.4) ** -2, 50),  # CO goes on along its line through idle and approach
        (0.9, 18, 0.5, 90),  # from 0.8 kg/s on, it stays at the mean of climb-out and take-off
        (1.2**0.5, (20 * 25) ** 0.5, 0.5, 100 * 1.2**0.5),
        (1.5, 25, 0.5, 120),  # above take-off, the sheet's take-off holds
    ],
)
def test_fuel_flow_method_2_by_hand(flow_kg_s, nox, co, soot):
    """DuBois and Paynter's factors for an installed engine make the flows 0.1, 0.4, 1.0 and 1.2 kg/s."""
    modes = {  # fuel flow, HC, CO, NOx and soot
        "taxi": Figures(0.1 / 1.100, 3.2, 32, 4, 10),
        "approach": Figures(0.4 / 1.020, 0.2, 2, 8, 40),
        "climbout": Figures(1.0 / 1.013, 0.06, 0.6, 20, 100),
        "takeoff": Figures(1.2 / 1.010, 0.04, 0.4, 25, 120),
    }
    # At 35,000 ft: theta 0.75935, delta 0.23531, theta^3.3 / delta^1.02 = 1.7635. Dry air: NOx x 1.1268.
    expected = [nox / 1.7635**0.5 * 1.1268, co * 1.7635, co / 10 * 1.7635]
    found = fuel_flow_method.indices(modes, np.array([flow_kg_s]), np.array([35_000.0]))
    assert [index.item() for index in found] == approx(expected, rel=2e-4)
    at_sea_level = meem.at_sea_level(Engine("X", "X", 1, modes), "soot_mg_kg", np.array([flow_kg_s]))
    aloft = at_sea_level * meem.altitude_factor(np.array([35_000.0]))
    assert aloft.item() == approx(soot * 0.23531**1.377 / 0.75935**4.455 * 1.1**2.5, rel=2e-4)


def test_a_jet_with_no_table_takes_its_indices_along_that_of_the_nearest_in_thrust(estimate):
    DataSheet.objects.filter(uid="3CM026").update(rated_thrust_kn=224.638 / 2)  # Poll-Schumann's A320
    log = log_of(aircraft_type="CL30", engine="3CM026", **stage_with_cruise_of(1000))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    a320 = standard_cruise("A320", "3CM026", 1000)
    assert cruise["nox_kg"] / cruise["fuel_kg"] == approx(a320.nox_kg / a320.fuel_kg, rel=0.05)


def test_a_jet_to_an_unknown_place_flies_the_1000_km_of_its_class(estimate):
    log = log_of(aircraft_type="A320", engine="3CM026", origin="LSZH", destination="ZZZZ")
    row = estimate(log).squeeze()
    expected = standard_cruise("A320", "3CM026", 1038.7 + 40.5 - 31.484)
    assert (row["cruise_fuel_kg"], row["cruise_basis"]) == (approx(expected.fuel_kg, rel=0.01), "assumed")


def test_a_jet_with_only_a_time_flies_the_distance_that_fits_it(estimate):
    expected = standard_cruise("A320", "3CM026", 1000)
    airborne_min = expected.minutes + 0.7 + 2.2 + 4
    table = estimate(flight(aircraft_type="A320", destination="LSZH", airborne_min=airborne_min))
    assert table.loc[0, "cruise_fuel_kg"] == approx(expected.fuel_kg, rel=0.015)
