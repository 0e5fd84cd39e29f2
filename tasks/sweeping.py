"""Mends what killed workers and lost messages leave behind. Every process that runs jobs also sweeps."""

import datetime as dt
import logging
import threading
import time

from django.conf import settings
from django.db import connection
from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from tasks.models import Job, Upload, Worker
from tasks.queueing import messages_waiting, send
from tasks.running import fail, tidy_after_failure, worker_name

logger = logging.getLogger(__name__)
ATTEMPTS = 3
UPLOADS_KEPT = dt.timedelta(hours=24)


def _patience() -> dt.timedelta:
    return dt.timedelta(seconds=settings.JOB_PATIENCE_S)


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gte=Now() - _patience())


def sweep() -> None:
    """Times are the database's, so that machines need not agree on them."""
    Worker.objects.update_or_create(name=worker_name(), defaults={"seen_at": Now()})
    Worker.objects.filter(seen_at__lt=Now() - 2 * _patience()).delete()

    silent = Job.objects.filter(status=Job.Status.RUNNING, heartbeat_at__lt=Now() - _patience())
    for job in silent.all():
        if job.attempt < ATTEMPTS:
            silent.filter(pk=job.pk).update(status=Job.Status.QUEUED, sent_at=None, step="", percent=0)
        else:
            message = (
                f"The job was cut off {ATTEMPTS} times, and stored nothing. Is the worker short of memory?"
            )
            fail(job, silent.filter(pk=job.pk), "cut_off", message)

    queued, due = Job.objects.filter(status=Job.Status.QUEUED), Q(sent_at=None)
    if queued.exclude(due).count() > messages_waiting():  # or a backlog would be sent again and again
        due |= Q(sent_at__lt=Now() - _patience() / 2)
    unanswered = queued.filter(due)
    for job_id in unanswered.order_by("pk").values_list("pk", flat=True):
        if not send(job_id):
            break

    forgotten = Upload.objects.filter(compressed__isnull=False, created_at__lt=Now() - UPLOADS_KEPT)
    forgotten.exclude(jobs__status__in=Job.UNFINISHED).update(compressed=None, sample=None)

    for job in Job.objects.filter(status=Job.Status.FAILED).exclude(result={}):  # it failed on a full disk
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
