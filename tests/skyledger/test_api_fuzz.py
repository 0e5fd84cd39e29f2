"""Schemathesis against the API's own description, in this process and on the tests' database.

FUZZ_EXAMPLES sets how many requests each operation gets, and FUZZ_SEED which.
"""

import os

import hypothesis
import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import strategies
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from reports.api import COLUMNS
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support import service as services
from tests.support.service import API, program, secret_for

pytestmark = pytest.mark.django_db

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 6))


def fuzzed(*drawn):
    def decorate(test):
        bounded = hypothesis.settings(
            max_examples=EXAMPLES,
            deadline=None,
            database=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        return hypothesis.seed(int(os.environ.get("FUZZ_SEED", 1)))(bounded(hypothesis.given(*drawn)(test)))

    return decorate


@pytest.fixture(scope="module")
def service(django_db_setup, django_db_blocker):
    with services.kept_for_a_module(django_db_blocker):
        yield services.fill()


@pytest.fixture
def application():
    """It must keep its connection, which holds the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", schemathesis.GenerationMode, ids=lambda mode: mode.value)
@pytest.mark.slow
def test_no_request_meets_a_server_error(mode, service, application):
    tokens = [{"Authorization": f"Bearer {secret_for(who)}"} for who in ("staff", "staff", "LSZB", "reader")]
    schema = schemathesis.openapi.from_wsgi(f"{API}/schema/", application, headers=tokens[0])
    ids = {"runs": service.run.pk, "logs": service.log.pk, "jobs": service.refused.pk}
    ids |= {"campaigns": service.campaign.pk} | service.noise
    statuses = set()
    for operation in (found.ok() for found in schema.get_all_operations()):

        @fuzzed(
            operation.as_strategy(generation_mode=mode),
            strategies.sampled_from(tokens),
            strategies.booleans(),
        )
        def send(case, headers, is_aimed):
            if is_aimed and "{id}" in case.path and (number := ids.get(case.path.split("/")[3])):
                case.path_parameters["id"] = number
            with transaction.atomic():
                response = case.call(headers=headers)
                case.validate_response(response, checks=CHECKS)
                run_queued()
                assert not Job.objects.filter(error__code="server_error").exists()
                transaction.set_rollback(True)
            statuses.add(response.status_code)

        send()
    assert statuses >= ({200, 202, 404} if mode.is_positive else {400, 404})


@pytest.mark.slow
def test_no_flight_meets_a_server_error(service):
    """The description cannot say what a good flight is, so this spoils one column of one."""
    client = program("staff")
    good = {"date": "2024-06-01", "aircraft_type": "C172"}
    flights = [
        good | {"origin": "LSZB", "destination": "LSGG"},
        good | {"airport": "LSZB", "movement": "lto"},
    ]
    values = (
        strategies.text()
        | strategies.integers(-1, 2000)
        | strategies.floats(allow_nan=False, allow_infinity=False)
    )

    @fuzzed(strategies.sampled_from(flights), strategies.sampled_from(COLUMNS), values | strategies.none())
    def send(flight, column, value):
        response = client.post(
            f"{API}/estimate/", {"flights": [flight | {column: value}]}, "application/json"
        )
        assert response.status_code in (200, 400)

    send()
