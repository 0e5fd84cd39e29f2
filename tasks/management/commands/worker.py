import socket
import time
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.db import InterfaceError, OperationalError, connection

from tabular.errors import Refusal, plural
from tasks import commands
from tasks.models import Worker
from tasks.running import worker_name
from tasks.sweeping import live_workers, start_sweeper

RETRY_S = 2


class Command(commands.Command):
    help = (
        "Start a worker, which takes imports and runs from Redis, one job at a time. Several workers can "
        "compute the months of a run in parallel."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--check", action="store_true", help="only report whether a worker is running on this machine"
        )

    def check_database(self, **options: Any) -> None:
        """After a restart of the machine, a worker may be up before its database."""
        while True:
            try:
                return super().check_database(**options)
            except (OperationalError, InterfaceError) as error:
                if options["check"] or not settings.REDIS_URL:
                    raise
                self.warn([f"Waiting for the database: {error}"])
                connection.close()
                time.sleep(RETRY_S)

    def run(self, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise Refusal("A worker needs REDIS_URL. Without it, skyledger serve runs the jobs itself.")
        if options["check"]:
            self._report_workers()
        else:
            self._work()

    def _report_workers(self) -> None:
        count = live_workers().filter(name__startswith=f"{socket.gethostname()}:").count()
        if not count:
            raise Refusal("No worker is running on this machine.")
        self.say(f"Running on this machine: {plural(count, 'worker')}.")

    def _work(self) -> None:
        from tasks.celery_worker import work_until_stopped  # only here, because Celery is slow to load

        start_sweeper()
        try:
            work_until_stopped()
        finally:
            Worker.objects.filter(name=worker_name()).delete()
