from typing import Any

from django.core.management.base import CommandParser

from engines.importing import import_engines
from tabular.files import File
from tasks import commands


class Command(commands.Command):
    help = "Read the ICAO engine emissions databank workbook, or a table of data sheets."

    def add_arguments(self, parser: CommandParser) -> None:
        commands.add_file_arguments(parser)

    def run(self, **options: Any) -> None:
        self.progress("Reading data sheets")
        changes = import_engines(File.at(options["file"]), commands.conventions_from(options))
        self.say("\n".join(changes.details()))
        self.warn(changes.warnings)
