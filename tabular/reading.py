"""Finds the table in a file. It may be spread over several sheets or files, and stand beside others."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from tabular import joining
from tabular.errors import BadRows, Origin, Refusal, some_of
from tabular.files import Content, File, Part, open_file
from tabular.headers import HEADER_WITHIN_LINES, best_row
from tabular.rows import drop_filler_rows
from tabular.sheet_tables import sheet_table, sheet_under
from tabular.sheets import Sheet
from tabular.table import Conventions, Table, header_key
from tabular.text_tables import text_table, text_under

BeforeJoining = Callable[[dict[Origin, Table]], None]


def read_table(
    file: File,
    columns: Collection[str],
    conventions: Conventions | None = None,
    *,
    any_header: bool = False,
    may_be_empty: bool = False,
    before_joining: BeforeJoining | None = None,
) -> Table:
    """The one table in a file whose header names some of these columns, or failing that has `any_header`.

    `before_joining` may add to the table of each sheet what the name of that sheet says.
    """
    content = open_file(file, conventions.encoding if conventions else "")
    return find_table(
        file.name,
        content,
        columns,
        conventions,
        any_header=any_header,
        may_be_empty=may_be_empty,
        before_joining=before_joining,
    )


def find_table(
    name: str,
    content: Content,
    columns: Collection[str],
    conventions: Conventions | None = None,
    *,
    any_header: bool = False,
    may_be_empty: bool = False,
    before_joining: BeforeJoining | None = None,
) -> Table:
    conventions = conventions or Conventions()

    def with_header(keys: set[str]) -> Table | None:
        if isinstance(content, dict):
            return _table_of_parts(name, content, keys, conventions.sheet, before_joining)
        if conventions.sheet:
            raise Refusal(f"{name} has no sheets, so leave out --sheet.")
        if not _is_filled(content):
            raise Refusal(f"{name} is empty.")
        return _table_of(name, content, keys)

    table = with_header({header_key(column) for column in columns})
    if table is None and any_header:
        table = with_header(set())
    if table is None:
        raise Refusal(
            f"{name} has no header row: none of its first {HEADER_WITHIN_LINES} lines names columns "
            f"such as {', '.join(list(columns)[:6])}.{_choice_in_words(content)}"
        )
    table.conventions = conventions
    if not len(table):
        table.check()
        if not may_be_empty:
            raise Refusal(f"{name} has a header but no rows.")
    return table


def _table_of(name: str, part: Part, keys: set[str]) -> Table | None:
    if isinstance(part, str):
        table = text_table(name, part, keys)
    elif isinstance(part, Sheet):
        table = sheet_table(name, part, keys)
    else:
        table = _frame_table(name, part, keys)
    if table is not None:
        drop_filler_rows(table)
    return table


def _frame_table(name: str, frame: pd.DataFrame, keys: set[str]) -> Table | None:
    """Its lines count as in a CSV file, whose header is line 1."""
    header = [" ".join(column.split()) for column in frame.columns]
    if not best_row([header], keys)[0]:
        return None
    return Table(name, header, frame.set_axis(range(len(header)), axis=1), np.arange(len(frame)) + 2, ".")


def _is_filled(part: Part) -> bool:
    if isinstance(part, str):
        return bool(part) and not part.isspace()
    return bool(part.rows if isinstance(part, Sheet) else len(part.columns))


def _is_hidden(part: Part) -> bool:
    return isinstance(part, Sheet) and part.is_hidden


def _in_words(parts: dict[Origin, Part]) -> str:
    names = (f"{origin} (hidden)" if _is_hidden(part) else str(origin) for origin, part in parts.items())
    return some_of(names, joining.NAMED)


def _choice_in_words(content: Content) -> str:
    if isinstance(content, dict) and len(content) > 1:
        return f" It has {_in_words(content)}. A hidden sheet is read only if you name it with --sheet."
    return ""


def _wanted(name: str, parts: dict[Origin, Part], sheet: str) -> dict[Origin, Part]:
    if not sheet:
        return {origin: part for origin, part in parts.items() if not _is_hidden(part)}
    wanted = {origin: part for origin, part in parts.items() if origin.is_called(sheet)}
    if not wanted:
        raise Refusal(
            f"{name} has no filled sheet or file named {sheet}. It has {_in_words(parts) or 'none'}."
        )
    return wanted


@contextmanager
def _naming(origin: Origin) -> Iterator[None]:
    try:
        yield
    except BadRows as refusal:
        problems = [replace(problem, origin=origin) for problem in refusal.problems]
        raise BadRows(refusal.file_name, problems) from None


def _table_of_parts(
    name: str, content: dict[Origin, Part], keys: set[str], sheet: str, before_joining: BeforeJoining | None
) -> Table | None:
    filled = {origin: part for origin, part in content.items() if _is_filled(part)}
    wanted = _wanted(name, filled, sheet)
    tables = _tables_of(name, wanted, keys)
    if not tables:
        return None
    if before_joining:
        before_joining(tables)
    chosen = joining.of_one_table(name, tables, keys)
    if len(chosen) > 1:
        table = joining.stacked(name, chosen)
    else:
        [(origin, table)] = chosen.items()
        if len(filled) > 1:
            table.origins = [origin]
            table.problems = [replace(problem, origin=origin) for problem in table.problems]
    table.is_whole_file = False
    if unread := {origin: part for origin, part in filled.items() if origin not in chosen}:
        table.notes.append(
            f"These were not read: {_in_words(unread)}. To read one of them instead, name it with --sheet."
        )
    return table


def _tables_of(name: str, parts: dict[Origin, Part], keys: set[str]) -> dict[Origin, Table]:
    tables: dict[Origin, Table] = {}
    earlier = None
    for origin, part in parts.items():
        with _naming(origin):
            table = _table_of(name, part, keys)
        if table is None and earlier is not None:
            table = _continuation(earlier, part)
        if table is not None:
            tables[origin] = earlier = table
    return tables


def _continuation(earlier: Table, part: Part) -> Table | None:
    """The rows of a sheet or file without a header, if they go on with the table before them."""
    table = None
    if isinstance(part, Sheet):
        table = sheet_under(earlier, part)
    elif isinstance(part, str):
        with suppress(BadRows):  # it may be any text
            table = text_under(earlier, part)
    if table is None:
        return None
    drop_filler_rows(table)
    if not joining.continues(table, earlier):
        return None
    table.notes.append("Rows without a header were read under the header before them.")
    return table
