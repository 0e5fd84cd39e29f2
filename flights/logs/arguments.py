"""How a command, or a job, is told to read a movement log."""

from argparse import ArgumentTypeError
from typing import Any

from django.core.management.base import CommandParser

from flights.logs.layouts import Mapping
from flights.logs.reading import LogOptions, parse_period
from flights.logs.words import with_fields
from tasks import commands


def pair(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise ArgumentTypeError(f"{text!r} lacks the = sign")
    name, _, value = text.partition("=")
    return name.strip(), value.strip()


def add_log_arguments(parser: CommandParser) -> None:
    commands.add_file_arguments(parser)
    parser.add_argument("--airport", metavar="CODE", default="", help="the airport whose own log this is")
    parser.add_argument(
        "--period",
        metavar="FROM..TO",
        help="the days that the log covers, if they go beyond the dates of its first and last rows",
    )
    pairs: dict[str, Any] = {"type": pair, "action": "append"}
    parser.add_argument(
        "--map", dest="columns", metavar="FIELD=COLUMN", help="read this field from this column", **pairs
    )
    parser.add_argument(
        "--set",
        metavar="FIELD=VALUE",
        help="give every row this value, for a field that has no column",
        **pairs,
    )
    parser.add_argument(
        "--word",
        dest="words",
        metavar="WORD=MEANING",
        help="say which direction, launch method or status a word of the file means",
        **pairs,
    )
    parser.add_argument(
        "--utc", action="store_true", help="read the times as UTC, although the file does not say so"
    )
    parser.add_argument(
        "--skip-bad-rows", action="store_true", help="leave out the bad rows, and read the rest"
    )
    parser.add_argument(
        "--keep-duplicates", action="store_true", help="count rows that repeat another, such as code-shares"
    )


def log_options(options: dict[str, Any]) -> LogOptions:
    words = options.get("words") or []
    return LogOptions(
        airport=options.get("airport", ""),
        period=parse_period(options["period"]) if options.get("period") else None,
        conventions=commands.conventions_from(options),
        mapping=Mapping(
            columns=dict(options.get("columns") or {}),
            words=with_fields(words.items() if isinstance(words, dict) else words),
            utc=options.get("utc", False),
            values=dict(options.get("set") or {}),
        ),
        skip_bad_rows=options.get("skip_bad_rows", False),
        keep_duplicates=options.get("keep_duplicates", False),
    )
