"""Runs jobs in a thread of the web server, where there is no Redis."""

import logging
import threading

from django.db import connection

from tasks.disk_room import checkpoint, keep_reserve
from tasks.models import Job
from tasks.queueing import new_work
from tasks.running import run_job
from tasks.sweeping import start_sweeper

logger = logging.getLogger(__name__)
LOOK_EVERY_S = 2


def run_queued() -> None:
    queued = Job.objects.filter(status=Job.Status.QUEUED).order_by("pk")
    while job_id := queued.values_list("pk", flat=True).first():
        # Now, while the disk has room, so that the write-ahead log can be emptied after a failure.
        checkpoint("PASSIVE")
        run_job(job_id)


def start_runner() -> None:
    def keep_running() -> None:
        while True:
            new_work.clear()
            try:
                keep_reserve()
                run_queued()
            except Exception:
                logger.exception("The runner failed, and will go on.")
                connection.close()
            new_work.wait(LOOK_EVERY_S)

    threading.Thread(target=keep_running, name="runner", daemon=True).start()
    start_sweeper()
