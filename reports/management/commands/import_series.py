from typing import Any

from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from reports.series.entering import import_series
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = (
        "Import years that have no run: an Annex I workbook, or year, nfr_code and columns of the report nfr."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        commands.add_file_arguments(parser)

    def run(self, **options: Any) -> None:
        changes = import_series(File.at(options["file"]), commands.conventions_from(options), COMMAND_LINE)
        self.say("\n".join(changes.details()))
        self.warn(changes.warnings)
