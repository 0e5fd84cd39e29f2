import numpy as np
import pandas as pd
import pytest
from pytest import approx

from engines.models import DataSheet, load_catalogue
from engines.sheets import Figures
from inventory.method.cruise import atmosphere, fuel_flow_method
from inventory.method.cruise.poll_schumann import cruise_distance_km
from inventory.method.movements.distance import great_circle_km
from inventory.method.record.rules import Rules
from inventory.method.record.run_record import Settings
from inventory.models import CruiseTable
from inventory.runs import cached_tables
from tests.support.equator import stage
from tests.support.logs import flight, log_of
from tests.support.standard_flight import standard_cruise

pytestmark = pytest.mark.once

AT72_LTO_KG = 2 * 60 * (13 * 0.0525 + 0.5 * 0.1664 + 2.5 * 0.1474 + 4.5 * 0.0818)  # on two PW127F


def at72_by_feat_kg(distance_km):
    """A whole flight, by Seymour et al. 2020."""
    return 0.000255 * distance_km**2 + 1.14 * distance_km + 201


def stage_with_cruise_of(distance_km):
    """Puts back the 17 NM that lie inside the LTO, and takes off the detour."""
    with_lto_km = distance_km + 31.484
    return stage(max(with_lto_km - 95, with_lto_km / 1.3))


def test_great_circle_from_los_angeles_to_new_york():
    # Ed Williams' Aviation Formulary: 0.623585 radians
    assert great_circle_km(33.95, -118.4, 40.6333, -73.7833, 6371.0088) == approx(
        0.623585 * 6371.0088, rel=1e-5
    )


def test_the_detour_is_95_km_or_30_percent_less_the_17_nm_of_the_lto():
    distances = cruise_distance_km(np.array([10, 100, 1000]), Settings(), Rules().inside_lto_km)
    assert list(distances) == approx([0, 130 - 31.484, 1095 - 31.484])


def test_the_standard_atmosphere():
    altitude_ft = np.array([10_000, 40_000])
    assert list(atmosphere.pressure_pa(altitude_ft)) == approx([69_682, 18_754], rel=1e-4)
    assert list(atmosphere.temperature_k(altitude_ft)) == approx([268.338, 216.65])


@pytest.mark.parametrize(
    ("designator", "uid", "distance_km"),
    [
        ("A320", "3CM026", 1000),
        ("B738", "01P11CM116", 350),
        ("B77W", "07P27GE240", 9500),
        ("E190", "8GE116", 700),
    ],
)
def test_a_jets_cruise_is_that_of_a_flight_made_with_pycontrails_alone(
    estimate, designator, uid, distance_km
):
    log = log_of(aircraft_type=designator, engine=uid, **stage_with_cruise_of(distance_km))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    expected = standard_cruise(designator, uid, distance_km)
    assert cruise["fuel_kg"] == approx(expected.fuel_kg, rel=0.015)
    assert cruise["nox_kg"] == approx(expected.nox_kg, rel=0.02)


@pytest.mark.slow
def test_block_fuel_is_near_what_us_airlines_report(estimate, samples):
    fleets = pd.read_csv(samples / "reported_fuel_us.csv")
    rows = [{"aircraft_type": row.aircraft_type, **stage(row.distance_km)} for row in fleets.itertuples()]
    modelled = estimate(log_of(*rows))
    jets = modelled["engine"].isin(DataSheet.objects.filter(kind="jet").values_list("uid", flat=True))
    error = (modelled["fuel_kg"] * fleets["departures"] / fleets["fuel_kg"] - 1)[jets]
    total = (modelled["fuel_kg"] * fleets["departures"])[jets].sum() / fleets["fuel_kg"][jets].sum() - 1
    print(
        f"{jets.sum()} jet fleets: median {error.abs().median():.1%}, "
        f"90th percentile {error.abs().quantile(0.9):.1%}, total {total:.1%}"
    )
    assert jets.sum() > 450
    assert error.abs().median() < 0.09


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
    assert (cruise["hc_kg"], cruise["soot_kg"] / cruise["fuel_kg"]) == (0, approx(10e-6))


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
    nox, co, _, _ = fuel_flow_method.indices(trent_892, flow_kg_s, altitude_ft)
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
    expected = [nox / 1.7635**0.5 * 1.1268, co * 1.7635, co / 10 * 1.7635, soot]
    found = fuel_flow_method.indices(modes, np.array([flow_kg_s]), np.array([35_000.0]))
    assert [index.item() for index in found] == approx(expected, rel=2e-4)


def test_a_turboprop_takes_feat_less_its_default_lto(estimate):
    log = log_of(aircraft_type="AT72", engine="PW127F", taxi_out_min=40, **stage(500))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    floor_kg = 2 * 60 * 0.0818 * (550 / 430 * 60 - 7.5)
    assert cruise["fuel_kg"] == approx(max(at72_by_feat_kg(500) - AT72_LTO_KG, floor_kg))
    assert cruise["nox_kg"] == approx(cruise["fuel_kg"] * (16.9 + 10.4) / 2 / 1000)


@pytest.mark.parametrize(("airborne_min", "kg"), [(60, 834.75 - 180.51), (200, 2 * 60 * 0.0818 * 192.5)])
def test_feat_never_falls_under_the_approach_fuel_flow(estimate, airborne_min, kg):
    log = log_of(aircraft_type="AT72", engine="PW127F", airborne_min=airborne_min, **stage(500))
    assert estimate(log).loc[0, "cruise_fuel_kg"] == approx(kg, rel=1e-3)


def test_a_business_jet_in_neither_model_takes_its_hourly_burn(estimate):
    row = estimate(flight(aircraft_type="CL30", airborne_min=120)).squeeze()
    assert row["fuel_kg"] == approx(2 * 295 * 3.78541 * 0.8)  # 295 US gallons an hour
    assert row["cruise_basis"] == "modelled"


def test_a_jet_with_no_table_takes_its_indices_along_that_of_the_nearest_in_thrust(estimate):
    DataSheet.objects.filter(uid="3CM026").update(rated_thrust_kn=224.638 / 2)  # Poll-Schumann's A320
    estimate(flight(aircraft_type="CL30", engine="3CM026"))
    assert CruiseTable.objects.filter(name="A320").exists()


def test_a_type_with_no_model_takes_its_stand_ins(estimate):
    rows = [{"aircraft_type": "AT72"}, {"aircraft_type": "AT76"}]
    table = estimate(log_of(*rows, engine="PW127F", airborne_min=60, **stage(500)))
    assert list(table["cruise_basis"]) == ["modelled", "similar"]
    assert list(table["cruise_fuel_kg"]) == approx([at72_by_feat_kg(500) - AT72_LTO_KG] * 2)


def test_a_pistons_cruise_time(estimate):
    rows = [
        stage(200),  # 220 km at 200 km/h
        stage(200) | {"airborne_min": 4},
        {"origin": "LSZB", "destination": "LSZB"},
        {"origin": "LSZB", "destination": "LSZB", "airborne_min": 35.8},
        {"origin": "LSZB", "destination": "ZZZZ"},
        {"origin": "LSZB", "destination": "ZZZZ", "airborne_min": 35.8},
    ]
    table = estimate(log_of(*rows, aircraft_type="BE36", engine="PF01"))
    assert list(table["cruise_fuel_kg"] / 60 / 0.0138) == approx([66 - 5.8, 0, 20, 30, 20, 30])
    assert list(table["cruise_basis"]) == [
        "modelled",
        "modelled",
        "assumed",
        "modelled",
        "assumed",
        "assumed",
    ]


def test_an_estimated_cruise_row_is_marked(estimate):
    table = estimate(flight(aircraft_type="C150", engine="O-200", airborne_min=65.8))
    assert (table.loc[0, "cruise_fuel_kg"], table.loc[0, "cruise_basis"]) == (
        approx(0.55 * 0.0057 * 3600),
        "similar",
    )


def test_a_stage_to_an_unknown_place_takes_the_mean_of_its_type_and_scope(estimate):
    unknown = {"origin": "ZERO", "destination": "ZZZZ"}
    abroad = unknown | {"scope": "international"}
    rows = [
        stage(100) | {"count": 3},
        stage(300),
        unknown,  # the mean is 150 km
        abroad,  # no such stage is known, so it is the class's: 400 km for a turboprop
        abroad | {"aircraft_type": "A320", "engine": "3CM026"},  # and 1,000 km for a jet
    ]
    table = estimate(log_of(*rows, aircraft_type="AT72", engine="PW127F"))
    assert list(table["cruise_fuel_kg"][2:]) == [
        approx(at72_by_feat_kg(150) - AT72_LTO_KG),
        approx(max(at72_by_feat_kg(400) - AT72_LTO_KG, 2 * 60 * 0.0818 * (440 / 430 * 60 - 7.5))),
        approx(standard_cruise("A320", "3CM026", 1095 - 31.484).fuel_kg, rel=0.01),
    ]
    assert set(table["cruise_basis"][2:]) == {"assumed"}


def test_a_jet_with_only_a_time_flies_the_distance_that_fits_it(estimate):
    expected = standard_cruise("A320", "3CM026", 1000)
    airborne_min = expected.minutes + 0.7 + 2.2 + 4
    table = estimate(flight(aircraft_type="A320", destination="LSZH", airborne_min=airborne_min))
    assert table.loc[0, "cruise_fuel_kg"] == approx(expected.fuel_kg, rel=0.015)


def test_cruise_tables_are_built_once_and_kept(estimate, monkeypatch):
    first = estimate(flight(aircraft_type="A320"))
    assert CruiseTable.objects.filter(name="A320").count() == 1
    monkeypatch.delattr(cached_tables, "_built")
    assert estimate(flight(aircraft_type="A320")).equals(first)
