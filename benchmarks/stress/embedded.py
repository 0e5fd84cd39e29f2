"""Five uploads at once on SQLite, also while something large holds its one write lock."""

import sqlite3
import time
from concurrent.futures import Future
from contextlib import closing
from pathlib import Path

from benchmarks.stress.bench import AIRPORTS, Bench, in_background, made_up_log, post_log, server_of, stored
from tests.support.live import wait_for
from tests.support.services import Api

AT_ONCE, ROWS, LARGE_ROWS = 5, 20_000, 700_000


def is_being_written(database: Path, for_s: float) -> bool:
    """Whether the write lock stays taken for so long. A heartbeat's is over in an instant."""
    with closing(sqlite3.connect(database, timeout=for_s, isolation_level=None)) as probe:
        try:
            probe.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return True
    return False


def run(bench: Bench) -> None:
    installation, token = bench.on_sqlite(bench.folder / "embedded")
    database = installation.home / "skyledger.sqlite3"
    waves = [
        [made_up_log(airport, f"2025-{month:02}", ROWS) for airport in AIRPORTS[:AT_ONCE]]
        for month in (1, 2, 3)
    ]
    with server_of(installation) as (address, server):
        api = Api(address, token)

        def upload_five(when: str) -> None:
            posts: list[Future] = [in_background(post_log, api, log) for log in waves.pop()]
            start = time.monotonic()
            api.ask("GET", "logs/")
            read_s = time.monotonic() - start
            answers = [post.result() for post in posts]
            ends = [api.ended(a.json()["id"])["status"] if a.status_code == 202 else a.text for a in answers]
            bench.check(ends == ["done"] * AT_ONCE, f"five uploads of {ROWS:,} rows, {when}", ends)
            slowest = max(answer.elapsed.total_seconds() for answer in answers)
            bench.figure(f"the slowest was accepted in {slowest:.1f} s; a list was read in {read_s:.1f} s")

        upload_five("with nothing else to do")

        large = api.upload(made_up_log("LSZH", "2024", LARGE_ROWS))
        wait_for(lambda: is_being_written(database, 0.5), "the large import to store")
        upload_five(f"while {LARGE_ROWS:,} rows are stored")
        api.done(large)

        with installation.started("compute", "--year", 2024) as compute:
            upload_five("while their run is computed")
            bench.check(compute.wait() == 0, "that run is complete", compute.output.read_text())
        output = server.output.read_text() + compute.output.read_text()
    bench.check("locked" not in output and "Traceback" not in output, 'no "database is locked"', output)
    rows = stored(installation)
    expected = 3 * AT_ONCE + 1, 3 * AT_ONCE * ROWS + LARGE_ROWS
    bench.check((rows["flights_log"], rows["flights_movement"]) == expected, "each log is stored once", rows)
