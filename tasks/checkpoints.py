"""SQLite's write-ahead log keeps the size of a transaction that filled the disk, until it is emptied."""

from contextlib import suppress
from typing import Literal

from django.db import OperationalError, connection


def checkpoint(mode: Literal["PASSIVE", "TRUNCATE"]) -> None:
    """PASSIVE copies the log into the database, and TRUNCATE also frees its room. Both may need room."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with suppress(OperationalError), connection.cursor() as cursor:
            cursor.execute(f"PRAGMA wal_checkpoint({mode})")
