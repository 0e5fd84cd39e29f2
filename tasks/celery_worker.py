"""The Celery task that runs a job, and the worker that waits for it."""

from tasks.celery_app import TASK, app
from tasks.running import run_job


@app.task(name=TASK)
def run(job_id: int) -> None:
    run_job(job_id)


def work_until_stopped() -> None:
    one_job_at_a_time = ["--pool=solo", "--concurrency=1"]
    without_cluster_messages = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.worker_main(["--quiet", "worker", "--loglevel=INFO", *one_job_at_a_time, *without_cluster_messages])
