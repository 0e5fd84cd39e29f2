"""Lets a command use several cores, by forking. A server or a worker has threads, and so never forks."""

import multiprocessing
import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Self, TypeVar

from django.db import connection

from tasks.progress import Progress, silent, track

T = TypeVar("T")
R = TypeVar("R")
MOST_PROCESSES = 4  # each needs memory of its own
FAILED = b""

_cores = 1


def use_all_cores() -> None:
    """Only on Linux, because other systems cannot fork safely."""
    global _cores
    if sys.platform == "linux":
        _cores = min(len(os.sched_getaffinity(0)), MOST_PROCESSES)


def side_by_side(
    work: Callable[[T], R], items: Sequence[T], step: str = "", progress: Progress = silent
) -> Iterator[R]:
    """As `map`. See `Team`."""

    def by_position(number: int) -> R:
        return work(items[number])

    with Team([by_position], len(items)) as team:
        yield from team.map(by_position, range(len(items)), step, progress)


class Team:
    """This process and forked ones, which take the items in turn.

    So the same items go to the same process each time, and it may keep what it knows of them.
    That is what a pool of the standard library cannot do. The works must store nothing.
    """

    def __init__(self, works: Sequence[Callable[..., Any]], item_count: int) -> None:
        self._works = works
        self._size = 1 if connection.in_atomic_block else max(1, min(_cores, item_count))
        self._pipes: list[Connection] = []
        self._processes: list[BaseProcess] = []

    def __enter__(self) -> Self:
        if self._size > 1:
            connection.close()  # a connection cannot be shared
        with suppress(OSError):  # fewer processes will do
            for _ in range(self._size - 1):
                self._fork()
        return self

    def __exit__(self, *error: object) -> None:
        for pipe, process in zip(self._pipes, self._processes, strict=True):
            pipe.close()
            process.kill()  # it has nothing to finish

    def map(
        self, work: Callable[..., R], items: Sequence[Any], step: str, progress: Progress, *shared: Any
    ) -> Iterator[R]:
        """`work` is one of the works. Each call gets an item, and then `shared`.

        What fails in another process is done again in this one, so that an error keeps its kind and cause.
        """
        size = len(self._pipes) + 1
        for turn, pipe in enumerate(self._pipes, start=1):
            with suppress(OSError):
                pipe.send((self._works.index(work), items[turn::size], shared))
        for number, item in enumerate(track(items, step, progress)):
            answer = FAILED
            if turn := number % size:
                with suppress(OSError, EOFError):
                    answer = self._pipes[turn - 1].recv_bytes()
            yield work(item, *shared) if answer == FAILED else pickle.loads(answer)

    def _fork(self) -> None:
        own_end, its_end = multiprocessing.Pipe()
        process = multiprocessing.get_context("fork").Process(
            target=self._serve, args=(its_end, [*self._pipes, own_end]), daemon=True
        )
        with its_end:
            process.start()
        self._pipes.append(own_end)
        self._processes.append(process)

    def _serve(self, pipe: Connection, ends_of_the_command: list[Connection]) -> None:
        """It ends when the command does, because the pipe then breaks."""
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command itself answers Ctrl+C
        for end in ends_of_the_command:
            end.close()
        with suppress(Exception), ThreadPoolExecutor(1) as sender:
            sending: Future[None] | None = None
            while True:
                work, items, shared = pipe.recv()
                for item in items:
                    answer = self._answer(work, item, shared)
                    if sending:
                        sending.result()
                    sending = sender.submit(pipe.send_bytes, answer)
                connection.close()

    def _answer(self, work: int, item: Any, shared: tuple[Any, ...]) -> bytes:
        try:
            return pickle.dumps(self._works[work](item, *shared), pickle.HIGHEST_PROTOCOL)
        except Exception:
            return FAILED
