"""The method's options on the command line."""

from argparse import BooleanOptionalAction
from typing import Any

from django.core.management.base import CommandParser

OPTIONS = {
    "separate_circuits": "give piston circuits a short cycle, and other piston flights the full one",
    "full_throttle_climb": "let piston engines up to 200 hp climb on their take-off figures",
    "calibrated": "scale each fleet's block fuel to what operators report",
    "operational": "fly jet airliners on the operational cycle: reduced thrust and real climb times",
}
OF_RUNS = OPTIONS | {"fill_gaps": "fill an airport's missing month with assumed flights from other months"}


def add_method_arguments(parser: CommandParser, options: dict[str, str] = OPTIONS) -> None:
    for name, meaning in options.items():
        flag = f"--{name.replace('_', '-')}"
        parser.add_argument(
            flag, action=BooleanOptionalAction, help=f"{meaning} (default: as set in the admin)"
        )


def method_options(options: dict[str, Any]) -> dict[str, bool]:
    return {name: options[name] for name in OF_RUNS if options.get(name) is not None}
