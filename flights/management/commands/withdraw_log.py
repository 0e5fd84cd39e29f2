from typing import Any

from django.core.management.base import CommandParser

from access.roles import STAFF, Caller
from engines.origins import COMMAND_LINE
from flights.logs.withdrawing import withdraw_log
from tasks import commands


class Command(commands.Command):
    help = "Withdraw a movement log. New runs do not count it, and the rows that it replaced count again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", metavar="ID", type=int, help="the log's number, as its import gave it")
        parser.add_argument("--reason", metavar="TEXT", required=True, help="what was wrong with the log")

    def run(self, **options: Any) -> None:
        self.say("\n".join(withdraw_log(options["number"], options["reason"], Caller(COMMAND_LINE, STAFF))))
