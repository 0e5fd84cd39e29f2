from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from skyledger.server import DEFAULT_PORT, LOOPBACK, serve
from tasks import commands


class Command(commands.Command):
    help = "Serve the admin, the portal and the API. Without REDIS_URL it also runs the jobs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=DEFAULT_PORT, metavar="N")
        parser.add_argument(
            "--host", default=LOOPBACK, help="the address to listen on, where a proxy is in front"
        )

    def run(self, **options: Any) -> None:
        if not User.objects.filter(is_staff=True).exists():
            self.warn(["Nobody can sign in yet. Make an account with: skyledger createsuperuser"])
        serve(options["port"], self.say, options["host"])
