from typing import Any

from django.core.management.base import CommandParser

from flights.log_importing import import_movements
from flights.log_reading import LogOptions, parse_period
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = "Read a movement log, and store all of it or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        commands.add_file_arguments(parser)
        parser.add_argument("--airport", metavar="CODE", default="", help="the airport whose own log this is")
        parser.add_argument(
            "--period", metavar="FROM..TO", help="the days it covers, if more than its rows show"
        )
        choice = parser.add_mutually_exclusive_group()
        for name, meaning in {"replace": "count this log instead", "add": "count both"}.items():
            choice.add_argument(
                f"--{name}",
                dest="on_overlap",
                action="store_const",
                const=name,
                default="",
                help=f"where it overlaps an earlier log, {meaning}",
            )

    def run(self, **options: Any) -> None:
        period = parse_period(options["period"]) if options["period"] else None
        log_options = LogOptions(options["airport"], period, commands.conventions_from(options))
        imported = import_movements(
            File.at(options["file"]), log_options, options["on_overlap"], self.progress
        )
        self.say("\n".join(imported.messages))
        self.warn(imported.warnings)
