"""Published results: FOCA 2007 (sections 2.1 and 2.2.3), FOCA 2015 and the ICAO databank.

FOCA's totals came from unrounded readings, so they are met within 1% or one unit of the last digit,
and within 3 g of NOx where its index is printed as a whole number.
"""

import pytest

from flights.models import AirportTimes
from tests.support.logs import flight, movement

pytestmark = pytest.mark.once

GRAMS = ("hc_kg", "co_kg", "nox_kg", "lead_kg")
WHOLE_NOX_INDICES = ("PF01", "PF12", "O-360-A3A", "TSIO-520-WB", "Rotax 912", "TAE-125-01")


def printed(text, slack=0):
    last_digit = 10.0 ** -len(text.partition(".")[2])
    return pytest.approx(float(text), rel=0.01, abs=max(last_digit, slack) if float(text) else 0)


def assert_as_printed(row, figures, engine=""):
    fuel, *grams = figures.split()
    assert row["fuel_kg"] == printed(fuel)
    for column, text in zip(GRAMS, grams, strict=False):
        slack = 3 if column == "nox_kg" and engine in WHOLE_NOX_INDICES else 0
        assert 1000 * row[column] == printed(text, slack), column


@pytest.mark.parametrize(
    ("engine", "count", "figures"),
    [
        ("PF01", 1, "7.53 174 7327 24 6.0"),
        ("PF12", 1, "5.63 138 5341 17"),
        ("O-320-E2A", 1, "3.2 47 2397 28 2.5"),
        ("O-360-A3A", 1, "3.9 71 3930 12 3.1"),
        ("TSIO-520-WB", 2, "21.6 244 19330 46 17.2"),
        ("Rotax 912", 1, "1.4 47 940 33 0"),
        ("TAE-125-01", 1, "1.6 5 19 30 0"),
    ],
)
def test_piston_lto(estimate, engine, count, figures):
    log = movement("lto", aircraft_type="C172", engine=engine, engine_count=count)
    assert_as_printed(estimate(log, report="airports").iloc[0], figures, engine)


@pytest.mark.parametrize(
    ("engine", "count", "figures"),
    [
        ("PF01", 1, "49.7 268 23490 1149 39.5"),
        ("PF12", 1, "35.3 376 9808 1435"),
        ("O-320-E2A", 1, "20.9 243 8557 772 16.6"),
        ("O-360-A3A", 1, "23.0 197 6743 903 18.3"),
        ("TSIO-520-WB", 2, "106.0 766 60088 1648 84.2"),
        ("Rotax 912", 1, "8.7 67 1090 243 0"),
        ("TAE-125-01", 1, "14.1 22 91 373 0"),
    ],
)
def test_piston_cruise_hour(estimate, engine, count, figures):
    log = flight(aircraft_type="C172", engine=engine, engine_count=count, airborne_min=60 + 0.3 + 2.5 + 3)
    assert_as_printed(estimate(log, report="national").set_index("phase").loc["cruise"], figures, engine)


@pytest.mark.parametrize(
    ("engine", "phase", "grams"),
    [
        ("PF01", "lto", "0.43"),
        ("TAE-125-01", "lto", "0.09"),
        ("TAE-125-01", "cruise", "0.8"),
        ("Rotax 912", "cruise", "0.009"),
    ],
)
def test_piston_soot(estimate, engine, phase, grams):
    table = estimate(flight(aircraft_type="C172", engine=engine, airborne_min=65.8), report="national")
    assert 1000 * table.set_index("phase").loc[phase, "soot_kg"] == printed(grams)


def test_pf01_with_an_airports_own_times(estimate):
    minutes = {
        "taxi_out_min": 8,
        "takeoff_min": 1,
        "climbout_min": 3.5,
        "approach_min": 7.5,
        "taxi_in_min": 3,
    }
    AirportTimes.objects.create(airport_id="LSZB", aircraft_class="piston", **minutes)
    table = estimate(movement("lto", aircraft_type="BE36", engine="PF01"), report="airports")
    assert_as_printed(table.iloc[0], "11.8 218 11337 40", "PF01")


def test_pf01_separate_circuit(estimate):
    table = estimate(movement("circuit", aircraft_type="BE36", engine="PF01"), "--separate-circuits")
    assert table.loc[0, "fuel_kg"] == pytest.approx(3.82, abs=0.005)


def test_jet_lto(estimate):
    table = estimate(
        movement("lto", aircraft_type="A320", engine="3CM026", engine_count=1), report="airports"
    )
    assert_as_printed(table.iloc[0], "408 818 4123 5641 0")


def test_helicopter_with_one_732_shp_engine(estimate, skyledger, write):
    skyledger("import_engines", write("uid,name,kind,rated_power_hp\nX732,Example 732,turboshaft,732\n"))
    log = flight(aircraft_type="AS50", engine="X732", airborne_min=60 + 3 + 5.5)
    table = estimate(log, report="national").set_index("phase")
    assert table.loc["lto", "fuel_kg"] == printed("25.2")
    assert 1000 * table.loc["lto", "nox_kg"] == printed("150")
    assert table.loc["cruise", "fuel_kg"] == printed("163")
