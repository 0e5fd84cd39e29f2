"""Findings on their way through a publication, and into the feeds."""

import pytest
from django.core.management.base import CommandError
from django.urls import reverse

from inventory.models import Publication, PublishedReport, Run
from tests.support.checked_years import days_of, own_log
from tests.support.pages import acknowledging, link_to, text_of
from tests.support.service import API, body_of, program

pytestmark = [pytest.mark.slow, pytest.mark.once]

FILLED = {"note": "First", "reviewed": "on"}


@pytest.fixture
def run(skyledger, write):
    """It lacks November and December."""
    skyledger("import_movements", write(own_log("LSZB", days_of(2024, range(1, 11)))))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


@pytest.fixture
def send_the_rest(skyledger, write):
    return lambda: skyledger("import_movements", write(own_log("LSZB", days_of(2024, [11, 12]))))


def test_the_command_publishes_and_prints_the_findings(run, skyledger):
    printed = skyledger("publish", "--year", 2024, "--note", "First").out
    assert f"Published {run}" in printed and "2 serious findings and 1 note" in printed
    assert "Serious: missing_month (300 flights, " in printed and "LSZB in November 2024" in printed


def test_strict_refuses_and_stores_nothing_until_the_year_is_mended(run, skyledger, send_the_rest):
    with pytest.raises(CommandError, match=r"(?s)was not published.*LSZB in December 2024"):
        skyledger("publish", "--year", 2024, "--note", "First", "--strict")
    body = {"note": "First", "strict": True}
    answer = program("staff").post(f"{API}/runs/{run.pk}/publish/", body, "application/json")
    error = answer.json()["error"]
    assert (answer.status_code, error["code"]) == (400, "open_findings")
    assert [(each["column"], each["value"]) for each in error["problems"]] == [("missing_month", "LSZB")] * 2
    assert not Publication.objects.exists() and not PublishedReport.objects.exists()

    send_the_rest()
    skyledger("compute", "--year", 2024)
    assert "0 serious findings" in skyledger("publish", "--year", 2024, "--note", "First", "--strict").out


def test_the_api_publishes_and_returns_the_findings(run):
    answer = program("staff").post(f"{API}/runs/{run.pk}/publish/", {"note": "First"}, "application/json")
    assert answer.json()["published_at"]
    assert [(each["check"], each["month"], each["flights"]) for each in answer.json()["checks"]] == [
        ("missing_month", 11, 300),
        ("missing_month", 12, 310),
        ("fuel_sold", None, None),
    ]


def test_one_note_in_the_browser_is_stored_with_each_finding_of_its_check(run, sign_in):
    staff = sign_in("staff")
    checks = staff.get(link_to(staff.get("/admin/dashboard/"), "Checks"))
    assert link_to(staff.get(link_to(checks, "Official reports")), "Checks") == checks.request["PATH_INFO"]
    address = link_to(checks, "Publish")
    form = staff.get(address)
    for lacking in ({}, acknowledging(form, " "), {"note_missing_month": "Never shown"}):
        assert "Nothing was published" in text_of(staff.post(address, FILLED | lacking))
    assert not Publication.objects.exists()

    assert staff.post(address, FILLED | acknowledging(form, "Closed for works")).status_code == 302
    assert text_of(staff.get(checks.request["PATH_INFO"])).count("Acknowledged: Closed for works") == 2
    reader = program("reader")
    feed = reader.get(f"{API}/feeds/2024/checks.json").json()["rows"]
    assert [row["note"] for row in feed] == ["Closed for works", "Closed for works", ""]
    assert reader.get(f"{API}/feeds/2024/nfr.json").json()["provenance"]["checks"] == feed
    assert reader.get(f"{API}/feeds/").json()["results"][0]["checks"] == feed
    csv = body_of(reader.get(f"{API}/feeds/2024/checks.csv"))
    assert csv.startswith("check,severity,airport,month,flights,fuel_kg,message,note\nmissing_month,serious,")


@pytest.mark.parametrize("of_check", ["another", "the same"])
def test_a_finding_that_came_after_the_form_is_not_acknowledged(run, sign_in, send_the_rest, of_check):
    staff, address = sign_in("staff"), reverse("staff:publish", args=[run.pk])
    fields = FILLED | acknowledging(staff.get(address)) | {"note_stale_run": "A guess"}
    if of_check == "another":
        send_the_rest()
    else:
        sign_in("LSZG")  # its new account makes its months missing
    again = staff.post(address, fields)
    assert "have changed since the form was shown" in text_of(again) and not Publication.objects.exists()
    assert staff.post(address, FILLED | acknowledging(again)).status_code == 302


def test_published_findings_stay_and_verify_leaves_them_alone(run, skyledger, sign_in, send_the_rest):
    def report():
        return skyledger("report", "checks", "--run", run.pk, "--format", "csv").out

    draft = report()
    skyledger("publish", "--year", 2024, "--note", "First")
    send_the_rest()
    sign_in("LSZG")
    assert report() == draft
    assert "published reports agree" in skyledger("verify", "--year", 2024).out


def test_a_publication_without_recorded_findings_says_so(run, skyledger, sign_in):
    skyledger("publish", "--year", 2024, "--note", "First")
    Publication.objects.update(findings=None)
    reader = program("reader")
    assert "checks" not in reader.get(f"{API}/feeds/2024/nfr.json").json()["provenance"]
    assert reader.get(f"{API}/feeds/").json()["results"][0]["checks"] is None
    assert [row["check"] for row in reader.get(f"{API}/feeds/2024/checks.json").json()["rows"]] == [
        "not_recorded"
    ]
    assert "no findings were recorded" in skyledger("report", "checks", "--year", 2024).out
    assert "no findings were recorded" in text_of(
        sign_in("staff").get(reverse("staff:checks", args=[run.pk]))
    )


def test_feeds_quote_no_log_and_airports_see_no_findings(run, skyledger, write, sign_in):
    log = """
        date,airport,movement,other_airport,registration,aircraft_type,count
        2024-06-01,LSZB,departure,HB-SECRET,HB-SECRET,C172,40
        2024-06-02,LSZB,HB-SECRET,,HB-SECRET,C172,1
        """
    skyledger("import_movements", write(log, "secret.csv"), "--replace", "--skip-bad-rows")
    skyledger("compute", "--year", 2024)
    skyledger("publish", "--year", 2024, "--note", "First")
    feed = body_of(program("reader").get(f"{API}/feeds/2024/checks.json"))
    assert "bad_rows" in feed and "assumed_domestic" in feed and "secret" not in feed.lower()

    number, bern = Run.objects.first().pk, program("LSZB")
    assert "checks" not in body_of(bern.get(f"{API}/runs/{number}/"))
    for address in (f"runs/{number}/reports/checks/", "feeds/2024/checks.json", "feeds/"):
        assert bern.get(f"{API}/{address}").status_code == 403
    for address in (f"/portal/runs/{number}/checks.csv", reverse("staff:checks", args=[number])):
        assert sign_in("LSZB").get(address).status_code == 403
