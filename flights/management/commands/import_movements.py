from typing import Any

from django.core.management.base import CommandParser

from flights.logs.arguments import add_log_arguments, log_options
from flights.logs.importing import import_movements
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = "Import a movement log. If the import fails, nothing is stored."

    def add_arguments(self, parser: CommandParser) -> None:
        add_log_arguments(parser)
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument(
            "--replace", action="store_true", help="where it overlaps an earlier log, count this log instead"
        )
        choice.add_argument("--add", action="store_true", help="where it overlaps an earlier log, count both")

    def run(self, **options: Any) -> None:
        on_overlap = next((choice for choice in ("replace", "add") if options[choice]), "")
        imported = import_movements(File.at(options["file"]), log_options(options), on_overlap, self.progress)
        self.say("\n".join(imported.messages))
        self.warn(imported.warnings)
