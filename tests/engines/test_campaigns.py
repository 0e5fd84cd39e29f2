"""Campaigns in the admin and the API, their approval, and the versions of a data sheet."""

import pytest
from django.urls import reverse

from engines.campaigns.approval import approve
from engines.campaigns.models import Campaign, Reading
from engines.importing import load_bundled_engines
from engines.models import DataSheet
from engines.versions import present_sheet
from inventory.models import Run
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of
from tabular.errors import Refusal
from tests.skyledger.test_admin import save, url
from tests.support.logs import movement
from tests.support.pages import link_to, text_of
from tests.support.readings import READINGS, campaign_of, changed, example
from tests.support.service import API, file_of, program
from web.models import Edit

pytestmark = pytest.mark.django_db

FACTS = {"engine": "PF12", "fuel": "avgas_100ll", "date": "2006-12-13", "max_fuel_flow": 85}
FIRST = {
    "mode": "TO",
    "fuel_flow_l_h": 84,
    "co_pct": 9.027,
    "co2_pct": 8.68,
    "hc_fid_ppmc": 2300,
    "no_ppm": 198,
}
# The same exhaust from an engine that burns a tenth more.
THIRSTY = example().assign(fuel_flow_l_h=1.1 * example()["fuel_flow_l_h"].astype(float)).to_csv(index=False)


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


@pytest.fixture
def post():
    client = program("staff")

    def post(address="", file=None, **fields):
        address = f"{API}/campaigns/{address}"
        if file:
            return client.post(address, {"file": file_of(file, "readings.csv"), **fields}).json()
        return client.post(address, fields, "application/json").json()

    return post


def takeoff(uid="PF12"):
    return present_sheet(uid).modes["takeoff"]


def test_a_program_goes_from_a_plan_to_a_data_sheet(post):
    campaign = post(**FACTS | {"max_fuel_flow": 70})
    # The report's example of a plan: 60, 46 and 32 l/h of 70.
    targets = {row["mode"]: row["target_l_h"] for row in campaign["plan"]}
    assert targets == pytest.approx(
        {"TO": 70, "CL": 59.5, "CR R": 45.5, "CR L": None, "AP": 31.5, "TA": None}
    )
    assert (campaign["passes"], campaign["readings"], campaign["modes"]) == (False, [], [])

    number = post(**FACTS)["id"]
    (finding,) = post(f"{number}/import/", changed(fuel_flow_l_h={1: 70}))["findings"]
    assert (finding["reading"], finding["fails"]) == (1, True)
    assert "Reading 1 (TO): its fuel flow is 82%" in post(f"{number}/approve/")["error"]["message"]
    assert post(f"{number}/exclude/", reading=1, reason=" ")["error"]["problems"][0]["column"] == "reason"
    assert "no reading 40" in post(f"{number}/exclude/", reading=40, reason="Slipped")["error"]["message"]
    assert not post(f"{number}/exclude/", reading=1, reason="Slipped")["passes"]
    campaign = post(f"{number}/readings/", readings=[FIRST])
    assert campaign["passes"] and campaign["readings"][18]["co_g_kg"] == pytest.approx(1015.5, rel=0.001)
    assert not post(f"{number}/include/", reading=1)["passes"]
    post(f"{number}/exclude/", reading=1, reason="Slipped")
    assert not Edit.objects.exists()

    assert post(f"{number}/approve/")["versions"] == [2]
    sheet = program("reader").get(f"{API}/engines/PF12/").json()
    assert (sheet["version"], sheet["source"]) == (2, f"Measured in campaign {number}")
    assert sheet["modes"][0]["fuel_flow_kg_s"] == pytest.approx((84 + 83 + 83) / 3 * 0.72 / 3600)
    listed = program("staff").get(f"{API}/campaigns/?engine=PF12").json()["results"]
    assert [each["versions"] for each in listed] == [[2], []]


@pytest.mark.parametrize(
    ("fields", "column"),
    [
        ({"engine": "3CM026"}, "engine"),
        ({"fuel": "jet"}, "fuel"),
        ({"engine": "P-TIO-540-J2B2", "correct_to_15_c": True}, "correct_to_15_c"),
        ({"air_temp_c": 3, "dew_point_c": 9}, "dew_point_c"),
        ({"readings": [FIRST, FIRST | {"co_pct": 90}]}, "readings.1.co_pct"),
        ({"readings": [FIRST | {"lamda": 0.9}]}, "readings.0.lamda"),
        ({"readings": [FIRST | {"fuel_flow_gal_h": 22}]}, "readings.0.fuel_flow_l_h"),
    ],
)
def test_a_bad_campaign_is_not_stored(post, fields, column):
    assert [problem["column"] for problem in post(**FACTS | fields)["error"]["problems"]] == [column]
    assert not Campaign.objects.exists()


def test_a_campaign_in_gallons_takes_a_file_in_litres(post):
    number = post(**FACTS | {"fuel_flow_unit": "gal_h", "max_fuel_flow": 22.4})["id"]
    campaign = post(f"{number}/import/", READINGS)
    assert campaign["passes"] and campaign["readings"][0]["fuel_flow_kg_s"] == pytest.approx(0.0168)
    assert Reading.objects.get(number=1).fuel_flow == pytest.approx(22.19, abs=0.005)


def test_a_file_is_taken_whole_and_never_twice(staff):
    address = reverse("staff:import_readings", args=[campaign_of(example().head(12).to_csv(index=False)).pk])

    def send(text, **fields):
        return text_of(staff.post(address, {"file": file_of(text), **fields}, follow=True))

    assert "line 19, column co2_pct, value '78.6': reading 18" in send(
        changed(co2_pct={18: 78.6}), replace="on"
    )
    assert Reading.objects.count() == 12
    assert "Added 6 readings. Skipped because the campaign already has them: 12." in send(READINGS)
    assert "can hold 60 readings, and this one would have 72" in send(
        READINGS + READINGS.partition("\n")[2] * 3
    )
    assert "Added 18 readings." in send(THIRSTY, replace="on")
    assert list(Reading.objects.values_list("number", flat=True)) == list(range(1, 19))
    template = staff.get(reverse("staff:readings_template")).content.decode()
    assert template.splitlines()[0] == READINGS.splitlines()[0]


def test_a_typed_reading_is_checked_and_none_is_deleted(staff):
    campaign = campaign_of(example().head(2).to_csv(index=False))
    typed = {f"readings-2-{name.removesuffix('_l_h')}": value for name, value in FIRST.items()}
    typed |= {"readings-TOTAL_FORMS": 3, "readings-0-DELETE": "on"}
    refused = text_of(save(staff, campaign, **typed | {"readings-2-co2_pct": 86.8}))
    assert "Reading 3, column “CO₂, %”: Exhaust holds between 0 and 17%" in refused
    assert Reading.objects.count() == 2
    page = text_of(staff.get(save(staff, campaign, **typed).url))
    assert "3 TO 84 99 9.027 8.68 2,300 198 14.81 1,015.4 3.04" in page
    assert Reading.objects.count() == 3 and "Climb-out (CL) has no valid reading" in page
    assert not Edit.objects.exists()


def test_an_approved_campaign_cannot_change(staff, post):
    campaign = campaign_of()
    approve([campaign.pk], "staff")
    before = list(Reading.objects.values())
    for refused in (
        post(f"{campaign.pk}/readings/", readings=[FIRST]),
        post(f"{campaign.pk}/import/", THIRSTY, replace=True),
        post(f"{campaign.pk}/exclude/", reading=1, reason="Too high"),
    ):
        assert "can no longer change" in refused["error"]["message"]
    assert "already made from exactly these" in post(f"{campaign.pk}/approve/")["error"]["message"]
    for view in ("change", "delete"):
        assert staff.post(url(Campaign, view, campaign.pk), {"post": "yes"}).status_code == 403
    staff.post(url(DataSheet, "delete", campaign.sheet_id), {"post": "yes"})
    for change in (campaign.save, campaign.delete, Reading.objects.first().save):
        with pytest.raises(Refusal):
            change()
    assert list(Reading.objects.values()) == before


def test_earlier_runs_keep_their_version(staff, skyledger, write, computed):
    """PF12 as printed burns 5.6526 kg in an LTO, and its unrounded readings give 5.628."""
    skyledger("import_movements", write(movement("lto", aircraft_type="AC11", engine="PF12")))
    assert computed("airports")["fuel_kg"].item() == pytest.approx(5.6526)
    earlier = Run.objects.get()
    approve([campaign_of(THIRSTY).pk], "staff")
    assert str(changes_since([earlier])[earlier.pk]) == "1 edit of reference data (engines or aircraft types)"
    assert Edit.objects.get().by == "staff, by approval"
    assert "version: 1 → 2;" in Edit.objects.get().in_words
    assert "Climb-out, fuel_flow_kg_s: 0.0148 → 0.01628" in Edit.objects.get().in_words

    assert computed("airports")["fuel_kg"].item() == pytest.approx(1.1 * 5.628)
    assert [record_of(run).aircraft[0].engines[0].version for run in Run.objects.order_by("pk")] == [1, 2]
    again = skyledger("report", "flights", "--run", earlier.pk, "--format", "csv").table()
    assert again["lto_fuel_kg"].item() == pytest.approx(5.6526)
    run_page = staff.get(url(Run, "change", earlier.pk))
    assert "PF12 IO-540-T4A5D 1 2" in text_of(run_page)
    first = text_of(staff.get(link_to(run_page, "PF12")))
    assert "Version 2 has replaced this one" in first and "LTO 5.65 " in first


def test_no_import_and_no_upgrade_overwrites_an_approved_sheet(skyledger, write):
    approve([campaign_of(THIRSTY).pk], "staff")
    load_bundled_engines()
    sheet = "uid,name,kind,fuel,rated_power_hp\nPF12,Other,piston,mogas,200\n"
    assert "1 skipped" in skyledger("import_engines", write(sheet)).out
    assert (present_sheet("PF12").version, takeoff().fuel_flow_kg_s) == (2, pytest.approx(1.1 / 60))


def test_pooling(staff):
    first, second = campaign_of(), campaign_of(THIRSTY, registration="HB-TWO", air_temp_c=12)
    approve([first.pk], "staff")
    address = reverse("staff:approve", args=[second.pk])
    assert f'value="{first.pk}" checked' in staff.get(address).content.decode()
    assert "Take-off 0.018333 was 0.016667, +10.0%" in text_of(staff.post(address, {"preview": ""}))
    assert present_sheet("PF12").version == 2
    page = text_of(staff.post(address, {"approve": "", "pool": first.pk}, follow=True))
    assert takeoff().fuel_flow_kg_s == pytest.approx(1.05 / 60)
    # Six readings: the deviation is 4.68 x sqrt(4 / 5), and t is 2.015.
    assert "1,010 ± 3.44" in page and "ground test of 2 engines" in page
    assert f"3 °C (campaign {first.pk}); 12 °C (campaign {second.pk})" in page


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"uid": "PF01"}, "different engines"),
        ({"correct_to_15_c": True}, "only one is corrected"),
        ({"manual_mixture": False}, "leans the mixture in only one"),
        ({"max_fuel_flow": 120}, "fails its checks"),
        ({"readings": changed(no_ppm={1: 189})}, "17 readings are in both"),
    ],
)
def test_what_cannot_be_pooled(other, message):
    with pytest.raises(Refusal, match=message):
        approve([campaign_of().pk, campaign_of(**{"readings": THIRSTY} | other).pk], "staff")
    assert present_sheet("PF12").version == 1 and not Edit.objects.exists()


def test_a_new_engine_with_one_cruise(staff, estimate):
    sheet = DataSheet.objects.create(
        uid="N1", name="Novum", kind="piston", fuel_id="mogas", rated_power_hp=260
    )
    approve(
        [campaign_of(example().drop([9, 10, 11]).to_csv(index=False), "N1", manual_mixture=False).pk], "staff"
    )
    assert present_sheet("N1").modes["cruise_lean"].fuel_flow_kg_s == pytest.approx(0.0122)
    assert estimate(movement("lto", aircraft_type="AC11", engine="N1"))[
        "lto_fuel_kg"
    ].item() == pytest.approx(5.628)
    assert "Cruise 65 60 0.0122 14.8 ± 2.03 931 " in text_of(
        staff.get(reverse("staff:sheet", args=[sheet.pk]))
    )


def test_edits_and_imports_make_versions_too(staff, skyledger, write):
    campaign = campaign_of()
    approve([campaign.pk], "staff")
    save(staff, campaign.sheet, manufacturer="Textron")
    save(staff, campaign.sheet)
    save(staff, campaign.sheet, **{"modes-0-nox_g_kg": 7})
    kept = [(v.number, v.made_by, v.campaigns.count()) for v in campaign.sheet.versions.all()]
    assert kept == [
        (4, "staff, by hand", 0),
        (3, "staff, by hand", 1),
        (2, "staff, by approval", 1),
        (1, "", 0),
    ]
    assert campaign.sheet.versions.get(number=1).as_sheet().modes["takeoff"].nox_g_kg == 3

    for power in (500, 600, 600):
        skyledger("import_engines", write(f"uid,name,kind,rated_power_hp\nX1,Example,turboshaft,{power}\n"))
    sheet = DataSheet.objects.get(uid="X1")
    assert [v.as_sheet().rated_power_hp for v in sheet.versions.all()] == [600, 500] and sheet.version == 2
