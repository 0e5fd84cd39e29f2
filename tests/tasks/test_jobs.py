"""Jobs in this process, and the embedded runner under a real server."""

import datetime as dt
import sqlite3
from contextlib import closing
from dataclasses import replace

import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.utils import timezone

from access.roles import AIRPORT, STAFF, Caller
from flights.jobs import IMPORT, PREVIEW
from flights.models import Log, Movement
from inventory import jobs
from inventory.method.totals.tables import DETAILS, KEYS
from inventory.models import Result, Run, RunRecord
from inventory.runs import computing
from inventory.runs.storing import record_of, results_of
from tabular.errors import Refusal
from tasks import kinds
from tasks.embedded import run_queued
from tasks.models import Job, Upload
from tasks.running import cancel, run_job
from tasks.sweeping import sweep
from tasks.uploads import queue_file
from tests.support.live import wait_for
from tests.support.services import Api, bern_log, health

pytestmark = pytest.mark.django_db
AUTHORITY, BERN = Caller("staff", STAFF), Caller("bern", AIRPORT, "LSZB")


class Killed(BaseException):
    """Like a signal, it gives the job no chance to say that it failed."""


def upload(text, kind=IMPORT, by=AUTHORITY, **more):
    file = SimpleUploadedFile("log.csv", text.encode())
    unsaid = dict.fromkeys(["airport", "period", "on_overlap", "date_order", "decimal_mark"], "")
    return queue_file(kind, "Import", by, file, **unsaid, **more)


def now(job):
    return Job.objects.get(pk=job.pk)


def run_next():
    run_job(Job.objects.filter(status="queued").earliest("pk").pk)


def sweep_later():
    Job.objects.update(heartbeat_at=timezone.now() - dt.timedelta(hours=2))
    sweep()


def left_of_runs():
    return Run.of_every_kind.count(), RunRecord.objects.count(), Result.objects.count()


def is_kept(job):
    return Upload.objects.filter(jobs=job, compressed__isnull=False).exists()


@pytest.fixture
def interrupt(monkeypatch):
    """Makes something happen to each job of a kind, between its work and its storing."""

    def interrupt(kind, event):
        usual = kinds.kind_of(Job(kind=kind))

        def work(job, progress):
            store = usual.work(job, progress)
            event(job)
            return store

        monkeypatch.setitem(kinds._KINDS, kind, replace(usual, work=work))

    return interrupt


def raising(error, month=None):
    def event(job):
        if job.arguments.get("month") == month:
            raise error

    return event


@pytest.fixture
def run():
    """A queued run, which will have three parts."""
    run_job(upload(bern_log(2024)).pk)
    return jobs.start_run(2024, AUTHORITY)


@pytest.fixture
def large(monkeypatch):
    """Every year counts as too large for one job to summarise, and for the command to keep in memory."""
    monkeypatch.setattr(jobs, "SUMMARISED_APART_ABOVE_ROWS", 0)
    monkeypatch.setattr("inventory.runs.computing.ROWS_HELD_IN_MEMORY", 0)


@pytest.mark.parametrize(
    ("options", "is_large", "parts"),
    [({}, False, 5), ({"separate_circuits": True}, False, 5), ({}, True, 5 + 1 + 5)],
)
def test_a_run_as_jobs_equals_compute(skyledger, write, request, options, is_large, parts):
    if is_large:
        request.getfixturevalue("large")
    skyledger("import_movements", write(bern_log(2024)))
    flights = "date,origin,destination,aircraft_type\n2024-01-31,LSZH,EGLL,A320\n2024-05-01,LSGG,LSZH,A320\n"
    skyledger("import_movements", write(flights), "--period", "2024-01..2024-05")  # April has no movement
    job = jobs.start_run(2024, AUTHORITY, **options)
    run_queued()
    assert (now(job).status, now(job).percent, job.parts.count()) == ("done", 100, parts)
    ours, direct = Run.objects.get(pk=now(job).result["run"]), computing.compute(2024, **options)
    assert record_of(ours) == record_of(direct)
    assert ours.warnings == direct.warnings
    for name in ("national", "airports", "types", "flights", "quality"):
        one, other = (skyledger("report", name, "--run", r.pk, "--format", "csv") for r in (ours, direct))
        assert len(one.table())
        pd.testing.assert_frame_equal(one.table(), other.table(), rtol=1e-12)


def test_a_run_is_invisible_until_it_is_complete(run, sign_in):
    staff = sign_in("staff")
    for percent in (0, 33, 66):
        run_next()
        assert (now(run).status, now(run).percent) == ("waiting", percent)
        assert not Run.objects.exists()
        report = f"/api/v1/runs/{Run.of_every_kind.get().pk}/reports/national/"
        assert staff.get(report).status_code == 404
    run_next()
    assert (now(run).status, staff.get(report).status_code) == ("done", 200)


def test_a_log_that_arrives_between_the_months_is_not_in_the_run(run):
    before = computing.compute(2024)
    run_next()
    late = upload(bern_log(2024, count=5))
    Job.objects.filter(pk=late.pk).update(arguments=late.arguments | {"on_overlap": "replace"})
    run_job(late.pk)
    run_queued()
    assert now(late).status == "done"
    ours = Run.objects.get(pk=now(run).result["run"])
    assert all(results_of(ours).by(view, KEYS).equals(results_of(before).by(view, KEYS)) for view in DETAILS)


@pytest.mark.parametrize("steps", [0, 1, 2, 3])
def test_a_run_cancelled_between_its_steps_leaves_nothing(run, steps):
    for _ in range(steps):
        run_next()
    assert cancel(run)
    for job in Job.objects.all():  # their messages still arrive
        run_job(job.pk)
    assert (now(run).status, now(run).result, left_of_runs()) == ("cancelled", {}, (0, 0, 0))
    assert not Job.objects.filter(status__in=Job.UNFINISHED).exists()


@pytest.mark.parametrize("steps", [1, 3, 4, 5, 7])
def test_a_large_run_cancelled_between_its_steps_leaves_nothing(large, run, steps):
    """Its steps are the start of the record, three summaries, the engines and three months."""
    for _ in range(steps):
        run_next()
    assert cancel(run)
    for job in Job.objects.all():
        run_job(job.pk)
    assert (now(run).status, left_of_runs()) == ("cancelled", (0, 0, 0))
    assert not Job.objects.filter(status__in=Job.UNFINISHED).exists()


def test_a_large_run_cancelled_while_it_is_settled_leaves_nothing(large, run, interrupt):
    interrupt(jobs.ASSIGN, lambda job: cancel(run))
    run_queued()
    assert (now(run).status, left_of_runs()) == ("cancelled", (0, 0, 0))


def test_no_month_of_a_large_run_starts_before_its_record_is_settled(large, run):
    run_next()
    for part in run.parts.filter(kind=jobs.MONTH):  # a stray message
        run_job(part.pk)
    run_next()
    assert {*run.parts.exclude(kind=jobs.SUMMARISE).values_list("status", flat=True)} == {"waiting"}


@pytest.mark.parametrize("month", [None, 1, 3], ids=["planning", "first month", "last month"])
def test_a_run_cancelled_within_a_step_leaves_nothing(run, interrupt, month):
    interrupt(
        jobs.MONTH if month else jobs.RUN, lambda job: job.arguments.get("month") == month and cancel(run)
    )
    run_queued()
    assert (now(run).status, left_of_runs()) == ("cancelled", (0, 0, 0))


def test_a_complete_run_cannot_be_cancelled(run):
    run_queued()
    assert not cancel(run)
    assert (now(run).status, Run.objects.count()) == ("done", 1)


def test_an_import_cancelled_while_it_reads_stores_nothing(interrupt):
    interrupt(IMPORT, cancel)
    job = upload(bern_log(2024))
    run_queued()
    assert (now(job).status, Movement.objects.count(), is_kept(job)) == ("cancelled", 0, False)


@pytest.mark.parametrize(
    ("error", "words"),
    [(Refusal("No such fuel."), "No such fuel."), (KeyError("hidden"), "because of a fault")],
)
def test_a_failing_part_fails_the_whole(run, interrupt, error, words):
    interrupt(jobs.MONTH, raising(error, month=2))
    run_queued()
    assert (now(run).status, left_of_runs()) == ("failed", (0, 0, 0))
    assert words in now(run).error["message"]
    assert "hidden" not in str(now(run).error)
    assert [part.status for part in run.parts.order_by("pk")] == ["done", "failed", "cancelled"]


def test_a_refusal_is_recorded_whatever_characters_it_quotes(interrupt):
    interrupt(IMPORT, raising(Refusal("'a\0b\ud800' is no date, nor is '\\u0000'.")))
    job = upload(bern_log(2024))
    run_queued()
    assert now(job).error["message"] == "'a\ufffdb\ufffd' is no date, nor is '\\u0000'."


def test_a_run_of_a_year_with_no_log_fails_with_the_reason():
    job = jobs.start_run(2024, AUTHORITY)
    run_queued()
    assert (now(job).status, left_of_runs()) == ("failed", (0, 0, 0))
    assert "No log covers 2024" in now(job).error["message"]


def test_a_job_has_three_attempts_at_most(run, interrupt):
    interrupt(jobs.MONTH, raising(Killed(), month=2))
    for _ in range(3):
        assert not now(run).is_finished
        with pytest.raises(Killed):
            run_queued()
        sweep_later()
    assert (now(run).status, now(run).error["code"], left_of_runs()) == ("failed", "cut_off", (0, 0, 0))
    assert run.parts.get(status="failed").attempt == 3


@pytest.mark.parametrize(("in_redis", "sent_again"), [(2, False), (1, True)])
def test_a_backlog_is_sent_again_only_if_messages_are_missing(in_redis, sent_again, monkeypatch):
    backlog = [upload(bern_log(year)).pk for year in (2022, 2023)]
    Job.objects.update(sent_at=timezone.now() - dt.timedelta(hours=2))
    never_sent, sent = upload(bern_log(2024)).pk, []
    monkeypatch.setattr("tasks.sweeping.messages_waiting", lambda: in_redis)
    monkeypatch.setattr("tasks.sweeping.send", lambda job: sent.append(job) or True)
    sweep()
    assert sent == backlog * sent_again + [never_sent]


def test_a_job_that_lost_the_database_is_tried_again_once_it_is_silent(interrupt, monkeypatch):
    interrupt(IMPORT, raising(OperationalError()))
    job = upload(bern_log(2024))
    run_queued()
    monkeypatch.undo()
    sweep()
    assert now(job).status == "running"
    sweep_later()
    run_queued()
    assert (now(job).status, now(job).attempt, Movement.objects.count()) == ("done", 2, 6)


@pytest.mark.parametrize("fails", [False, True])
def test_an_outdated_attempt_changes_nothing(interrupt, fails):
    def overtaken(job):
        if now(job).attempt == 2:
            raise Killed
        sweep_later()
        with pytest.raises(Killed):
            run_job(job.pk)
        if fails:
            raise Refusal("Too late.")

    interrupt(IMPORT, overtaken)
    job = upload(bern_log(2024))
    run_job(job.pk)
    assert (now(job).status, now(job).attempt, is_kept(job)) == ("running", 2, True)
    assert (Log.objects.count(), Movement.objects.count()) == (0, 0)


@pytest.mark.parametrize(("text", "status"), [(bern_log(2024), "done"), ("pilot\nA. Name\n", "failed")])
def test_an_upload_is_dropped_when_its_job_ends(text, status):
    job = upload(text)
    assert is_kept(job)
    run_queued()
    assert (now(job).status, is_kept(job)) == (status, False)


def test_an_upload_that_waits_for_a_decision_is_dropped_after_a_day():
    upload(bern_log(2024))
    previewed, overlapping = (
        upload(bern_log(year, count=2), PREVIEW, in_browser=True) for year in (2023, 2024)
    )
    run_queued()
    queued = upload(bern_log(2022))
    sweep()
    assert [is_kept(job) for job in (previewed, overlapping, queued)] == [True, True, True]
    Upload.objects.update(created_at=timezone.now() - dt.timedelta(hours=25))
    sweep()
    assert [is_kept(job) for job in (previewed, overlapping, queued)] == [False, False, True]


def test_an_airports_uploads_share_one_provisional_run():
    for month in (1, 2):
        upload(bern_log(2024, [month]), by=BERN)
    run_queued()
    assert jobs.airport_jobs("LSZB", 2024).count() == 1
    assert (Run.of_every_kind.get().logs.count(), Run.objects.count()) == (2, 0)


def test_a_slow_provisional_run_does_not_displace_a_newer_one(interrupt):
    def overtaken(job):
        if Log.objects.count() == 1:
            upload(bern_log(2024, [2]), by=BERN)
            run_queued()

    interrupt(jobs.RUN, overtaken)
    upload(bern_log(2024, [1]), by=BERN)
    run_queued()
    assert Run.of_every_kind.get().logs.count() == 2


@pytest.mark.slow
def test_the_server_answers_first_and_runs_the_job_itself(installation):
    """A job of the test's own keeps the runner busy, until the file `go` appears."""
    token, go = installation.add_people()["staff"], installation.home / "go"
    serve_with_a_slow_job = f"""
import os, sys, time
from django.core.management import call_command
from tasks.kinds import declare
from tasks.queueing import enqueue

@declare("slow")
def slow(job, progress):
    progress("Waiting")
    while not os.path.exists({str(go)!r}):
        time.sleep(0.05)
    return dict

enqueue("slow", "Slow", "test")
call_command("serve", port=0)
"""
    with installation.started("shell", "-v0", "-c", serve_with_a_slow_job) as server:
        address = wait_for(lambda: server.output.read_text().partition("Serving on ")[2], "the server")
        api = Api(address.split()[0].rstrip("/"), token)
        wait_for(lambda: api.job(1)["step"] == "Waiting", "the slow job's heartbeat")
        imported, computed = api.upload(bern_log(2024)), api.start_run(2024)
        assert [api.job(job)["status"] for job in (imported, computed)] == ["queued", "queued"]
        queue = {"kind": "embedded", "status": "ok", "workers": 1, "waiting": 2}
        assert health(api.address) == (200, {"status": "ok", "database": "ok", "queue": queue})
        go.touch()
        (airport,) = api.reports(api.done(computed)["result"]["run"])["airports"]
        assert (airport["airport"], airport["departures"], airport["circuits"]) == ("LSZB", 6, 6)
    assert "Traceback" not in server.output.read_text()


@pytest.mark.slow
def test_the_server_takes_up_a_job_that_its_last_process_left(installation):
    token = installation.add_people()["staff"]
    with installation.serving() as address:
        api = Api(address, token)
        api.done(api.upload(bern_log(2024)))
    with closing(sqlite3.connect(installation.home / "skyledger.sqlite3")) as database, database:
        database.execute(
            """INSERT INTO tasks_job (kind, title, arguments, started_by, audience, status, attempt, worker,
                step, percent, result, heartbeat_at)
            VALUES ('compute', 'Run', '{"year": 2024, "options": {}}', 'staff', '', 'running', 1, 'gone:1',
                '', 0, '{}', '2020-01-01 00:00:00')"""
        )
    with installation.serving() as address:
        assert Api(address, token).done(2)["attempt"] == 2
