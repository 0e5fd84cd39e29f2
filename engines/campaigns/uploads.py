"""Readings and recordings are small, so they are read within the request and need no job."""

from typing import Any

from tabular.files import File
from tabular.limits import TooLarge
from tabular.table import Conventions
from tasks.commands import conventions_from

LARGEST_MB = 20
FILE_HELP = f"CSV or a workbook, also zipped; up to {LARGEST_MB} MB."


def uploaded(fields: dict[str, Any]) -> tuple[File, Conventions]:
    """From a form's or a serializer's `file` and `decimal_mark`."""
    name = "".join(filter(str.isprintable, fields["file"].name or "")) or "file"
    if fields["file"].size > LARGEST_MB * 10**6:
        raise TooLarge(f"{name} has more than {LARGEST_MB} MB.")
    # Here a field `sheet` is an engine's data sheet, and not a sheet of the workbook.
    of_the_file = {"date_order": "", "decimal_mark": ""} | fields | {"sheet": ""}
    return File(name, fields["file"].read()), conventions_from(of_the_file)
