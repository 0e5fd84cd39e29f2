"""Queues a job, and tells whoever runs jobs about it."""

import logging
import threading
from collections.abc import Iterable
from typing import Any, NamedTuple, cast

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Now

from tasks.models import Job

logger = logging.getLogger(__name__)
new_work = threading.Event()  # wakes the embedded runner


def enqueue(kind: str, title: str, started_by: str, audience: str = "", **fields: Any) -> Job:
    job = Job.objects.create(
        kind=kind, title=title[:300], started_by=started_by[:200], audience=audience, **fields
    )
    transaction.on_commit(lambda: send(job.pk))
    return job


class Part(NamedTuple):
    """A sub-job to be queued, such as one month of a run."""

    kind: str
    title: str
    arguments: dict[str, Any]


def enqueue_parts(parent: Job, sub_jobs: list[Part]) -> None:
    """Sub-jobs of one kind run side by side. Those of a later kind wait until all before them are done."""
    Job.objects.bulk_create(
        Job(**sub_job._asdict(), parent=parent, started_by=parent.started_by, status=Job.Status.WAITING)
        for sub_job in sub_jobs
    )
    release_parts(parent)


def release_parts(parent: Job) -> None:
    """Queues the sub-jobs of the next kind, unless some of an earlier kind are still to end."""
    unfinished = list(parent.parts.exclude(status=Job.Status.DONE).order_by("pk"))
    if all(sub_job.status == Job.Status.WAITING for sub_job in unfinished):
        due = [sub_job.pk for sub_job in unfinished if sub_job.kind == unfinished[0].kind]
        Job.objects.filter(pk__in=due).update(status=Job.Status.QUEUED)
        transaction.on_commit(lambda: send_all(due))


def messages_waiting() -> int:
    """How many messages Redis holds. It is 0 if Redis does not answer, because they may all be lost."""
    if not settings.REDIS_URL:
        return 0
    from redis import RedisError

    from tasks.celery_app import QUEUE
    from tasks.redis_server import client

    try:
        with client(settings.REDIS_URL) as redis:
            return cast(int, redis.llen(QUEUE))
    except RedisError:
        return 0


def send_all(job_ids: Iterable[int]) -> None:
    """Stops at the first failure, so that a Redis that does not answer costs one timeout only."""
    for job_id in job_ids:
        if not send(job_id):
            return


def send(job_id: int) -> bool:
    """A message that cannot be sent only delays its job, because the sweeper sends it again."""
    if not settings.REDIS_URL:
        new_work.set()
        return True
    from kombu.exceptions import OperationalError

    from tasks.celery_app import TASK, app

    try:
        with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
            app.send_task(TASK, [job_id], retry=False, connection=broker)
    except OperationalError as error:
        logger.warning("Job %s waits for Redis: %s", job_id, error)
        return False
    Job.objects.filter(pk=job_id).update(sent_at=Now())
    return True
