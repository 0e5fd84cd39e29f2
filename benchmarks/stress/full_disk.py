"""Imports, runs and backups on a disk with no room for them. The machine's own disk is never filled."""

import gzip
import random
import resource
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from benchmarks.stress.bench import MB, Bench, cap_memory, made_up_log, server_of, stored
from benchmarks.stress.postgres import OwnPostgres, owned_folder
from tests.live import Installation
from tests.services import Api

SIZE_MB, ROOM_MB, ROWS = 200, 4, 60_000
FULL = "disk is full"


@dataclass
class Disk:
    """A tmpfs that is shrunk, or else a plain folder and a limit on the size of any one file."""

    folder: Path
    is_mounted: bool

    def _resize(self, size: int) -> None:
        subprocess.run(["mount", "-o", f"remount,size={size}", self.folder], check=True)

    @contextmanager
    def nearly_full(self, room_mb: float, installation: Installation, *running: int) -> Iterator[None]:
        """`running` are the ids of the installation's processes."""
        room, usual = int(room_mb * MB), installation.launcher
        _, highest = unlimited = resource.getrlimit(resource.RLIMIT_FSIZE)
        if self.is_mounted:
            self._resize(shutil.disk_usage(self.folder).used + room)
            yield
            self._resize(SIZE_MB * MB)
            return
        installation.launcher = [*usual, f"--fsize={room}"]
        for pid in running:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (room, highest))
        yield
        installation.launcher = usual
        for pid in running:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, unlimited)


@contextmanager
def small_disk(bench: Bench) -> Iterator[Disk]:
    (folder := bench.folder / "disk").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", f"size={SIZE_MB * MB},mode=711", "tmpfs", str(folder)]
    try:
        if bench.may_mount:
            subprocess.run(mount, capture_output=True)
        yield Disk(folder, folder.is_mount())
    finally:
        if folder.is_mount():
            subprocess.run(["umount", "--lazy", folder], check=True)


def fill(bench: Bench, disk: Disk, installation: Installation, token: str, database: str) -> None:
    cap_memory(installation)
    packed = gzip.compress(made_up_log("LSZB", "2024", ROWS))
    (path := bench.folder / "log.csv.gz").write_bytes(packed)

    def command(what: str, *arguments: object) -> None:
        bench.refused_command(installation.run(*arguments, check=False), FULL, f"{database}, {what}")

    with disk.nearly_full(ROOM_MB, installation):
        command("an import", "import_movements", path)
    if database == "PostgreSQL":
        # Or the next import would fit in the room of this one's dead rows.
        installation.python("from django.db import connection; connection.cursor().execute('VACUUM')")
    with server_of(installation) as (address, server):
        api = Api(address, token)
        with disk.nearly_full(ROOM_MB, installation, server.pid):
            for share, what in ((2, "an upload beyond the room"), (0.7, "an upload that fits only once")):
                if share > 1 or disk.is_mounted:
                    noise = random.randbytes(int(share * ROOM_MB * MB))
                    bench.refused_upload(api, noise, (507, "disk_full"), FULL, f"{database}, {what}")
            bench.refused_upload(api, packed, (202, "disk_full"), FULL, f"{database}, an import")
            if database == "SQLite" and disk.is_mounted:
                free_mb = shutil.disk_usage(disk.folder).free / MB
                bench.check(free_mb > ROOM_MB / 2, "the failed import gives its room back", free_mb)
        rows = stored(installation)
        bench.check(not any(rows.values()), "nothing is stored", rows)
        job = api.ended(api.upload(packed))
        bench.check(job["status"] == "done", "with room again, the same server takes the same log", job)
        api.done(api.start_run(2024))
    before = stored(installation)

    with disk.nearly_full(0.1, installation):
        command("a run", "compute", "--year", 2024)
        if database == "SQLite":
            (out := disk.folder / "out").mkdir()
            command("a backup", "backup", out / "backup.sqlite3")
            command("a report", "report", "flights", "--year", 2024, "--output", out / "flights.csv")
            bench.check(not (left := list(out.iterdir())), "no half of a file is left", left)
    with server_of(installation) as (address, server), disk.nearly_full(0.2, installation, server.pid):
        api = Api(address, token)
        error = api.ended(api.start_run(2024))["error"] or {}
        bench.check(error.get("code") == "disk_full", f"web, {database}, a run: 202, disk_full", error)
    after = stored(installation)
    bench.check(after == before, "no half of a run is left", (before, after))


def run(bench: Bench) -> None:
    with small_disk(bench) as disk:
        (spool := disk.folder / "tmp").mkdir()
        bench.figure("on a tmpfs" if disk.is_mounted else "with a file size limit, so PostgreSQL is left out")
        fill(bench, disk, *bench.on_sqlite(disk.folder / "home", TMPDIR=str(spool)), "SQLite")
        if not disk.is_mounted:
            return
        with OwnPostgres(bench.folder / "small-cluster") as postgres:
            tables = owned_folder(disk.folder / "tables")
            postgres.sql("postgres", f"CREATE TABLESPACE small LOCATION '{tables}'")
            postgres.sql("postgres", "CREATE DATABASE small TABLESPACE small")
            installation = Installation(
                bench.folder / "small", DATABASE_URL=postgres.url("small"), TMPDIR=str(spool)
            )
            installation.run("init", "--country", "CH")
            fill(bench, disk, installation, installation.add_people()["staff"], "PostgreSQL")
