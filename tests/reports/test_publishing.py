"""Published runs, their feeds, and an airport's annual report."""

import io

import pytest
from django.core.management.base import CommandError
from django.db.models import F, ProtectedError
from django.urls import reverse
from python_calamine import CalamineWorkbook

from engines.models import DataSheet, FuelFactors, Mode
from flights.models import Airport, AirportTimes, Cycle, Log, Movement, RegisterEntry
from inventory.models import (
    ApuFigures,
    FuelSale,
    NotationKey,
    Publication,
    ReportingFactors,
    Run,
    Uncertainty,
)
from reports.formats import formats_of
from reports.tables import TITLES
from tests.support import service
from tests.support.logs import flight, log_of
from tests.support.pages import acknowledging, after_jobs, link_to, text_of
from tests.support.service import API, body_of, program
from tests.support.years import A320, PF01, SALES, YEAR

pytestmark = pytest.mark.slow


@pytest.fixture
def run(skyledger, write):
    RegisterEntry.objects.create(registration="HBAAA", engine="PF12")
    skyledger("import_movements", write(YEAR))
    skyledger("import_fuel_sales", write(SALES))
    skyledger("compute", "--year", 2024)
    return Run.objects.get()


def test_a_published_run_stays_whatever_is_changed_later(run, skyledger, write, sign_in):
    staff = sign_in("staff")

    def everything():
        files = [
            reverse("staff:report", args=[run.pk, name, each]) for name in TITLES for each in formats_of(name)
        ]
        files.append(reverse("staff:annual_workbook", args=[run.pk, "LSZH"]))
        return {address: staff.get(address).getvalue() for address in files}

    drafts = {address: content for address, content in everything().items() if "xlsx" not in address}
    skyledger("publish", "--year", 2024, "--note", "First submission")
    before = everything()
    assert drafts.items() <= before.items()

    Mode.objects.update(fuel_flow_kg_s=F("fuel_flow_kg_s") * 1.1)
    DataSheet.objects.filter(uid="PF12").delete()
    FuelFactors.objects.update(co2_kg_kg=3, energy_mj_kg=40)
    ReportingFactors.objects.update(gwp_ch4=25)
    for model, change in {
        Cycle: {"taxi_in_min": 1},
        NotationKey: {"key": "C"},
        Uncertainty: {"percent": 1},
        ApuFigures: {"fuel_kg": 1},
        FuelSale: {"amount": 300},
    }.items():
        model.objects.update(**change)
    RegisterEntry.objects.all().delete()
    Airport.objects.filter(pk="LSZH").update(name="Another", latitude=47)
    skyledger("import_movements", write(YEAR.replace(",100,", ",90,")), "--replace")
    staff.post(reverse("admin:flights_log_withdraw", args=[Log.objects.last().pk]), {"reason": "Replaced"})
    skyledger("import_movements", write(flight(date="2023-06-01", **PF01)))
    for year in (2023, 2024):
        skyledger("compute", "--year", year)

    assert everything() == before
    assert f"Recomputed run {run.pk} (2024)" in skyledger("verify", "--year", 2024).out
    with pytest.raises(ProtectedError):
        run.delete()


@pytest.mark.parametrize("spoilt", ["the stored sums", "the report nfr", "the record"])
@pytest.mark.once
def test_verify_names_what_differs(run, skyledger, spoilt):
    skyledger("publish", "--year", 2024, "--note", "A note")
    if spoilt == "the stored sums":
        Movement.objects.filter(count=40).update(count=41)
        skyledger("init", "--renew-copies")
    elif spoilt == "the record":
        run.record.content += " "
        run.record.save()
    else:
        report = run.publication.reports.get(name="nfr")
        report.content = report.content.replace('"NE"', '"NA"', 1)
        report.save()
    with pytest.raises(CommandError, match=spoilt):
        skyledger("verify", "--run", run.pk)


def test_staff_review_publish_supersede_and_compare_in_the_browser(run, skyledger, sign_in):
    staff = sign_in("staff")
    review = staff.get(link_to(staff.get("/admin/dashboard/"), "Official reports"))
    assert "Fuel modelled and fuel sold" in text_of(review) and "400,000" in text_of(review)
    address = link_to(review, "Publish")
    assert "required" in text_of(staff.post(address, {"note": "First"})) and not Publication.objects.exists()
    filled = {"note": "First", "reviewed": "on"} | acknowledging(staff.get(address))
    assert "by staff: First" in text_of(staff.post(address, filled, follow=True))
    assert "published already" in text_of(staff.post(address, {"note": "Again", "reviewed": "on"}))
    assert "published reports agree" in text_of(
        after_jobs(staff, staff.post(reverse("staff:verify", args=[run.pk])))
    )

    FuelSale.objects.filter(fuel="jet").update(amount=410)
    for _ in range(2):
        skyledger("compute", "--year", 2024)
    assert f"supersedes run {run.pk}" in skyledger("publish", "--year", 2024, "--note", "Later sales").out
    with pytest.raises(CommandError, match="is older than"):
        skyledger("publish", "--run", Run.objects.all()[1].pk, "--note", "Too late")
    years = staff.get(reverse("staff:published"))
    assert "In force Later sales" in text_of(years) and "Superseded First" in text_of(years)
    form = staff.get(link_to(years, "What changed")).context["form"]
    compared = after_jobs(staff, staff.post(reverse("staff:compare"), form.initial))
    assert "10,000 2.491 0 0 0 10,000" in text_of(compared)  # of 401,440 kg
    assert b"international,cruise,fuel_kg," in staff.get(link_to(compared, "Download as CSV")).content


def test_feed_readers_get_published_runs_only(run):
    reader, staff, nfr = program("reader"), program("staff"), f"{API}/feeds/2024/nfr"
    assert reader.get(f"{API}/runs/").json()["results"] == []
    for address in (f"{nfr}.json", f"{API}/runs/{run.pk}/reports/nfr/"):
        assert reader.get(address).status_code == 404
    first = staff.post(f"{API}/runs/{run.pk}/publish/", {"note": "First"}, "application/json").json()

    feed, csv = reader.get(f"{nfr}.json"), reader.get(f"{nfr}.csv")
    assert feed.json()["units"].items() >= {"nox_kt": "kt", "pb_t": "t", "biomass_tj": "TJ"}.items()
    assert feed.json()["provenance"].items() >= {"run": run.pk, "note": "First", "supersedes": None}.items()
    assert len(feed.json()["rows"]) == 4 and body_of(csv).startswith("nfr_code,name,nox_kt,nmvoc_kt,sox_kt,")
    assert reader.get(f"{nfr}.csv", headers={"If-None-Match": csv["ETag"]}).status_code == 304
    assert reader.get(f"{API}/feeds/2024/flights.csv").status_code == 404

    later = service.compute(staff)["result"]["run"]
    assert reader.get(f"{nfr}.json")["ETag"] == feed["ETag"]
    staff.post(f"{API}/runs/{later}/publish/", {"note": "Second"}, "application/json")
    assert reader.get(f"{nfr}.csv", headers={"If-None-Match": csv["ETag"]})["Skyledger-Run"] == str(later)
    (news,) = reader.get(f"{API}/feeds/", {"since": first["published_at"]}).json()["results"]
    assert (news["run"], news["supersedes"]) == (later, run.pk) and news["reports"]["nfr"].endswith(
        f"{nfr}.json"
    )
    old = reader.get(f"{API}/feeds/").json()["results"][0]
    assert old["superseded_by"] == later and reader.get(old["reports"]["nfr"]).json() == feed.json()["rows"]


def test_an_airports_annual_report(skyledger, write, sign_in, tmp_path):
    AirportTimes.objects.create(airport_id="LSZB", aircraft_class="jet", taxi_out_min=10)
    rows = [
        A320 | {"movement": "departure", "other_airport": "EGLL", "count": 3},
        A320 | {"movement": "departure", "other_airport": "EGLL", "taxi_min": 14},
        A320 | {"movement": "arrival", "other_airport": "EGLL", "count": 2},
        {"movement": "lto", "aircraft_type": "B77W"},
        PF01 | {"movement": "circuit", "count": 10, "date": "2023-05-01"},
    ]
    skyledger("import_movements", write(log_of(*rows, airport="LSZB")))
    for year in (2023, 2024):
        skyledger("compute", "--year", year)
    bern = sign_in("LSZB")
    page = bern.get(link_to(bern.get(reverse("portal:inventory")), "Annual report"))
    assert "LTO of main engines, 2023 0 0 10 75.3 " in text_of(page) and page.content.count(b"<canvas") == 5

    content = bern.get(link_to(page, "Download as XLSX")).content
    skyledger("report", "annual", "--year", 2024, "--airport", "brn", "--output", tmp_path / "a.xlsx")
    assert (tmp_path / "a.xlsx").read_bytes() == content
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {
        name: {row[0]: row[1:] for row in book.get_sheet_by_name(name).to_python()}
        for name in book.sheet_names
    }
    assert sheets["APU"]["Short-haul airliner, 45 min"] == pytest.approx(
        [3, 240, 756, 0.2016, 2.1, 0.93, 0.09, 0.12]
    )
    assert sheets["APU"]["Long-haul airliner, 75 min"][:2] == [1, 300]
    assert sheets["Times"]["Jet"] == pytest.approx(["the airport's", (4 * 10 + 14) / 5, 0.7, 2.2, 4, 7])
    airport, national = (
        skyledger("report", n, "--year", 2024, "--format", "csv").table() for n in ("airports", "national")
    )
    assert sheets["Totals"]["LTO of main engines, 2024"][:4] == pytest.approx(
        [5, 3, 0, airport["fuel_kg"][0]]
    )
    cruise_kg = national["fuel_kg"][national["phase"] == "cruise"].sum()
    assert sheets["Totals"]["Cruise of departures, 2024"][:4] == pytest.approx([5, 0, 0, cruise_kg])
    assert sheets["About"]["Days covered"][0].startswith("1 of 366")
