"""Mends what killed workers and lost messages leave behind. Every process that runs jobs also sweeps."""

import datetime as dt
import logging
import threading
import time

from django.conf import settings
from django.db import connection
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.dispatch import Signal
from django.utils.module_loading import autodiscover_modules

from tasks.models import Job, Upload, Worker
from tasks.queueing import messages_waiting, send
from tasks.running import fail, tidy_after_failure, worker_name

logger = logging.getLogger(__name__)
ATTEMPTS = 3
UPLOAD_LIFETIME = dt.timedelta(hours=24)

# Sent after each sweep, for work on a schedule. An app keeps its receivers in its module `jobs`.
swept = Signal()


def _patience() -> dt.timedelta:
    return dt.timedelta(seconds=settings.JOB_PATIENCE_S)


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gte=Now() - _patience())


def sweep() -> None:
    """Times are the database's, so that machines need not agree on them."""
    _update_workers()
    _requeue_silent_jobs()
    _resend_lost_messages()
    _drop_old_uploads()
    _tidy_failed_jobs()
    autodiscover_modules("jobs")
    swept.send(None)


def _update_workers() -> None:
    Worker.objects.update_or_create(name=worker_name(), defaults={"seen_at": Now()})
    Worker.objects.filter(seen_at__lt=Now() - 2 * _patience()).delete()


def _requeue_silent_jobs() -> None:
    silent = Job.objects.filter(status=Job.Status.RUNNING, heartbeat_at__lt=Now() - _patience())
    for job in silent.all():
        if_still_silent = silent.filter(pk=job.pk)
        if job.attempt < ATTEMPTS:
            if_still_silent.update(status=Job.Status.QUEUED, sent_at=None, step="", percent=0)
        else:
            message = (
                f"The job was interrupted {ATTEMPTS} times, and stored nothing. Check whether the worker "
                "has enough memory."
            )
            fail(job, if_still_silent, "cut_off", message)


def _resend_lost_messages() -> None:
    queued = Job.objects.filter(status=Job.Status.QUEUED)
    due = Q(sent_at=None)
    # While Redis holds a message for each job, they are only waiting, and must not be sent again.
    if queued.exclude(sent_at=None).count() > messages_waiting():
        due |= Q(sent_at__lt=Now() - _patience() / 2)
    for job_id in queued.filter(due).order_by("pk").values_list("pk", flat=True):
        if not send(job_id):
            break


def _drop_old_uploads() -> None:
    old = Upload.objects.filter(compressed__isnull=False, created_at__lt=Now() - UPLOAD_LIFETIME)
    old.exclude(jobs__status__in=Job.UNFINISHED).update(compressed=None, sample=None)


def _tidy_failed_jobs() -> None:
    """A failed job still has a result only if a full disk kept it from tidying up."""
    for job in Job.objects.filter(status=Job.Status.FAILED).exclude(result={}):
        tidy_after_failure(job)


def start_sweeper() -> None:
    def keep_sweeping() -> None:
        while True:
            try:
                sweep()
            except Exception:
                logger.exception("The sweep failed, and will be tried again.")
            connection.close()
            time.sleep(settings.JOB_PATIENCE_S / 6)

    threading.Thread(target=keep_sweeping, name="sweeper", daemon=True).start()
