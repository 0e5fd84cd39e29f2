from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from skyledger.server import DEFAULT_PORT, serve
from tasks import commands


class Command(commands.Command):
    help = "Serve Skyledger to this machine alone."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=DEFAULT_PORT, metavar="N")

    def run(self, **options: Any) -> None:
        if not User.objects.filter(is_staff=True).exists():
            self.warn(["Nobody can sign in yet. Make an account with: skyledger createsuperuser"])
        serve(options["port"], self.say)
