from typing import Any

from django.core.management.base import CommandParser

from inventory.models import Run
from reports import tables
from reports.output import ReportCommand
from tabular.errors import Refusal


class Command(ReportCommand):
    help = "Give a report from a year's newest run."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", nargs="?", choices=list(tables.TITLES), default="national")
        parser.add_argument("--year", type=int, metavar="Y")
        parser.add_argument("--run", type=int, metavar="ID", help="this run instead of the newest")
        super().add_arguments(parser)

    def run(self, **options: Any) -> None:
        chosen, run = self.chosen_format(options), _find_run(options["year"], options["run"])
        table = tables.of_run(options["name"], run, self.progress)
        self.write(options["name"], table, f"{run.year}, run {run.pk}", chosen, options["output"])
        self.warn(run.warnings)


def _find_run(year: int | None, number: int | None) -> Run:
    if number is None:
        if year is None:
            raise Refusal("Say which run to report with --year or --run.")
        if run := Run.objects.filter(year=year).first():
            return run
        raise Refusal(f"There is no run for {year}. Make one with: skyledger compute --year {year}")
    if not (run := Run.objects.filter(pk=number).first()):
        raise Refusal(f"There is no run {number}.")
    if year not in (None, run.year):
        raise Refusal(f"Run {number} is for {run.year}, not {year}.")
    return run
