"""What the commands that give a report share."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from django.core.management.base import CommandParser

from inventory.models import Run
from reports.formats import GRIDS, MEDIA_TYPES, NETCDF, written
from reports.mapped import making
from reports.series import building
from reports.tables import TITLES
from reports.terminal import plain_text, to_text
from tabular.errors import Refusal, plural
from tabular.writing import IN_PARTS, write_whole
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
        if name == making.ALTITUDE_GRID and options["output"] and not options["format"] and chosen == "table":
            chosen = NETCDF
        if (chosen == NETCDF) != (name == making.ALTITUDE_GRID):
            raise Refusal(
                "The report altitude_grid, and no other, comes as NetCDF. Give it --output FILE.nc."
            )
        if chosen not in ("table", "csv", "json", "geojson") and not options["output"]:
            what = "A workbook" if chosen == "xlsx" else "Such a file"
            raise Refusal(f"{what} cannot be shown here. Add --output FILE.{chosen}.")
        if chosen == "geojson" and name not in GRIDS:
            raise Refusal("Only the reports grid and gridded come as GeoJSON.")
        return chosen

    def as_text(self, name: str, table: pd.DataFrame, source: str) -> str:
        if name not in TITLES:
            title = (making.TITLES | building.TITLES)[name]
            shown = table.drop(columns=["assumed", "figures"], errors="ignore").astype(
                {"year": str} if "year" in table else {}
            )
            is_filled = [not shown[each].isin(["NE"]).all() for each in shown]
            return plain_text(
                shown.loc[:, is_filled] if len(shown) else shown, f"{title} ({source})", []
            ).rstrip()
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

    def write_in_parts(self, tables: Iterable[pd.DataFrame], chosen: str, output: Path | None) -> None:
        rows = 0

        def counted() -> Iterator[pd.DataFrame]:
            nonlocal rows
            for table in tables:
                rows += len(table)
                yield table

        parts = IN_PARTS[chosen](counted())
        if output is None:
            self.progress.close()
            for part in parts:
                self.stdout.write(part.decode(), ending="")
            self.stdout.flush()
        else:
            write_whole(output, parts)
            self.note([f"Wrote {plural(rows, 'row')} to {output}."])

    def save(self, content: bytes, output: Path | None, what: str) -> None:
        if output is None:
            self.say(content.decode())
        else:
            write_whole(output, content)
            self.note([f"Wrote {what} to {output}."])
