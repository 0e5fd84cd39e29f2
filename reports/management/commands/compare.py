from typing import Any

from django.core.management.base import CommandParser

from reports.choosing import numbered
from reports.comparing import NOTE, compare
from reports.output import ReportCommand
from reports.terminal import plain_text
from tabular.writing import WRITERS


class Command(ReportCommand):
    help = (
        "Compare two runs, and split their difference into movements, fleet, factors, fuel sales and method."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("previous", type=int, metavar="PREVIOUS", help="a run's number")
        parser.add_argument("latest", type=int, metavar="LATEST", help="a run's number")
        super().add_arguments(parser)

    def run(self, **options: Any) -> None:
        chosen, runs = (
            self.chosen_format(options),
            [numbered(options[name]) for name in ("previous", "latest")],
        )
        table = compare(runs[0], runs[1], self.progress)
        text = plain_text(table, f"From {runs[0]} to {runs[1]}", [NOTE])
        self.save(
            text.encode() if chosen == "table" else WRITERS[chosen](table),
            options["output"],
            "the comparison",
        )
