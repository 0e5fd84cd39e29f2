"""What the pages and the API show before rows are replaced, and periods that are declared empty."""

import re

import pandas as pd
import pytest

from flights.models import Log
from inventory.models import Run
from tasks.models import Job
from tests.support import service
from tests.support.logs import log_of
from tests.support.pages import after_jobs, choose, link_to, send_file, text_of
from tests.support.service import API, program

pytestmark = pytest.mark.slow

HEADER = "date,movement,aircraft_type\n"
TWIN = {"time": "09:15", "registration": "HB-CAA"}


def june(each_day, *more, **common):
    rows = [{"date": str(day.date())} for day in pd.date_range("2024-06-01", "2024-06-30")] * each_day
    return log_of(*rows, *more, **{"movement": "departure", "aircraft_type": "C172"} | common)


@pytest.fixture
def bern(sign_in):
    return sign_in("LSZB")


def preview(client, log, **fields):
    return send_file(client, "/portal/", log, **fields)


def buttons(page):
    """The choices in their order, with a star on a primary one."""
    found = re.findall(r'class="sk-button( primary)?" name="choice" value="(\w+)"', page.content.decode())
    return [choice + "*" * bool(primary) for primary, choice in found]


def declare(client, url="/portal/logs/empty/", **fields):
    return after_jobs(client, client.post(url, fields))


def test_replace_is_the_default_only_if_it_loses_little(bern):
    choose(bern, preview(bern, june(2)), "import")
    correction = preview(bern, june(2, aircraft_type="P28A"))
    assert "2024-06 60 60 " in text_of(correction) and buttons(correction) == ["replace*", "add", "discard"]
    half = preview(bern, june(1))
    assert "2024-06 60 loses much 30 " in text_of(half) and buttons(half) == ["add", "discard", "replace"]
    assert "2024-06: 60 rows lost, 30 gained" in text_of(choose(bern, half, "replace"))


def test_a_correction_is_not_called_a_repeat_of_what_it_replaces(bern):
    choose(bern, preview(bern, june(0, TWIN)), "import")
    text = text_of(preview(bern, june(0, TWIN, count=1)))
    assert text.count("Not counted") == text.count("If you choose Add: Not counted") == 1


@pytest.mark.parametrize("first_choice", ["import", "replace"])
def test_a_log_that_comes_in_between_leads_back_through_a_preview(bern, first_choice):
    if first_choice == "replace":
        choose(bern, preview(bern, june(1, count=1)), "import")
    small, large = preview(bern, june(1)), preview(bern, june(3))
    choose(bern, large, first_choice)
    stored = Log.objects.count()
    refused = choose(bern, small, first_choice)
    assert buttons(refused) == ["preview*", "discard"]
    again = choose(bern, refused, "replace")  # from the earlier page, still open
    assert "2024-06 90 loses much 30 " in text_of(again) and Log.objects.count() == stored
    assert "Replaced 90 rows" in text_of(choose(bern, again, "replace"))


def test_a_preview_of_the_first_release_is_made_again(bern):
    choose(bern, preview(bern, june(2)), "import")
    address = preview(bern, june(1)).request["PATH_INFO"]
    job = Job.objects.first()
    for key in ("replacement", "loses_much", "covered"):
        del job.result[key]
    job.save()
    assert buttons(bern.get(address)) == ["preview*", "discard"]


def test_the_api_gives_the_months_as_data(db, sign_in):
    client = program("LSZB")
    assert service.upload(client, june(2))["result"]["replacement"] == []
    expected = [{"month": "2024-06", "rows_lost": 60, "rows_gained": 30}]
    refused = service.upload(client, june(1))
    previewed = service.upload(client, june(1), preview=True)
    replaced = service.upload(client, june(1), on_overlap="replace")
    for answer in (refused["error"], previewed["result"], replaced["result"]):
        assert (answer["replacement"], answer["loses_much"]) == (expected, True)
    page = sign_in("LSZB").get(f"/portal/jobs/{refused['id']}/")
    assert "<br>  2024-06: 60 rows lost, 30 gained" in page.content.decode()


def test_a_declaration_renews_the_provisional_inventory_and_at_last_drops_it(bern, sign_in):
    choose(bern, preview(bern, june(1)), "import")
    asked = declare(
        bern, link_to(bern.get("/portal/"), "Declare a period empty"), period="2024-06-01..2024-06-10"
    )
    assert "2024-06 10 loses much 0 " in text_of(asked) and buttons(asked) == ["discard", "replace"]
    choose(bern, asked, "replace")
    assert "Movements 20 " in text_of(bern.get("/portal/inventory/"))

    staff = sign_in("staff")
    form = link_to(staff.get("/admin/logs/received/"), "Declare a period empty")
    choose(staff, declare(staff, form, airport="brn", period="2024-06"), "replace")
    assert not Run.of_every_kind.exists()
    inventory = text_of(bern.get("/portal/inventory/"))
    assert "no movements in 2024" in inventory and "Compute" not in inventory
    assert " 0 declared " in text_of(staff.get("/admin/logs/received/?year=2024"))


def test_a_corrected_stray_date_leaves_no_inventory_of_its_year(bern):
    choose(bern, preview(bern, june(1, {"date": "2021-06-15"})), "import")
    choose(bern, preview(bern, june(1, {"date": "2024-06-15"})), "replace")
    assert bern.get("/portal/inventory/").context["years"] == [2024]


def test_an_airport_declares_for_itself_alone(bern):
    choose(bern, declare(bern, airport="LSZG", period="2024-02"), "import")
    assert Log.objects.get().airport == "LSZB"


def test_a_declaration_needs_a_period_and_a_known_airport(sign_in):
    text = text_of(sign_in("staff").post("/admin/logs/empty/", {"airport": "QQQQ", "period": "June"}))
    assert "No airport has the code QQQQ" in text and "is not a period" in text


def test_a_header_alone_asks_for_its_period(bern):
    form = link_to(preview(bern, HEADER), "Give the period")
    asked = declare(bern, form, period="2024-02")
    assert "declares that the airport had no movements" in text_of(asked)
    choose(bern, asked, "import")
    assert Log.objects.values_list("rows", "last_day__day").get() == (0, 29)


def test_duplicates_can_be_kept_in_the_forms(bern):
    twice = preview(bern, june(0, TWIN, TWIN))
    assert "line 3 repeats line 2" in text_of(twice)
    assert "Keep duplicates" in text_of(bern.get(link_to(twice, "Columns and options")))
    choose(bern, preview(bern, june(0, TWIN, TWIN), keep_duplicates="on"), "import")
    assert "Movements 2 " in text_of(bern.get("/portal/inventory/"))


@pytest.mark.parametrize(("keep", "counted"), [(False, 1), (True, 2)])
def test_duplicates_can_be_kept_in_the_api(db, keep, counted):
    client = program("LSZB")
    service.upload(client, june(0, TWIN, TWIN), keep_duplicates=keep)
    run = Run.of_every_kind.get()
    assert client.get(f"{API}/runs/{run.pk}/reports/airports/").json()[0]["departures"] == counted
    flight = {"date": "2024-06-01", "movement": "departure", "aircraft_type": "C172"} | TWIN
    asked = {"flights": [flight] * 2, "keep_duplicates": keep}
    assert len(client.post(f"{API}/estimate/", asked, "application/json").json()["rows"]) == counted


def test_a_log_shows_what_it_covers_and_not_what_it_spans(bern, sign_in):
    done = choose(bern, preview(bern, june(1, {"date": "2021-06-15"}, {"date": "2026-06-15"})), "import")
    assert link_to(done, "See the inventory").endswith("year=2024")
    assert bern.get("/portal/inventory/").context["years"] == [2026, 2024, 2021]
    log = Log.objects.get()
    page = text_of(sign_in("staff").get(f"/admin/flights/log/{log.pk}/change/"))
    assert "2024-06-01 to 2024-06-30: departures" in page and "line 32 (2021-06-15) , line 33" in page
    (period,) = bern.get(f"{API}/logs/{log.pk}/coverage/").json()
    assert (period["first_day"], period["last_day"], period["has_arrivals"]) == (
        "2024-06-01",
        "2024-06-30",
        False,
    )
    assert [row["line"] for row in bern.get(f"{API}/logs/{log.pk}/stray-rows/").json()] == [32, 33]
    assert bern.get(f"{API}/logs/{log.pk}/").json()["stray_rows"] == 2
