from typing import Any

from django.core.management.base import CommandParser

from inventory.models import Run
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of
from reports import tables
from reports.annual import annual_report
from reports.choosing import add_run_arguments, chosen_run
from reports.official import annex
from reports.output import ReportCommand
from tabular.errors import Refusal
from tabular.files import File

ANNUAL = "annual"


class Command(ReportCommand):
    help = "Give a report from a year's newest run."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", nargs="?", choices=[*tables.TITLES, ANNUAL], default="national")
        add_run_arguments(parser)
        super().add_arguments(parser)
        parser.add_argument("--into", metavar="FILE", help="of nfr: fill a copy of this Annex I workbook")
        parser.add_argument("--airport", metavar="CODE", help="of annual: whose annual report")

    def run(self, **options: Any) -> None:
        name, run, output = options["name"], chosen_run(options), options["output"]
        chosen = self.chosen_format(options, name)
        if options["into"] and (name, chosen) != ("nfr", "xlsx"):
            raise Refusal("Fill a workbook with: report nfr --into FILE --output COPY.xlsx")
        if (options["airport"] or name == ANNUAL) and not (
            options["airport"] and (name, chosen) == (ANNUAL, "xlsx")
        ):
            raise Refusal("Get an airport's report with: report annual --airport CODE --output FILE.xlsx")
        if name == ANNUAL:
            self.save(annual_report(run, options["airport"]).workbook(), output, "the annual report")
        elif options["into"]:
            table, country = tables.of_run(name, run), record_of(run).reporting.country
            content, warnings = annex.filled(File.at(options["into"]), table, country, run.year)
            self.save(content, output, "the filled workbook")
            self.warn(warnings)
        else:
            table = tables.of_run(name, run, self.progress)
            self.write(name, table, f"{run.year}, run {run.pk}", chosen, output, run)
        self.warn(run.warnings + _staleness(run))


def _staleness(run: Run) -> list[str]:
    since = None if hasattr(run, "publication") else changes_since([run])[run.pk]
    return [
        f"Run {run.pk} is stale: {since}. Make a new one with: skyledger compute --year {run.year}"
    ] * bool(since)
