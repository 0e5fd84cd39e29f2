"""Calibration to reported fuel, which holds that of the APU. Zurich to Geneva is 230.3 km."""

import pytest
from django.core.management.base import CommandError
from django.urls import reverse

from inventory.models import FuelBurn, Run
from inventory.runs.storing import record_of
from tests.support.logs import flight, log_of
from tests.support.method_settings import still_air
from tests.support.pages import after_jobs, send_file, text_of

pytestmark = pytest.mark.once

HEADER = "year,aircraft_type,departures,distance_km,fuel_kg\n"
BURNT = f"{HEADER}2023,A320,100,230.3,250000\n2023,320,300,230.3,630000\n"  # 2,200 kg a flight
LOG = log_of({"aircraft_type": "A320"}, {"aircraft_type": "C172"}, origin="LSZH", destination="LSGG")
APU_KG = 80  # for each LTO of an A320: ICAO Doc 9889


@pytest.fixture(autouse=True)
def _no_wind(db):
    """A report has no route, so that a real flight differs from it by its wind."""
    still_air()


def test_the_difference_goes_into_the_cruise_of_that_type_alone(skyledger, write, estimate):
    with pytest.raises(CommandError, match="Import some first"):
        estimate(LOG, "--calibrated")
    plain = estimate(LOG)
    skyledger("import_fuel_burn", write(BURNT))
    calibrated = estimate(LOG, "--calibrated")
    assert estimate(LOG).equals(plain) and calibrated["lto_fuel_kg"].equals(plain["lto_fuel_kg"])
    assert list(calibrated["fuel_kg"]) == [pytest.approx(2200 - APU_KG, rel=1e-3), plain["fuel_kg"][1]]

    skyledger("import_fuel_burn", write(f"{HEADER}2024,A320,10,230.3,24000\n"))
    assert estimate(LOG, "--calibrated")["fuel_kg"][0] == pytest.approx(2400 - APU_KG, rel=1e-3)


def test_an_airline_has_its_own_factor_and_others_take_the_types(skyledger, write, estimate):
    reports = f"airline,{HEADER}SWR,2023,A320,100,230.3,250000\nEZS,2023,A320,300,230.3,630000\n"
    skyledger("import_fuel_burn", write(reports))
    rows = [{"airline": airline} for airline in ("SWR", "EZS", "DLH", "")]
    table = estimate(log_of(*rows, aircraft_type="A320", origin="LSZH", destination="LSGG"), "--calibrated")
    assert list(table["fuel_kg"] + APU_KG) == pytest.approx([2500, 2100, 2200, 2200], rel=1e-3)


def test_a_report_with_its_own_times_is_compared_at_those_times(skyledger, write, estimate):
    skyledger("import_fuel_burn", write(f"airborne_min,{HEADER}45,2023,A320,100,230.3,250000\n"))
    rows = [{"airborne_min": 45}, {"airborne_min": 30}]
    table = estimate(log_of(*rows, aircraft_type="A320", origin="LSZH", destination="LSGG"), "--calibrated")
    assert table["fuel_kg"][0] == pytest.approx(2500 - APU_KG, rel=1e-3)
    assert table["fuel_kg"][1] < 2000


def test_a_run_records_its_factors(skyledger, write, sign_in):
    staff = sign_in("staff")
    assert "Import a file" in text_of(staff.get(reverse("staff:calibration")))
    send_file(staff, reverse("admin:inventory_fuelburn_import_file"), BURNT)
    assert "A320 400 2,200 " in text_of(staff.get(reverse("staff:calibration")))
    skyledger("import_movements", write(flight(aircraft_type="A320")))
    done = after_jobs(staff, staff.post(reverse("staff:start_run"), {"year": 2024, "calibrated": "on"}))
    assert "calibrated to reported fuel, for A320" in text_of(done)
    FuelBurn.objects.all().delete()
    assert list(record_of(Run.objects.get()).calibration) == ["A320"]
    flights = skyledger("report", "flights", "--year", 2024, "--format", "csv").table()
    assert flights["fuel_kg"][0] == pytest.approx(2200 - APU_KG, rel=1e-3)


def test_importing_again_adds_nothing_and_replacing_is_asked_for(skyledger, write):
    skyledger("import_fuel_burn", write(BURNT))
    assert "0 added" in skyledger("import_fuel_burn", write(BURNT)).out
    other = write(f"{HEADER}2023,XYZ9,1,100,500\n")
    said = skyledger("import_fuel_burn", other).err
    assert "2 earlier reports" in said and "calibrate nothing: XYZ9" in said
    skyledger("import_fuel_burn", other, "--replace")
    assert FuelBurn.objects.get().aircraft_type == "XYZ9"


def test_bad_reports_are_refused(skyledger, write, estimate):
    with pytest.raises(CommandError, match="line 4, column departures, value '0'"):
        skyledger("import_fuel_burn", write(f"{BURNT}2023,A320,0,230,1000\n"))
    assert not FuelBurn.objects.exists()
    skyledger("import_fuel_burn", write(f"{HEADER}2023,A320,100,230.3,220\n"))
    with pytest.raises(CommandError, match="A320 is more than 3 times off"):
        estimate(LOG, "--calibrated")
