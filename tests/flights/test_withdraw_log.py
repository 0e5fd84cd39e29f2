"""A log is taken back with a reason: by staff, or by the airport that sent it until its year is published."""

import pytest
from django.core.management import CommandError

from flights.models import Log
from inventory.models import Run
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support.logs import log_of, movement
from tests.support.pages import link_to, text_of
from tests.support.service import API, program, upload

pytestmark = pytest.mark.django_db
SUMMER = log_of({}, {"date": "2024-08-31"}, airport="LSZB", movement="lto", aircraft_type="C172")
JULY = movement("lto", date="2024-07-10", aircraft_type="P28A", count=50)


def send(client, content, name="log.csv", **fields):
    return upload(client, content, name, **fields)["result"]["log"]


def withdraw(client, number, reason="A slip"):
    return client.post(f"{API}/logs/{number}/withdraw/", {"reason": reason}, "application/json")


def test_by_command(skyledger, write, computed):
    skyledger("import_movements", write(SUMMER, "summer.csv"), "--period", "2024-06..2024-08")
    skyledger("import_movements", write(JULY), "--replace", "--period", "2024-06..2024-07")
    july, summer = Log.objects.all()
    for reason, refusal in (("  ", "needs a reason"), ("x" * 1001, "too long")):
        with pytest.raises(CommandError, match=refusal):
            skyledger("withdraw_log", july.pk, "--reason", reason)
    out = skyledger("withdraw_log", july.pk, "--reason", "A test file").out
    assert f"counts again: {summer} at LSZB from 2024-06-01 to 2024-07-31." in out
    assert computed("types")[["aircraft_type", "flights"]].values.tolist() == [["C172", 2]]
    with pytest.raises(CommandError, match=r"already withdrawn on .* by the command line"):
        skyledger("withdraw_log", july.pk, "--reason", "Again")
    with pytest.raises(CommandError, match=f"There is no log {july.pk + 1}"):
        skyledger("withdraw_log", july.pk + 1, "--reason", "A slip")
    assert Log.objects.get(pk=july.pk).withdrawal_reason == "A test file"


def test_the_admin_says_what_changes_and_needs_a_reason(sign_in):
    summer = send(program("staff"), SUMMER, "summer.csv", period="2024-06..2024-08")
    july = send(program("staff"), JULY, "july.csv", on_overlap="replace")
    staff, address = sign_in("staff"), f"/admin/flights/log/{july}/withdraw/"
    said = text_of(staff.get(address))
    assert f"leave out log {july} (july.csv) at LSZB on 2024-07-10" in said
    assert f"counts again: log {summer} (summer.csv) at LSZB on 2024-07-10" in said
    assert "Say in a few words" in text_of(staff.post(address))
    assert not Log.objects.get(pk=july).withdrawn_at
    staff.post(address, {"reason": "A test file"})
    assert "A test file" in text_of(staff.get(f"/admin/flights/log/{july}/change/"))
    assert "already withdrawn" in text_of(staff.post(address, {"reason": "Again"}))


def test_the_provisional_inventory_follows_until_no_log_is_left(sign_in):
    token, bern = program("LSZB"), sign_in("LSZB")
    summer = send(token, SUMMER)
    send(token, JULY, on_overlap="add")
    assert "Movements 104" in text_of(bern.get("/portal/inventory/"))

    home = bern.post(link_to(bern.get("/portal/"), "Withdraw"), {"reason": "A test file"}, follow=True)
    assert "Withdrawn by LSZB on" in text_of(home) and "A test file" in text_of(home)
    run_queued()
    assert "Movements 4" in text_of(bern.get("/portal/inventory/"))

    answer = withdraw(token, summer, "Last year's").json()
    assert (answer["state"], answer["withdrawal_reason"]) == ("withdrawn", "Last year's")
    assert not Run.of_every_kind.exists()
    assert "There is no inventory" in text_of(bern.get("/portal/inventory/"))
    assert withdraw(token, summer).json()["error"]["code"] == "already_withdrawn"


def test_a_waiting_inventory_of_the_only_log_is_cancelled():
    bern = program("LSZB")
    number = send(bern, JULY)
    Job.objects.create(kind="compute", audience="LSZB", arguments={"year": 2024, "options": {}})
    assert bern.post(f"{API}/logs/{number}/withdraw/", {"reason": "As a form"}).status_code == 200
    assert Job.objects.latest("pk").status == "cancelled"


def test_an_airport_asks_staff_once_a_year_of_the_log_is_published(skyledger, sign_in):
    bern = program("LSZB")
    winter = log_of({"date": "2023-12-31"}, {"date": "2024-01-01"}, movement="lto", aircraft_type="C172")
    across_new_year, july = send(bern, winter), send(bern, JULY)
    skyledger("compute", "--year", 2023)
    skyledger("publish", "--year", 2023, "--note", "First")
    refused = withdraw(bern, across_new_year)
    assert refused.status_code == 403
    assert "inventory of 2023 is published. Ask the authority's staff" in refused.json()["error"]["message"]
    page = sign_in("LSZB").post(f"/portal/logs/{across_new_year}/withdraw/", {"reason": "A slip"})
    assert "Ask the authority's staff" in text_of(page)
    assert withdraw(bern, july).status_code == 200
    assert withdraw(program("staff"), across_new_year).status_code == 200


def test_a_log_that_staff_imported_is_not_the_airports_to_withdraw(sign_in):
    number, bern = send(program("staff"), JULY), program("LSZB")
    assert send(bern, JULY) == number  # the same file, which stores nothing
    assert "the authority imported it" in withdraw(bern, number).json()["error"]["message"]
    assert "Withdraw" not in text_of(sign_in("LSZB").get("/portal/"))
    assert withdraw(program("LSZG"), number).status_code == 404


def test_an_airport_is_not_told_the_name_of_the_authoritys_log(sign_in):
    both = log_of(
        {"airport": "LSZB"}, {"airport": "LSZG"}, movement="lto", aircraft_type="C172", date="2024-07-10"
    )
    send(program("staff"), both, "hidden.csv")
    number = send(program("LSZB"), JULY, on_overlap="replace")
    said = text_of(sign_in("LSZB").get(f"/portal/logs/{number}/withdraw/"))
    assert "counts again: a log that the authority holds at LSZB on 2024-07-10" in said
    assert "hidden" not in said and "LSZG" not in said
