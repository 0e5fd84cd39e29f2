import numpy as np
import pandas as pd
import pytest
from pytest import approx

from engines.models import DataSheet, load_catalogue
from engines.sheets import Figures
from flights.models import Airport
from inventory.method.cruise import atmosphere, fuel_flow_method, published_models
from inventory.method.cruise.poll_schumann import cruise_distance_km
from inventory.method.movements.distance import great_circle_km
from inventory.method.record.run_record import Settings
from inventory.models import CruiseTable
from inventory.runs import cached_tables as kept_tables
from tests.support.logs import flight, log_of

pytestmark = pytest.mark.once

KM_PER_DEGREE = 6371.0088 * np.pi / 180


@pytest.fixture
def stage(db):
    """A route of just this length, along the equator."""
    Airport.objects.create(code="ZERO", name="Start", country="CH", latitude=0, longitude=0)

    def stage(distance_km):
        facts = {"name": "End", "country": "CH", "latitude": 0, "longitude": distance_km / KM_PER_DEGREE}
        end, _ = Airport.objects.get_or_create(code=f"K{round(distance_km * 10):07}", defaults=facts)
        return {"origin": "ZERO", "destination": end.code}

    return stage


def test_great_circle_from_los_angeles_to_new_york():
    # Ed Williams' Aviation Formulary: 0.623585 radians
    assert great_circle_km(33.95, -118.4, 40.6333, -73.7833) == approx(0.623585 * 6371.0088, rel=1e-5)


def test_the_detour_is_95_km_or_30_percent_less_the_17_nm_of_the_lto():
    distances = cruise_distance_km(np.array([10, 100, 1000]), Settings())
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
        ("B77W", "01P21GE217", 9500),
        ("E190", "8GE116", 700),
    ],
)
def test_cruise_nox_is_within_3_percent_of_pycontrails_own(estimate, stage, designator, uid, distance_km):
    from pycontrails.models.emissions import Emissions
    from pycontrails.models.humidity_scaling import ConstantHumidityScaling
    from pycontrails.physics import thermo

    flown = published_models.fly(designator, distance_km)
    flown.attrs["engine_uid"] = uid
    flown["specific_humidity"] = 0.6 * thermo.q_sat_liquid(flown["air_temperature"], flown.air_pressure)
    theirs = Emissions(humidity_scaling=ConstantHumidityScaling(rhi_adj=1)).eval(flown)
    assert theirs.attrs["gaseous_data_source"] == "FFM2"

    with_lto_km = distance_km + 31.484
    log = log_of(aircraft_type=designator, engine=uid, **stage(max(with_lto_km - 95, with_lto_km / 1.3)))
    ours = estimate(log, report="national").set_index("phase").loc["cruise"]
    assert ours["fuel_kg"] == approx(np.nansum(theirs["fuel_burn"]), rel=1e-3)
    assert ours["nox_kg"] == approx(np.nansum(theirs["nox"]), rel=0.03)


def test_block_fuel_is_near_what_us_airlines_report(estimate, stage, samples):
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
    usual, ours = (
        estimate(flight(aircraft_type="A320", engine=uid), report="national").iloc[1]
        for uid in ("3CM026", "X1")
    )
    assert list(ours[["nox_kg", "hc_kg", "soot_kg"]]) == approx(
        [2 * usual["nox_kg"], 0, usual["fuel_kg"] * 1e-5]
    )


def test_fuel_flow_method_2_by_hand():
    installed = {
        "taxi": (0.1, 32, 4),
        "approach": (0.4, 2, 8),
        "climbout": (1.0, 0.6, 20),
        "takeoff": (1.2, 0.4, 25),
    }
    modes = {
        mode: Figures(flow / fuel_flow_method.INSTALLATION[mode], 0, co, nox, 100 * flow)
        for mode, (flow, co, nox) in installed.items()
    }
    # At 35,000 ft: theta 0.75935, delta 0.23531, theta^3.3 / delta^1.02 = 1.7635. Dry air: NOx x 1.1268.
    nox, co, hc, soot = fuel_flow_method.indices(modes, np.array([0.2, 0.9]), np.full(2, 35_000.0))
    assert nox[0] == approx(32**0.5 / 1.7635**0.5 * 1.1268, rel=1e-3)
    assert list(co) == approx([8 * 1.7635, 0.5 * 1.7635], rel=1e-3)
    assert (list(hc), list(soot)) == ([0, 0], approx([20, 90]))


def test_a_turboprop_takes_feat_less_its_default_lto(estimate, stage):
    log = log_of(aircraft_type="AT72", engine="PW127F", taxi_out_min=40, **stage(500))
    cruise = estimate(log, report="national").set_index("phase").loc["cruise"]
    lto_kg = 2 * 60 * (13 * 0.0525 + 0.5 * 0.1664 + 2.5 * 0.1474 + 4.5 * 0.0818)
    floor_kg = 2 * 60 * 0.0818 * (550 / 430 * 60 - 7.5)
    assert cruise["fuel_kg"] == approx(max(0.000255 * 500**2 + 1.14 * 500 + 201 - lto_kg, floor_kg))
    assert cruise["nox_kg"] == approx(cruise["fuel_kg"] * (16.9 + 10.4) / 2 / 1000)


@pytest.mark.parametrize(("airborne_min", "kg"), [(60, 834.75 - 180.51), (200, 2 * 60 * 0.0818 * 192.5)])
def test_feat_never_falls_under_the_approach_fuel_flow(estimate, stage, airborne_min, kg):
    log = log_of(aircraft_type="AT72", engine="PW127F", airborne_min=airborne_min, **stage(500))
    assert estimate(log).loc[0, "cruise_fuel_kg"] == approx(kg, rel=1e-3)


def test_a_business_jet_in_neither_model_takes_its_hourly_burn(estimate):
    row = estimate(flight(aircraft_type="CL30", airborne_min=120)).squeeze()
    assert row["fuel_kg"] == approx(2 * 295 * 3.78541 * 0.8)  # 295 US gallons an hour
    assert row["cruise_basis"] == "modelled"


def test_a_type_with_no_model_takes_its_stand_ins(estimate):
    table = estimate(
        log_of(
            {"aircraft_type": "AT72"},
            {"aircraft_type": "AT76"},
            origin="LSZH",
            destination="LFPG",
            engine="PW127F",
        )
    )
    assert list(table["cruise_basis"]) == ["modelled", "similar"]
    assert table.loc[1, "cruise_fuel_kg"] == table.loc[0, "cruise_fuel_kg"]


def test_a_pistons_cruise_time(estimate, stage):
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


def test_a_stage_to_an_unknown_place_takes_the_mean_of_its_type_and_scope(estimate, stage):
    unknown = {"origin": "ZERO", "destination": "ZZZZ"}
    rows = [stage(400) | {"count": 3}, stage(800), unknown, unknown | {"scope": "international"}]
    table = estimate(log_of(*rows, aircraft_type="A320"))
    known = estimate(log_of(stage(500), stage(1000), aircraft_type="A320"))  # the mean, and the class's
    assert list(table["cruise_fuel_kg"][2:]) == approx(list(known["cruise_fuel_kg"]))
    assert list(table["cruise_basis"][2:]) == ["assumed", "assumed"]


def test_a_jet_with_only_a_time_flies_the_distance_that_fits_it(estimate):
    flown = published_models.fly("A320", 1000)
    airborne_min = flown.duration.total_seconds() / 60 + 0.7 + 2.2 + 4
    table = estimate(flight(aircraft_type="A320", destination="LSZH", airborne_min=airborne_min))
    assert table.loc[0, "cruise_fuel_kg"] == approx(np.nansum(flown["fuel_burn"]), rel=1e-3)


def test_cruise_tables_are_built_once_and_kept(estimate, monkeypatch):
    first = estimate(flight(aircraft_type="A320"))
    assert CruiseTable.objects.filter(name="A320").count() == 1
    monkeypatch.delattr(kept_tables, "_built")
    assert estimate(flight(aircraft_type="A320")).equals(first)
