from typing import Any

from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from inventory.fuel_burn import import_fuel_burn
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = "Import fuel that operators report: aircraft_type, departures, distance_km, fuel_kg and year."

    def add_arguments(self, parser: CommandParser) -> None:
        commands.add_file_arguments(parser)
        parser.add_argument(
            "--replace", action="store_true", help="remove the other reports of the file's years"
        )

    def run(self, **options: Any) -> None:
        file, conventions = File.at(options["file"]), commands.conventions_from(options)
        changes = import_fuel_burn(file, conventions, COMMAND_LINE, options["replace"])
        self.say(f"{changes.summary()} Use them with --calibrated.")
        self.warn(changes.warnings)
