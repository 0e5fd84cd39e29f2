"""How far a jet flies through the air: by the usual wind, or by its logged airborne time."""

import math

import numpy as np
import pytest
from django.urls import reverse
from pytest import approx

from flights.models import Movement
from inventory.method.cruise import wind
from inventory.method.record.run_record import TODAYS_SETTINGS
from tests.support.equator import stage, stage_with_cruise_of
from tests.support.logs import log_of
from tests.support.pages import text_of
from tests.support.standard_flight import standard_cruise

pytestmark = pytest.mark.once

A320 = {"aircraft_type": "A320", "engine": "3CM026"}
A320_M_S = 0.78 * 295.07  # above the tropopause
IN_LTO_MIN = 0.7 + 2.2 + 4
NEW_YORK, LOS_ANGELES = (40.6399, -73.7787), (33.9425, -118.408)
COAST_TO_COAST_KM = 3974


@pytest.fixture
def at_home_in_the_us(skyledger):
    skyledger("init", "--country", "US")


def tailwind_m_s(start, end, month):
    along = wind.tailwind_along(np.array([start], dtype=float), np.array([end], dtype=float), TODAYS_SETTINGS)
    return along.in_month(np.array([month])).item()


def by_the_formulary_m_s(start, end, month):
    """With the intermediate points and the courses of Ed Williams' Aviation Formulary."""
    lat1, lon1, lat2, lon2 = map(math.radians, (*start, *end))
    sin, cos = math.sin, math.cos
    arc = math.acos(sin(lat1) * sin(lat2) + cos(lat1) * cos(lat2) * cos(lon2 - lon1))
    winds = []
    for share in (0.1, 0.3, 0.5, 0.7, 0.9):
        a, b = sin((1 - share) * arc) / sin(arc), sin(share * arc) / sin(arc)
        x = a * cos(lat1) * cos(lon1) + b * cos(lat2) * cos(lon2)
        y = a * cos(lat1) * sin(lon1) + b * cos(lat2) * sin(lon2)
        lat, lon = math.atan2(a * sin(lat1) + b * sin(lat2), math.hypot(x, y)), math.atan2(y, x)
        north = cos(lat) * sin(lat2) - sin(lat) * cos(lat2) * cos(lon2 - lon)
        course = math.atan2(sin(lon2 - lon) * cos(lat2), north)
        season = 1 + 0.3 * math.copysign(1, lat) * cos(2 * math.pi * (month - 1) / 12)
        winds.append(25 * math.exp(-(((abs(math.degrees(lat)) - 40) / 17) ** 2)) * season * sin(course))
    return sum(winds) / 5


@pytest.mark.parametrize(
    ("start", "end", "month", "expected_m_s"),
    [
        ((40, 0), (40, 1), 4, 25),
        ((40, 0), (40, 1), 1, 32.5),
        ((40, 0), (40, 1), 7, 17.5),
        ((40, 1), (40, 0), 1, -32.5),
        ((-40, 0), (-40, 1), 1, 17.5),  # January is the southern summer
        ((57, 179.5), (57, -179.5), 10, 25 / math.e),  # across the date line
        ((30, 8), (50, 8), 1, 0),
        ((80, 0), (80, 180), 1, 0),  # over the pole
    ],
)
def test_the_jet_stream_by_hand(start, end, month, expected_m_s):
    assert tailwind_m_s(start, end, month) == approx(expected_m_s, abs=0.01)


@pytest.mark.parametrize(
    ("start", "end"), [(NEW_YORK, LOS_ANGELES), ((47.5, 8.5), (-23.4, -46.5)), ((1.4, 104), (47.5, 8.5))]
)
def test_the_tailwind_is_the_mean_along_the_great_circle(start, end):
    assert tailwind_m_s(start, end, 2) == approx(by_the_formulary_m_s(start, end, 2))


@pytest.mark.parametrize("month", [1, 7])
@pytest.mark.parametrize("is_westbound", [True, False])
def test_a_jet_burns_the_fuel_of_its_distance_through_the_air(
    estimate, at_home_in_the_us, is_westbound, month
):
    ends = [("KJFK", NEW_YORK), ("KLAX", LOS_ANGELES)]
    (origin, start), (destination, end) = ends if is_westbound else reversed(ends)
    aloft = 1 - math.exp(-COAST_TO_COAST_KM / 600)
    ground_km = 1.0387 * COAST_TO_COAST_KM + 40.5 - 31.484
    tailwind = aloft * by_the_formulary_m_s(start, end, month)
    air_km = ground_km / (1 + tailwind / A320_M_S) * (1 + (15 * aloft / A320_M_S) ** 2)
    row = estimate(
        log_of(date=f"2024-{month:02}-15", origin=origin, destination=destination, **A320)
    ).squeeze()
    assert row["cruise_fuel_kg"] == approx(standard_cruise("A320", "3CM026", air_km).fuel_kg, rel=0.01)
    assert "wind" in row["assumed"]


def test_a_wind_that_scatters_costs_more_than_it_saves():
    air_km = wind.air_distance_km(np.array([1000]), np.array([0]), np.array([25]), np.array([250]))
    assert air_km.item() == approx(1010)


@pytest.mark.parametrize("air_km", [1700, 2600])
def test_a_plausible_logged_time_decides(estimate, air_km):
    expected = standard_cruise("A320", "3CM026", air_km)
    log = log_of(airborne_min=expected.minutes + IN_LTO_MIN, **A320, **stage_with_cruise_of(2000))
    row = estimate(log).squeeze()
    assert row["cruise_fuel_kg"] == approx(expected.fuel_kg, rel=0.01)
    assert not {"wind", "duration"} & set(row["assumed"].split())


@pytest.mark.parametrize("airborne_min", [2.5, 90, 330, 1400])
def test_an_implausible_logged_time_is_left_aside_and_marked(estimate, airborne_min):
    """The flight takes about 160 minutes. Hours in place of minutes, or a wrong time zone, give these."""
    table = estimate(log_of({}, {"airborne_min": airborne_min}, **A320, **stage_with_cruise_of(2000)))
    assert table["cruise_fuel_kg"][1] == table["cruise_fuel_kg"][0]
    assert ["duration" in words for words in table["assumed"]] == [False, True]


BLOCK_TIMES = (
    "ADEP,ADES,ACTUAL OFF BLOCK TIME,ACTUAL ARRIVAL TIME,AC Type\n"
    "LSZH,EGLL,01-06-2024 08:00,01-06-2024 09:45,"
)


@pytest.mark.parametrize("designator", ["A320", "CL30"])
def test_a_time_that_includes_taxiing_does_not_decide_for_a_jet(
    estimate, skyledger, write, computed, designator
):
    route = {"origin": "LSZH", "destination": "EGLL", "aircraft_type": designator}
    untimed_kg, timed_kg = estimate(log_of({}, {"airborne_min": 105}, **route))["cruise_fuel_kg"]
    assert timed_kg > 1.2 * untimed_kg
    assert estimate(BLOCK_TIMES + designator).loc[0, "cruise_fuel_kg"] == approx(untimed_kg)
    skyledger("import_movements", write(BLOCK_TIMES + designator))
    assert computed("flights").loc[0, "cruise_fuel_kg"] == approx(untimed_kg)

    clock_times = "Date,From,{},To,{},Type\n2024-06-01,LSZH,10:00,EGLL,10:45," + designator
    assert estimate(clock_times.format("Time out", "Time in")).loc[0, "cruise_fuel_kg"] == approx(untimed_kg)
    assert estimate(clock_times.format("ATD", "ATA")).loc[0, "cruise_fuel_kg"] == approx(timed_kg)


@pytest.fixture
def page_of(skyledger, write, sign_in):
    def page_of(**columns):
        skyledger("import_movements", write(log_of(**columns)))
        skyledger("compute", "--year", 2024)
        address = reverse("admin:flights_movement_change", args=[Movement.objects.get().pk])
        return text_of(sign_in("staff").get(address))

    return page_of


def test_a_movements_page_names_its_detour_and_its_wind(page_of, at_home_in_the_us):
    page = page_of(date="2024-01-15", origin="KJFK", destination="KLAX", **A320)
    assert "The great circle is 3,974 km." in page
    assert "194 km are added (assumed)." in page  # 40.5 km and 3.87%
    headwind = -by_the_formulary_m_s(NEW_YORK, LOS_ANGELES, 1) * (1 - math.exp(-3974 / 600))
    assert f"a headwind of {headwind:.1f} m/s (assumed)" in page
    assert "Decided by The distance and the wind. No airborne time is logged." in page


def test_the_minutes_on_a_movements_page_agree_with_the_logged_ones(page_of):
    page = page_of(airborne_min=186.9, **A320, **stage(2000))
    assert "Decided by The logged airborne time of 187 min" in page
    assert "Cruise 180" in page


def test_a_movements_page_tells_why_a_logged_time_was_not_used(page_of):
    page = page_of(airborne_min=3, **A320, **stage(2000))
    assert "The logged airborne time of 3 min was not used, because it is not plausible." in page
