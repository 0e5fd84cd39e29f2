"""More slow downloads of a large year's flights than the server has threads."""

import hashlib
import time
from collections.abc import Callable
from contextlib import ExitStack

import requests

from benchmarks.speed.bench import peak_megabytes
from benchmarks.stress.bench import Bench, in_background, made_up_log, server_of
from tests.support.services import Api, health

ROWS, AT_ONCE, SLOW_READERS = 700_000, 8, 32
MOST_MEGABYTES = 800


def run(bench: Bench) -> None:
    installation, token = bench.on_sqlite(bench.folder / "downloads")
    log, expected = installation.home / "log.csv", installation.home / "flights.csv"
    log.write_bytes(made_up_log("LSZH", "2024", ROWS))
    installation.run("import_movements", log)
    installation.run("compute", "--year", 2024)
    installation.run("report", "flights", "--year", 2024, "--output", expected)
    with server_of(installation) as (address, server), ExitStack() as stack:
        api = Api(address, token)

        def start_and_stall() -> requests.Response:
            return api.request("GET", "runs/1/reports/flights/?format=csv", stream=True)

        def slowest_health_s(until: Callable[[], bool] = lambda: True) -> float:
            seconds: list[float] = []
            while len(seconds) < 5 or not until():
                start = time.monotonic()
                assert health(address)[0] == 200
                seconds.append(time.monotonic() - start)
                time.sleep(0.1)
            return max(seconds)

        starting = [in_background(start_and_stall) for _ in range(AT_ONCE)]
        while_made_s = slowest_health_s(lambda: all(each.done() for each in starting))
        answers = [each.result() for each in starting]
        answers += [start_and_stall() for _ in range(SLOW_READERS - AT_ONCE)]
        for answer in answers:
            stack.enter_context(answer)
        statuses = {answer.status_code for answer in answers}
        bench.check(statuses == {200}, f"{SLOW_READERS} downloads start, {AT_ONCE} of them at once", statuses)
        while_stalled_s = slowest_health_s()
        bench.check(max(while_made_s, while_stalled_s) < 5, "/health/ answers all the while")
        bench.figure(f"within {while_made_s:.2f} s while the file is made, and {while_stalled_s:.2f} s after")
        bench.check(api.ask("GET", "runs/1/reports/national/"), "so does another report")

        whole = hashlib.sha256(expected.read_bytes()).digest()
        digests = {hashlib.sha256(answer.content).digest() for answer in answers[::AT_ONCE]}
        bench.check(digests == {whole}, "a stalled download goes on, and gives the command's file")
        megabytes = peak_megabytes(server.pid)
        bench.check(megabytes < MOST_MEGABYTES, f"the server stays under {MOST_MEGABYTES} MB", megabytes)
        bench.figure(f"it took {megabytes:.0f} MB, for a file of {expected.stat().st_size / 10**6:.0f} MB")
