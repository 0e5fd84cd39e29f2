from typing import Any

from django.core.management.base import CommandParser

from inventory.options import OF_RUNS, add_method_arguments, method_options
from inventory.runs.computing import compute
from tabular.errors import plural
from tasks import commands


class Command(commands.Command):
    help = "Compute a year's inventory from the stored movements, and keep it as a run."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--year", type=int, required=True, metavar="Y")
        add_method_arguments(parser, OF_RUNS)

    def run(self, **options: Any) -> None:
        run = compute(options["year"], self.progress, **method_options(options))
        self.say(f"Computed run {run.pk} for {run.year} from {plural(run.logs.count(), 'log')}.")
        self.say(f"See it with: skyledger report national --year {run.year}")
        self.warn(run.warnings)
