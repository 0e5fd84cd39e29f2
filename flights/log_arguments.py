"""How a command is told to read a movement log."""

from typing import Any

from django.core.management.base import CommandParser

from flights.log_reading import LogOptions, parse_period
from tasks import commands


def add_log_arguments(parser: CommandParser) -> None:
    commands.add_file_arguments(parser)
    parser.add_argument("--airport", metavar="CODE", default="", help="the airport whose own log this is")
    parser.add_argument("--period", metavar="FROM..TO", help="the days it covers, if more than its rows show")


def log_options(options: dict[str, Any]) -> LogOptions:
    period = parse_period(options["period"]) if options["period"] else None
    return LogOptions(options["airport"], period, commands.conventions_from(options))
