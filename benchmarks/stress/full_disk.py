"""Imports, runs and backups on a disk with no room for them. The machine's own disk is never filled."""

import gzip
import random
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from benchmarks.stress.bench import MB, Bench, cap_memory, made_up_log, server_of, stored
from benchmarks.stress.postgres import OwnPostgres, owned_folder
from tests.support.live import Installation, wait_for
from tests.support.services import Api

SIZE_MB, ROOM_MB, ROWS = 200, 4, 150_000
FULL = "disk is full"


@contextmanager
def small_disk(folder: Path) -> Iterator[Path | None]:
    """A tmpfs, or None where the script may not mount one."""
    folder.mkdir()
    try:
        options = f"size={SIZE_MB * MB},mode=711"
        subprocess.run(["mount", "-t", "tmpfs", "-o", options, "tmpfs", folder], capture_output=True)
        yield folder if folder.is_mount() else None
    finally:
        if folder.is_mount():
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def nearly_full(disk: Path, room_mb: float) -> Iterator[None]:
    def resize(size: float) -> None:
        subprocess.run(["mount", "-o", f"remount,size={int(size)}", disk], check=True)

    resize(shutil.disk_usage(disk).used + room_mb * MB)
    yield
    resize(SIZE_MB * MB)


def fill(bench: Bench, disk: Path, installation: Installation, token: str, database: str) -> None:
    cap_memory(installation)
    installation.environment |= {"TMPDIR": str(disk / "tmp"), "SKYLEDGER_JOB_PATIENCE_S": "12"}
    packed = gzip.compress(made_up_log("LSZB", "2024", ROWS))
    (path := bench.folder / "log.csv.gz").write_bytes(packed)

    def command(what: str, *arguments: object, words: str = FULL) -> None:
        bench.refused_command(installation.run(*arguments, check=False), words, f"{database}, {what}")

    def vacuum() -> None:
        """Or the next write would fit in the room of deleted rows."""
        installation.python("from django.db import connection; connection.cursor().execute('VACUUM')")

    with nearly_full(disk, ROOM_MB):
        command("an import", "import_movements", path)
    vacuum()
    with server_of(installation) as (address, _):
        api = Api(address, token)
        with nearly_full(disk, ROOM_MB):
            for share, what in ((2, "an upload beyond the room"), (0.7, "an upload that fits only once")):
                noise = random.randbytes(int(share * ROOM_MB * MB))
                bench.refused_upload(api, noise, (507, "disk_full"), FULL, f"{database}, {what}")
            bench.refused_upload(api, packed, (202, "disk_full"), FULL, f"{database}, an import")
            rows = stored(installation)
            bench.check(not any(rows.values()), "nothing is stored", rows)
            if database == "SQLite":
                free_mb = shutil.disk_usage(disk).free / MB
                bench.check(free_mb > ROOM_MB / 2, "the failed import gives its room back", free_mb)
        job = api.ended(api.upload(packed))
        bench.check(job["status"] == "done", "with room again, the same server takes the same log", job)
        api.done(api.start_run(2024))
    before = stored(installation)
    vacuum()

    with nearly_full(disk, 0.1):
        command("a run", "compute", "--year", 2024)
        if database == "SQLite":
            (out := disk / "out").mkdir()
            command("a backup", "backup", out / "backup.sqlite3")
            report = ("report", "flights", "--year", 2024, "--output", out / "flights.csv")
            command("a report", *report, words="No space left on device")
            bench.check(not (left := list(out.iterdir())), "no half of a file is left", left)
    with server_of(installation) as (address, _):
        api = Api(address, token)
        with nearly_full(disk, 0.1):
            error = api.ended(api.start_run(2024))["error"] or {}
            bench.check(error.get("code") == "disk_full", f"web, {database}, a run: 202, disk_full", error)
        with suppress(AssertionError):
            wait_for(lambda: stored(installation) == before, "the sweeper", 10)
    after = stored(installation)
    bench.check(after == before, "no half of a run is left", (before, after))


def run(bench: Bench) -> None:
    with small_disk(bench.folder / "disk") as disk:
        if disk is None:
            bench.check(False, "a small disk is mounted", "this part needs root")
            return
        (disk / "tmp").mkdir()
        fill(bench, disk, *bench.on_sqlite(disk / "home"), "SQLite")
        with OwnPostgres(bench.folder / "small-cluster") as postgres:
            tables = owned_folder(disk / "tables")
            postgres.sql("postgres", f"CREATE TABLESPACE small LOCATION '{tables}'")
            postgres.sql("postgres", "CREATE DATABASE small TABLESPACE small")
            installation = Installation(bench.folder / "small", DATABASE_URL=postgres.url("small"))
            installation.run("init", "--country", "CH")
            fill(bench, disk, installation, installation.add_people()["staff"], "PostgreSQL")
