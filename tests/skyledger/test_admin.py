"""Reference data in the admin: lists, forms, imports and history."""

import pytest
from django.apps import apps
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from engines.models import DataSheet, FuelFactors, Mode
from flights.models import AircraftType, Airport, AirportTimes, Log, RegisterEntry
from tests.support.logs import flight, log_of
from tests.support.pages import link_to, send_file, text_of
from web.models import Edit

# Shown on another model's page, or holding only a file or a cache of counts.
PARTS_OF_OTHERS = {
    *("MadeReport", "Profile", "Proposal", "Event", "Submission", "HandOver"),
    "Mode",
    "Coverage",
    "LogFile",
    "MovementCopy",
    "DailyCount",
    "RunRecord",
    "Upload",
    "Membership",
    "BadCell",
    "Publication",
    "PublishedReport",
    "Reading",
    "SheetVersion",
    "Overflight",
    "RoomPart",
    "PublishedClasses",
}


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


def url(model, view="changelist", *arguments):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=arguments)


def save(client, row, **changes):
    """Posts a row's form as the page has it, with these changes."""
    address = url(type(row), "change", row.pk)
    context = client.get(address).context
    forms = [context["adminform"].form]
    for inline in context["inline_admin_formsets"]:
        forms += [inline.formset.management_form, *inline.formset.forms]
    values = {field.html_name: field.value() for form in forms for field in form} | changes
    return client.post(address, {name: value for name, value in values.items() if value is not None})


@pytest.mark.slow
def test_every_model_has_a_list_and_a_page(sign_in, skyledger, write):
    client = sign_in("administrator")
    send_file(client, url(RegisterEntry, "import_file"), "registration,aircraft_type\nHB-AAA,C172\n")
    send_file(client, url(AirportTimes, "import_file"), "airport,aircraft_class,taxi_in_min\nLSZH,jet,5\n")
    skyledger("import_movements", write(flight(aircraft_type="A320")))
    skyledger("compute", "--year", 2024)
    ours = [
        m
        for m in apps.get_models()
        if m._meta.app_label in ("engines", "flights", "inventory", "noise", "tasks", "web", "access")
    ]
    assert {model.__name__ for model in ours if not admin.site.is_registered(model)} == PARTS_OF_OTHERS
    for model in filter(admin.site.is_registered, ours):
        assert (
            str(model._meta.verbose_name_plural).lower()
            in text_of(client.get(url(model), follow=True)).lower()
        )
        assert client.get(url(model), {"q": "a"}, follow=True).status_code == 200
        assert client.get(url(model, "add")).status_code in (200, 403)
        if row := model._default_manager.first():
            assert client.get(url(model, "change", row.pk), follow=True).status_code == 200, model


def test_an_empty_installation_says_what_to_do(staff):
    assert "Next Import the aircraft register" in text_of(staff.get("/admin/"))
    assert "No logs yet" in text_of(staff.get(url(Log)))
    assert "No home airport has a log" in text_of(staff.get(reverse("staff:completeness")))
    assert "needs a movement log" in text_of(staff.get(reverse("staff:start_run")))


@pytest.mark.parametrize(
    ("uid", "expected"),
    [
        ("PF01", ["LTO 7.5276 ", "Cruise hour 49.68 ", "0.794 g of lead"]),
        ("3CM026", ["LTO 408.08 ", "no figures for an hour of cruise"]),
        ("P-O-200", ["Cruise, lean estimated 0.003135 "]),
        ("T-PW127F", ["50 assumed", "(assumed)"]),
        ("U-PW150", ["stands in, scaled by rating"]),
        ("H-ARRIEL-1D1", ["come from FOCA's formulas", "Cruise hour"]),
    ],
)
def test_a_data_sheet_shows_its_totals(staff, uid, expected):
    response = staff.get(url(DataSheet, "change", DataSheet.objects.get(uid=uid).pk))
    assert [text for text in expected if text not in text_of(response)] == []
    assert b"<canvas" in response.content


def test_the_history_tells_who_changed_what(staff, skyledger):
    sheet = DataSheet.objects.get(uid="PF01")
    assert save(staff, sheet).status_code == 302
    assert not Edit.objects.exists() and DataSheet.objects.get(uid="PF01").origin == "bundled"

    save(staff, sheet, **{"modes-0-nox_g_kg": 7, "cooling": "liquid"})
    history = text_of(staff.get(url(DataSheet, "history", sheet.pk), follow=True))
    assert (
        "staff changed data sheet IO-550-B (PF01) cooling: air → liquid; Take-off, nox_g_kg: 6.0 → 7.0"
        in history
    )
    skyledger("init")
    assert Mode.objects.get(sheet=sheet, mode="takeoff").nox_g_kg == 7


def test_a_sheet_cannot_lose_a_mode(staff):
    response = save(staff, DataSheet.objects.get(uid="PF01"), **{"modes-1-DELETE": "on"})
    assert "lacks the mode climbout" in text_of(response)


def test_bundled_rows_cannot_be_deleted_and_a_deletion_is_noted(staff):
    assert staff.post(url(Airport, "delete", "LSZH"), {"post": "yes"}).status_code == 403
    entry = RegisterEntry.objects.create(registration="HBAAA", aircraft_type="C172")
    staff.post(url(RegisterEntry), {"action": "delete_selected", "_selected_action": entry.pk, "post": "yes"})
    edit = Edit.objects.get()
    assert (edit.by, edit.action, edit.in_words) == (
        "staff",
        "deleted",
        "registration: HBAAA; aircraft_type: C172",
    )


def test_the_register_is_found_with_or_without_the_hyphen(staff):
    RegisterEntry.objects.create(registration="HBKOF", aircraft_type="C172")
    assert "HBKOF" in text_of(staff.get(url(RegisterEntry), {"q": "hb-kof"}))


def test_imports_are_in_the_history(staff):
    address = url(RegisterEntry, "import_file")
    send_file(staff, address, "registration,engine\nHB-AAA,PF01\n")
    assert "1 changed" in text_of(send_file(staff, address, "registration,engine\nHB-AAA,PF12\n", "new.csv"))
    assert [(e.by, e.in_words) for e in Edit.objects.all()] == [
        ("staff, importing new.csv", "engine: PF01 → PF12"),
        ("staff, importing file.csv", "engine: PF01"),
    ]
    sheet = "uid,name,kind,rated_power_hp\nX1,Example,turboshaft,{}\n"
    for power in (500, 600):
        send_file(staff, url(DataSheet, "import_file"), sheet.format(power))
    assert Edit.objects.first().in_words == "rated_power_hp: 500.0 → 600.0"


def test_airports_are_imported_and_a_missing_column_stays(staff):
    address = url(Airport, "import_file")
    send_file(staff, address, "code;name;country;latitude;longitude\nLSX9;Heliport;CH;46,5;7,25\n")
    page = send_file(staff, address, "code,home_override\nLFSB,yes\nLSZH,\n")
    assert "2 airports: 0 added, 1 changed, 1 unchanged" in text_of(page)
    assert Airport.objects.get(pk="LSX9").longitude == 7.25
    assert Airport.objects.values_list("home_override", "country").get(pk="LFSB") == (True, "FR")


def test_a_bad_row_is_named_and_nothing_is_stored(staff):
    rows = "airport,aircraft_class,taxi_out_min\nLSZH,jet,12\nLSZH,piston,900\nNONE,jet,5\nLSZH,jet,3\n"
    page = send_file(staff, url(AirportTimes, "import_file"), rows)
    problems = staff.get(link_to(page, "Download the problems (CSV)")).content.decode().splitlines()
    assert [line.split(",")[:3] for line in problems[1:]] == [
        ["3", "taxi_out_min", "900"],
        ["4", "airport", "NONE"],
        ["5", "airport", "LSZH"],
    ]
    assert not AirportTimes.objects.exists() and not Edit.objects.exists()


@pytest.mark.parametrize("model", [FuelFactors, AircraftType])
def test_a_download_imports_again_unchanged(staff, model):
    content = staff.get(url(model, "export")).content.decode()
    assert f"0 added, 0 changed, {model.objects.count():,} unchanged" in text_of(
        send_file(staff, url(model, "import_file"), content)
    )


def test_next_years_fuel_factors_are_imported(staff, estimate):
    header, *rows = staff.get(url(FuelFactors, "export")).content.decode().splitlines()
    jet = next(row for row in rows if row.startswith("jet,1950,3.15,"))
    send_file(staff, url(FuelFactors, "import_file"), f"{header}\n{jet.replace('1950,3.15', '2024,3.16')}\n")
    row = estimate(flight(aircraft_type="AT72")).squeeze()
    assert row["co2_kg"] == pytest.approx(3.16 * row["fuel_kg"])


def test_a_withdrawn_log_gives_back_what_it_replaced(staff, skyledger, write, computed):
    skyledger("import_movements", write(flight(aircraft_type="C172")))
    skyledger("import_movements", write(flight(aircraft_type="P28A")), "--replace")
    address = url(Log, "withdraw", Log.objects.first().pk)
    assert "Withdraw log" in text_of(staff.get(address)) and list(computed("types")["aircraft_type"]) == [
        "P28A"
    ]
    assert "withdrawn" in text_of(staff.post(address, {"reason": "Wrong type"}, follow=True))
    assert list(computed("types")["aircraft_type"]) == ["C172"]


@pytest.mark.slow
def test_lists_make_no_query_per_row_and_movements_are_never_counted(staff, skyledger, write):
    def queries():
        found = {}
        for model, model_admin in admin.site._registry.items():
            staff.get(url(model))
            with CaptureQueriesContext(connection) as captured:
                staff.get(url(model), {"year": 2024, "at": "LSZH"} if model.__name__ == "Movement" else {})
            found[type(model_admin).__name__] = [query["sql"] for query in captured]
        return found

    def add(day):
        rows = [{"registration": f"HB-{day}{number}"} for number in range(5)]
        skyledger(
            "import_movements",
            write(log_of(*rows, date=f"2024-06-0{day}", origin="LSZH", destination="LSGG")),
        )
        skyledger("import_register", write(f"registration,aircraft_type,fuel\nHB-{day},C172,mogas\n"))
        skyledger("compute", "--year", 2024)

    add(1)
    few = queries()
    add(2)
    add(3)
    more = queries()
    assert {name: len(sql) for name, sql in more.items()} == {name: len(sql) for name, sql in few.items()}
    assert max(map(len, more.values())) < 20
    reads = [sql for sql in more["MovementWithSum"] if 'FROM "flights_movement"' in sql]
    assert len(reads) == 1 and "COUNT(" not in reads[0] and "LIMIT 100" in reads[0]


def test_the_admin_classes_pass_djangos_checks():
    """They are loaded with the routes, so `skyledger check` may come too early for them."""
    assert url(DataSheet)
    assert admin.site.check(None) == []
