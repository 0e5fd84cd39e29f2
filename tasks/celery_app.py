"""The Celery app, which carries a job's number through Redis to a worker, and nothing else.

Import this module only where Redis is used, so that other commands start without loading Celery.
"""

import ssl

from celery import Celery
from django.conf import settings
from kombu import Queue

TASK = "skyledger.run_job"
QUEUE = "skyledger"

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
