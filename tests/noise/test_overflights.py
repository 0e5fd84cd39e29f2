"""The acoustics of flight tests, against the regulations' limits and hand calculations."""

from dataclasses import replace

import pytest
from pytest import approx

from noise.acoustics import overflight
from noise.acoustics.flight_test import evaluate
from noise.acoustics.validity import Run, Setup, objections

pytestmark = pytest.mark.once

AUSTRIAN = "BCDE"
ALL = [*AUSTRIAN, "FR", "FR6"]
SETUP = {"limit_db": 70, "d15_m": 200, "climb_rate_m_s": 4, "vy_m_s": 28}
SETUP |= {"propeller_diameter_m": 2, "reference_rpm": 2000}


def setup(rule, **changes):
    return Setup(rule, **SETUP | changes)


def run(rule, **changes):
    """A valid one, in the reference atmosphere."""
    height_m = {"B": 120, "FR": 100, "FR6": 150}.get(rule, 300)
    usual = Run(70, height_m, 40, 25, humidity_pct=70, airspeed_km_h=100.8, rpm=2000, direction="headwind")
    return replace(usual, **changes)


def both_ways(rule, levels_db, **changes):
    ways = ("headwind", "tailwind") * len(levels_db)
    return [
        run(rule, lamax_db=db, sel_db=db, direction=w, **changes)
        for db, w in zip(levels_db, ways, strict=False)
    ]


def test_the_reference_height_of_an_ultralight():
    assert overflight.reference_height_m(200, 4, 28) == approx(347.0, abs=0.05)
    assert overflight.reference_height_m(200, 6, 28) == 450  # it would be 519.6
    assert evaluate([run("B")], setup("B")).runs[0].height_correction_db == approx(-9.22, abs=0.005)


@pytest.mark.parametrize(("rule", "expected_db"), [("C", -0.915), ("E", -0.915), ("D", -0.618)])
def test_level_flight_is_corrected_to_300_m(rule, expected_db):
    """log(270 / 300) is -0.04576."""
    (judged,) = evaluate([run(rule, height_m=270)], setup(rule)).runs
    assert judged.height_correction_db == approx(expected_db, abs=0.001)


def test_the_exposure_level():
    assert overflight.sel_from_duration_db(70, 20) == approx(80)
    # The samples from the first 60 to the last count, the dip too: half of (2 + 0.1 + 10 + 5.01) million.
    history_db = [50, 59.9, 60, 50, 70, 67, 60, 55]
    assert overflight.sel_from_history_db(history_db, 0.5) == approx(69.32, abs=0.005)
    assert overflight.falls_by_10_db([54.1, 64.1, 54.1])
    assert not overflight.falls_by_10_db([54.1, 64.1, 54.2])


LIMITS = [
    (ALL, "precipitation", False, True, "precipitation"),
    (ALL, "background_db", 60, 60.1, "9.9 dB above the background"),
    (AUSTRIAN, "temperature_c", 35, 35.1, "above 35 °C"),
    ("BCE", "temperature_c", 2, 1.9, "below 2 °C"),
    (AUSTRIAN, "humidity_pct", 95, 95.1, "above 95%"),
    ("B", "humidity_pct", 20, 19.9, "below 20%"),
    (AUSTRIAN, "wind_km_h", 19, 19.1, "wind of 19.1 km/h is above 19"),
    (AUSTRIAN, "crosswind_km_h", 9, 9.1, "crosswind of 9.1 km/h is above 9"),
    (AUSTRIAN, "crosswind_km_h", -9, -9.1, "crosswind"),
    (AUSTRIAN, "off_vertical_deg", 10, 10.1, "off the vertical"),
    (AUSTRIAN, "off_vertical_deg", -10, -10.1, "off the vertical"),
    ("B", "height_m", 75, 74.9, "below 75 m"),
    ("B", "height_m", 150, 150.1, "above 150 m"),
    ("B", "airspeed_km_h", 95.8, 95.7, "below 95.8 km/h"),
    ("B", "airspeed_km_h", 105.8, 105.9, "above 105.8 km/h"),
    ("C", "height_m", 270, 269.9, "below 270 m"),
    ("C", "height_m", 310, 310.1, "above 310 m"),
    ("DE", "height_m", 260, 259.9, "below 260 m"),
    ("DE", "height_m", 340, 340.1, "above 340 m"),
    ("D", "rpm", 1980, 1979, "below 1980 rpm"),
    ("D", "rpm", 2020, 2021, "above 2020 rpm"),
    (["FR", "FR6"], "wind_m_s", 3, 3.1, "above 3 m/s"),
    (["FR", "FR6"], "temperature_c", 0.1, 0, "not above 0 °C"),
    (["FR6"], "height_m", 120, 119.9, "below 120 m"),
    (["FR6"], "height_m", 180, 180.1, "above 180 m"),
]


@pytest.mark.parametrize(("rules", "name", "valid", "invalid", "reason"), LIMITS)
def test_both_sides_of_a_limit(rules, name, valid, invalid, reason):
    for rule in rules:
        assert objections(run(rule, **{name: valid}), setup(rule)) == []
        (objection,) = objections(run(rule, **{name: invalid}), setup(rule))
        assert reason in objection


@pytest.mark.parametrize(("temperature_c", "least_pct"), [(2, 60), (18.5, 40), (35, 20)])
def test_annexes_c_and_e_exclude_dry_air(temperature_c, least_pct):
    for rule in "CE":
        on_the_line = run(rule, temperature_c=temperature_c, humidity_pct=least_pct)
        assert objections(on_the_line, setup(rule)) == []
        assert "humidity" in objections(replace(on_the_line, humidity_pct=least_pct - 0.1), setup(rule))[0]
    assert objections(run("B", temperature_c=temperature_c, humidity_pct=20), setup("B")) == []


def test_annex_d_excludes_air_that_absorbs_over_10_db():
    """At 20 °C, by hand: 0.709 + 18.38 η. 35% gives η 0.5043 and 9.98 dB; 34% gives η 0.5204 and 10.27 dB."""
    assert overflight.absorption_db_100_m(20, 35) == approx(9.98, abs=0.01)
    assert objections(run("D", temperature_c=20, humidity_pct=35), setup("D")) == []
    assert "absorbs 10.2" in objections(run("D", temperature_c=20, humidity_pct=34), setup("D"))[0]
    assert objections(run("D", temperature_c=2, humidity_pct=95), setup("D")) == []
    assert "below 2 °C" in objections(run("D", temperature_c=1.9, humidity_pct=95), setup("D"))[0]


def test_the_calibration_must_drift_by_less_than_half_a_decibel():
    assert objections(run("FR"), setup("FR", calibration_drift_db=0.49)) == []
    for drift_db in (0.5, -0.5):
        assert "drifted by 0.5" in objections(run("FR"), setup("FR", calibration_drift_db=drift_db))[0]


def test_the_authority_may_allow_a_lower_height_except_under_annex_c():
    valid = [not objections(run(r, height_m=60), setup(r, lower_height_approved=True)) for r in AUSTRIAN]
    assert valid == [True, False, True, True]


def test_the_mean_its_interval_and_the_verdict():
    """The standard deviation is 0.8944, and t is 2.015 for five degrees of freedom."""
    runs = both_ways("C", [68, 69, 70] * 2)
    result = evaluate(runs, setup("C", limit_db=69))
    assert (result.verdict, result.level_db, result.margin_db) == ("passed", 69, 0)
    assert result.confidence_db == approx(0.736, abs=0.001)
    assert evaluate(runs, setup("C", limit_db=68.99)).verdict == "failed"


def test_six_valid_runs_are_needed_and_only_those_count():
    others = [run("B", lamax_db=90, precipitation=True), run("B", lamax_db=90, excluded_because="a tractor")]
    result = evaluate([run("B")] * 5 + others, setup("B"))
    assert (result.verdict, result.lacking) == (
        "incomplete",
        ["6 valid overflights are needed, and the test has 5."],
    )
    result = evaluate([run("B")] * 6 + others, setup("B"))
    assert (result.verdict, result.level_db) == ("passed", approx(60.78, abs=0.005))


@pytest.mark.parametrize(("spread_db", "verdict"), [(1.66, "passed"), (1.67, "incomplete")])
def test_the_interval_must_be_within_one_and_a_half_decibels(spread_db, verdict):
    """Three runs at each of ± s give 2.015 s / √5, which is 1.5 for s = 1.6645."""
    result = evaluate(both_ways("E", [65 - spread_db, 65 + spread_db] * 3), setup("E"))
    assert result.verdict == verdict
    assert ["confidence interval" in text for text in result.lacking] == [True] * (verdict != "passed")


def slower_runs(*levels_db):
    speeds = zip((1600, 1800), levels_db, strict=True)
    return [each for rpm, db in speeds for each in both_ways("D", [db] * 4, rpm=rpm, series_rpm=rpm)]


@pytest.mark.parametrize("rule", "CDE")
def test_as_many_runs_with_the_wind_as_against_it(rule):
    others = slower_runs(60, 62) * (rule == "D")
    assert evaluate(both_ways(rule, [65] * 8) + others, setup(rule)).verdict == "passed"
    (lacking,) = evaluate(both_ways(rule, [65] * 7) + others, setup(rule)).lacking
    assert "4 against it and 3 with it" in lacking


def test_an_airship_is_corrected_up_to_the_reference_mach_number():
    """K is 2 / log(1800 / 1600) = 39.10. At 23.05 °C sound does 345.0 m/s, and the tips do 209.4 m/s."""
    runs = both_ways("D", [65] * 4, rpm=1985) + both_ways("D", [65] * 2, rpm=2015) + slower_runs(60, 62)
    result = evaluate(runs, setup("D"))
    assert (result.mach_slope_db, result.reference_mach) == (
        approx(39.10, abs=0.01),
        approx(0.6070, abs=1e-4),
    )
    # 39.10 log(2000 / 1985) is 0.128. A faster propeller gets nothing.
    assert [each.mach_correction_db for each in result.runs[3:5]] == [approx(0.128, abs=0.001), 0]
    assert (result.verdict, result.level_db) == ("passed", approx(65.085, abs=0.001))


def test_k_needs_four_runs_at_each_of_two_speeds_and_a_rising_level():
    runs = both_ways("D", [65] * 6)
    assert "them at 1 speed" in evaluate(runs + slower_runs(60, 62)[1:], setup("D")).lacking[0]
    assert "K is -39.1" in evaluate(runs + slower_runs(62, 60), setup("D")).lacking[0]


def test_the_french_minimum_cruise_height():
    result = evaluate([run("FR", wind_m_s=2), run("FR", lamax_db=68)], setup("FR"))
    assert (result.level_db, result.lowest_cruise_m) == (approx(71.34, abs=0.005), approx(194.1, abs=0.05))
    assert overflight.level_from_height_db(71.34, 100, 194.1) == approx(65, abs=0.005)
    assert evaluate([run("FR", wind_m_s=4)], setup("FR")).lacking == ["One valid overflight is needed."]


def test_class_6_takes_the_mean_of_two_passes():
    """Lr is 71.34 dB(A) again, at 150 m."""
    passes = both_ways("FR6", [69, 71], wind_m_s=2)
    assert evaluate(passes, setup("FR6")).lowest_cruise_m == approx(291.2, abs=0.05)
    for wrong in (passes[:1], passes * 2, passes[:1] * 2):
        assert evaluate(wrong, setup("FR6")).verdict == "incomplete"


def test_a_height_from_a_photograph():
    assert overflight.photographed_height_m(50, 10, 5) == approx(101.2)
