"""A large report goes out from a file, which the server sends without a thread and without holding it."""

import hashlib
import tempfile
import threading
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import IO

from django.conf import settings

from web.shortages import Shortage

KEPT_FILES = 4
WAITING_REQUESTS = 12  # fewer than the server has threads

_places = threading.BoundedSemaphore(WAITING_REQUESTS)
_writing = threading.Lock()  # one at a time, so that the memory does not add up


class TooManyDownloads(Shortage):
    code = "unavailable"

    def __init__(self) -> None:
        super().__init__("Many large reports are being made at this moment. Try again in a minute.")


def spooled(key: str, parts: Callable[[], Iterable[bytes]]) -> IO[bytes]:
    """`key` must say all that the content depends on. The newest files are kept for the next request."""
    path = settings.SKYLEDGER_HOME / "downloads" / hashlib.sha256(key.encode()).hexdigest()
    if made := _opened(path):
        return made
    if not _places.acquire(blocking=False):
        raise TooManyDownloads
    try:
        with _writing:
            return _opened(path) or _written(path, parts())
    finally:
        _places.release()


def _opened(path: Path) -> IO[bytes] | None:
    try:
        return path.open("rb")
    except FileNotFoundError:
        return None


def _written(path: Path, parts: Iterable[bytes]) -> IO[bytes]:
    path.parent.mkdir(exist_ok=True)
    kept = sorted(
        (each for each in path.parent.iterdir() if each.is_file()), key=lambda each: -each.stat().st_mtime
    )
    for old in kept[KEPT_FILES - 1 :]:
        old.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        with (draft := Path(folder, path.name)).open("wb") as file:
            file.writelines(parts)
        return draft.replace(path).open("rb")
