from typing import Any

from django.core.management.base import CommandParser

from skyledger.installation import initialise
from tasks import commands


class Command(commands.Command):
    help = "Create or upgrade the database and load the reference data. Safe to repeat; staff edits are kept."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--country", metavar="CH", default="", help="the home country, as two letters")

    def run(self, **options: Any) -> None:
        self.say("\n".join(initialise(options["country"], self.progress)))
