from typing import Any

from django.core.management.base import CommandParser

from reports.choosing import add_run_arguments, chosen_run
from reports.verifying import verify
from tasks import commands


class Command(commands.Command):
    help = "Recompute a year's published run, or else its newest, from its record, and compare."

    def add_arguments(self, parser: CommandParser) -> None:
        add_run_arguments(parser)

    def run(self, **options: Any) -> None:
        self.say(verify(chosen_run(options, published_first=True), self.progress))
