"""An installation of release 0.1.0 with jobs waiting is upgraded, and real workers finish them."""

import re

from benchmarks.stress.bench import Bench, server_of
from benchmarks.stress.postgres import OwnPostgres
from tests.released.storage import ANSWERS, RELEASES, read
from tests.released.upgrading import run_step
from tests.support.live import Installation
from tests.support.services import Api, OwnRedis, free_port

(FIRST,) = (each for each in RELEASES if each.name == "0.1.0")
COUNTS = "SELECT (SELECT count(*) FROM flights_log), (SELECT count(*) FROM inventory_run WHERE airport = '')"


def run(bench: Bench) -> None:
    (home := bench.folder / "upgrade").mkdir()
    with OwnPostgres(bench.folder / "upgraded") as postgres, OwnRedis(home, free_port()) as redis:
        database = postgres.url("postgres")
        run_step("load", FIRST, home=home, DATABASE_URL=database)
        installation = Installation(
            home, DATABASE_URL=database, REDIS_URL=redis.url, SKYLEDGER_JOB_PATIENCE_S="6"
        )
        waiting = [
            number
            for (number,) in postgres.sql("postgres", "SELECT id FROM tasks_job WHERE status = 'queued'")
        ]
        ((logs, runs),) = postgres.sql("postgres", COUNTS)
        bench.refused_command(
            installation.run("worker", check=False), "skyledger init", "a worker before the upgrade"
        )

        installation.run("init")
        again = installation.run("init").stdout
        bench.check(
            not re.search(r"[1-9]\d* (added|changed)", again), "a second upgrade changes nothing", again
        )
        with (
            server_of(installation) as (address, _),
            installation.started("worker"),
            installation.started("worker"),
        ):
            api = Api(address, read(FIRST / ANSWERS)["tokens"]["staff"])
            ends = [api.ended(number)["status"] for number in waiting]
            bench.check(
                ends == ["done", "done"], "the waiting upload and run end, though Redis lost them", ends
            )
            counts = postgres.sql("postgres", COUNTS)
            bench.check(counts == [(logs + 1, runs + 1)], "each is stored once", counts)
            checks = [
                api.ask("POST", f"runs/{each['id']}/verify/", 202)
                for each in api.ask("GET", "runs/")["results"]
                if not each["airport"]
            ]
            ends = [api.ended(job["id"])["status"] for job in checks]
            bench.check(
                ends == ["done"] * (runs + 1), f"all {runs} earlier runs verify, and the new one", ends
            )
