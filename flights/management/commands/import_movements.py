from typing import Any

from django.core.management.base import CommandParser

from flights.logs.arguments import add_log_arguments, log_options
from flights.logs.importing import import_movements
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = "Read a movement log, and store all of it or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        add_log_arguments(parser)
        choice = parser.add_mutually_exclusive_group()
        for name, meaning in {"replace": "count this log instead", "add": "count both"}.items():
            choice.add_argument(
                f"--{name}", action="store_true", help=f"where it overlaps an earlier log, {meaning}"
            )

    def run(self, **options: Any) -> None:
        on_overlap = "replace" if options["replace"] else "add" if options["add"] else ""
        imported = import_movements(File.at(options["file"]), log_options(options), on_overlap, self.progress)
        self.say("\n".join(imported.messages))
        self.warn(imported.warnings)
