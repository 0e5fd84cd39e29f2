"""A register and then a log, both sent in the same way, give each aircraft its fuel."""

import pytest
from django.urls import reverse

from flights.models import HomeCountry
from noise.models import RegisterNoise
from tests.support.cases import case
from tests.support.pages import choose, send_file
from tests.support.service import program, upload

pytestmark = [pytest.mark.slow, pytest.mark.once]


@pytest.fixture(params=["command", "browser", "API"])
def send(request, skyledger, sign_in):
    def by_command(register, log, airport):
        skyledger("import_register", register)
        skyledger("import_movements", log, "--airport", airport)

    def by_browser(register, log, airport):
        staff, portal = sign_in("staff"), sign_in(airport)
        page = reverse("admin:flights_registerentry_import_file")
        choose(staff, send_file(staff, page, register.read_text(), preview="on"), "import")
        choose(portal, send_file(portal, "/portal/", log.read_text()), "import")

    def by_api(register, log, airport):
        upload(program("staff"), register.read_bytes(), to="aircraft/import")
        upload(program(airport), log.read_bytes())

    return {"command": by_command, "browser": by_browser, "API": by_api}[request.param]


def fuels(flights):
    return set(zip(flights["registration"], flights["fuel"], strict=True))


def test_a_balloon_and_a_glider_burn_nothing(send, computed):
    HomeCountry.objects.update(code="IE")
    send(case("register-no-engine.csv"), case("register-no-engine-flights.csv"), "EIDW")
    assert fuels(computed("flights")) == {("EIXXB", "none"), ("EIXXC", "none")}


def test_a_motor_a_turbine_and_a_diesel_burn_no_gasoline(send, computed):
    send(case("register-foca-cells.csv"), case("register-foca-flights.csv"), "LSZB")
    expected = {("HB9101", "none"), ("HB9102", "none"), ("HBXXP", "jet"), ("HBXXD", "jet")}
    assert fuels(computed("flights")) == expected
    assert RegisterNoise.objects.get(registration="HB9101").level_db == 60
