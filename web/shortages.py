"""Faults of the machine, not of the input or of Skyledger: no room, no memory, no database."""

import errno
import sqlite3
from collections.abc import Iterator

from django.db import InterfaceError, OperationalError

from tabular.errors import Refusal

POSTGRESQL_DISK_FULL, POSTGRESQL_OUT_OF_MEMORY = "53100", "53200"
# A lost connection, a restart, too many connections, and a conflict that a second try does not meet.
POSTGRESQL_PASSING = ("08", "57P", "53300", "40001", "40P01")
SQLITE_PASSING = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)


class Shortage(Refusal):
    status = 503


class DiskFull(Shortage):
    code, status = "disk_full", 507

    def __init__(self) -> None:
        super().__init__("The disk is full, so nothing was stored. Free some disk space, and try again.")


class OutOfMemory(Shortage):
    code = "out_of_memory"

    def __init__(self) -> None:
        super().__init__(
            "There is not enough memory, so nothing was stored. Split the file, or give Skyledger more "
            "memory."
        )


class DatabaseAway(Shortage):
    """It promises nothing about what was stored, because the answer to a commit may be what was lost."""

    code = "unavailable"

    def __init__(self) -> None:
        super().__init__("The database is busy or cannot be reached. Try again in a moment.")


class DatabaseRefused(Shortage):
    """Such as a timeout that its administrator has set. Another try would end in the same way."""

    code = "database_error"

    def __init__(self, error: BaseException) -> None:
        reason = str(error).partition("\n")[0]
        super().__init__(f"The database refused the work, so nothing was stored. It says: {reason}")


def _can_pass(error: BaseException) -> bool:
    """An error with no code never came from the server."""
    for cause in _chain(error):
        if state := getattr(cause, "sqlstate", None):
            return state.startswith(POSTGRESQL_PASSING)
        if code := getattr(cause, "sqlite_errorcode", None):
            return code & 0xFF in SQLITE_PASSING
    return True


def shortage_behind(error: BaseException | None) -> Shortage | None:
    """Its causes count too, since a rollback on a full disk may fail in its own way."""
    for cause in _chain(error):
        if isinstance(cause, Shortage):
            return cause
        state = getattr(cause, "sqlstate", None)
        if (
            state == POSTGRESQL_DISK_FULL
            or getattr(cause, "sqlite_errorcode", None) in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMSIZE)
            or getattr(cause, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        ):
            return DiskFull()
        if state == POSTGRESQL_OUT_OF_MEMORY or isinstance(cause, MemoryError):
            return OutOfMemory()
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    return DatabaseAway() if _can_pass(error) else DatabaseRefused(error)


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__
