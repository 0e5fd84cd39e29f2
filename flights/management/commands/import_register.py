import datetime as dt
from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from flights.logs.arguments import pair
from flights.register.importing import import_register
from flights.register.jobs import register_options
from tasks import commands


def _day(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text} is not a date such as 2024-12-31") from None


class Command(commands.Command):
    help = (
        "Read an aircraft register: a table of any State or of your own, or the FAA's files (as a ZIP file, "
        "a folder, or MASTER with ACFTREF and ENGINE beside it)."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        commands.add_file_arguments(parser)
        parser.add_argument(
            "--as-of",
            type=_day,
            metavar="DATE",
            help="the day on which a State's whole register was exported (for FOCA and the FAA: today)",
        )
        pairs: dict[str, Any] = {"type": pair, "action": "append"}
        parser.add_argument(
            "--map", dest="columns", metavar="FIELD=COLUMN", help="read this field from this column", **pairs
        )
        parser.add_argument("--set", metavar="FIELD=VALUE", help="give a field that has no column", **pairs)
        parser.add_argument(
            "--prefix", metavar="VH", default="", help="the nationality prefix, for marks written without it"
        )
        parser.add_argument(
            "--skip-bad-rows", action="store_true", help="leave out the bad rows, and read the rest"
        )

    def run(self, **options: Any) -> None:
        self.progress("Reading the register")
        changes = import_register(
            Path(options["file"]),
            commands.conventions_from(options),
            as_of=options["as_of"],
            options=register_options(options),
        )
        self.say("\n".join(changes.details()))
        self.warn(changes.warnings)
