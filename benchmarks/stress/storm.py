"""The same work twice on PostgreSQL and Redis: undisturbed, and while its processes are killed."""

import hashlib
import itertools
import signal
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
from tests.support.live import Installation, wait_for
from tests.support.services import Api, OwnRedis, free_port

PUBLISHED, COMPUTED, UPLOADED = 2023, 2024, 2025
MONTHS, MONTH_ROWS, YEAR_ROWS = ("01", "02", "03"), 2000, 60_000
WORKERS, PATIENCE_S, OUTAGE_S, ATTEMPTS = 2, 6, 2, 3
FEEDS = ("national.json", "airports.csv", "types.json", "nfr.csv")
REPORTS = ("national", "airports", "types", "quality")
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
        postgres.sql("postgres", "CHECKPOINT")  # or a crash sets the copied sequences back to the template's
        self.redis = stack.enter_context(OwnRedis(home, free_port()))
        self.installation = Installation(
            home,
            DATABASE_URL=postgres.url(name),
            REDIS_URL=self.redis.url,
            SKYLEDGER_JOB_PATIENCE_S=str(PATIENCE_S),
        )
        self.workers: dict[int, Any] = {}
        self.kills = 0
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

    def kill_worker_in(self, kind: str, attempt: int = 1) -> None:
        """A job may be over in an instant, so its worker is frozen, and killed only if it still has it."""
        query = """SELECT split_part(worker, ':', 2)::int FROM tasks_job
            WHERE kind = %s AND status = 'running' AND attempt = %s"""
        deadline = time.monotonic() + 60
        with self.postgres.connect(self.name) as connection:

            def busy() -> set[int]:
                return {pid for (pid,) in connection.execute(query, (kind, attempt))} & self.workers.keys()

            while time.monotonic() < deadline:
                for pid in busy():
                    self.workers[pid].send_signal(signal.SIGSTOP)
                    if pid in busy():
                        self.workers.pop(pid).kill()
                        self.kills += 1
                        self.add_worker()
                        return
                    self.workers[pid].send_signal(signal.SIGCONT)
                time.sleep(0.01)
        jobs = self.sql("SELECT kind, status, error->'code', count(*) FROM tasks_job GROUP BY 1, 2, 3")
        raise AssertionError(f"No worker was seen in a job {kind}: {jobs}")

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
        wait_for(lambda: not self.sql("SELECT 1 FROM tasks_job WHERE finished_at IS NULL"), "every job", 240)

    def reports(self) -> dict[tuple[str, int, str], pd.DataFrame]:
        """Of the authority's runs and each airport's provisional one, by airport, year and name."""
        found = {}
        for who in ("staff", *AIRPORTS):
            api = self.api[who]
            airport, names = ("", REPORTS) if who == "staff" else (who, ("airports",))
            own = [run for run in api.ask("GET", "runs/")["results"] if run["airport"] == airport]
            for run, name in itertools.product(own, names):
                key = airport, run["year"], name
                assert key not in found, f"Two runs give {key}."
                found[key] = pd.DataFrame(api.ask("GET", f"runs/{run['id']}/reports/{name}/"))
        return found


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


def check_a_doomed_run(bench: Bench, site: Site) -> None:
    doomed = site.api["staff"].start_run(COMPUTED)
    for attempt in range(1, ATTEMPTS + 1):
        site.kill_worker_in("compute", attempt)
    error = site.api["staff"].ended(doomed)["error"] or {}
    bench.check(error.get("code") == "cut_off", "a run that is killed at every attempt fails visibly", error)


def prepare(bench: Bench, postgres: OwnPostgres) -> dict[str, str]:
    """A published year, and a year that waits for its run. Gives the tokens."""
    postgres.sql("postgres", "CREATE DATABASE prepared")
    installation = Installation(bench.folder / "prepared", DATABASE_URL=postgres.url("prepared"))
    installation.run("init", "--country", "CH")
    for period, rows in ((f"{PUBLISHED}-06", MONTH_ROWS), (str(COMPUTED), YEAR_ROWS)):
        (installation.home / f"{period}.csv").write_bytes(made_up_log("LSZH", period, rows))
    return installation.python(f"""
        from django.conf import settings
        from access.roles import Caller
        from flights.logs.importing import import_movements
        from inventory.runs.computing import compute
        from reports.publishing import publish
        from tabular.files import File

        for path in sorted(settings.SKYLEDGER_HOME.glob("*.csv")):
            import_movements(File.at(path))
        publish(compute({PUBLISHED}), "Under stress", Caller("staff", "staff"))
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


def check_totals(bench: Bench, calm: dict[Any, pd.DataFrame], stormy: dict[Any, pd.DataFrame]) -> None:
    expected = {("", year, name) for year in (PUBLISHED, COMPUTED, UPLOADED) for name in REPORTS}
    expected |= {(airport, UPLOADED, "airports") for airport in AIRPORTS}
    alike = [
        key
        for key in expected & calm.keys() & stormy.keys()
        if len(calm[key])
        and calm[key].shape == stormy[key].shape
        and calm[key].select_dtypes(exclude="float").equals(stormy[key].select_dtypes(exclude="float"))
    ]
    claim = f"both have the same {len(expected)} reports, with the same rows and counts"
    bench.check(set(alike) == expected == calm.keys() == stormy.keys(), claim, expected - set(alike))
    if alike:
        one, other = (
            np.concatenate([reports[key].select_dtypes("float").to_numpy().ravel() for key in alike])
            for reports in (calm, stormy)
        )
        is_equal = np.allclose(other, one, rtol=TOLERANCE, atol=0, equal_nan=True)
        gap = np.nanmax(np.abs((other - one) / np.where(one == 0, 1, one)))
        claim = f"{np.isfinite(one).sum():,} totals equal the undisturbed ones; the widest gap is {gap:.0e}"
        bench.check(is_equal, claim)


def run(bench: Bench) -> None:
    logs = {
        (airport, month): made_up_log(airport, f"{UPLOADED}-{month}", MONTH_ROWS)
        for airport in AIRPORTS
        for month in MONTHS
    }
    reports = []
    with OwnPostgres(bench.folder / "cluster") as postgres:
        tokens = prepare(bench, postgres)
        for work in (undisturbed, disturbed):
            with ExitStack() as stack:
                site = Site(work.__name__, stack, postgres, tokens, logs)
                start = time.monotonic()
                work(site)
                seconds = time.monotonic() - start
                ((jobs, again),) = site.sql(
                    "SELECT count(*), count(*) FILTER (WHERE attempt > 1) FROM tasks_job"
                )
                bench.figure(f"{site.name}: {jobs} jobs in {seconds:.0f} s, {site.kills} workers killed")
                check_readers(bench, site)
                if work is disturbed:
                    bench.check(again, f"{again} jobs were cut off and started again")
                    check_a_doomed_run(bench, site)
                check_logs(bench, site)
                check_runs(bench, site)
                alive = [worker.poll() is None for worker in site.workers.values()]
                bench.check(all(alive), "no worker has ended by itself")
                reports.append(site.reports())
    check_totals(bench, *reports)
