from typing import Any

from django.core.management.base import CommandParser

from flights.logs.copies import renew_copies
from skyledger.installation import initialise
from tasks import commands


class Command(commands.Command):
    help = "Create or upgrade the database and load the reference data. Safe to repeat; staff edits are kept."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--country", metavar="CH", default="", help="the home country, as two letters")
        parser.add_argument(
            "--renew-copies", action="store_true", help="make the logs' columnar copies again from their rows"
        )

    def run(self, **options: Any) -> None:
        self.say("\n".join(initialise(options["country"], self.progress)))
        if options["renew_copies"]:
            renew_copies(self.progress)
            self.say("Made the logs' columnar copies again from their rows.")
