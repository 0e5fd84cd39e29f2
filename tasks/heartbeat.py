"""Tells the database that a job lives and how far it is, and tells the job if it is no longer wanted."""

import threading
from contextlib import suppress
from typing import Self

from django.db import Error, connection
from django.db.models import QuerySet
from django.db.models.functions import Now

BEAT_S = 0.5


class Abandoned(Exception):
    """The job was cancelled, or given to another worker."""


class Heartbeat:
    """A `Progress`. Its thread has its own connection, so it beats while the job's transaction is open."""

    def __init__(self, this_attempt: QuerySet) -> None:
        self._attempt = this_attempt
        self._progress = {"step": "", "percent": 0}  # always replaced as a whole, since the thread reads it
        self._stop = threading.Event()
        self._lost = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="heartbeat", daemon=True)

    def __call__(self, step: str, done: int = 0, total: int = 1) -> None:
        if self._lost.is_set():
            raise Abandoned
        self._progress = {"step": step[:300], "percent": 100 * done // total}

    def __enter__(self) -> Self:
        if not connection.in_atomic_block:  # no other connection could see the job
            self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join()

    def _beat(self) -> None:
        while not self._stop.wait(BEAT_S):
            try:
                if not self._attempt.update(heartbeat_at=Now(), **self._progress):
                    self._lost.set()
            except Error:
                connection.close()
        with suppress(Error):
            connection.close()
