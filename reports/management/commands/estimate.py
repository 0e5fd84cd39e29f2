from argparse import ArgumentTypeError
from typing import Any

from django.core.management.base import CommandParser

from flights.logs.arguments import add_log_arguments, log_options
from inventory.options import add_method_arguments, method_options
from inventory.runs.estimating import estimate
from reports import tables
from reports.output import ReportCommand
from tabular.files import File


def _not_checks(report: str) -> str:
    if report == "checks":
        raise ArgumentTypeError(tables.NO_CHECKS_IN_ESTIMATES)
    return report


class Command(ReportCommand):
    help = "Give a report straight from a movement log. No movement and no run is stored."

    def add_arguments(self, parser: CommandParser) -> None:
        add_log_arguments(parser)
        parser.add_argument("--report", type=_not_checks, choices=tables.FOR_ESTIMATES, default="national")
        super().add_arguments(parser)
        add_method_arguments(parser)

    def run(self, **options: Any) -> None:
        chosen, file = self.chosen_format(options, options["report"]), File.at(options["file"])
        estimated = estimate(file, log_options(options), self.progress, **method_options(options))
        table = tables.of_estimate(options["report"], estimated)
        self.write(options["report"], table, file.name, chosen, options["output"])
        self.warn(estimated.warnings)
