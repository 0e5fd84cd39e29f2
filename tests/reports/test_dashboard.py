"""From a national total down to one movement's sum."""

import datetime as dt

import pytest
from django.urls import reverse

from flights.logs import completeness
from flights.logs.completeness import Month
from flights.models import Log, Movement
from inventory.models import Run
from tests.support.logs import flight, log_of, movement
from tests.support.pages import after_jobs, link_to, send_file, text_of

pytestmark = pytest.mark.slow

PF01 = {"aircraft_type": "BE36", "engine": "PF01"}
BERN = log_of(
    {
        "movement": "departure",
        "other_airport": "LSGG",
        "airborne_min": 65.8,
        "registration": "HB-AAA",
        **PF01,
    },
    {"movement": "lto", "date": "2024-07-02", "count": 2, "aircraft_type": "A320", "engine": "3CM026"},
    {"movement": "circuit", "date": "2024-07-03", "aircraft_type": "GLID"},
    {"movement": "arrival", "other_airport": "LFPG", "taxi_min": 5, "aircraft_type": "AT72"},
    airport="LSZB",
)


@pytest.fixture
def staff(sign_in, skyledger, write):
    client = sign_in("staff")
    skyledger("import_movements", write(BERN))
    assert "Computed run" in text_of(
        after_jobs(client, client.post(reverse("staff:start_run"), {"year": 2024}))
    )
    return client


def page_of(client, line, **query):
    row = Movement.objects.filter(line=line).earliest("pk")
    return text_of(client.get(reverse("admin:flights_movement_change", args=[row.pk]), query))


def test_the_dashboard_has_totals_charts_and_a_map(staff):
    response = staff.get("/admin/", {"quantity": "lead_kg"})
    text = text_of(response)
    assert (
        "Inventory 2024" in text and "Flights 4 " in text and "Lead 45.4 g" in text
    )  # (7.5276 + 49.68) x 0.794
    for title in (
        "Lead by month",
        "Lead by airport",
        "Lead by engine class",
        "Each substance by engine class",
    ):
        assert title in text
    assert (
        'aria-label="LSZB Bern' in response.content.decode() and 'class="home"' in response.content.decode()
    )
    assert "stale" not in text and "Assumed in these figures" in text


def test_a_total_leads_to_airport_type_and_movement(staff):
    page = staff.get(link_to(staff.get("/admin/dashboard/"), "Piston"))
    for link in ("LSZB", "BE36", "2024-06-01"):
        assert "Total 1 57.2 " in text_of(page)
        page = staff.get(link_to(page, link))
    text = text_of(page)
    assert "The log names IO-550-B. Basis: logged." in text
    assert "Take-off 0.3 standard 1 PF01 0.0182 0.3276 1.9656 fuel \u00d7 6 " in text
    assert "Cruise 60 1 0.0138 mean 49.68 " in text and "Total 57.208 " in text


@pytest.mark.parametrize("view", ["stage", "place"])
@pytest.mark.parametrize("phase", ["", "lto", "cruise"])
def test_the_movements_add_up_to_their_types_row(staff, view, phase):
    address = reverse("staff:breakdown", args=[Run.objects.get().pk])
    query = {"view": view, "phase": phase, "airport": "LSZB", "scope": "domestic"}
    types = staff.get(address, query).context["table"]
    movements = staff.get(address, query | {"aircraft_type": "A320"}).context["table"]
    if (view, phase) == ("place", "cruise"):
        assert not types.rows and not movements.rows
    else:
        assert movements.total[-10] == next(row[-10] for row in types.rows if row[0].text == "A320")
        assert (
            phase == "cruise" or (view, phase) == ("stage", "") or movements.total[-10] == "1,632"
        )  # 4 x 408


def test_each_kind_of_row_explains_itself(staff):
    cycle = page_of(staff, 3)
    assert "LSZB to ZZZZ" in cycle and "ZZZZ to LSZB" in cycle and "times its count of 2" in cycle
    assert "Cruise basis: assumed" in cycle
    assert "It is unpowered or electric." in page_of(staff, 4)
    arrival = page_of(staff, 5)
    assert "Approach 4.5 assumed" in arrival and "Taxi-in 5 logged" in arrival and "Take-off" not in arrival


def test_a_run_goes_stale_and_a_replaced_row_says_so(staff, skyledger, write):
    first = Run.objects.get()
    skyledger("import_movements", write(flight(date="2023-01-01", **PF01)))
    assert "stale" not in text_of(staff.get("/admin/dashboard/"))
    skyledger("import_movements", write(movement("lto", **PF01)), "--replace", "--period", "2024")
    send_file(staff, reverse("admin:flights_registerentry_import_file"), "registration,engine\nHB-AAA,PF12\n")
    changes = "1 newer log, 1 log replaced or withdrawn, 1 edit of reference data"
    assert f"This run is stale: {changes}" in text_of(staff.get("/admin/dashboard/"))
    skyledger("compute", "--year", 2024)
    runs = text_of(staff.get(reverse("admin:inventory_run_changelist")))
    assert f"Stale: {changes}" in runs and "Up to date" in runs
    assert "Not counted in run" in page_of(staff, 2) and "Total 57.208 " in page_of(staff, 2, run=first.pk)


def test_a_runs_page_gives_its_inputs_and_reports(staff, skyledger):
    page = staff.get(reverse("admin:inventory_run_change", args=[Run.objects.get().pk]))
    assert Log.objects.get().sha256 in text_of(page) and "Jet detour, km 40.5" in text_of(page)
    assert "Engine wear that is added to FEAT's fuel, % 2.5 assumed" in text_of(page)
    assert (
        staff.get(link_to(page, "CSV")).content.decode()
        == skyledger("report", "--year", 2024, "--format", "csv").out
    )


def test_a_run_of_landings_alone_still_has_a_dashboard(sign_in, skyledger, write):
    skyledger("import_movements", write(movement("arrival", other_airport="LFPG", aircraft_type="GLID")))
    skyledger("compute", "--year", 2024)
    assert "Flights 0 " in text_of(sign_in("staff").get("/admin/dashboard/"))


def test_the_grid_shows_missing_thin_and_partial_months(sign_in, skyledger, write):
    sign_in("LSGG")
    months = [
        {"date": f"2024-0{month}-15", "count": count}
        for month, count in ((1, 100), (2, 10), (3, 100), (4, 90))
    ]
    skyledger(
        "import_movements",
        write(log_of(*months, airport="LSZB", movement="circuit", **PF01)),
        "--period",
        "2024-01-01..2024-04-20",
    )
    skyledger(
        "import_movements", write(movement("circuit", date="2024-03-15", count=75, **PF01)), "--replace"
    )
    text = text_of(sign_in("staff").get(reverse("staff:completeness")))
    assert "200 20 thin 150 180 20/30 days missing " in text
    assert "2 airports; months missing: 20, thin: 1, partial: 1" in text


def test_a_quiet_season_is_not_thin_if_it_was_quiet_the_year_before():
    year = [Month(30, 30, count) for count in (10, 100, 100)] + [Month(30)] * 9
    today = dt.date(2024, 5, 10)
    assert completeness.verdicts(2024, year, [Month(30)] * 12, today)[0] == "thin"
    assert completeness.verdicts(2024, year, year, today)[:5] == ["complete"] * 3 + ["missing", "not due"]
