"""Runs a job so that its work is stored exactly once, however often it is started.

Whoever ends a job locks the row of the parent job first, and the rows of its sub-jobs after that. A job
that is no sub-job counts as its own parent.
"""

import logging
import os
import re
import socket
import traceback
from contextlib import suppress
from typing import Any

from django.db import OperationalError, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from tabular.errors import Refusal
from tasks.disk_room import checkpoint, release_reserve
from tasks.heartbeat import Abandoned, Heartbeat
from tasks.kinds import Store, kind_of
from tasks.models import Job, Upload
from tasks.queueing import release_parts
from web.log_context import working_on
from web.shortages import DatabaseAway, DiskFull, Shortage, shortage_behind

logger = logging.getLogger(__name__)
Status = Job.Status


def worker_name() -> str:
    return f"{socket.gethostname()[:180]}:{os.getpid()}"


def run_job(job_id: int) -> None:
    """Does nothing unless the job is queued."""
    with working_on(f"job {job_id}"):
        _run(job_id)


def _run(job_id: int) -> None:
    job = Job.objects.filter(pk=job_id, status=Status.QUEUED).first()
    if job is None or not _claim(job):
        return
    this_attempt = Job.objects.filter(pk=job_id, status=Status.RUNNING, attempt=job.attempt + 1)
    try:
        with Heartbeat(this_attempt) as progress:
            _finish(job, this_attempt, kind_of(job).work(job, progress))
    except Abandoned:
        logger.info("Job %s is no longer this worker's.", job_id)
    except Refusal as refusal:
        fail(job, this_attempt, **refusal.for_the_web())
    except Exception as error:
        _after_fault(job, this_attempt, error)


def _claim(job: Job) -> bool:
    queued = Job.objects.filter(pk=job.pk, status=Status.QUEUED, attempt=job.attempt)
    try:
        return bool(
            queued.update(
                status=Status.RUNNING, attempt=F("attempt") + 1, heartbeat_at=Now(), worker=worker_name()
            )
        )
    except OperationalError as error:
        if not isinstance(shortage := shortage_behind(error), DiskFull):
            raise
        _fail_for_shortage(job, queued, shortage)
        return False


def _after_fault(job: Job, this_attempt: QuerySet[Job], error: Exception) -> None:
    shortage = shortage_behind(error)
    if isinstance(shortage, DatabaseAway):
        logger.error("Job %s lost the database. The sweeper will queue it again.", job.pk, exc_info=error)
    elif shortage:
        traceback.clear_frames(error.__traceback__)  # they hold the job's memory
        _fail_for_shortage(job, this_attempt, shortage)
    else:
        logger.error("Job %s crashed.", job.pk, exc_info=error)
        message = (
            "The job failed because of a fault in Skyledger, and stored nothing. The worker's log has the "
            "details."
        )
        fail(job, this_attempt, "server_error", message)


def _fail_for_shortage(job: Job, if_still: QuerySet[Job], shortage: Shortage) -> None:
    """Even deleting needs disk space, so the failure is recorded first. The sweeper tidies if this cannot."""
    logger.error("Job %s failed. %s", job.pk, shortage)
    release_reserve()
    if _record_failure(job, if_still, shortage.for_the_web()):
        checkpoint("TRUNCATE")
        with suppress(OperationalError):
            tidy_after_failure(job)


@transaction.atomic
def _finish(job: Job, this_attempt: QuerySet[Job], store: Store) -> None:
    result = store()
    parent = lock_whole(job)
    new_state = _waiting_for_sub_jobs() if job.parts.exists() else _done()
    if not this_attempt.update(result=_storable(result), **new_state):
        raise Abandoned  # and all that was stored is rolled back
    drop_upload(job, unless_sampled=kind_of(job).keeps_upload)
    if job.parent_id:
        _advance(parent)


def _done() -> dict[str, Any]:
    return {"status": Status.DONE, "step": "", "percent": 100, "finished_at": Now()}


def _waiting_for_sub_jobs() -> dict[str, Any]:
    return {"status": Status.WAITING, "step": "Computing the parts", "percent": 0}


def _advance(parent: Job) -> None:
    """One of its sub-jobs is done, so the parent ends or goes on with the next ones."""
    statuses = list(parent.parts.values_list("status", flat=True))
    done = statuses.count(Status.DONE)
    total = len(statuses)
    if done == total:
        kind_of(parent).conclude(parent)
        new_state = _done()
    else:
        release_parts(parent)
        new_state = {"step": f"{done} of {total} parts are done", "percent": 100 * done // total}
    Job.objects.filter(pk=parent.pk).update(**new_state)


def _storable(value: Any) -> Any:
    """Messages quote files, and PostgreSQL's JSON holds no null character and no lone surrogate."""
    if isinstance(value, dict):
        return {key: _storable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_storable(each) for each in value]
    return re.sub("[\0\ud800-\udfff]", "\ufffd", value) if isinstance(value, str) else value


def lock_whole(job: Job) -> Job:
    """Locks and returns the parent of a sub-job, or else the job itself."""
    return Job.objects.select_for_update(no_key=True).get(pk=job.parent_id or job.pk)


@transaction.atomic
def fail(job: Job, if_still: QuerySet[Job], code: str, message: str, **details: Any) -> None:
    if _record_failure(job, if_still, {"code": code, "message": message, "problems": []} | details):
        tidy_after_failure(job)


@transaction.atomic
def _record_failure(job: Job, if_still: QuerySet[Job], error: dict[str, Any]) -> bool:
    """If a sub-job fails, its parent fails too."""
    parent = lock_whole(job)
    error = _storable(error)
    if not if_still.update(status=Status.FAILED, error=error, finished_at=Now()):
        return False
    _give_up(parent, status=Status.FAILED, error=error)
    return True


@transaction.atomic
def tidy_after_failure(job: Job) -> None:
    parent = lock_whole(job)
    kind_of(parent).abandon(parent)
    drop_upload(job, unless_sampled=True)


@transaction.atomic
def cancel(job: Job) -> bool:
    """False if the job had already ended."""
    parent = lock_whole(job)
    if parent.is_finished:
        return False
    _give_up(parent, status=Status.CANCELLED)
    kind_of(parent).abandon(parent)
    drop_upload(parent)
    return True


def _give_up(parent: Job, **ending: Any) -> None:
    Job.objects.filter(pk=parent.pk).update(finished_at=Now(), step="", **ending)
    parent.parts.filter(status__in=Job.UNFINISHED).update(status=Status.CANCELLED, finished_at=Now())


def drop_upload(job: Job, unless_sampled: bool = False) -> None:
    """An upload with a sample comes from a browser, where the user may still change how it is read."""
    uploads = Upload.objects.filter(jobs=job)
    if unless_sampled:
        uploads = uploads.filter(sample__isnull=True)
    uploads.update(compressed=None, sample=None)
