"""The same work twice on PostgreSQL and Redis: undisturbed, and while its processes are killed."""

import hashlib
import itertools
import statistics
import threading
import time
from collections import Counter
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.stress.bench import AIRPORTS, Bench, in_background, made_up_log, post_log, server_of
from benchmarks.stress.postgres import OwnPostgres
from tests.live import Installation, wait_for
from tests.services import Api, OwnRedis, free_port

PUBLISHED, COMPUTED, UPLOADED = 2023, 2024, 2025
MONTHS, MONTH_ROWS, YEAR_ROWS = ("01", "02", "03"), 2000, 60_000
WORKERS, PATIENCE_S, OUTAGE_S = 2, 6, 2
FEEDS = ("national.json", "airports.csv", "types.json", "nfr.csv")
TOLERANCE = 1e-9  # sums are added in the order in which their parts end
Logs = dict[tuple[str, str], bytes]


class Site:
    """A server, workers and readers, on a copy of the prepared database."""

    def __init__(
        self, name: str, stack: ExitStack, postgres: OwnPostgres, tokens: dict[str, str], logs: Logs
    ) -> None:
        self.name, self.stack, self.postgres, self.logs = name, stack, postgres, logs
        (home := postgres.folder.with_name(name)).mkdir()
        postgres.sql("postgres", f"CREATE DATABASE {name} TEMPLATE prepared")
        self.redis = stack.enter_context(OwnRedis(home, free_port()))
        self.installation = Installation(
            home,
            DATABASE_URL=postgres.url(name),
            REDIS_URL=self.redis.url,
            SKYLEDGER_JOB_PATIENCE_S=str(PATIENCE_S),
        )
        self.workers: dict[int, Any] = {}
        for _ in range(WORKERS):
            self.add_worker()
        address, _ = stack.enter_context(server_of(self.installation))
        self.api = {who: Api(address, token) for who, token in tokens.items()}
        wait_for(lambda: len(self.sql("SELECT name FROM tasks_worker")) == WORKERS, "the workers")
        self.uploads: list[Future[int]] = []
        self.upload_answers: list[int] = []
        self.is_over = threading.Event()
        stack.callback(self.is_over.set)
        self.first_feeds = {feed: self.read(feed).content for feed in FEEDS}
        self.readers = [in_background(self.poll, feed) for feed in FEEDS]

    def sql(self, query: str, *parameters: object) -> list[Any]:
        return self.postgres.sql(self.name, query, *parameters)

    def add_worker(self) -> None:
        worker = self.stack.enter_context(self.installation.started("worker"))
        self.workers[worker.pid] = worker

    def kill_worker_in(self, kind: str) -> None:
        """Only in a first attempt, so that the kills alone never use up a job's three."""
        query = """SELECT split_part(worker, ':', 2)::int FROM tasks_job
            WHERE kind = %s AND status = 'running' AND attempt = 1"""
        busy = wait_for(
            lambda: [pid for (pid,) in self.sql(query, kind) if pid in self.workers], f"a job {kind}", 60
        )
        self.workers.pop(busy[0]).kill()
        self.add_worker()

    def read(self, feed: str) -> Any:
        return self.api["reader"].request("GET", f"feeds/{PUBLISHED}/{feed}")

    def poll(self, feed: str) -> list[tuple[str, float]]:
        answers = []
        while not self.is_over.wait(0.5):
            answer = self.read(feed)
            is_wrong = answer.status_code == 200 and answer.content != self.first_feeds[feed]
            answers.append(("wrong" if is_wrong else str(answer.status_code), answer.elapsed.total_seconds()))
        return answers

    def upload(self, airport: str, month: str) -> int:
        """As a program would, it tries again after a fault of the server's."""
        while True:
            answer = post_log(self.api[airport], self.logs[airport, month])
            self.upload_answers.append(answer.status_code)
            if answer.status_code < 500 or self.is_over.wait(1):
                assert answer.status_code == 202, answer.text
                return answer.json()["id"]

    def upload_all(self, month: str) -> list[Future[int]]:
        self.uploads += (wave := [in_background(self.upload, airport, month) for airport in AIRPORTS])
        return wave

    def settle(self) -> None:
        wait(self.uploads)
        wait_for(lambda: not self.sql("SELECT 1 FROM tasks_job WHERE finished_at IS NULL"), "every job")

    def totals(self) -> pd.DataFrame:
        """Of every run, the airports' provisional ones too, by airport and view."""
        columns = self.sql("""SELECT column_name FROM information_schema.columns
            WHERE table_name = 'inventory_result' AND data_type = 'double precision' ORDER BY 1""")
        sums = ", ".join(f"coalesce(sum(result.{name}), 0)" for (name,) in columns)
        rows = self.sql(f"""SELECT run.year, run.airport, result.airport, result.view, {sums}
            FROM inventory_result result JOIN inventory_run run ON run.id = run_id GROUP BY 1, 2, 3, 4""")
        return pd.DataFrame(rows).set_index([0, 1, 2, 3]).sort_index()


def undisturbed(site: Site) -> None:
    site.api["staff"].start_run(COMPUTED)
    for month in MONTHS:
        wait(site.upload_all(month))
    site.settle()
    site.api["staff"].start_run(UPLOADED)
    site.settle()


def disturbed(site: Site) -> None:
    site.api["staff"].start_run(COMPUTED)
    site.upload_all(MONTHS[0])
    site.kill_worker_in("import_movements")
    site.kill_worker_in("compute_month")
    wait(site.upload_all(MONTHS[1]), return_when=FIRST_COMPLETED)
    with site.redis.down():
        time.sleep(OUTAGE_S)
    site.kill_worker_in("import_movements")
    wait(site.upload_all(MONTHS[2]), return_when=FIRST_COMPLETED)
    site.postgres.crash()
    time.sleep(OUTAGE_S)
    site.postgres.start()
    site.kill_worker_in("compute")
    site.settle()
    site.api["staff"].start_run(UPLOADED)
    site.kill_worker_in("compute_month")
    site.postgres.crash()
    with site.redis.down():
        site.postgres.start()
    site.settle()


def prepare(bench: Bench, postgres: OwnPostgres) -> dict[str, str]:
    """A published year, and a year that waits for its run. Gives the tokens."""
    postgres.sql("postgres", "CREATE DATABASE prepared")
    installation = Installation(bench.folder / "prepared", DATABASE_URL=postgres.url("prepared"))
    installation.run("init", "--country", "CH")
    for period, rows in ((f"{PUBLISHED}-06", MONTH_ROWS), (str(COMPUTED), YEAR_ROWS)):
        (installation.home / f"{period}.csv").write_bytes(made_up_log("LSZH", period, rows))
    return installation.python(f"""
        from django.conf import settings
        from flights.log_importing import import_movements
        from inventory.runs import compute
        from reports.publishing import publish
        from tabular.files import File

        for path in sorted(settings.SKYLEDGER_HOME.glob("*.csv")):
            import_movements(File.at(path))
        publish(compute({PUBLISHED}), "Under stress", "staff")
        tokens = [Token(name=role, role=role) for role in ("staff", "reader")]
        tokens += [Token(name=code, role="airport", airport_id=code) for code in {AIRPORTS}]
        print(json.dumps({{token.name: token.issue() for token in tokens}}))
        """)


def check_logs(bench: Bench, site: Site) -> None:
    jobs = [upload.result() for upload in site.uploads]
    ends = Counter(status for (status,) in site.sql("SELECT status FROM tasks_job WHERE id = ANY(%s)", jobs))
    bench.check(ends == {"done": len(site.logs)}, f"all {len(site.logs)} accepted uploads are done", ends)
    found = site.sql(
        """SELECT sha256, (SELECT count(*) FROM flights_movement WHERE log_id = log.id)
        FROM flights_log log WHERE extract(year FROM first_day) = %s""",
        UPLOADED,
    )
    sent = [(hashlib.sha256(log).hexdigest(), MONTH_ROWS) for log in site.logs.values()]
    bench.check(sorted(found) == sorted(sent), "each log is stored once, with all its rows", len(found))
    answers = Counter(site.upload_answers)
    bench.check(set(answers) <= {202, 503}, f"uploads are taken, or told to wait: {dict(answers)}")


def check_runs(bench: Bench, site: Site) -> None:
    runs = site.sql("SELECT status, error, audience, result->'run' FROM tasks_job WHERE kind = 'compute'")
    complete = dict(site.sql("SELECT id, is_complete FROM inventory_run"))
    unclear = [
        (status, error)
        for status, error, airport, run in runs
        if not {
            "done": airport or complete.get(run),  # an airport's next run replaces its last,
            "cancelled": airport,  # and its next upload cancels one under way
            "failed": error and error["message"],
        }.get(status)
    ]
    ends = dict(Counter(status for status, *_ in runs))
    bench.check(not unclear, f"every run is complete, superseded or visibly failed: {ends}", unclear)
    bench.check(all(complete.values()), "no half of a run is left", complete)


def check_readers(bench: Bench, site: Site) -> None:
    site.is_over.set()
    polls = list(itertools.chain.from_iterable(reader.result() for reader in site.readers))
    answers, seconds = Counter(answer for answer, _ in polls), [seconds for _, seconds in polls]
    bench.check(
        "200" in answers and set(answers) <= {"200", "503"},
        f"feeds give the published bytes, or tell to wait: {dict(answers)}",
    )
    bench.figure(
        f"a feed takes a median {statistics.median(seconds):.2f} s, and {max(seconds):.1f} s at most"
    )


def run(bench: Bench) -> None:
    logs = {
        (airport, month): made_up_log(airport, f"{UPLOADED}-{month}", MONTH_ROWS)
        for airport in AIRPORTS
        for month in MONTHS
    }
    totals = []
    with OwnPostgres(bench.folder / "cluster") as postgres:
        tokens = prepare(bench, postgres)
        for work in (undisturbed, disturbed):
            with ExitStack() as stack:
                site = Site(work.__name__, stack, postgres, tokens, logs)
                start = time.monotonic()
                work(site)
                ((jobs, again),) = site.sql(
                    "SELECT count(*), count(*) FILTER (WHERE attempt > 1) FROM tasks_job"
                )
                seconds = time.monotonic() - start
                bench.figure(f"{site.name}: {jobs} jobs in {seconds:.0f} s, {again} of them started again")
                for check in (check_readers, check_logs, check_runs):
                    check(bench, site)
                alive = [worker.poll() is None for worker in site.workers.values()]
                bench.check(all(alive), "no worker has ended by itself")
                totals.append(site.totals())
    bench.check(again, "the faults cut off jobs under way")
    calm, stormy = totals
    bench.check(calm.index.equals(stormy.index), "both have the same runs", (len(calm), len(stormy)))
    gap = np.nanmax(((stormy - calm) / calm.where(calm != 0, 1)).abs())
    bench.check(gap <= TOLERANCE, f"{calm.size:,} totals equal the undisturbed ones, within {gap:.0e}")
