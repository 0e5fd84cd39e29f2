"""A small service in use, in the test's own database: two airports' logs, jobs, runs and tokens."""

from contextlib import contextmanager
from dataclasses import dataclass

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client

from access.models import Token
from access.roles import RANKS, Caller
from engines.campaigns.models import Campaign
from flights.models import Log
from flights.register.importing import import_register
from inventory.jobs import start_scenario
from inventory.models import Run, Scenario
from reports.jobs import start_comparison
from reports.publishing import publish
from tabular.files import File
from tasks.embedded import run_queued
from tasks.models import Job
from tests.support.logs import log_of
from tests.support.noise_studies import one_of_each
from tests.support.readings import campaign_of

API = "/api/v1"
BERN_LOG = log_of(
    {"movement": "departure", "other_airport": "LSGG", "registration": "HB-BRN", "time": "08:30"},
    {"movement": "circuit", "registration": "HB-BRN", "count": 3, "date": "2024-06-20"},
    {"movement": "lto", "registration": "HB-TWO", "date": "2024-07-05", "aircraft_type": "P28A"},
    airport="LSZB",
    aircraft_type="C172",
)
GRENCHEN_LOG = log_of(airport="LSZG", movement="lto", registration="HB-GRE", aircraft_type="DR40")


def secret_for(who):
    """A new token for `staff`, a rank, `reader` or an airport's code."""
    scope = {"role": "airport", "airport_id": who} if who.isupper() else {"role": who}
    scope |= {"role": "staff", "rank": who} if who in RANKS else {}
    return Token(name=who, **scope).issue()


def bearer(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True)


def program(who):
    return bearer(secret_for(who))


def file_of(content, name="log.csv"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def body_of(response):
    return response.getvalue().decode(errors="replace")


def finished(client, response):
    """The job that a request has queued, once it has run."""
    assert response.status_code == 202, response.content
    run_queued()
    return client.get(response["Location"]).json()


def upload(client, content, name="log.csv", to="logs", **fields):
    return finished(client, client.post(f"{API}/{to}/", {"file": file_of(content, name)} | fields))


def compute(client, year=2024, **options):
    return finished(client, client.post(f"{API}/runs/", {"year": year} | options, "application/json"))


@contextmanager
def kept_for_a_module(django_db_blocker):
    """What is stored within lasts through the module's tests, each of which still undoes its own work."""
    with django_db_blocker.unblock(), transaction.atomic():
        yield
        transaction.set_rollback(True)


@dataclass
class Service:
    """All but the national run and `other_log` are Bern's."""

    log: Log
    other_log: Log
    refused: Job
    provisional_run: Run
    run: Run
    comparison: Job
    campaign: Campaign
    noise: dict[str, int]


def fill():
    bern = program("LSZB")
    register = "registration,aircraft_type,engine,engine_count\nHB-REG,C172,PF01,1\n"
    import_register(File("register.csv", register.encode()))
    log = upload(bern, BERN_LOG, "bern.csv")["result"]["log"]
    other_log = upload(program("LSZG"), GRENCHEN_LOG, "grenchen.csv")["result"]["log"]
    refused = upload(bern, BERN_LOG.replace("circuit", "loop"), "bern-bad.csv")["id"]
    run = compute(program("staff"))["result"]["run"]
    publish(Run.objects.get(pk=run), "For the tests", Caller("staff", "staff"))
    comparison = start_comparison(*[Run.objects.get(pk=run)] * 2, "staff")
    scenario = Scenario(name="As it is", run_id=run, assumptions={})
    start_scenario(scenario)
    run_queued()
    return Service(
        Log.objects.get(pk=log),
        Log.objects.get(pk=other_log),
        Job.objects.get(pk=refused),
        Run.of_every_kind.get(airport="LSZB"),
        Run.objects.get(pk=run),
        comparison,
        campaign_of(),
        one_of_each("HBREG"),
    )
