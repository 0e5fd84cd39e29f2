from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction

from engines.origins import COMMAND_LINE
from inventory.outlines import import_outline
from tabular.files import File
from tabular.table import Conventions
from tasks import commands


class Command(commands.Command):
    help = "Import a GeoJSON outline, such as the airspace, for the total by territory."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")

    def run(self, **options: Any) -> None:
        with transaction.atomic():
            self.say(import_outline(File.at(options["file"]), Conventions(), COMMAND_LINE).summary())
