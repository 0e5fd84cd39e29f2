"""Flight tests, sites and rooms, through their pages and the API."""

import subprocess
import sys

import pytest
from django.urls import reverse
from pytest import approx

from flights.models import RegisterEntry
from noise.models import FlightTest, Overflight, Receiver, Room, Site, Source
from tests.skyledger.test_admin import save, url
from tests.support.noise_studies import (
    AIRCRAFT,
    CALM,
    CLIMBS,
    HOUSE,
    ROOF,
    STAND,
    ULTRALIGHT,
    WINDOW,
    authority,
    csv_of,
    passed_test,
)
from tests.support.pages import link_to, text_of
from tests.support.service import API, file_of, program

FRENCH = {"rule": "FR", "calibration_drift_db": 0.1, "focal_length_mm": 50, "true_size_m": 9.88}
TAKE_OFF = {"lamax_db": 70, "background_db": 40, "temperature_c": 10, "wind_m_s": 2, "image_size_mm": 5}
AIRSHIP = {"rule": "D", "limit_db": 85, "propeller_diameter_m": 2, "reference_rpm": 2000, "history_step_s": 1}
PASS = CALM | {"lamax_db": 70, "height_m": 300, "rpm": 2000, "direction": "headwind"}


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


@pytest.fixture
def post(db):
    client = program("staff")
    return lambda address, **fields: client.post(f"{API}/{address}/", fields, "application/json")


def send(client, address, *rows):
    return client.post(address, {"file": file_of(csv_of(*rows))}, follow=True)


def lacking(response, *texts):
    return [text for text in texts if text not in text_of(response)]


def test_overflights_are_imported_typed_and_left_out(staff):
    page = staff.post(url(FlightTest, "add"), {"marks": "HB-YUL"} | ULTRALIGHT | AIRCRAFT, follow=True)
    windy = CLIMBS[0] | {"wind_km_h": 20}
    page = send(staff, link_to(page, "Import overflights"), *CLIMBS, windy)
    assert not lacking(
        page,
        "Passed: 59.78 dB(A), limit 60",
        "± dB 0.74",
        "so dry weather is assumed",
        "1 Valid 120.0 68.00 -9.22 58.78",
        "Not valid the wind of 20 km/h is above 19 km/h",
        "What the method leaves out Levels are corrected for height alone",
    )
    test = FlightTest.objects.get()
    typed = {f"overflights-7-{name}": value for name, value in CLIMBS[0].items()}
    typed |= {"overflights-TOTAL_FORMS": 8, "overflights-0-excluded_because": "a tractor passed"}
    refused = save(staff, test, **typed | {"overflights-7-crosswind_km_h": 11})
    assert not lacking(refused, "Row 8, column “crosswind, km/h”: the crosswind cannot be stronger")
    save(staff, test, **typed | {"overflights-7-lamax_db": 71, "overflights-1-DELETE": "on"})
    assert not lacking(staff.get(test.page_url), "Valid, left out a tractor passed", "Failed: 60.28 dB(A)")


def test_a_climb_rate_above_the_airspeed_is_refused(staff, post):
    fields = {"marks": "HB-YUL"} | ULTRALIGHT | AIRCRAFT | {"climb_rate_m_s": 29}
    reason = "The climb rate must be below the airspeed Vy of 28 m/s."
    assert not lacking(staff.post(url(FlightTest, "add"), fields), reason)
    assert post("noise-tests", **fields).json()["error"]["message"] == f"climb_rate_m_s: {reason}"
    assert not FlightTest.objects.exists()


def test_a_french_test_and_a_wind_of_14_m_s(staff):
    test = FlightTest.objects.create(marks="F-JAAA", **FRENCH, **AIRCRAFT)
    address = reverse("staff:noise_overflights", args=[test.pk])
    page = send(staff, address, TAKE_OFF)
    assert not lacking(page, "Minimum cruise height 195 m", "65 dB(A), m 194.1", "The rule has no limit")
    page = send(staff, address, TAKE_OFF, TAKE_OFF | {"wind_m_s": 14})
    assert not lacking(page, "ine 3, column wind_m_s", "the wind correction is not defined at 14 m/s or more")
    assert Overflight.objects.get().wind_m_s == 2


@pytest.mark.parametrize(
    "study", [AIRSHIP, {"rule": "C", "limit_db": 70}, {"rule": "E", "limit_db": 70}, FRENCH | {"rule": "FR6"}]
)
def test_every_rule_says_what_it_leaves_out(staff, study):
    test = FlightTest.objects.create(marks="HB-AAA", **study, **AIRCRAFT)
    test.overflights.create(**PASS, sel_db=80, wind_m_s=1)
    assert not lacking(staff.get(test.page_url), "What the method leaves out", "No verdict yet", "corrected")


def test_an_airships_exposure_level_comes_in_three_ways(post):
    """The history sums 12 million for a second."""
    ways = [{"sel_db": 81}, {"duration_s": 20}, {"history_db": "55 60 70 60 55"}]
    fields = {"marks": "HB-AAA"} | AIRSHIP | AIRCRAFT
    result = post("noise-tests", **fields, overflights=[PASS | way for way in ways]).json()["result"]
    assert [run["measured_db"] for run in result["runs"]] == approx([81, 80, 70.79], abs=0.005)
    for wrong, reason in [
        (ways[0] | ways[1], "just one of"),
        ({"history_db": "61 70 55"}, "at least 10 dB under its peak"),
        ({"history_db": "55 75 55"}, "more than 1 dB from LAmax"),
        ({"history_db": "55 loud"}, "Write levels"),
        ({"sel_db": 81, "wind_m_s": 2}, "does not use it"),
    ]:
        assert reason in post("noise-tests", **fields, overflights=[PASS | wrong]).json()["error"]["message"]
    assert FlightTest.objects.count() == 1


def test_from_a_test_to_a_certificate_by_the_api(post):
    test = passed_test("HB-YUL")
    assert "register has no HB-YUL" in post(f"noise-tests/{test.pk}/certificate").json()["error"]["message"]
    RegisterEntry.objects.create(registration="HBYUL", aircraft_type="C42")
    authority()
    draft = post(f"noise-tests/{test.pk}/certificate").json()
    issued = post(f"noise-certificates/{draft['id']}/issue").json()
    assert (draft["status"], issued["status"], issued["takeoff_db"]) == ("draft", "in force", 59.8)
    client = program("staff")
    assert client.get(f"{API}/noise-certificates/?registration=hb-yul").json()["results"] == [issued]
    late = client.post(f"{API}/noise-tests/{test.pk}/import/", {"file": file_of(csv_of(*CLIMBS))})
    assert "can no longer change" in late.json()["error"]["message"]


def test_a_site_with_its_map_and_terms(staff):
    page = staff.post(url(Site, "add"), {"name": "Field", "c0_db": 0, "map_height_m": 3}, follow=True)
    page = send(staff, link_to(page, "Import sources"), STAND | {"work_out_surcharge": "yes"})
    page = send(staff, link_to(page, "Import receivers"), HOUSE)
    assert not lacking(
        page,
        "House Mixed Met 60 / 45 43.5 43.5 43.5",
        "House Stand 200.00 100.00 3.01 57.02 0.38 4.2",
        "0.5 assumed, 1.2 assumed, 1 assumed",
        "Terrain and buildings are not modelled",
    )
    assert b"<title>Above 45 dB(A)</title>" in page.content
    site = Site.objects.get()
    assert "\nHouse,43.46" in staff.get(site.page_url, {"download": "receivers"}).content.decode()

    assert staff.get(url(Receiver, "add")).context["adminform"].form.fields["area"].choices[0][0] == ""
    typed = HOUSE | {"study": site.pk, "x_m": 0}
    assert not lacking(staff.post(url(Receiver, "add"), typed), "House is too close to source Stand")
    assert not lacking(
        staff.post(url(Receiver, "add"), typed | {"x_m": 50}), "Another receiver has this name"
    )
    assert not lacking(save(staff, Source.objects.get(), x_m=200), "House is too close to source Stand")
    assert (Receiver.objects.count(), Source.objects.get().x_m) == (1, 0)


def test_a_site_by_the_api(post):
    result = post("noise-sites", name="Field", sources=[STAND], receivers=[HOUSE]).json()["result"]
    (row,) = result["receivers"]
    assert (row["added_night_db"], row["existing_night_db"]) == (approx(41.36, abs=0.005), None)
    refused = post("noise-sites", name="Field", sources=[STAND], receivers=[HOUSE | {"x_m": 0}])
    assert refused.json()["error"]["problems"][0]["column"] == "receivers.0.x_m"
    assert Site.objects.count() == 1


def test_a_room_against_its_requirement(staff, post):
    """18 m² at 53 - 12 dB and 2 m² at 35 - 5 dB give 37.66 dB. Without Ctr they give 44.42 dB."""
    result = post("noise-rooms", name="Attic", requirement_db=44, parts=[ROOF, WINDOW]).json()["result"]
    assert (result["rw_ctr_db"], result["rw_db"]) == approx((37.66, 44.42), abs=0.005)
    room = Room.objects.get()
    page = staff.get(room.page_url)
    assert not lacking(page, "Not met: Rw + Ctr is 6.34 dB below", "Flanking paths, leaks and workmanship")
    save(staff, room, judged_by="rw")
    assert not lacking(staff.get(room.page_url), "Met: Rw is 0.42 dB above")
    assert not lacking(save(staff, room, **{"parts-0-lining_kg_m2": 20}), "either the number of boards or")
    assert not lacking(
        save(staff, room, **{"parts-1-ctr_db": ""}),
        "is required for a construction that is not in the tables",
    )


@pytest.mark.once
def test_a_command_starts_without_the_libraries_of_acoustics():
    code = "import django, sys; django.setup(); print({'scipy', 'shapely', 'contourpy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
