"""Imports and exports a plain reference table, whose columns are its model's fields."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from django.core.exceptions import ValidationError
from django.db import models, transaction

from engines.origins import Changes, Origin, Sourced, differing
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table
from tabular.writing import to_csv
from tasks.bulk import take_turn
from web.models import Edit, values_of

TRUTH = {"yes": "yes", "true": "yes", "1": "yes", "no": "no", "false": "no", "0": "no"}


@dataclass(frozen=True)
class RowTable:
    model: type[Sourced]
    keys: Sequence[str]

    @property
    def fields(self) -> list[Any]:
        return [field for field in self.model._meta.fields if field.editable and not field.auto_created]

    @property
    def columns(self) -> list[str]:
        return [field.name for field in self.fields]

    def export(self) -> bytes:
        return to_csv(
            pd.DataFrame(self.model._default_manager.values_list(*self.columns), columns=self.columns)
        )

    @transaction.atomic
    def import_rows(self, file: File, conventions: Conventions, by: str) -> Changes:
        """A column that the file lacks stays as it is."""
        table = read_table(file, self.columns, conventions)
        table.require(*self.keys)
        columns = {field: self.column(table, field) for field in self.fields if field.name in table}
        table.check()
        take_turn(self.model._meta.label)
        meta = self.model._meta
        changes = Changes(str(meta.verbose_name), str(meta.verbose_name_plural))
        changes.warnings = table.unread_warning(self.columns)
        stored = {self._key(row): row for row in self.model._default_manager.all()}
        seen = set()
        for number in range(len(table)):
            given = {field.attname: values[number] for field, values in columns.items()}
            if (key := self._key(row := self.model(**given))) in seen:
                table.reject_row(
                    number, self.keys[0], "an earlier row describes the same entry; keep only one of them"
                )
                continue
            seen.add(key)
            row = stored.get(key, row)
            before = values_of(row) if key in stored else {}
            vars(row).update(given)
            found, name = differing(before, values_of(row)), " ".join(map(str, key))
            if key not in stored:
                changes.added.append(name)
            elif not changes.admit(name, found, row.origin, Origin.IMPORTED):
                continue
            if _saved(row, table, number):
                changes.edits.append((row, Edit.CHANGED if key in stored else Edit.ADDED, found))
        table.check()
        changes.record(by, file.name)
        return changes

    def column(self, table: Table, field: Any) -> list[Any]:
        return _column(table, field, field.name in self.keys)

    def _key(self, row: Sourced) -> tuple[object, ...]:
        return tuple(row.serializable_value(name) for name in self.keys)


def _column(table: Table, field: Any, required: bool) -> list[Any]:
    if isinstance(field, models.BooleanField):
        return [word == "yes" if word or not field.null else None for word in table.choice(field.name, TRUTH)]
    if isinstance(field, models.FloatField | models.IntegerField):
        whole = isinstance(field, models.IntegerField)
        numbers = table.number(field.name, -(10**9), 10**9, whole=whole, required=required).tolist()
        return [None if math.isnan(number) else int(number) if whole else number for number in numbers]
    if field.choices:
        return list(table.choice(field.name, {code: code for code, _ in field.choices}, required=required))
    return [
        text or (None if field.null else "")
        for text in table.text(field.name, required=required, longest=300)
    ]


def _saved(row: Sourced, table: Table, number: int) -> bool:
    try:
        row.full_clean(validate_constraints=False)
    except ValidationError as error:
        for column, reasons in error.message_dict.items():
            empty = row.serializable_value(column) in (None, "")
            table.reject_row(number, column, "must not be empty" if empty else " ".join(reasons))
        return False
    row.origin = Origin.IMPORTED
    row.save()
    return True
