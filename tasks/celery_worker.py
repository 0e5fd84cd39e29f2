"""The Celery task that runs a job, and the worker that waits for it."""

import logging
from typing import Any

from celery.signals import after_setup_logger, after_setup_task_logger

from tasks.celery_app import TASK, app
from tasks.running import run_job
from web.log_context import NamesTheWork


@app.task(name=TASK)
def run(job_id: int) -> None:
    run_job(job_id)


@after_setup_logger.connect
@after_setup_task_logger.connect
def _name_the_job(logger: logging.Logger, **details: Any) -> None:
    """Celery puts its own handlers in the place of ours."""
    for handler in logger.handlers:
        handler.addFilter(NamesTheWork())


def work_until_stopped() -> None:
    one_job_at_a_time = ["--pool=solo", "--concurrency=1"]
    without_cluster_messages = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["--quiet", "worker", "--loglevel=INFO", *one_job_at_a_time, *without_cluster_messages])
