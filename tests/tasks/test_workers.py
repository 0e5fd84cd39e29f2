"""Real workers on PostgreSQL and Redis. A lock that the test holds stops a worker at a known place."""

import itertools
import signal
from contextlib import ExitStack, contextmanager

import pandas as pd
import psycopg
import pytest
from celery import Celery
from redis import Redis

from tasks.celery_app import QUEUE, TASK
from tests.support.live import Installation, wait_for
from tests.support.services import (
    Api,
    OwnRedis,
    bern_log,
    database_down,
    free_port,
    needs_services,
    scratch_database,
)

pytestmark = [pytest.mark.slow, needs_services]
AFTER_THE_MOVEMENTS = "LOCK flights_dailycount IN EXCLUSIVE MODE"
BEFORE_THE_RESULTS = "LOCK inventory_result IN EXCLUSIVE MODE"


class Site:
    def __init__(self, installation, database, redis, api):
        self.installation, self.database, self.redis, self.api = installation, database, redis, api
        self.years = itertools.count(2010)

    def connect(self):
        return psycopg.connect(self.installation.environment["DATABASE_URL"])

    def sql(self, query, *parameters):
        with self.connect() as connection:
            return connection.execute(query, parameters).fetchall()

    @contextmanager
    def worker(self, patience_s=3600):
        """By default it never sweeps a second time, so it gets no message but those of the test."""
        self.installation.environment["SKYLEDGER_JOB_PATIENCE_S"] = str(patience_s)
        with self.installation.started("worker") as worker:
            yield worker

    def rescuer(self):
        return self.worker(patience_s=6)

    @contextmanager
    def holding(self, statement, *parameters):
        with self.connect() as connection:
            connection.execute(statement, parameters)
            yield connection

    def stopped_by(self, holder, count=1):
        """Waits until so many sessions wait for this one, and gives their process ids."""
        query = "SELECT pid FROM pg_stat_activity WHERE %s = ANY(pg_blocking_pids(pid))"
        holder = holder if isinstance(holder, int) else holder.info.backend_pid
        rows = wait_for(
            lambda: len(rows := self.sql(query, holder)) == count and rows, "a worker at the lock"
        )
        return [pid for (pid,) in rows]

    def has_written(self, session, table):
        query = """SELECT FROM pg_locks
            WHERE pid = %s AND relation = %s::regclass AND mode = 'RowExclusiveLock' AND granted"""
        return bool(self.sql(query, session, table))

    def stored(self, year):
        """How many logs and how many movements."""
        return self.sql(
            """SELECT (SELECT count(*) FROM flights_log WHERE extract(year FROM first_day) = %s),
                (SELECT count(*) FROM flights_movement WHERE extract(year FROM date) = %s)""",
            year,
            year,
        )[0]

    def runs(self, year):
        return [run["id"] for run in self.api.ask("GET", f"runs/?year={year}")["results"]]

    def assert_equals_compute(self, job, year):
        run = job["result"]["run"]
        assert self.runs(year) == [run]
        self.installation.run("compute", "--year", year)
        ours, direct = self.api.reports(run), self.api.reports(self.runs(year)[0])
        assert ours["national"]
        for name, rows in ours.items():
            pd.testing.assert_frame_equal(pd.DataFrame(rows), pd.DataFrame(direct[name]), rtol=1e-12)

    def deliver(self, job, worker):
        """Sends the job's number once more, and waits until this worker has dealt with it."""
        with Celery(broker=self.redis.url, set_as_current=False, fixups=[]) as app:
            message = app.send_task(TASK, [job], queue=QUEUE).id
        wait_for(lambda: f"[{message}] succeeded" in worker.output.read_text(), "the second delivery")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    home = tmp_path_factory.mktemp("workers")
    with scratch_database() as (name, url), OwnRedis(home, free_port()) as redis:
        installation = Installation(home, DATABASE_URL=url, REDIS_URL=redis.url)
        installation.run("init", "--country", "CH")
        token = installation.add_people()["staff"]
        with installation.serving() as address:
            yield Site(installation, name, redis, Api(address, token))


@pytest.fixture
def year(site):
    """Each test has a year of its own, and leaves no work to the next."""
    yield next(site.years)
    site.sql("UPDATE tasks_job SET status = 'cancelled' WHERE finished_at IS NULL RETURNING id")


def test_a_worker_killed_in_mid_import_loses_nothing_and_doubles_nothing(site, year):
    with site.holding(AFTER_THE_MOVEMENTS) as lock, site.worker() as worker:
        job = site.api.upload(bern_log(year))
        (session,) = site.stopped_by(lock)
        assert site.has_written(session, "flights_movement")
        worker.kill()
        worker.wait()
    assert (site.api.job(job)["status"], site.stored(year)) == ("running", (0, 0))
    with site.rescuer():
        ended = site.api.done(job)
    assert (ended["attempt"], ended["result"]["is_new"], site.stored(year)) == (2, True, (1, 6))


def test_a_worker_killed_in_mid_month_loses_nothing_and_doubles_nothing(site, year):
    with site.worker() as worker, site.holding(BEFORE_THE_RESULTS) as before:
        site.api.done(site.api.upload(bern_log(year)))
        job = site.api.start_run(year)
        site.stopped_by(before)
        with site.holding("SELECT FROM tasks_job WHERE id = %s FOR NO KEY UPDATE", job) as after:
            before.rollback()
            (session,) = site.stopped_by(after)
            assert site.has_written(session, "inventory_result")
            worker.kill()
            worker.wait()
    assert site.runs(year) == []
    with site.rescuer():
        ended = site.api.done(job)
    assert site.sql("SELECT attempt FROM tasks_job WHERE parent_id = %s ORDER BY 1", job) == [
        (1,),
        (1,),
        (2,),
    ]
    site.assert_equals_compute(ended, year)


def test_a_message_delivered_twice_does_no_harm(site, year):
    with site.holding(AFTER_THE_MOVEMENTS) as lock, site.worker() as first:
        job = site.api.upload(bern_log(year))
        site.stopped_by(lock)
        with site.worker() as second:
            site.deliver(job, second)  # while the job runs
        lock.rollback()
        ended = site.api.done(job)
        site.deliver(job, first)  # and after it has ended
    assert site.api.job(job) == ended
    assert (ended["attempt"], site.stored(year)) == (1, (1, 6))


def test_redis_losing_its_queue_only_delays(site, year):
    job = site.api.upload(bern_log(year))
    with Redis.from_url(site.redis.url) as redis:
        assert redis.llen(QUEUE) >= 1
        redis.flushall()
    with site.rescuer():
        assert site.api.done(job)["attempt"] == 1
    assert site.stored(year) == (1, 6)


def test_an_upload_is_taken_while_redis_is_down_and_the_same_worker_goes_on_afterwards(site, year):
    with site.holding(AFTER_THE_MOVEMENTS) as lock, site.rescuer():
        under_way = site.api.upload(bern_log(year, [1]))
        site.stopped_by(lock)
        with site.redis.down():
            lock.rollback()
            site.api.done(under_way)
            job = site.api.upload(bern_log(year, [2]))
            assert site.api.job(job)["status"] == "queued"
        assert site.api.done(job)["attempt"] == 1
    assert site.stored(year) == (2, 4)


def test_an_upload_is_taken_while_redis_is_full_or_hangs(site, year):
    with Redis.from_url(site.redis.url) as redis:
        redis.config_set("maxmemory", 1)
        try:
            refused = site.api.upload(bern_log(year, [1]))
        finally:
            redis.config_set("maxmemory", 0)
    site.redis.process.send_signal(signal.SIGSTOP)
    try:
        unanswered = site.api.upload(bern_log(year, [2]))
    finally:
        site.redis.process.send_signal(signal.SIGCONT)
    left_to_the_sweeper = "SELECT status, sent_at FROM tasks_job WHERE id IN (%s, %s)"
    assert site.sql(left_to_the_sweeper, refused, unanswered) == [("queued", None)] * 2


def test_a_worker_that_loses_the_database_in_mid_import_starts_again(site, year):
    with site.rescuer() as worker:
        lock = site.connect()
        lock.execute(AFTER_THE_MOVEMENTS)
        job = site.api.upload(bern_log(year))
        (session,) = site.stopped_by(lock)
        site.sql("SELECT pg_terminate_backend(%s, 60000)", session)  # before the lock's own session
        with database_down(site.database):
            wait_for(lambda: "The sweep failed" in worker.output.read_text(), "the worker to notice")
        lock.close()
        assert site.api.done(job)["attempt"] >= 2
    assert site.stored(year) == (1, 6)


def test_a_worker_that_starts_before_its_database_waits_for_it(site, year):
    with ExitStack() as stack:
        with database_down(site.database):
            worker = stack.enter_context(site.rescuer())
            wait_for(lambda: "Waiting for the database" in worker.output.read_text(), "the worker to say so")
        site.api.done(site.api.upload(bern_log(year)))
    assert site.stored(year) == (1, 6)


def test_two_uploads_for_one_airport_and_period_cannot_both_slip_in(site, year):
    with site.holding(AFTER_THE_MOVEMENTS) as lock, site.worker(), site.worker():
        jobs = [site.api.upload(bern_log(year, count=count)) for count in (1, 2)]
        waiting = "SELECT FROM pg_stat_activity WHERE datname = %s AND wait_event_type = 'Lock'"
        wait_for(lambda: len(site.sql(waiting, site.database)) == 2, "both imports to be under way")
        lock.rollback()
        taken, refused = sorted(map(site.api.ended, jobs), key=lambda job: job["status"])
    assert (taken["status"], refused["status"], refused["error"]["code"]) == ("done", "failed", "overlap")
    assert site.stored(year) == (1, 6)


def test_two_workers_share_the_months_of_a_run(site, year):
    with site.holding(BEFORE_THE_RESULTS) as lock, site.worker() as one, site.worker() as other:
        site.api.done(site.api.upload(bern_log(year, range(1, 5))))
        job = site.api.start_run(year)
        site.stopped_by(lock, count=2)
        assert site.runs(year) == []
        lock.rollback()
        ended = site.api.done(job)
    parts = site.sql("SELECT worker FROM tasks_job WHERE parent_id = %s AND attempt = 1", job)
    assert len(parts) == 4
    assert {int(name.rpartition(":")[2]) for (name,) in parts} == {one.pid, other.pid}
    site.assert_equals_compute(ended, year)


def test_an_import_beats_and_can_be_cancelled_while_its_transaction_is_open(site, year):
    with site.holding(AFTER_THE_MOVEMENTS) as lock, site.worker():
        job = site.api.upload(bern_log(year))
        site.stopped_by(lock)
        ((since,),) = site.sql("SELECT now()")
        beaten = "SELECT FROM tasks_job WHERE id = %s AND heartbeat_at > %s AND step = 'Storing movements'"
        wait_for(lambda: site.sql(beaten, job, since), "a heartbeat")
        site.api.ask("POST", f"jobs/{job}/cancel/")
        lock.rollback()
        site.api.done(site.api.upload(bern_log(year, [2])))  # it would overlap
    assert (site.api.job(job)["status"], site.stored(year)) == ("cancelled", (1, 2))


def test_a_worker_told_to_stop_finishes_its_job_first(site, year):
    with site.holding(AFTER_THE_MOVEMENTS) as lock, site.worker() as worker:
        job = site.api.upload(bern_log(year))
        site.stopped_by(lock)
        worker.terminate()
        lock.rollback()
        assert worker.wait(60) == 0
    assert (site.api.job(job)["status"], site.stored(year)) == ("done", (1, 6))
    assert site.sql("SELECT name FROM tasks_worker WHERE name LIKE %s", f"%:{worker.pid}") == []
