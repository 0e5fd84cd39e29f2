"""Real Celery workers on a Redis of their own."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from subprocess import Popen

from tests.support.live import Installation, wait_for
from tests.support.services import OwnRedis, free_port

RUN = """
    import time
    from access.roles import Caller
    from inventory.jobs import start_run

    job = start_run(2024, Caller("benchmark", "staff"))
    while not job.is_finished:
        time.sleep(0.5)
        job.refresh_from_db()
    assert job.status == "done", job.error
    print(json.dumps([(job.finished_at - job.created_at).total_seconds(), job.parts.count()]))
    """


@contextmanager
def workers_of(installation: Installation, count: int) -> Iterator[list[Popen]]:
    with OwnRedis(installation.home, free_port()) as redis, ExitStack() as stack:
        installation.environment["REDIS_URL"] = redis.url
        installation.python("Worker.objects.all().delete()")
        workers = [stack.enter_context(installation.started("worker")) for _ in range(count)]
        wait_for(lambda: installation.python("print(Worker.objects.count())") == count, "the workers")
        yield workers


def run_by_workers(installation: Installation) -> tuple[float, int]:
    """Its seconds, and the number of its sub-jobs."""
    return tuple(installation.python(RUN))
