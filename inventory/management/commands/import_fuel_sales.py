from typing import Any

from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from inventory.sales import SALES
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = "Import civil fuel sales: year, fuel, amount, unit, biogenic_share, and optionally gap_to."

    def add_arguments(self, parser: CommandParser) -> None:
        commands.add_file_arguments(parser)

    def run(self, **options: Any) -> None:
        changes = SALES.import_rows(
            File.at(options["file"]), commands.conventions_from(options), COMMAND_LINE
        )
        self.say(
            "\n".join([*changes.details(), "A run is reconciled with the sales stored before it is made."])
        )
        self.warn(changes.warnings)
