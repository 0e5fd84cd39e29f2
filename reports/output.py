"""What the commands that give a report share."""

from pathlib import Path
from typing import Any

import pandas as pd
from django.core.management.base import CommandParser

from inventory.models import Run
from reports.formats import MEDIA_TYPES, written
from reports.tables import TITLES
from reports.terminal import to_text
from tabular.errors import Refusal, plural
from tabular.writing import write_whole
from tasks import commands


class ReportCommand(commands.Command):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--format",
            choices=["table", *MEDIA_TYPES],
            help="default: as the output file's name ends, else table",
        )
        parser.add_argument(
            "--output", metavar="FILE", type=Path, help="write here instead of to the terminal"
        )

    def chosen_format(self, options: dict[str, Any], name: str = "") -> str:
        ending = options["output"].suffix.lower().lstrip(".") if options["output"] else ""
        chosen = options["format"] or (ending if ending in MEDIA_TYPES else "table")
        if chosen == "xlsx" and not options["output"]:
            raise Refusal("A workbook cannot be shown here. Add --output FILE.xlsx.")
        if chosen == "geojson" and name != "grid":
            raise Refusal("Only the report grid comes as GeoJSON.")
        return chosen

    def as_text(self, name: str, table: pd.DataFrame, source: str) -> str:
        return to_text(name, table, f"{TITLES[name]} ({source})")

    def write(
        self,
        name: str,
        table: pd.DataFrame,
        source: str,
        chosen: str,
        output: Path | None,
        run: Run | None = None,
    ) -> None:
        self.progress("Writing")
        if chosen == "table":
            content = f"{self.as_text(name, table, source)}\n".encode()
        else:
            content = written(name, table, chosen, run)
        self.save(content, output, plural(len(table), "row"))

    def save(self, content: bytes, output: Path | None, what: str) -> None:
        if output is None:
            self.say(content.decode())
            return
        write_whole(output, content)
        self.progress.close()
        self.stderr.write(f"Wrote {what} to {output}.", style_func=str)
