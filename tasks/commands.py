"""What commands share: results on standard output; progress, warnings and refusals on standard error."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from tabular.errors import Refusal
from tabular.files import CODE_PAGES
from tabular.table import Conventions
from tasks.progress import ProgressBar
from web.shortages import DatabaseAway, DatabaseRefused, shortage_behind


class Command(BaseCommand):
    requires_system_checks: list[str] = []
    needs_database = True
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def run(self, **options: Any) -> None:
        raise NotImplementedError

    def check_database(self, **options: Any) -> None:
        applied = MigrationRecorder(connection).applied_migrations()
        if not applied:
            raise Refusal(
                "There is no database yet. Create it with: skyledger init --country CH (your country)."
            )
        if not _migrations_on_disk() <= applied.keys() and _has_migrations_to_apply():
            raise Refusal("The database is from an earlier release. Upgrade it with: skyledger init")

    def handle(self, *args: str, **options: Any) -> None:
        self.progress = ProgressBar()
        try:
            if self.needs_database:
                self.check_database(**options)
            self.run(**options)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        except Exception as error:
            if not (shortage := shortage_behind(error)):
                raise
            is_away = isinstance(shortage, DatabaseAway | DatabaseRefused)
            raise CommandError(
                f"The database cannot be used: {error}" if is_away else str(shortage)
            ) from error
        finally:
            self.progress.close()

    def say(self, text: str) -> None:
        self.progress.close()
        self.stdout.write(text)
        self.stdout.flush()

    def note(self, notes: Iterable[str]) -> None:
        """Beside the result, so that a file's content stays clean."""
        self.progress.close()
        for note in notes:
            self.stderr.write(note, style_func=str)

    def warn(self, warnings: Iterable[str]) -> None:
        self.progress.close()
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}", style_func=self.style.WARNING)


def _migrations_on_disk() -> set[tuple[str, str]]:
    """By their file names, which is far quicker than loading them."""
    folders = {app.label: Path(app.path, "migrations") for app in apps.get_app_configs()}
    return {(label, file.stem) for label, folder in folders.items() for file in folder.glob("[!_]*.py")}


def _has_migrations_to_apply() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def add_file_arguments(parser: CommandParser, name: str = "FILE") -> None:
    parser.add_argument("file", metavar=name, help="a CSV or Parquet file, or a workbook; may be zipped")
    parser.add_argument(
        "--sheet", metavar="NAME", default="", help="read only this sheet, or this file of a ZIP file"
    )
    parser.add_argument(
        "--date-order", choices=["dmy", "mdy"], default="", help="how to read a date such as 03/04/2023"
    )
    parser.add_argument(
        "--encoding",
        choices=list(CODE_PAGES),
        default="",
        metavar="cp1250",
        help="the Windows code page, if not cp1252",
    )
    parser.add_argument(
        "--decimal-mark", choices=["point", "comma"], help="how to read a number such as 1,234"
    )


def conventions_from(options: dict[str, Any]) -> Conventions:
    return Conventions(
        date_order=options["date_order"],
        decimal_mark={"point": ".", "comma": ","}.get(options["decimal_mark"], ""),
        encoding=options.get("encoding", ""),
        sheet=options.get("sheet") or "",
    )
