"""Takes in the years that have no run: from a table, or from the compiler's last Annex I workbook."""

import math
from typing import Any

from django.db import transaction

from engines.origins import Changes, differing
from inventory.method.national.annex_layout import COLUMNS, ROWS
from inventory.models import EnteredRow, Publication
from inventory.models.reporting import NOTATION_KEYS
from reports.official import annex
from tabular.errors import BadRows, Problem, some_of
from tabular.files import File, open_file
from tabular.numbers import parse_number
from tabular.reading import find_table
from tabular.table import Conventions, Table
from tasks.bulk import take_turn
from web.models import Edit

NAMES = [column.name for column in COLUMNS]
OF_THE_REPORT = ["method", "name", "figures", "assumed"]
LARGEST = 10**8
Cells = dict[str, float | str]
Rows = dict[tuple[int, str], Cells]  # by year and NFR code


def cell_from(text: str, decimal_mark: str = ".") -> float | str:
    if text.upper() in NOTATION_KEYS:
        return text.upper()
    try:
        number = parse_number(text, decimal_mark)
    except ValueError:
        raise ValueError(
            f"neither a number nor one of the notation keys {', '.join(NOTATION_KEYS)}"
        ) from None
    if not 0 <= number <= LARGEST:
        raise ValueError(f"must be between 0 and {LARGEST:,}")
    return number


def import_series(file: File, conventions: Conventions, by: str) -> Changes:
    """A cell that the file leaves empty stays as it is."""
    content = open_file(file, conventions.encoding)
    warnings: list[str]
    if sheets := annex.sheets_by_year(file, content):
        rows, warnings = _from_workbook(file, sheets), []
    else:
        rows, warnings = _from_table(
            find_table(file.name, content, ["year", "nfr_code", *NAMES], conventions)
        )
    changes = _store(rows, file.name, by)
    published = set(Publication.in_force().values_list("run__year", flat=True))
    if unused := sorted({year for year, _ in rows} & published):
        warnings.append(f"These years have a published run, which comes first: {some_of(map(str, unused))}.")
    changes.warnings = warnings
    return changes


def _from_workbook(file: File, sheets: dict[int, annex.YearSheet]) -> Rows:
    rows: Rows = {}
    problems = []
    for year, sheet in sheets.items():
        sheet.check_layout(file)
        for row in ROWS:
            for column in COLUMNS:
                address = f"{column.letters}{row.number}"
                try:
                    if text := sheet.text(address):
                        rows.setdefault((year, row.code), {})[column.name] = cell_from(text)
                except ValueError as error:
                    problems.append(
                        Problem(row.number, f"{address} of the sheet {sheet.name}", text, str(error))
                    )
    if problems:
        raise BadRows(file.name, problems)
    return rows


def _from_table(table: Table) -> tuple[Rows, list[str]]:
    table.require("year", "nfr_code")
    table.empty_cells -= {"NA"}  # here it is a notation key
    if not (given := [name for name in NAMES if name in table]):
        table.require(NAMES[0])
    years = table.number("year", 1950, 2100, whole=True, required=True)
    codes = _codes(table)
    methods = table.text("method")
    columns = {name: _column(table, name) for name in given}
    table.check()
    rows: Rows = {}
    derived = set()
    for number, key in enumerate(zip(map(int, years), codes, strict=True)):
        if key in rows:
            table.reject_row(
                number, "nfr_code", "an earlier row has this year and code; keep only one of them"
            )
        elif methods[number] in ("interpolated", "extrapolated"):
            derived.add(key[0])
        elif cells := {name: values[number] for name, values in columns.items() if values[number] != ""}:
            rows[key] = cells
    table.check()
    warnings = table.unread_warning(["year", "nfr_code", *NAMES, *OF_THE_REPORT])
    if derived:
        warnings.append(
            f"These years are only derived, so they were not taken in: {some_of(map(str, sorted(derived)))}."
        )
    return rows, warnings


def _codes(table: Table) -> list[str]:
    known = {annex.code_key(row.code): row.code for row in ROWS}
    codes = [known.get(annex.code_key(text), "") for text in table.text("nfr_code")]
    for number, code in enumerate(codes):
        if not code:
            table.reject_row(number, "nfr_code", f"must be one of {', '.join(known.values())}")
    return codes


def _column(table: Table, name: str) -> list[Any]:
    keys = [text.upper() for text in table.text(name)]
    numbers = table.number(name, 0, LARGEST, also=lambda text: 0 if text.upper() in NOTATION_KEYS else None)
    return [
        key if key in NOTATION_KEYS else "" if math.isnan(number) else number
        for key, number in zip(keys, numbers.tolist(), strict=True)
    ]


@transaction.atomic
def _store(rows: Rows, source: str, by: str) -> Changes:
    take_turn("series")
    changes = Changes("row")
    stored = {(row.year, row.nfr_code): row for row in EnteredRow.objects.all()}
    for (year, code), cells in rows.items():
        row = stored.get((year, code)) or EnteredRow(year=year, nfr_code=code)
        if not (differences := differing(row.cells, cells)):
            changes.unchanged += 1
            continue
        (changes.changed if row.pk else changes.added).append(str(row))
        changes.edits.append((row, Edit.CHANGED if row.pk else Edit.ADDED, differences))
        row.cells, row.source = row.cells | cells, source[:255]
        row.save()
    changes.record(by, source)
    return changes
