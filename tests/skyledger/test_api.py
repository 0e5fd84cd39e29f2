import io
import json

import jsonschema_rs
import pandas as pd
import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from flights.models import Log, Movement, RegisterEntry
from inventory.models import Run
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support import service as services
from tests.support.logs import log_of, movement
from tests.support.readings import campaign_of
from tests.support.service import API, BERN_LOG, body_of, compute, file_of, program, upload
from web.models import Edit

pytestmark = pytest.mark.django_db

LISTS = ["engines", "aircraft", "aircraft-types", "airports", "logs", "movements", "jobs", "runs"]
LISTS += ["campaigns"]
NOISE_LISTS = [f"noise-{name}" for name in ("certificates", "levels", "tests", "sites", "rooms")]
CORRECTION = movement("lto", aircraft_type="C152", date="2024-06-20")
FLIGHT = {"date": "2024-06-01", "origin": "LSZH", "destination": "LSGG", "aircraft_type": "C172"}
JSON = "application/json"


@pytest.fixture(scope="module", autouse=True)
def service(django_db_setup, django_db_blocker):
    with services.kept_for_a_module(django_db_blocker):
        yield services.fill()


@pytest.fixture
def staff():
    return program("staff")


def column(client, query, name="id"):
    return [row[name] for row in client.get(f"{API}/{query}").json()["results"]]


def test_the_index_links_every_list(staff):
    names = [*LISTS, "feeds", "register-imports", "fuel-sales", *NOISE_LISTS]
    names += ["entered-rows", "outlines", "submissions"]
    assert staff.get(f"{API}/").json() == {name: f"http://testserver{API}/{name}/" for name in names}


def test_reference_data(staff):
    engine = staff.get(f"{API}/engines/PF01/").json()
    assert (engine["kind"], engine["fuel"], engine["provenance"]) == ("piston", "avgas_100ll", "bundled")
    assert {"takeoff", "climbout", "approach", "taxi"} <= {mode["mode"] for mode in engine["modes"]}
    airport = staff.get(f"{API}/airports/LSZB/").json()
    assert (airport["iata"], airport["country"], airport["is_home"]) == ("BRN", "CH", True)
    assert staff.get(f"{API}/aircraft-types/A320/").json()["aircraft_class"] == "jet"


def test_a_log_and_its_movements(staff, service):
    log = staff.get(f"{API}/logs/{service.log.pk}/").json()
    expected = {"airport": "LSZB", "first_day": "2024-06-01", "last_day": "2024-07-05", "rows": 3}
    assert log | expected | {"state": "counted", "imported_by": "token LSZB"} == log
    first = staff.get(f"{API}/movements/?log={log['id']}").json()["results"][0]
    assert first | {"line": 2, "time": "08:30", "other_airport": "LSGG", "registration": "HBBRN"} == first
    assert staff.get(f"{API}/movements/{first['id']}/").json() == first


@pytest.mark.parametrize(
    ("query", "name", "expected"),
    [
        ("engines/?search=PF01&kind=piston&fuel=avgas_100ll&provenance=bundled", "uid", ["PF01"]),
        ("engines/?search=PF01&fuel=jet", "uid", []),
        ("aircraft/?registration=hb-reg&aircraft_type=C172", "registration", ["HBREG"]),
        ("aircraft/?provenance=imported", "registration", ["HBREG"]),
        ("aircraft-types/?search=C172&aircraft_class=piston", "designator", ["C172"]),
        ("aircraft-types/?search=C172&aircraft_class=jet", "designator", []),
        ("airports/?iata=BRN&country=CH&is_home=true", "code", ["LSZB"]),
        ("airports/?iata=BRN&is_home=false", "code", []),
        ("logs/", "file_name", ["grenchen.csv", "bern.csv"]),
        ("logs/?airport=LSZG", "file_name", ["grenchen.csv"]),
        ("logs/?date_from=2024-07-05", "file_name", ["bern.csv"]),
        ("logs/?date_to=2024-05-31", "file_name", []),
        ("movements/?airport=LSZG", "registration", ["HBGRE"]),
        ("movements/?date_from=2024-06-02&date_to=2024-06-20", "movement", ["circuit"]),
        ("movements/?registration=HB-BRN&movement=departure", "line", [2]),
        ("movements/?aircraft_type=P28A", "registration", ["HBTWO"]),
        (f"movements/?log={10**30}", "id", []),
        ("jobs/?status=failed&kind=import_movements", "title", ["Import bern-bad.csv"]),
        ("jobs/?kind=compute_month", "id", []),
        ("runs/?year=2024", "year", [2024]),
        ("runs/?year=2023", "year", []),
    ],
)
def test_filters(query, name, expected, staff):
    assert column(staff, query, name) == expected


@pytest.mark.parametrize("name", ["movements", "jobs", "logs"])
def test_pages_neither_skip_nor_repeat_while_rows_are_added(name, staff):
    before, page = column(staff, f"{name}/"), staff.get(f"{API}/{name}/?page_size=1").json()
    seen = [page["results"][0]["id"]]
    assert upload(staff, movement("lto", aircraft_type="C172", date="2023-01-01"))["status"] == "done"
    while page["next"]:
        page = staff.get(page["next"]).json()
        seen += [row["id"] for row in page["results"]]
    assert seen[: len(before)] == before
    assert len(set(seen)) == len(seen)


@pytest.mark.parametrize("name", LISTS)
def test_a_list_takes_no_query_a_row_and_no_count(name, staff, service):
    RegisterEntry.objects.create(registration="HBTWO", aircraft_type="C172", fuel_id="mogas")
    Run.objects.create(year=2023, is_complete=True, edits_seen=Edit.objects.count()).logs.add(service.log)
    campaign_of("")
    counts = []
    for size in (1, 50):
        with CaptureQueriesContext(connection) as queries:
            assert (
                len(column(staff, f"{name}/?page_size={size}", "id" if name in LISTS[4:] else "provenance"))
                > 1
            ) == (size > 1)
        counts.append(len(queries))
        assert not [q for q in queries if "COUNT(" in q["sql"] and "flights_movement" in q["sql"]]
    assert counts[0] == counts[1] <= 7


def test_an_upload_is_answered_with_a_job_before_it_is_read(staff):
    response = staff.post(
        f"{API}/logs/", {"file": file_of(CORRECTION.replace("2024", "2023")), "period": "2023"}
    )
    job = response.json()
    assert (response.status_code, job["status"], job["result"], job["error"]) == (202, "queued", {}, None)
    assert response["Location"] == f"{API}/jobs/{job['id']}/"
    assert Log.objects.count() == 2
    run_queued()
    job = staff.get(response["Location"]).json()
    assert (job["status"], job["percent"], job["result"]["is_new"]) == ("done", 100, True)
    assert staff.get(f"{API}/logs/{job['result']['log']}/").json()["last_day"] == "2023-12-31"


def test_the_same_file_again_changes_nothing(service):
    result = upload(program("LSZB"), BERN_LOG)["result"]
    assert (result["log"], result["is_new"], Log.objects.count()) == (service.log.pk, False, 2)


def test_bad_rows_are_listed_in_the_job(staff, service):
    error = staff.get(f"{API}/jobs/{service.refused.pk}/").json()["error"]
    assert error["code"] == "bad_rows"
    assert [(p["line"], p["column"], p["value"]) for p in error["problems"]] == [(3, "movement", "loop")]


def test_the_date_order_can_be_given(staff):
    log = movement("lto", aircraft_type="C172", date="03/04/2023")
    assert upload(staff, log)["status"] == "failed"
    assert upload(staff, log, date_order="mdy", preview=True)["result"]["first_day"] == "2023-03-04"


def test_an_overlap_is_refused(staff):
    job = upload(staff, CORRECTION)
    assert (job["status"], job["error"]["code"], Log.objects.count()) == ("failed", "overlap", 2)
    assert "bern.csv" in job["error"]["message"]


@pytest.mark.parametrize(
    ("choice", "circuits", "state"), [("replace", 0, "partly_replaced"), ("add", 3, "counted")]
)
def test_an_overlap_is_replaced_or_added(choice, circuits, state, staff, service):
    assert not staff.get(f"{API}/runs/{service.run.pk}/").json()["is_stale"]
    upload(staff, CORRECTION, on_overlap=choice)
    assert column(staff, "logs/?airport=LSZB", "state") == ["counted", state]
    run = compute(staff)["result"]["run"]
    assert column(staff, "runs/", "is_stale") == [False, True]
    (bern,) = program("LSZB").get(f"{API}/runs/{run}/reports/airports/").json()
    assert (bern["departures"], bern["circuits"]) == (3, circuits)


def test_a_preview_stores_nothing(staff):
    result = upload(staff, CORRECTION, preview="true")["result"]
    assert (result["rows"], result["airports"], result["counts"]) == (1, ["LSZB"], "1 LTO cycle")
    assert "bern.csv" in result["overlap"]
    assert (Log.objects.count(), Movement.objects.count()) == (2, 4)


@pytest.mark.parametrize(
    ("name", "text", "query"),
    [
        ("aircraft", "registration,aircraft_type\nHB-NEW,C172\n", "registration=HBNEW"),
        ("aircraft-types", "designator,name,aircraft_class,engine_count\nXX99,Kit,piston,1\n", "search=XX99"),
        ("airports", "code,name,country,latitude,longitude\nLSXX9,Pad,CH,47,8\n", "search=LSXX9"),
        ("engines", "uid,name,kind,fuel,rated_power_hp\nXX99,Kit 1,piston,mogas,80\n", "search=XX99"),
    ],
)
def test_staff_import_reference_data(name, text, query, staff):
    assert upload(staff, text, to=f"{name}/import")["error"] is None
    assert column(staff, f"{name}/?{query}", "provenance") == ["imported"]


def test_a_queued_job_is_cancelled(staff):
    job = staff.post(f"{API}/runs/", {"year": 2024}, JSON)["Location"]
    assert staff.post(f"{job}cancel/").json()["status"] == "cancelled"
    run_queued()
    assert len(column(staff, "runs/")) == 1


def test_a_run_is_hidden_until_complete(staff, service):
    Run.objects.update(is_complete=False)
    assert column(staff, "runs/") == []
    assert staff.get(f"{API}/runs/{service.run.pk}/reports/national/").status_code == 404


def test_a_run_with_no_log_fails(staff):
    assert compute(staff, 1999)["error"]["message"] == "No log covers 1999. The logs cover 2024."


@pytest.mark.parametrize("name", ["national", "airports", "types", "flights", "quality"])
def test_a_report_is_the_commands(name, staff, service, skyledger):
    address = staff.get(f"{API}/runs/{service.run.pk}/").json()["reports"][name]
    printed = {
        f: skyledger("report", name, "--run", service.run.pk, "--format", f).out for f in ("json", "csv")
    }
    assert json.loads(body_of(staff.get(address))) == json.loads(printed["json"]) != []
    for response in (staff.get(f"{address}?format=csv"), staff.get(address, headers={"Accept": "text/csv"})):
        assert (body_of(response), response["Content-Type"]) == (printed["csv"], "text/csv; charset=utf-8")
        assert (
            response["Content-Disposition"] == f'attachment; filename="{name}-2024-run-{service.run.pk}.csv"'
        )


def test_flights_sent_in_parts_are_the_commands(staff, skyledger, monkeypatch):
    monkeypatch.setattr("inventory.runs.replaying.BATCH_ROWS", 2)
    days = [{"date": day} for day in ("2024-08-01", "2023-12-31", "2023-12-30", "2023-12-29", "2024-02-01")]
    upload(staff, log_of(*days, airport="LSZB", movement="lto", aircraft_type="C152"), on_overlap="add")
    upload(staff, CORRECTION, on_overlap="replace")
    run = compute(staff)["result"]["run"]
    sent = body_of(staff.get(f"{API}/runs/{run}/reports/flights/?format=csv"))
    assert sent == skyledger("report", "flights", "--run", run, "--format", "csv").out


def test_a_report_as_a_workbook(staff, service):
    address = f"{API}/runs/{service.run.pk}/reports/types/"
    sheet = pd.read_excel(io.BytesIO(staff.get(f"{address}?format=xlsx").content), engine="calamine")
    assert list(sheet["fuel_kg"]) == pytest.approx([row["fuel_kg"] for row in staff.get(address).json()])


@pytest.mark.parametrize(
    ("aircraft_type", "engine", "fuel_kg", "hc_g", "co_g", "nox_g"),
    [("C172", "PF01", 7.53, 174, 7327, 24), ("A320", "3CM026", 408, 818, 4123, 5641)],
)
def test_an_estimate_gives_the_published_lto(aircraft_type, engine, fuel_kg, hc_g, co_g, nox_g):
    """FOCA 2007 and the ICAO databank, within 1%, and 3 g of NOx."""
    cycle = {"date": "2024-06-01", "airport": "LSZB", "movement": "lto", "engine_count": 1}
    asked = {"flights": [cycle | {"aircraft_type": aircraft_type, "engine": engine}], "report": "airports"}
    (row,) = program("reader").post(f"{API}/estimate/", asked, JSON).json()["rows"]
    assert [row["fuel_kg"], row["hc_kg"], row["co_kg"]] == pytest.approx(
        [fuel_kg, hc_g / 1000, co_g / 1000], rel=0.01
    )
    assert row["nox_kg"] == pytest.approx(nox_g / 1000, abs=0.003)


def test_an_estimate_numbers_its_flights_and_stores_nothing(staff):
    flights = [
        FLIGHT | {"engine": "PF01", "airborne_min": 65.8},
        FLIGHT | {"engine": "no\nsuch", "count": None},
    ]
    before = [model.objects.count() for model in (Log, Movement, Run, Job)]
    answer = staff.post(f"{API}/estimate/", {"flights": flights}, JSON).json()
    assert [row["line"] for row in answer["rows"]] == [1, 2]
    assert answer["rows"][0]["cruise_fuel_kg"] == pytest.approx(49.7, rel=0.01)  # FOCA's cruise hour
    assert "no such" in answer["warnings"][0]
    assert [model.objects.count() for model in (Log, Movement, Run, Job)] == before


def test_an_estimate_takes_the_methods_options(staff, estimate):
    circuit = {"date": "2024-06-01", "airport": "LSZB", "movement": "circuit", "aircraft_type": "C172"}
    usual, short = (
        staff.post(f"{API}/estimate/", {"flights": [circuit]} | options, JSON).json()["rows"][0]["fuel_kg"]
        for options in ({}, {"separate_circuits": True})
    )
    assert usual == pytest.approx(estimate(log_of(circuit))["fuel_kg"][0])
    assert short < usual


def test_the_description_is_valid_openapi():
    output = io.StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", "--format", "openapi-json", stdout=output)
    assert {f"{API}/{name}/" for name in [*LISTS, "estimate"]} <= json.loads(output.getvalue())[
        "paths"
    ].keys()


def closed(schema):
    """OpenAPI 3.0 as JSON Schema, in which a field that is not described is a fault."""
    if not isinstance(schema, dict):
        return [closed(each) for each in schema] if isinstance(schema, list) else schema
    found = {name: closed(inner) for name, inner in schema.items()}
    found |= {"additionalProperties": False} if "properties" in found else {}
    return {"anyOf": [found, {"type": "null"}]} if found.get("nullable") else found


@pytest.mark.parametrize("who", ["staff", "LSZB", "reader"])
def test_the_description_matches_the_answers(who, service):
    client = program(who)
    description = closed(client.get(f"{API}/schema/").json())
    answers = [("get", f"{API}/{name}/", client.get(f"{API}/{name}/?page_size=1000")) for name in LISTS]
    for name, row in (("jobs", service.refused), ("logs", service.log), ("runs", service.run)):
        answers.append(("get", f"{API}/{name}/{{id}}/", client.get(f"{API}/{name}/{row.pk}/")))
    for name, number in service.noise.items():
        answers.append(("get", f"{API}/{name}/{{id}}/", client.get(f"{API}/{name}/{number}/")))
    answers.append(("post", f"{API}/logs/", client.post(f"{API}/logs/", {"file": file_of(BERN_LOG)})))
    asked = {"flights": [FLIGHT | {"origin": "LSZB", "count": 2, "engine": None}]}
    answers.append(("post", f"{API}/estimate/", client.post(f"{API}/estimate/", asked, JSON)))

    def faults(content, value):
        schema = content["content"][JSON]["schema"] | {"components": description["components"]}
        return [fault.message for fault in jsonschema_rs.validator_for(schema).iter_errors(value)]

    for method, path, answer in answers:
        described = description["paths"][path][method]["responses"]
        status = str(answer.status_code) if answer.status_code < 400 else "4XX"
        assert faults(described[status], answer.json()) == [], path
    assert faults(description["paths"][f"{API}/estimate/"]["post"]["requestBody"], asked) == []
