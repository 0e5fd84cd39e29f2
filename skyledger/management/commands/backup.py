import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.db import connection

from tabular.errors import Refusal
from tasks import commands


class Command(commands.Command):
    help = "Copy the embedded database to a new file. The server may go on running."
    needs_database = False  # one from an earlier release is copied as it is

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def run(self, **options: Any) -> None:
        path: Path = options["file"]
        if connection.vendor != "sqlite":
            raise Refusal("DATABASE_URL is set. Back up PostgreSQL with pg_dump.")
        if not connection.introspection.table_names():
            raise Refusal(f"There is no database at {connection.settings_dict['NAME']}.")
        try:
            path.touch(mode=0o600, exist_ok=False)
        except OSError as error:
            raise Refusal(f"{path} cannot be created: {error.strerror}.") from error
        try:
            with closing(sqlite3.connect(path)) as copy:
                connection.connection.backup(copy)
        except sqlite3.Error as error:
            path.unlink()
            Path(f"{path}-journal").unlink(missing_ok=True)
            raise Refusal(f"The backup failed: {error}.") from error
        self.say(f"Saved the database as {path}.")
