from typing import Any

from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from reports import tables
from reports.checks.wording import as_text
from reports.choosing import add_run_arguments, chosen_run
from reports.publishing import publish
from tasks import commands


class Command(commands.Command):
    help = "Publish a year's newest run. This cannot be undone, but a later run can supersede it."

    def add_arguments(self, parser: CommandParser) -> None:
        add_run_arguments(parser)
        parser.add_argument("--note", required=True, metavar="TEXT", help="what it is, for its readers")
        parser.add_argument("--strict", action="store_true", help="refuse while a serious finding is open")

    def run(self, **options: Any) -> None:
        run = chosen_run(options)
        earlier = publish(run, options["note"], COMMAND_LINE, strict=options["strict"]).supersedes
        self.say(f"Published {run}." + (f" It supersedes run {earlier.run_id}." if earlier else ""))
        self.say(as_text(tables.of_run("checks", run)))
        self.warn(run.warnings)
