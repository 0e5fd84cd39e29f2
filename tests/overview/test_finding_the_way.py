import re

import pytest

from flights.models import Airport
from inventory.models import FuelSale, Run
from overview.manual import FOLDER, PARTS
from tests.support.logs import flight
from tests.support.pages import text_of
from tests.support.service import body_of


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


@pytest.fixture
def logged(skyledger, write):
    skyledger(
        "import_movements", write(flight(aircraft_type="A320", registration="HB-AAA", count=100), "june.csv")
    )


def next_step(client):
    step = client.get("/admin/").context["next"]
    return step and step.title


def test_the_checklist_marks_the_next_step(staff, logged, skyledger):
    assert next_step(staff) == "Enter the fuel sales"
    FuelSale.objects.create(year=2024, fuel="jet", amount=200, unit="t")
    assert next_step(staff) == "Start a run"
    skyledger("compute", "--year", 2024)
    assert next_step(staff) == "Clear the work queue"
    skyledger("publish", "--year", 2024, "--note", "First")
    assert next_step(staff) == "Publish the whole submission"
    skyledger("publish", "--submission", "--year", 2024, "--note", "All")
    assert next_step(staff) == "Hand over"
    staff.post(f"/admin/runs/{Run.objects.get().pk}/hand-over/", {"recipient": "FOEN", "day": "13.12.2025"})
    assert next_step(staff) is None and "Handed over to FOEN on 2025-12-13" in text_of(staff.get("/admin/"))


def test_the_dashboard_gives_the_published_total_first_and_labels_the_modelled_one(staff, logged, skyledger):
    """200 t of jet fuel were sold, all to domestic flights. At 3.15 kg/kg, that is 630 t of CO2."""
    FuelSale.objects.create(year=2024, fuel="jet", amount=200, unit="t", gap_to="domestic")
    skyledger("compute", "--year", 2024)
    skyledger("publish", "--year", 2024, "--note", "First")
    page = staff.get("/admin/dashboard/")
    assert re.search(r"Published totals CO₂, domestic 630 t .* Modelled totals .* Warnings \(", text_of(page))
    assert {chart.unit for chart in page.context["charts"][:3]} == {page.context["map"].unit[0]} == {"t"}


@pytest.mark.parametrize(
    ("typed", "first"),
    [("LSZT", "LSZT"), ("Zürich", "LSZH"), ("zuerich", "LSZH"), ("brn", "LSZB"), ("Bern", "LSZB")],
)
def test_the_airport_picker(staff, typed, first):
    Airport.objects.get_or_create(code="LSZT", defaults={"country": "CH", "latitude": 47.5, "longitude": 9})
    field = {"app_label": "flights", "model_name": "airportalias", "field_name": "airport"}
    found = [
        each["id"] for each in staff.get("/admin/autocomplete/", field | {"term": typed}).json()["results"]
    ]
    assert found[0] == first and "EPSY" not in found


@pytest.mark.parametrize(
    ("typed", "heading"),
    [
        ("hb-aaa", "Movements"),
        ("A320", "Aircraft types"),
        ("IO-550", "Data sheets"),
        ("Zürich", "Airports"),
        ("june", "Logs"),
    ],
)
def test_one_search(staff, logged, typed, heading):
    assert heading in [table.title for table in staff.get("/admin/find/", {"q": typed}).context["parts"]]


def test_one_history_holds_what_anyone_did(sign_in, logged, skyledger, write):
    skyledger("import_register", write("registration,engine\nHB-BBB,PF01\nHB-CCC,PF01\n"))
    skyledger("compute", "--year", 2024)
    skyledger("publish", "--year", 2024, "--note", "First")
    skyledger("withdraw_log", Run.objects.get().logs.get().pk, "--reason", "Wrong file")
    sign_in("LSZB").post("/account/tokens/", {"name": "mine", "rights": "LSZB"})
    whole = body_of(sign_in("administrator").get("/admin/history.csv"))
    assert re.search(
        "Made the token.*Withdrew.*Wrong file.*Published.*Computed.*and 1 other.*Uploaded log", whole, re.S
    )
    assert "Made the token" not in text_of(sign_in("staff").get("/admin/history/"))


def test_a_list_is_downloaded_with_its_search_and_engines_by_name(staff):
    lines = body_of(staff.get("/admin/flights/aircrafttype/?q=BE36&download=")).splitlines()
    assert len(lines) == 2 and "IO-550-B" in lines[1]


def test_every_link_to_the_manual_finds_its_place(staff):
    links = {*PARTS.values()}
    for chapter in FOLDER.glob("*.md"):
        written = re.findall(r"\]\(([\w-]+\.md(?:#[\w-]+)?|#[\w-]+)\)", chapter.read_text())
        links |= {chapter.name + link if link.startswith("#") else link for link in written}
    pages = {name: staff.get(f"/manual/{name}") for name in {link.partition("#")[0] for link in links}}
    assert {page.status_code for page in pages.values()} == {200}
    parts = [link.split("#") for link in links if "#" in link]
    assert [part for part in parts if f'id="{part[1]}"' not in body_of(pages[part[0]])] == []
    assert staff.get("/manual/..%2Fpyproject.toml").status_code == 404
