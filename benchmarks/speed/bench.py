"""What the parts share: the generated files, fresh installations, and the clock."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from tests.support.live import Installation
from tests.support.services import scratch_database

SQLITE, POSTGRESQL = "SQLite", "PostgreSQL"


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float
    top: list[str]


def timed(installation: Installation, *arguments: object, profiled: bool = False) -> Timed:
    command = [sys.executable, "-m", "benchmarks.speed.timed", "profiled" * profiled, *map(str, arguments)]
    done = subprocess.run(command, env=installation.environment, check=True, stdout=subprocess.PIPE)
    return Timed(**json.loads(done.stdout))


@dataclass
class Bench:
    folder: Path
    rows: int
    repeats: int

    @property
    def databases(self) -> list[str]:
        return [SQLITE, *[POSTGRESQL] * bool(os.environ.get("DATABASE_URL"))]

    @contextmanager
    def installation(self, database: str, country: str, register: Path | None) -> Iterator[Installation]:
        with tempfile.TemporaryDirectory(dir=self.folder) as home, ExitStack() as stack:
            own = (
                {"DATABASE_URL": stack.enter_context(scratch_database())[1]} if database == POSTGRESQL else {}
            )
            installation = Installation(Path(home), **own)
            installation.run("init", "--country", country)
            if register:
                installation.run("import_register", register)
            yield installation

    def generate(self, expression: str, name: str) -> Path:
        if not (path := self.folder / name).exists():
            self._generator.python(f"""
                import sys

                sys.path.append(".")
                from benchmarks import generated_year as year

                {expression}.to_csv({str(path)!r}, index=False)
                """)
        return path

    @cached_property
    def _generator(self) -> Installation:
        installation = Installation(self.folder / "generator")
        installation.run("init", "--country", "CH")
        return installation

    @property
    def register(self) -> Path:
        return self.generate("year.register()[['registration', 'aircraft_type', 'engine']]", "register.csv")

    def log(self, seed: int = 0) -> Path:
        return self.generate(f"year.log({self.rows}, {seed})", f"log-{seed}.csv")

    def median(self, work: Callable[[], object]) -> float:
        def once() -> float:
            start = time.perf_counter()
            work()
            return time.perf_counter() - start

        return statistics.median(once() for _ in range(self.repeats))

    def floor(self, log: Path) -> float:
        return self.median(lambda: pd.read_csv(log))


def show(what: str, figures: str) -> None:
    print(f"  {what:<44} {figures}", flush=True)
