"""How a command is told which run is meant."""

from typing import Any

from django.core.management.base import CommandParser

from inventory.models import Publication, Run
from tabular.errors import Refusal


def add_run_arguments(parser: CommandParser) -> None:
    parser.add_argument("--year", type=int, metavar="Y")
    parser.add_argument("--run", type=int, metavar="ID", help="this run instead of the year's")


def numbered(number: int) -> Run:
    if not (run := Run.objects.filter(pk=number).first()):
        raise Refusal(f"There is no run {number}.")
    return run


def chosen_run(options: dict[str, Any], published_first: bool = False) -> Run:
    """A year's newest run, or else its published one if that is to come first."""
    year = options["year"]
    if options["run"] is not None:
        if year not in (None, (run := numbered(options["run"])).year):
            raise Refusal(f"Run {run.pk} is for {run.year}, not {year}.")
        return run
    if year is None:
        raise Refusal("Say which run is meant with --year or --run.")
    if published_first and (publication := Publication.in_force().filter(run__year=year).first()):
        return publication.run
    if newest := Run.objects.filter(year=year).first():
        return newest
    raise Refusal(f"There is no run for {year}. Make one with: skyledger compute --year {year}")
