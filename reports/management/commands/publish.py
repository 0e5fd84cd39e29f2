from typing import Any

from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from inventory.runs.staleness import changes_since
from reports.choosing import add_run_arguments, chosen_run
from reports.publishing import publish
from tasks import commands


class Command(commands.Command):
    help = "Publish a year's newest run. This cannot be undone, but a later run can supersede it."

    def add_arguments(self, parser: CommandParser) -> None:
        add_run_arguments(parser)
        parser.add_argument("--note", required=True, metavar="TEXT", help="what it is, for its readers")

    def run(self, **options: Any) -> None:
        run = chosen_run(options)
        earlier = publish(run, options["note"], COMMAND_LINE).supersedes
        self.say(f"Published {run}." + (f" It supersedes run {earlier.run_id}." if earlier else ""))
        since = changes_since([run])[run.pk]
        self.warn(run.warnings)
        if since:
            self.warn([f"Data has changed since this run: {since}. Make a new run to include the changes."])
