"""40 million movements through the server, two Celery workers and PostgreSQL, against the usual year."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from benchmarks.speed.bench import POSTGRESQL, Bench, peak_megabytes, show, timed_command
from benchmarks.speed.workers import run_by_workers, workers_of
from tests.support.live import Installation, wait_for
from tests.support.services import Api, free_port, is_listening

ROWS, DAYS_A_LOG, LOGS = 40_000_000, 6, 61
MOST_MEGABYTES, MOST_TIME_A_ROW = 2000, 1.2
SIZES = """
    from django.db import connection

    cursor = connection.cursor()
    cursor.execute(
        "SELECT pg_total_relation_size('flights_movement'), pg_total_relation_size('flights_movementcopy'), "
        "(SELECT sum(length(content)) FROM inventory_result WHERE run_id = 1)"
    )
    print(json.dumps([round(size / 2**20) for size in cursor.fetchone()]))
    """


@dataclass(frozen=True)
class Measured:
    seconds: dict[str, float]  # by work
    megabytes: dict[str, float]  # by process


def world(bench: Bench) -> None:
    print(f"{ROWS:,} movements in {LOGS} logs, against {bench.rows:,}")
    if POSTGRESQL not in bench.databases:
        print("  Left out: it needs DATABASE_URL, and redis-server on the PATH.")
        return
    usual = _measured(bench, [bench.log()], bench.rows)
    large = _measured(bench, (_log(bench, number) for number in range(LOGS)), ROWS)
    for work, seconds in large.seconds.items():
        ratio = (seconds / ROWS) / (usual.seconds[work] / bench.rows)
        show(work, f"{seconds:,.0f} s against {usual.seconds[work]:.1f} s; {ratio:.2f} x the time a row")
        bench.missed += [f"the world's {work}"] * (ratio > MOST_TIME_A_ROW)
    for process, megabytes in large.megabytes.items():
        show(f"memory of {process}", f"{megabytes:,.0f} MB against {usual.megabytes[process]:,.0f} MB")
        bench.missed += [f"the world's memory of {process}"] * (megabytes > MOST_MEGABYTES)


def _log(bench: Bench, number: int) -> Path:
    rows = ROWS * (number + 1) // LOGS - ROWS * number // LOGS
    days = range(number * DAYS_A_LOG, (number + 1) * DAYS_A_LOG)
    (bench.folder / "world.csv").unlink(missing_ok=True)
    return bench.generate(f"year.log({rows}, {number}, {days})", "world.csv")


def _measured(bench: Bench, logs: Iterable[Path], rows: int) -> Measured:
    with bench.installation(POSTGRESQL, "CH", bench.register) as installation:
        installation.patience_s = 3600
        token, port = installation.add_people()["staff"], free_port()
        with workers_of(installation, 2) as workers, installation.started("serve", "--port", port) as server:
            wait_for(lambda: is_listening(port), "the server")
            api = Api(f"http://127.0.0.1:{port}", token)
            seconds = {"uploads": sum(_upload_s(api, log) for log in logs)}
            seconds["run by two workers"], sub_jobs = run_by_workers(installation)
            _check_ledger(api, rows)
            for name in ("national", "airports", "types", "nfr"):
                api.ask("GET", f"runs/1/reports/{name}/")
            megabytes = {
                "a worker": max(peak_megabytes(worker.pid) for worker in workers),
                "the server": peak_megabytes(server.pid),
            }
        show(f"{rows:,} rows", f"{sub_jobs} sub-jobs")
        _add_commands(installation, seconds, megabytes)
        show(
            "",
            "{:,} MB of movements, {:,} MB of their copies, {:,} MB a run".format(
                *installation.python(SIZES)
            ),
        )
    return Measured(seconds, megabytes)


def _upload_s(api: Api, log: Path) -> float:
    start = time.perf_counter()
    job = api.upload(log.read_bytes())
    while not api.job(job)["finished_at"]:
        time.sleep(0.25)
    api.done(job)
    return time.perf_counter() - start


def _check_ledger(api: Api, rows: int) -> None:
    assert sum(line["rows"] for line in api.ask("GET", "runs/1/reports/ledger/")) == rows


def _add_commands(installation: Installation, seconds: dict[str, float], megabytes: dict[str, float]) -> None:
    for name, *arguments in (("compute", "--year", "2024"), ("verify", "--run", "1")):
        took = timed_command(installation, name, *arguments)
        seconds[name], megabytes[name] = took.seconds, took.megabytes
