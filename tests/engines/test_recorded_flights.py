"""A recorded flight's inventory. Every sample has the exhaust of FOCA's reading 1: 1,015.5 g of CO a kg."""

import pytest
from django.urls import reverse

from engines.campaigns.models import RecordedFlight
from engines.measurement import flight
from engines.measurement.exhaust import GASOLINE
from engines.measurement.files import read_recording
from engines.models import DataSheet
from engines.versions import present_sheet
from tabular.errors import Refusal
from tabular.files import File
from tests.skyledger.test_admin import save
from tests.support.pages import text_of
from tests.support.readings import recording
from tests.support.service import file_of

# The times of FOCA 2007, appendix 3, table 4, from an aerodrome at 1,000 ft: 11 minutes of taxi at
# 10 l/h, 1 of take-off and 3.5 of climb at 90, 23 of cruise at 60, and 7.5 of approach at 40.
MISSION = recording(
    *((0, 1000, 10), (360, 1000, 10)),
    *((360.001, 1000, 90), (420, 1100, 90), (630, 4000, 90)),
    *((630.001, 4000.1, 60), (900, 5500, 60), (1800, 5500, 60), (2010, 4000.1, 60)),
    *((2010.001, 4000, 40), (2460, 1100, 40)),
    *((2460.001, 1100, 10), (2470, 1000, 10), (2760, 1000, 10)),
)


def read(text):
    return read_recording(File("flight.csv", text.encode()))


def steps(text, departure_ft=1000, arrival_ft=1000):
    return flight.steps(read(text)[0], GASOLINE, 0.72, departure_ft, arrival_ft)


def test_a_flight_is_split_at_3000_ft_above_the_aerodrome():
    """(11 x 10 + 4.5 x 90 + 7.5 x 40) / 60 x 0.72 = 9.78 kg, and 23 x 0.72 = 16.56 kg."""
    flown = steps(MISSION)
    assert list(flight.by_mode(flown)["minutes"]) == pytest.approx([11, 1, 3.5, 7.5, 23], abs=0.001)
    phases = flight.by_phase(flown)
    assert list(phases["fuel_kg"]) == pytest.approx([9.78, 16.56, 26.34], rel=1e-4)
    in_lto = list(phases.loc["lto", ["co_g", "hc_g", "nox_g"]] / 9.78)
    assert in_lto == pytest.approx([1015.5, 14.82, 3.041], rel=0.001)


def test_the_prediction_is_that_of_the_report(db):
    """Table 4. It came from unrounded readings, and PF01 prints NOx as whole numbers."""
    phases = flight.by_phase(flight.predicted(steps(MISSION), present_sheet("PF01").modes))
    assert list(phases.loc["lto", ["fuel_kg", "co_g", "hc_g"]]) == pytest.approx([11.8, 11337, 218], rel=0.01)
    assert phases.loc["lto", "nox_g"] == pytest.approx(40, abs=3)
    assert list(phases.loc["cruise", list(flight.MASSES)]) == pytest.approx([19.1, 9008, 103, 438], rel=0.01)


def test_each_aerodrome_has_its_own_ceiling_between_coarse_samples():
    """At 600 ft/min, 3,000 ft is passed after 5 minutes, and 4,200 ft 3 minutes after the top."""
    flown = steps(recording((0, 0, 50), (600, 6000, 50), (1080, 1200, 50)), 0, 1200)
    assert flight.by_phase(flown).loc["cruise", "minutes"] == pytest.approx(8)


def test_missing_analyses_are_bridged_and_a_stopped_engine_is_in_no_mode():
    """A minute at 60 l/h is 0.72 kg; then come a second of stopping, and a minute of air."""
    text = recording((0, 1000, 60)) + "30,1000,60,,,,\n" + recording((60, 1000, 60)).partition("\n")[2]
    text += "61,1000,0,0,0.04,0,0\n121,1000,0,0,0.04,0,0\n"
    whole = flight.by_phase(steps(text)).loc["flight"]
    assert list(whole[["minutes", "fuel_kg", "co_g"]]) == pytest.approx([61 / 60, 0.726, 737.3], rel=0.001)
    assert "missing in 1 of 5 samples" in read(text)[1][0]


def test_clock_times_metres_and_gallons():
    text = recording(
        ("23:59:30", 304.8, 10), ("00:00:15", 304.8, 10), header="time,altitude_m,fuel_flow_gal_h"
    )
    samples, _ = read(text)
    assert samples["time_s"].diff()[1] == 45
    assert list(samples.loc[0, ["altitude_ft", "fuel_flow_l_h"]]) == pytest.approx([1000, 37.854], rel=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (recording((5, 0, 9), (5, 0, 9)), "line 3, column time_s, value '5': must be later"),
        (recording((0, 0, 9), (90_000, 0, 9)), "line 3, column time_s, value '90000': is more than 24 hours"),
        (recording((0, 0, 9), (1, "", 9)), "line 3, column altitude_ft, value '': must not be empty"),
        (recording((0, 0, 9)) + "1,0,9,90,8,1,1\n", "line 3, column co_pct, value '90': exhaust holds"),
        (recording((0, 0, 9)), "needs 2 to 100,000 samples"),
        (recording((0, 0, 0), (1, 0, 0)), "no sample with a fuel flow"),
        (
            recording((0, 0, 9), (1, 0, 9), header="time_s,height,fuel_flow_l_h"),
            "needs a column altitude_ft or",
        ),
        (
            recording((0, 0, 9), (1, 0, 9), header="time,altitude_ft,fuel_flow_l_h"),
            "name a column of seconds time_s",
        ),
    ],
    ids=range(8),
)
def test_a_bad_recording_is_refused(text, message):
    with pytest.raises(Refusal, match=message):
        read(text)


def test_a_flight_is_uploaded_and_shown_beside_its_data_sheet(sign_in):
    staff, address = sign_in("staff"), reverse("admin:engines_recordedflight_add")
    facts = {"sheet": DataSheet.objects.get(uid="PF01").pk, "fuel": "avgas_100ll", "date": "2005-06-01"}
    bad = staff.post(address, facts | {"file": file_of(MISSION.replace("900,5500", "900,<b>"))})
    assert "line 8, column altitude_ft, value '<b>': not a number" in text_of(bad)
    assert not RecordedFlight.objects.exists()

    page = staff.post(address, facts | {"file": file_of(MISSION)}, follow=True)
    text = text_of(page)
    assert "LTO Measured 23.0 9.78 9,931 145 29.7 Data sheet 11.8 +21% " in text
    assert "1,000 ft at departure (assumed" in text and "version 1 of PF01" in text
    assert page.content.count(b"<canvas") == 6
    moved = save(staff, RecordedFlight.objects.get(), departure_elevation_ft=3000, arrival_elevation_ft=3000)
    assert "Cruise Measured 0.0 0 0 0 0" in text_of(staff.get(moved.url))
