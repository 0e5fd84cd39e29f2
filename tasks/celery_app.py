"""Celery, which carries a job's number from Redis to a worker and nothing else."""

import ssl

from celery import Celery
from django.conf import settings
from kombu import Queue

TASK, QUEUE = "skyledger.run_job", "skyledger"

app = Celery("skyledger", broker=settings.REDIS_URL)
app.conf.update(
    task_default_queue=QUEUE,
    # The sweeper sends a lost message again. An acknowledgement that Redis missed would block the worker.
    task_queues=[Queue(QUEUE, no_ack=True)],
    task_ignore_result=True,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 5, "socket_keepalive": True},
)
if settings.REDIS_URL.startswith("rediss://"):  # left alone, Celery would take any certificate
    app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED}


@app.task(name=TASK)
def run(job_id: int) -> None:
    from tasks.running import run_job

    run_job(job_id)
