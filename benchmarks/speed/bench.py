"""What the parts share: the generated files, fresh installations, and the clock."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from tests.support.live import SKYLEDGER, Installation
from tests.support.services import scratch_database

SQLITE, POSTGRESQL = "SQLite", "PostgreSQL"


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float


def timed(command: list[object], environment: dict[str, str] | None = None) -> Timed:
    """A whole process. The memory is that of the largest, if it forks."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
        output.seek(0)
        assert status == 0, output.read().decode()[-2000:]
    return Timed(seconds, usage.ru_maxrss / 1024)


def timed_command(installation: Installation, *arguments: object) -> Timed:
    return timed([SKYLEDGER, *arguments], installation.environment)


def peak_megabytes(process_id: int) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process_id}/status").read_text())[0]) / 1024


@dataclass
class Bench:
    folder: Path
    rows: int
    repeats: int
    missed: list[str] = field(default_factory=list)  # the targets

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


def show(what: str, figures: str) -> None:
    print(f"  {what:<44} {figures}", flush=True)
