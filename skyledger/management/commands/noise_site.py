from typing import Any

import pandas as pd
from django.core.management.base import CommandParser

from noise import site_notes
from noise.acoustics.rating import LOADS, PERIODS, forecast
from noise.models import Receiver, Site, Source
from noise.rows import read_rows
from reports.output import ReportCommand
from tabular.errors import Refusal
from tabular.files import File
from tasks.commands import add_file_arguments, conventions_from


class Command(ReportCommand):
    help = "Give the rating levels of fixed sources, by ISO 9613-2 and TA Lärm. Nothing is stored."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_arguments(parser, "SOURCES")
        parser.add_argument("receivers", metavar="RECEIVERS", help="likewise")
        parser.add_argument(
            "--c0",
            type=float,
            default=0,
            metavar="DB",
            help="the factor C0 of the meteorological correction; default: 0",
        )
        parser.add_argument(
            "--terms",
            action="store_true",
            help="give every term of the calculation, for each receiver and source",
        )
        super().add_arguments(parser)

    def run(self, **options: Any) -> None:
        chosen, conventions, site = self.chosen_format(options), conventions_from(options), Site()
        if not 0 <= options["c0"] <= 5:
            raise Refusal("--c0 must be between 0 and 5 dB.")
        sources, of_sources = read_rows(Source, site, file := File.at(options["file"]), conventions)
        site.stored_sources = sources
        receivers, of_receivers = read_rows(Receiver, site, File.at(options["receivers"]), conventions)
        result = forecast([row.plain() for row in sources], [row.plain() for row in receivers], options["c0"])
        name = "terms" if options["terms"] else "receivers"
        self.write(name, getattr(result, name), file.name, chosen, options["output"])
        cautions = [*site_notes.cautions(sources, receivers), *site_notes.assumptions(sources)]
        self.warn(of_sources + of_receivers + cautions)

    def as_text(self, name: str, table: pd.DataFrame, source: str) -> str:
        title = f"Every term, in dB and m ({source})"
        if name == "receivers":
            title = f"Rating levels in dB(A), on a weekday / on a Sunday / at night ({source})"
            shown = {"Receiver": table["receiver"]}
            shown["Limits"] = table["limit_day_db"].astype(str) + " / " + table["limit_night_db"].astype(str)
            for load in LOADS:
                levels = table[[f"{load}_{period}_db" for period in PERIODS]].map("{:.1f}".format)
                shown[load.capitalize()] = " " + levels.replace("nan", "-").agg(" / ".join, axis=1)
            table = pd.DataFrame(shown | {"Verdict": " " + table["verdict"].str.replace("_", " ")})
        columns = table.to_string(index=False, float_format="{:z.2f}".format, na_rep="-")
        return "\n".join([title, "", columns, "", "Left out:", *(f"  {t}" for t in site_notes.LEFT_OUT)])
