"""The Celery app, which carries a job's number through Redis to a worker, and nothing else.

Import this module only where Redis is used, so that other commands start without loading Celery.
"""

from celery import Celery
from django.conf import settings
from kombu import Queue

from tasks.redis_server import broker_settings

TASK = "skyledger.run_job"
QUEUE = "skyledger"

app = Celery("skyledger")
app.conf.update(
    task_default_queue=QUEUE,
    # The sweeper sends a lost message again. An acknowledgement that Redis missed would block the worker.
    task_queues=[Queue(QUEUE, no_ack=True)],
    task_ignore_result=True,
    worker_log_format=settings.LOG_LINE,
    worker_task_log_format=settings.LOG_LINE,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 5, "socket_keepalive": True},
)
if settings.REDIS_URL:
    app.conf.update(broker_settings(settings.REDIS_URL))
