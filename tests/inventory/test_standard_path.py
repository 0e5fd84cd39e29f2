"""The path of a jet's standard flight, against the figures of docs/method.md."""

import numpy as np
import pytest
from pytest import approx

from inventory.method.cruise.profile import Airframe, StandardFlight, standard_path
from inventory.method.record.run_record import TODAYS_SETTINGS

pytestmark = pytest.mark.once

FOOT_KM = 0.0003048
# In the standard atmosphere, 35,000 ft has 23,842 Pa, and sound travels there at 296.54 m/s.
# Lift = 0.7 x pressure x Mach squared x wing area x lift coefficient, so that this jet belongs there.
BEST_AT_35000_FT_KG = 0.7 * 23_842 * 0.78**2 * 120 * 0.5 / 9.80665


def path_of(distance_km, mtom_kg=75_000, ceiling_ft=41_000, last_share_of_mass=1, mach=0.78, lower_ft=0):
    """The jet keeps its mass for 500 km, and then gets lighter."""
    airframe = Airframe(
        mtom_kg=mtom_kg,
        wing_area_m2=120,
        design_mach=0.78,
        design_lift_coefficient=0.5,
        ceiling_ft=ceiling_ft,
        cruise_mach=mach,
        below_best_level_ft=lower_ft,
    )

    def mass_kg_at(km):
        return BEST_AT_35000_FT_KG * np.interp(km, [500, 5000], [1, last_share_of_mass])

    return standard_path(airframe, distance_km, mass_kg_at)


def test_a_jet_descends_at_2_8_degrees_to_3000_ft():
    path = path_of(1000)
    slopes = np.diff(path.altitude_ft) * FOOT_KM / np.diff(path.distance_km)
    assert set(np.degrees(np.arctan(slopes[slopes < 0])).round(6)) == {-2.8}
    assert (path.distance_km[0], path.altitude_ft[0]) == approx((0, 3000))
    assert (path.distance_km[-1], path.altitude_ft[-1]) == approx((1000, 3000))


def test_a_jet_climbs_at_2500_ft_a_minute_falling_to_600():
    path = path_of(1000)
    climbs = np.diff(path.altitude_ft) > 1
    rates_ft_min = (60 * np.diff(path.altitude_ft) / np.diff(path.seconds))[climbs]
    middles_ft = (path.altitude_ft[1:] + path.altitude_ft[:-1])[climbs] / 2
    assert list(rates_ft_min) == approx(list(2500 - 1900 * (middles_ft - 3000) / 32_000), rel=0.005)


def test_a_jet_levels_off_at_its_design_lift_coefficient_or_its_ceiling():
    path = path_of(1000)
    assert path.altitude_ft.max() == approx(35_000, abs=5)
    assert path.airspeed_m_s[path.altitude_ft.argmax()] == approx(0.78 * 296.54, rel=1e-4)
    assert path_of(1000, ceiling_ft=31_000).altitude_ft.max() == approx(31_000)


def test_a_faster_jet_keeps_the_level_of_its_design_mach_number_less_2000_ft():
    path = path_of(1000, mach=0.8, lower_ft=2000)
    assert path.altitude_ft.max() == approx(33_000, abs=5)
    assert path.airspeed_m_s[path.altitude_ft.argmax()] == approx(0.8 * 299.21, rel=1e-4)
    assert path_of(1000, ceiling_ft=31_000, lower_ft=2000).altitude_ft.max() == approx(29_000)


@pytest.mark.parametrize(
    ("design", "limit", "flown"), [(0.753, 0.82, 0.78), (0.77, 0.86, 0.81), (0.8, 0.82, 0.8)]
)
def test_a_jet_flies_above_its_design_mach_number_but_clear_of_its_limit(design, limit, flown):
    assert StandardFlight.of(TODAYS_SETTINGS).cruise_mach(design, limit) == approx(flown)


def test_a_quarter_of_a_short_flight_is_level():
    path = path_of(200)
    level_km = path.distance_km[path.altitude_ft > path.altitude_ft.max() - 1]
    assert level_km[-1] - level_km[0] == approx(50, rel=1e-3)


def test_a_jet_steps_up_by_2000_ft_as_it_gets_lighter():
    """39,000 ft has 19,677 Pa and 41,000 ft 17,874 Pa: 0.825 and 0.750 of the pressure at 35,000 ft."""
    path = path_of(5000, ceiling_ft=45_000, last_share_of_mass=0.79)
    levels_ft = path.altitude_ft[1:][np.abs(np.diff(path.altitude_ft)) < 1]
    assert set(levels_ft.round(-2)) == {35_000, 37_000, 39_000}


@pytest.mark.parametrize(("mtom_kg", "calibrated_kt"), [(136_000, 285), (136_001, 300)])
def test_a_jet_flies_250_knots_below_fl100_and_faster_above(mtom_kg, calibrated_kt):
    def true_m_s(calibrated_kt, pressure_pa, sound_m_s):
        impact_pa = 101_325 * ((1 + 0.2 * (calibrated_kt / 661.479) ** 2) ** 3.5 - 1)
        return sound_m_s * (5 * ((impact_pa / pressure_pa + 1) ** (1 / 3.5) - 1)) ** 0.5

    path = path_of(1000, mtom_kg=mtom_kg)
    climb = slice(path.altitude_ft.argmax())
    speeds_m_s = np.interp([9000, 20_000], path.altitude_ft[climb], path.airspeed_m_s[climb])
    expected = [true_m_s(250, 72_428, 329.60), true_m_s(calibrated_kt, 46_563, 316.03)]
    assert list(speeds_m_s) == approx(expected, rel=2e-4)
