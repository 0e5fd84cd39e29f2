"""How long work tells its caller where it is."""

import sys
from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

from tqdm import tqdm

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, step: str, done: int = 0, total: int = 1) -> None: ...


def silent(step: str, done: int = 0, total: int = 1) -> None:
    """For callers that do not watch."""


def track(items: Sequence[T], step: str, progress: Progress) -> Iterator[T]:
    for done, item in enumerate(items):
        progress(step, done, len(items))
        yield item


class ProgressBar:
    """Shows the current step on standard error, if that is a terminal."""

    def __init__(self) -> None:
        self._bar: tqdm | None = None

    def __call__(self, step: str, done: int = 0, total: int = 1) -> None:
        if not (sys.stderr and sys.stderr.isatty()):
            return
        if self._bar is None or self._bar.desc != step:
            self.close()
            shape = "{desc}: {percentage:3.0f}%|{bar:30}| {elapsed}" if total > 1 else "{desc} ..."
            self._bar = tqdm(desc=step, total=total, leave=False, bar_format=shape)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
