"""Noise certificates, the register's noise data, and an airport's movements by class."""

import datetime as dt

import pytest
from django.urls import reverse

from access.roles import Caller
from flights.models import RegisterEntry
from inventory.models import Run
from inventory.runs.staleness import changes_since
from noise import certifying
from noise.models import Certificate, FlightTest, NoiseSettings, PublishedClasses, RegisterNoise
from reports.annual import annual_report
from reports.publishing import publish
from tabular.errors import Refusal
from tests.skyledger.test_admin import save, url
from tests.support.logs import log_of
from tests.support.noise_studies import authority, passed_test
from tests.support.pages import text_of
from tests.support.registers import foca

pytestmark = pytest.mark.django_db

FILLED = {"marks": "HB-KOF", "aircraft": "Cessna 172N", "serial_number": "7", "mtom_kg": 1043}
FILLED |= {"standard": "Chapter 10", "takeoff_db": 73.8, "issued_on": dt.date(2024, 7, 1)}


@pytest.fixture
def register(skyledger, write):
    def register(*aircraft, as_of="2024-01-01"):
        return skyledger("import_register", write(foca(*aircraft)), "--as-of", as_of)

    return register


@pytest.fixture
def ready():
    RegisterEntry.objects.create(registration="HBKOF", aircraft_type="C172")
    authority()


def issued(**changes):
    return certifying.issue(Certificate.objects.create(**FILLED | changes).pk, "staff")


def test_the_register_gives_standard_level_and_class(register):
    bad = {"mark": "HB-BAD", "level": "loud", "noise_class": "a"}
    glider = {"mark": "HB-2001", "standard": "", "level": "", "noise_class": ""}
    for _ in range(2):
        output = register({}, bad, glider)
    assert list(RegisterNoise.objects.values_list("registration", "standard", "level_db", "noise_class")) == [
        ("HBBAD", "Chapter 10", None, "A"),
        ("HBKOF", "Chapter 10", 73.8, "C"),
    ]
    assert "1 cell of noise data could not be read" in output.err and "Noise Level" in output.err
    assert RegisterEntry.objects.count() == 3


def test_a_certificate_is_drafted_issued_and_superseded(register, sign_in):
    register()
    staff = sign_in("staff")
    typed = {"marks": "HB-KOF", "takeoff_db": 73.8, "unit": "dB(A)", "basis": "national"}
    typed |= {"issued_on": "2024-07-01"}
    assert "The register has no HB-XXX" in text_of(
        staff.post(url(Certificate, "add"), typed | {"marks": "HB-XXX"})
    )
    draft = text_of(staff.post(url(Certificate, "add"), typed, follow=True))
    for text in ("Draft, not valid", "These fields are empty: serial number", "The noise settings need"):
        assert text in draft

    first = Certificate.objects.get()
    assert (first.mtom_kg, first.standard, first.noise_class) == (1043, "Chapter 10", "C")
    authority()
    save(staff, first, serial_number="17271234")
    assert "is issued" in text_of(staff.post(first.page_url, {"issue": ""}, follow=True))
    assert staff.post(url(Certificate, "change", first.pk), typed).status_code == 403
    assert staff.post(url(Certificate, "delete", first.pk), {"post": "yes"}).status_code == 403

    authority(national_en="By the new law.")
    staff.post(first.page_url, {"supersede": ""})
    second = Certificate.objects.latest("pk")
    assert "By the new law." in text_of(staff.post(second.page_url, {"issue": ""}, follow=True))
    printed = text_of(staff.get(first.page_url))
    expected = [f"Superseded by {second.pk}", "18. Nach Landesrecht. By national law.", "leave out how"]
    expected += ["6. Seriennummer Aircraft serial number 17271234", "Take-off noise level 73.8 dB(A)"]
    assert [text for text in expected + [f" {n}. " for n in range(1, 21)] if text not in printed] == []


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"takeoff_db": None}, "At least one of the noise levels"),
        ({"number": "A1"}, "Another certificate has the document number A1"),
        ({"issued_on": dt.date(2024, 6, 30)}, "an earlier date cannot supersede"),
        ({"issued_on": dt.date(2999, 1, 1)}, "in the future"),
        ({"basis": "easa"}, "for the basis “EASA”"),
        ({"mlm_kg": 1044}, "landing mass cannot be above"),
    ],
)
def test_what_keeps_a_draft_from_being_issued(ready, changes, reason):
    first = issued(number="A1")
    with pytest.raises(Refusal, match=reason):
        issued(**changes)
    assert Certificate.objects.get(is_issued=True) == first


def test_a_passed_test_fills_a_certificate_and_is_then_fixed(ready, sign_in):
    staff, test = sign_in("staff"), passed_test("HB-KOF")
    page = text_of(staff.post(test.page_url, {"certify": ""}, follow=True))
    assert "Take-off noise level 59.8 dB(A)" in page and "ZLZV 2005, annex B" in page
    draft = Certificate.objects.get()

    FlightTest.objects.update(limit_db=59)
    assert "has not passed" in text_of(staff.post(test.page_url, {"certify": ""}, follow=True))
    with pytest.raises(Refusal, match="has not passed"):
        certifying.issue(draft.pk, "staff")
    FlightTest.objects.update(limit_db=70, d15_m=400)
    with pytest.raises(Refusal, match="differs from the result of flight test"):
        certifying.issue(draft.pk, "staff")

    staff.post(test.page_url, {"certify": ""})
    assert certifying.issue(draft.pk, "staff").takeoff_db == 60.5  # 69 + 20 log(120 / 318.1) is 60.53
    assert staff.post(url(FlightTest, "change", test.pk)).status_code == 403


def by_class(run, airport="LSZB"):
    found = [section for section in annual_report(run, airport).sections() if section.name == "Noise"]
    return [section.frame.to_numpy().tolist() for section in found]


def test_an_airports_movements_by_class_day_and_night(register, skyledger, write, sign_in):
    register({}, {"mark": "HB-NEW", "noise_class": "D"})
    register({}, {"mark": "HB-NEW", "standard": "", "level": "", "noise_class": ""}, as_of="2024-06-15")
    rows = [{"time": time} for time in ("05:59", "06:00", "21:59", "22:00", "")]
    rows += [{"movement": "circuit", "time": "12:00", "count": 3, "date": "2024-07-01"}]
    rows += [{"movement": "arrival", "registration": "HB-NEW", "time": "23:00"}]
    rows += [{"movement": "lto", "registration": "HB-NEW", "time": "10:00", "date": "2024-06-15"}]
    log = log_of(*rows, airport="LSZB", movement="departure", registration="HB-KOF", aircraft_type="C172")
    skyledger("import_movements", write(log))
    skyledger("compute", "--year", 2024)
    run, others = Run.objects.get(), [["D", 0, 1, 0, 1], ["No class known", 2, 0, 0, 2]]
    assert by_class(run) == [[["C", 8, 2, 1, 11], *others]]

    authority()
    issued(noise_class="B")
    staff = sign_in("staff")
    assert save(staff, NoiseSettings.objects.get(), night_until_hour=5).status_code == 302
    at_publication = [[["B", 6, 0, 0, 6], ["C", 3, 1, 1, 5], *others]]
    assert by_class(run) == at_publication and not changes_since([run])[run.pk]

    publish(run, "First", Caller("staff", "staff"))
    issued(noise_class="A")
    authority(night_from_hour=20)
    assert by_class(run) == at_publication
    page = text_of(staff.get(reverse("staff:annual_report", args=[run.pk, "LSZB"])))
    assert "B 6 0 0 6" in page and "Assumed: the night is from 22:00 to 5:00" in page
    PublishedClasses.objects.all().delete()
    assert by_class(run) == []


def test_a_class_stays_with_its_aircraft_and_a_listed_arrival_has_no_time(register, skyledger, write):
    register({"status": "Deregistered", "until": "31.07.2024"})
    register({"since": "01.09.2024", "noise_class": "D"}, as_of="2024-12-31")
    authority()
    issued(noise_class="B")
    days = [{"date": day} for day in ("2024-07-01", "2024-08-15", "2024-09-01")]
    log = log_of(
        *days, time="23:00", origin="LSZB", destination="LSGG", registration="HB-KOF", aircraft_type="C172"
    )
    skyledger("import_movements", write(log))
    skyledger("compute", "--year", 2024)
    for airport, counts in {"LSZB": [0, 1, 0, 1], "LSGG": [0, 0, 1, 1]}.items():
        assert by_class(Run.objects.get(), airport) == [
            [[name, *counts] for name in ("B", "D", "No class known")]
        ]
