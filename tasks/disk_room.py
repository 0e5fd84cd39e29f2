"""Room on the embedded database's disk, where even saying that a job has failed takes some."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Literal

from django.conf import settings
from django.db import OperationalError, connection

RESERVE_BYTES = 1_000_000


def _reserve() -> Path:
    return settings.SKYLEDGER_HOME / "reserve"


def keep_reserve() -> None:
    """It never takes the last of the room. Its bytes are random, so that no file system packs them."""
    if connection.vendor == "sqlite" and not _reserve().exists():
        with suppress(OSError):
            if shutil.disk_usage(settings.SKYLEDGER_HOME).free > 3 * RESERVE_BYTES:
                _reserve().write_bytes(os.urandom(RESERVE_BYTES))


def release_reserve() -> None:
    _reserve().unlink(missing_ok=True)


def checkpoint(mode: Literal["PASSIVE", "TRUNCATE"]) -> None:
    """PASSIVE copies the write-ahead log into the database, and TRUNCATE also frees the log's room."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with suppress(OperationalError), connection.cursor() as cursor:
            cursor.execute(f"PRAGMA wal_checkpoint({mode})")
