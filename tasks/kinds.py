"""The kinds of job. Each app declares its own in a module `jobs`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.module_loading import autodiscover_modules

from tasks.models import Job
from tasks.progress import Progress

Store = Callable[[], dict[str, Any]]
Work = Callable[[Job, Progress], Store]


def _nothing(job: Job) -> None:
    """Most jobs have no sub-jobs."""


@dataclass(frozen=True)
class Kind:
    """`work` reads and computes, and writes nothing. It returns a function that stores and gives the result.

    That function runs in the transaction that marks the job as done, so a job stores all or nothing,
    and once. If it queues sub-jobs, `conclude` runs when the last of them is done. If the job fails or
    is cancelled instead, `abandon` runs, and empties the job's result.
    """

    work: Work
    conclude: Callable[[Job], None] = _nothing
    abandon: Callable[[Job], None] = _nothing
    keeps_upload: bool = False


_KINDS: dict[str, Kind] = {}


def declare(name: str, **options: Any) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        _KINDS[name] = Kind(work, **options)
        return work

    return register


def kind_of(job: Job) -> Kind:
    autodiscover_modules("jobs")
    return _KINDS[job.kind]
