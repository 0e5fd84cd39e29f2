"""Every error of the API has one shape."""

import base64

import pytest
from django.test import Client

from tests.support import service as services
from tests.support.logs import movement
from tests.support.service import API, BERN_LOG, body_of, file_of, program, secret_for

pytestmark = pytest.mark.django_db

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


def assert_error(response, status, code):
    assert (response.status_code, response["Content-Type"]) == (status, JSON), response.content
    (error,) = response.json().values()
    assert response.json() == {
        "error": {"code": code, "message": error["message"], "problems": error["problems"]}
    }
    assert error["message"]
    assert all(problem.keys() == {"line", "column", "value", "reason"} for problem in error["problems"])
    return [(problem["line"], problem["column"]) for problem in error["problems"]]


@pytest.mark.parametrize(
    "query",
    [
        "movements/?date_from=soon",
        "movements/?airprot=LSZB",
        "movements/?search=HB",
        "movements/?log=1&log=2",
        "movements/?format=csv",
        "movements/?page_size=1001",
        "movements/?cursor=a",
        f"movements/?cursor={base64.b64encode(b'p=abc').decode()}",
        "airports/?is_home=yes",
        f"airports/?search={'a+' * 1000}",
        "engines/?kind=steam",
        "runs/?year=2024.5",
        "runs/{run}/reports/flights/?format=xlsx",
    ],
    ids=lambda query: query[:40],
)
def test_a_bad_parameter_is_named(query, staff, service):
    response = staff.get(f"{API}/{query.format(run=service.run.pk)}")
    assert assert_error(response, 400, "invalid") == [(None, query.partition("?")[2].partition("=")[0])]


@pytest.mark.parametrize(
    ("flights", "code", "problems"),
    [
        ([FLIGHT, FLIGHT | {"count": 0}], "bad_rows", [(2, "count")]),
        ([FLIGHT, FLIGHT | {"pilot": "A"}], "invalid", [(None, "flights.1")]),
        ([FLIGHT, {"date": None}], "invalid", [(None, "flights.1.date")]),
        ([FLIGHT] * 1001, "invalid", [(None, "flights")]),
        ([{"date": "2024-06-01", "aircraft_type": "C172"}], "unknown_layout", []),
    ],
)
def test_bad_flights(flights, code, problems, staff):
    assert assert_error(staff.post(f"{API}/estimate/", {"flights": flights}, JSON), 400, code) == problems


def test_every_other_error_has_the_same_shape(staff, service):
    estimate, logs = f"{API}/estimate/", f"{API}/logs/"
    for response, status, code in [
        (staff.post(estimate, "{", JSON), 400, "invalid"),
        (staff.post(estimate, "[" * 100_000, JSON), 400, "invalid"),
        (staff.post(estimate, b"\xff", JSON), 400, "invalid"),
        (staff.post(estimate, {"flights": [FLIGHT], "reprot": "types"}, JSON), 400, "invalid"),
        (staff.post(logs, {}), 400, "invalid"),
        (staff.post(logs, {"file": file_of("")}), 400, "invalid"),
        (staff.post(logs, {"file": file_of(BERN_LOG), "preveiw": "true"}), 400, "invalid"),
        (staff.post(logs, {"file": [file_of(BERN_LOG), file_of(CORRECTION)]}), 400, "invalid"),
        (staff.post(logs, {"file": file_of(BERN_LOG), "period": "June"}), 400, "invalid"),
        (staff.generic("POST", logs, "x", "multipart/form-data"), 400, "invalid"),
        (staff.get(f"{logs}?airport=%00"), 400, "invalid"),
        (staff.get(logs, headers={"Host": "example.org"}), 400, "invalid"),
        (Client().get(logs), 401, "not_authenticated"),
        (program("reader").get(logs), 403, "forbidden"),
        (staff.get(f"{logs}0/"), 404, "not_found"),
        (staff.get(f"{logs}one/"), 404, "not_found"),
        (staff.get(f"{API}/runs/{service.run.pk}/reports/other/"), 404, "not_found"),
        (Client().get(f"{API}/other/"), 404, "not_found"),
        (staff.post("/api/v2/logs/"), 404, "not_found"),
        (staff.post(f"{API}/estimate", {}, JSON), 404, "not_found"),
        (staff.get(estimate), 405, "method_not_allowed"),
        (staff.post(f"{API}/movements/"), 405, "method_not_allowed"),
        (staff.get(logs, headers={"Accept": "text/html"}), 406, "not_acceptable"),
        (staff.post(f"{API}/jobs/{service.refused.pk}/cancel/"), 409, "conflict"),
        (staff.post(estimate, " " * 3_000_000, JSON), 413, "too_large"),
        (staff.post(logs, {}, JSON), 415, "unsupported_media_type"),
    ]:
        assert_error(response, status, code)
    assert staff.get(estimate)["Allow"].startswith("POST")


def test_a_fault_has_the_same_shape_and_tells_nothing(monkeypatch):
    monkeypatch.setattr("flights.api.logs.Logs.get_queryset", lambda view: 1 / 0)
    client = Client(raise_request_exception=False, headers={"Authorization": f"Bearer {secret_for('staff')}"})
    assert_error(response := client.get(f"{API}/logs/"), 500, "server_error")
    assert "zero" not in body_of(response)
