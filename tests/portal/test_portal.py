import pytest
from django.urls import reverse

from flights.models import Log, Movement
from tasks.embedded import run_queued
from tasks.models import Job, Upload
from tests.support.logs import log_of, movement
from tests.support.pages import after_jobs, choose, link_to, send_file, text_of

PF01 = {"aircraft_type": "BE36", "engine": "PF01"}
JUNE = log_of(
    {"date": "2024-06-01"}, {"date": "2024-06-30", "count": 9}, movement="lto", pilot="A name", **PF01
)


@pytest.fixture
def bern(sign_in):
    return sign_in("LSZB")


def upload(client, log, name="june.csv", **fields):
    return send_file(client, "/portal/", log, name, **fields)


def test_a_preview_stores_nothing_and_confirming_gives_the_inventory(bern):
    preview = upload(bern, JUNE)
    text = text_of(preview)
    assert "Layout Native, one row per movement" in text and "Period 2024-06-01 to 2024-06-30" in text
    assert "10 LTO cycles" in text and "None with earlier logs" in text and "not read: pilot" in text
    assert not Log.objects.exists() and "Checked, not confirmed" in text_of(bern.get("/portal/"))

    inventory = text_of(bern.get(link_to(choose(bern, preview, "import"), "See the inventory")))
    assert "Provisional" in inventory and "Movements 20 " in inventory and "June 10 10 0 75.3 " in inventory
    home = bern.get("/portal/")
    assert "Counted 0 2" in text_of(home) and "not confirmed" not in text_of(home)
    assert b"A name" not in bern.get(link_to(home, "june.csv")).content
    assert Upload.objects.get().compressed is None


def test_row_errors_are_shown_and_can_be_downloaded(bern):
    page = upload(
        bern, log_of({"taxi_min": 900}, {"airport": "LSZH"}, {"date": "03/04/2024"}, movement="lto", **PF01)
    )
    assert "june.csv has 3 bad rows" in text_of(page) and "Confirm" not in text_of(page)
    problems = bern.get(link_to(page, "Download the problems (CSV)")).content.decode()
    assert problems.startswith(
        "line,column,value,reason\n2,taxi_min,900,must be between 0 and 360\n3,airport,LSZH,"
    )
    assert "the option “date order”" in problems
    assert "Refused" in text_of(bern.get("/portal/")) and not Movement.objects.exists()


@pytest.mark.parametrize(("choice", "movements"), [("replace", 2 + 6), ("add", 20 + 6)])
def test_an_overlap_asks_whether_to_replace_or_add(bern, choice, movements):
    choose(bern, upload(bern, JUNE), "import")
    preview = upload(bern, movement("lto", date="2024-06-30", count=3, **PF01), "more.csv")
    assert "(june.csv) at LSZB on 2024-06-30" in text_of(preview) and "Confirm" not in text_of(preview)
    choose(bern, preview, choice)
    assert f"Movements {movements} " in text_of(bern.get(reverse("portal:inventory")))


def test_an_overlap_that_arises_after_the_preview_is_asked_about(bern):
    first, second = upload(bern, JUNE), upload(bern, movement("lto", **PF01))
    choose(bern, first, "import")
    refused = choose(bern, second, "import")
    assert "overlaps" in text_of(refused) and Log.objects.count() == 1
    assert "Added to" in text_of(choose(bern, choose(bern, refused, "preview"), "add"))


def test_a_double_click_imports_once_and_the_same_file_is_recognised(bern):
    address = upload(bern, JUNE).request["PATH_INFO"]
    for _ in range(2):
        bern.post(address, {"choice": "import"})
    run_queued()
    assert Job.objects.filter(kind="import_movements").count() == 1
    assert "already stored as log" in text_of(upload(bern, JUNE))


def test_a_discarded_upload_cannot_be_confirmed(bern):
    preview = upload(bern, JUNE)
    choose(bern, preview, "discard")
    assert "was discarded" in text_of(choose(bern, preview, "import")) and not Log.objects.exists()


def test_the_template_filled_in_is_a_log(bern):
    header = bern.get(link_to(bern.get("/portal/"), "Download a template")).content.decode()
    assert "1 departure" in text_of(
        upload(bern, f"{header}2024-06-01,08:05,,departure,LSGG,HB-AAA,,,,,,,,\n")
    )


def test_the_inventory_follows_the_authoritys_run_and_notices_newer_logs(bern, skyledger, write):
    address = reverse("portal:inventory")
    assert "There is no inventory yet" in text_of(bern.get(address))
    skyledger("import_movements", write(JUNE), "--airport", "LSZB")
    skyledger("compute", "--year", 2024)
    page = bern.get(address)
    assert "From the authority's run" in text_of(page)
    assert (
        bern.get(link_to(page, "Totals as CSV")).content.decode().splitlines()[1].startswith("LSZB,10,10,0,")
    )

    skyledger("import_movements", write(movement("lto", date="2024-07-01", **PF01)))
    assert "Your logs have changed" in text_of(bern.get(address))
    text = text_of(after_jobs(bern, bern.post(address)))
    assert "Movements 22 " in text and "have changed" not in text


def test_staff_upload_through_the_same_steps(sign_in):
    staff = sign_in("staff")
    preview = send_file(staff, reverse("staff:send_log"), JUNE, airport="brn", period="2024")
    assert "Period 2024-01-01 to 2024-12-31" in text_of(preview)
    assert "Start a run" in text_of(choose(staff, preview, "import"))
    assert Log.objects.values_list("airport", "imported_by").get() == ("LSZB", "staff")
