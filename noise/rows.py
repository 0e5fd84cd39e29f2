"""Reads a study's rows from a file, by their model's fields, and stores them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from django.db import models, transaction

from noise.models.bases import Row, Study
from tabular import numbers
from tabular.errors import Refusal, plural
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table
from tasks.bulk import take_turn

R = TypeVar("R", bound=Row)
TURN = "noise"
YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1", "1.0", "x", "ja", "wahr", "oui", "vrai"), "yes")
YES_OR_NO |= dict.fromkeys(("no", "n", "false", "0", "0.0", "nein", "falsch", "non", "faux"), "no")


def _cells(table: Table, field: Any, required: bool) -> list[Any]:
    if isinstance(field, models.FloatField):
        limits = (check.limit_value for check in field.validators[:2])  # type: ignore[attr-defined]
        return [
            None if np.isnan(n) else n for n in table.number(field.name, *limits, required=required).tolist()
        ]
    if isinstance(field, models.BooleanField):
        return [word == "yes" for word in table.choice(field.name, YES_OR_NO)]
    if field.choices:
        words = {str(word): str(code) for code, label in field.choices for word in (code, label)}
        codes = table.choice(
            field.name, words, required=required or (field.has_default() and field.name in table)
        )
        return [field.to_python(code) if code else field.get_default() for code in codes]
    return list(table.text(field.name, required=required, longest=field.max_length))


def read_rows(
    kind: type[R], study: Study, file: File, conventions: Conventions | None = None
) -> tuple[list[R], list[str]]:
    """The rows, not yet stored, and warnings."""
    columns, needed = kind.columns(study), kind.needed(study)
    table = read_table(file, columns, conventions)
    table.require(*needed)
    if not 1 <= len(table) <= kind.most:
        nouns = kind._meta.verbose_name_plural
        raise Refusal(f"{file.name} must have 1 to {kind.most} {nouns}, and has {len(table):,}.")
    fields = [field for field in kind._meta.fields if field.name in columns]
    # A height such as 191.580 could be thousands. The other numbers show the mark.
    texts = (text for f in fields if isinstance(f, models.FloatField) for text in table.distinct(f.name))
    mark = table.conventions.decimal_mark or numbers.decimal_mark_shown(texts)
    table.conventions = replace(table.conventions, decimal_mark=mark)
    cells = {field.name: _cells(table, field, field.name in needed) for field in fields}
    table.check()
    rows = [kind(**dict(zip(cells, row, strict=True))) for row in zip(*cells.values(), strict=True)]
    for fault in kind.faults_among(study, rows):
        table.reject_row(*fault)
    table.check()
    assumed = [
        f"{file.name} has no column {field.name}, so “{field.get_default()}” is assumed."
        for field in fields
        if field.choices and field.has_default() and field.name not in table
    ]
    if "precipitation" in columns and "precipitation" not in table:
        assumed.append(f"{file.name} has no column precipitation, so dry weather is assumed.")
    return rows, table.unread_warning(columns) + assumed


def store_rows(study: Study, rows: Sequence[Row]) -> None:
    for row in rows:
        row.study = study
        row.save()


@transaction.atomic
def import_rows(kind: type[Row], study: Study, file: File, conventions: Conventions) -> tuple[str, list[str]]:
    """Replaces the study's rows of this kind. Says what it did, and gives warnings."""
    take_turn(TURN)
    study.refresh_from_db()
    if study.fixed_because:
        raise Refusal(study.fixed_because)
    rows, warnings = read_rows(kind, study, file, conventions)
    replaced, _ = kind._default_manager.filter(study=study).delete()  # type: ignore[misc]
    store_rows(study, rows)
    instead = f", in place of {replaced}" if replaced else ""
    return f"Imported {plural(len(rows), str(kind._meta.verbose_name))}{instead}.", warnings
