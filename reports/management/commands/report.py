from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from inventory.models import Run
from inventory.runs.staleness import changes_since
from inventory.runs.storing import record_of
from reports import tables
from reports.annual import annual_report
from reports.choosing import add_run_arguments, chosen_run
from reports.mapped import making
from reports.official import annex
from reports.output import ReportCommand
from reports.series import building, files
from tabular.errors import Refusal
from tabular.files import File
from tabular.writing import IN_PARTS

ANNUAL = "annual"


class Command(ReportCommand):
    help = "Give a report from a year's newest run."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "name",
            nargs="?",
            choices=[*tables.TITLES, *making.TITLES, *building.TITLES, ANNUAL],
            default="national",
        )
        add_run_arguments(parser)
        super().add_arguments(parser)
        parser.add_argument(
            "--into", metavar="FILE", help="of nfr or series: fill a copy of this Annex I workbook"
        )
        parser.add_argument("--airport", metavar="CODE", help="of annual: whose annual report")

    def run(self, **options: Any) -> None:
        name, output = options["name"], options["output"]
        chosen = self.chosen_format(options, name)
        if options["into"] and (name not in ("nfr", building.SERIES) or chosen != "xlsx"):
            raise Refusal(
                "Fill a workbook with: report nfr --into FILE --output COPY.xlsx, or report series."
            )
        if (options["airport"] or name == ANNUAL) and not (
            options["airport"] and (name, chosen) == (ANNUAL, "xlsx")
        ):
            raise Refusal("Get an airport's report with: report annual --airport CODE --output FILE.xlsx")
        if name in building.TITLES:
            self._series(name, chosen, options)
            return
        run = chosen_run(options)
        if name in making.TITLES:
            self._of_places(name, run, chosen, output)
        elif name == ANNUAL:
            self.save(annual_report(run, options["airport"]).workbook(), output, "the annual report")
        elif options["into"]:
            table, country = tables.of_run(name, run), record_of(run).reporting.country
            content, warnings = annex.filled(File.at(options["into"]), {run.year: table}, country)
            self.save(content, output, "the filled workbook")
            self.warn(warnings)
        elif name == "flights" and chosen in IN_PARTS:
            self.write_in_parts(tables.flights_in_parts(run, self.progress), chosen, output)
        else:
            table = tables.of_run(name, run, self.progress)
            self.write(name, table, f"{run.year}, run {run.pk}", chosen, output, run)
        self.warn(run.warnings + _staleness(run))

    def _of_places(self, name: str, run: Run, chosen: str, output: Path | None) -> None:
        made = making.make(name, run, self.progress)
        if name == making.ALTITUDE_GRID:
            self.save(made.content, output, "the altitude grid")
        else:
            self.write(name, made.table, f"{run.year}, run {run.pk}", chosen, output, run)
        self.note(made.notes)

    def _series(self, name: str, chosen: str, options: dict[str, Any]) -> None:
        year = options["year"] if options["year"] and options["run"] is None else chosen_run(options).year
        series = building.Series(min(year, 2100)).refuse_if_empty()
        table, warnings = series.table(name), series.warnings
        if options["into"]:
            content, of_filling = files.filled(File.at(options["into"]), table)
            self.save(content, options["output"], "the filled workbook")
            warnings += of_filling
        elif chosen == "xlsx":
            self.save(files.as_file(name, table, chosen), options["output"], "the series")
        else:
            self.write(name, table, f"up to {year}", chosen, options["output"])
        self.note([building.NOTE])
        self.warn(warnings)


def _staleness(run: Run) -> list[str]:
    since = None if hasattr(run, "publication") else changes_since([run])[run.pk]
    return [
        f"Run {run.pk} is stale: {since}. Make a new one with: skyledger compute --year {run.year}"
    ] * bool(since)
