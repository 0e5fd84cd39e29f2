"""What the parts share: a folder, the verdicts, made-up logs, and a server to send them to."""

import shutil
import subprocess
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import requests

from tests.support.live import Installation, wait_for
from tests.support.services import Api, free_port, is_listening

T = TypeVar("T")
MB = 10**6
MEMORY_CAP_MB = 1500
AIRPORTS = [f"LSZ{letter}" for letter in "HBARSGCFLO"] + [f"LSG{letter}" for letter in "GSLCEKNYBT"]
TYPES = ["A320", "B738", "C172", "P28A", "DR40"]
FAR_ENDS = ["EDDM", "EDDF", "LFPG", "LOWW", "LIMC", "EHAM"]
STORED = ("flights_log", "flights_movement", "flights_dailycount", "inventory_run")


@dataclass
class Bench:
    folder: Path
    held: int = 0
    broken: int = 0

    def figure(self, text: str) -> None:
        print(f"          {text}", flush=True)

    def check(self, holds: object, claim: str, seen: object = "") -> None:
        """What was `seen` is shown if the claim is broken."""
        self.held, self.broken = self.held + bool(holds), self.broken + (not holds)
        print(f"  ok      {claim}" if holds else f"  BROKEN  {claim}: {str(seen)[-600:]}", flush=True)

    def refused_command(self, done: subprocess.CompletedProcess[str], words: str, what: str) -> None:
        is_clear = done.returncode == 1 and words in done.stderr and len(done.stderr.splitlines()) == 1
        self.check(is_clear, f"command, {what}: {words}", done.stderr or done.stdout)

    def refused_upload(
        self, api: Api, content: bytes, expected: tuple[int, str], words: str, what: str
    ) -> None:
        """`expected` is the answer's status and the error's code. With 202, the error is the job's."""
        try:
            answer = post_log(api, content)
            status, body = answer.status_code, answer.json()
            if status == 202:
                body = wait_for(lambda: (job := api.job(body["id"]))["finished_at"] and job, "the job")
        except (requests.RequestException, AssertionError) as fault:
            status, body = 0, {"fault": fault}
        error = body.get("error") or {}
        is_clear = (status, error.get("code")) == expected and words in error["message"]
        self.check(is_clear, f"web, {what}: {expected[0]}, {expected[1]}", (status, error or body))

    @cached_property
    def _initialised(self) -> tuple[Path, str]:
        installation = Installation(self.folder / "initialised")
        installation.run("init", "--country", "CH")
        return installation.home, installation.add_people()["staff"]

    def on_sqlite(self, home: Path, **environment: str) -> tuple[Installation, str]:
        """A fresh installation, and a staff token."""
        initialised, token = self._initialised
        return Installation(shutil.copytree(initialised, home), **environment), token


def cap_memory(installation: Installation) -> None:
    installation.launcher = ["prlimit", f"--data={MEMORY_CAP_MB * MB}"]
    installation.environment["OPENBLAS_NUM_THREADS"] = "1"  # it reserves memory for each core


def stored(installation: Installation) -> dict[str, int]:
    """How many rows there are of logs and runs, complete or not."""
    counts = installation.python(f"""
        from django.db import connection

        with connection.cursor() as cursor:
            cursor.execute("SELECT " + ", ".join(f"(SELECT count(*) FROM {{name}})" for name in {STORED}))
            print(json.dumps(cursor.fetchone()))
        """)
    return dict(zip(STORED, counts, strict=True))


def made_up_log(airport: str, period: str, rows: int) -> bytes:
    """An airport's year, such as `2024`, or month, such as `2024-06`. The same arguments give the same."""
    random, span = np.random.default_rng(list(f"{airport}{period}".encode())), pd.Period(period)
    days = pd.date_range(span.start_time, span.end_time).strftime("%Y-%m-%d").to_numpy()
    times = np.array([f"{hour:02}:{minute:02}" for hour in range(6, 23) for minute in range(60)])
    aircraft = random.integers(0, 200, rows)
    columns = {
        "date": days[np.arange(rows) * len(days) // rows],
        "time": random.choice(times, rows),
        "airport": airport,
        "movement": random.choice(["departure", "arrival"], rows),
        "other_airport": random.choice(FAR_ENDS, rows),
        "registration": np.array([f"HB-{number:03}" for number in range(200)])[aircraft],
        "aircraft_type": np.array(TYPES)[aircraft % len(TYPES)],
        "taxi_min": random.integers(3, 25, rows),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


@contextmanager
def server_of(installation: Installation) -> Iterator[tuple[str, Any]]:
    """Its address and its process. It may log faults, which the parts cause on purpose."""
    port = free_port()
    with installation.started("serve", "--port", port) as server:
        wait_for(lambda: server.poll() is not None or is_listening(port), "the server")
        assert server.poll() is None, server.output.read_text()
        yield f"http://127.0.0.1:{port}", server


def post_log(api: Api, content: bytes) -> requests.Response:
    return api.request("POST", "logs/", files={"file": ("log.csv", content)})


def in_background(work: Callable[..., T], *arguments: Any) -> Future[T]:
    """Unlike a pool's, its thread does not keep a script alive that has been stopped."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work(*arguments))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
