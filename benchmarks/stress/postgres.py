"""A PostgreSQL cluster that the script may crash and fill, which the machine's own is not."""

import os
import shutil
import signal
import subprocess
from pathlib import Path
from typing import Any, Self

import psycopg

from tests.support.live import wait_for
from tests.support.services import free_port

AS_OWNER: dict[str, Any] = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}


def _program(name: str) -> str:
    """Debian keeps the server's programs off the PATH."""
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    if not found:
        raise SystemExit(f"PostgreSQL's {name} was not found. Install the server, or put it on the PATH.")
    return str(found)


def owned_folder(folder: Path) -> Path:
    folder.mkdir(mode=0o700)
    if AS_OWNER:
        shutil.chown(folder, **AS_OWNER)
    return folder


class OwnPostgres:
    def __init__(self, folder: Path) -> None:
        self.folder, self.port = owned_folder(folder), free_port()
        command = [_program("initdb"), "-D", ".", "-U", "stress", "-A", "trust", "-E", "UTF8", "--no-locale"]
        subprocess.run([*command, "--no-sync"], cwd=folder, check=True, stdout=subprocess.DEVNULL, **AS_OWNER)

    def url(self, database: str) -> str:
        return f"postgresql://stress@127.0.0.1:{self.port}/{database}"

    def connect(self, database: str) -> psycopg.Connection:
        return psycopg.connect(self.url(database), autocommit=True, connect_timeout=10)

    def sql(self, database: str, query: str, *parameters: object) -> list[Any]:
        with self.connect(database) as connection:
            cursor = connection.execute(query, parameters or None)
            return cursor.fetchall() if cursor.description else []

    def _answers(self) -> bool:
        assert self.process.poll() is None, self.folder.with_suffix(".log").read_text()
        try:
            return bool(self.sql("postgres", "SELECT 1"))
        except psycopg.OperationalError:
            return False

    def start(self) -> Self:
        command = [_program("postgres"), "-D", ".", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        with self.folder.with_suffix(".log").open("a") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log, **AS_OWNER)
        try:
            wait_for(self._answers, "PostgreSQL", 60)
        except BaseException:
            self.crash()
            raise
        return self

    def crash(self, *error: object) -> None:
        """An immediate shutdown: no transaction ends, and the next start recovers from the log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    __enter__, __exit__ = start, crash
