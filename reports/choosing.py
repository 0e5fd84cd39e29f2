"""Which run is meant: by the options of a command, or as the year before another run."""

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


def year_before(run: Run) -> Run | None:
    """The published run of the year before, else its newest. A publication keeps the one that it found."""
    if own := Publication.objects.filter(run=run).first():
        return own.year_before
    published = Publication.in_force().filter(run__year=run.year - 1).first()
    return published.run if published else Run.objects.filter(year=run.year - 1).first()
