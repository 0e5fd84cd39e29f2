"""One table from the sheets of a workbook, or from the files of an archive."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd

from tabular import limits
from tabular.errors import Origin, Refusal, some_of
from tabular.frames import compacted, joined
from tabular.moments import looks_like_date, without_accents
from tabular.rows import FIGURE
from tabular.table import Table, header_key

LINES_PER_SHEET = 1_000_000
HIGHEST_LINE = 2**31 - 1  # that the database holds
SAMPLED_ROWS = 20
SHARE_OF_SAME_COLUMNS = 0.6
NAMED = 100
_EXAMPLES = {"example", "examples", "beispiel", "beispiele", "exemple", "exemples", "esempio", "esempi"}
_SUMMARY = re.compile(
    r"(?<![a-z])(totals?|totale|totali|totaux|summary|overview|(jahres)?(summe|total|ubersicht)|gesamt"
    r"|zusammenfassung|recap(itulatif)?|synthese|riepilogo)(?![a-z])[^/]*$",
    re.IGNORECASE,
)


def of_one_table(name: str, tables: Mapping[Origin, Table], keys: set[str]) -> dict[Origin, Table]:
    """The table that has the most known columns, and those that go on with it."""
    tables = {origin: table for origin, table in tables.items() if len(table) or table.problems} or tables
    tables = {origin: table for origin, table in tables.items() if not _is_example(origin)} or tables
    known = {origin: _known_columns(table, keys) for origin, table in tables.items()}
    is_dated = {origin: "date" in keys and has_dates(table) for origin, table in tables.items()}
    main = max(tables, key=lambda origin: (is_dated[origin], len(known[origin])))
    chosen = {}
    for origin, table in tables.items():
        shared = len(known[origin] & known[main])
        is_alike = is_dated[origin] == is_dated[main] and shared > SHARE_OF_SAME_COLUMNS * len(known[main])
        is_counterpart = bool(table.added and tables[main].added) and table.added != tables[main].added
        if is_alike and not is_counterpart and not known[origin] <= known[main]:
            raise Refusal(
                f"{name} has tables with different columns: {main} and {origin}. Give them the same header, "
                "or choose one with --sheet."
            )
        if is_alike or is_counterpart or origin == main:
            chosen[origin] = table
    return _without_summaries(name, chosen)


def _is_example(origin: Origin) -> bool:
    """A form that is handed out often has a sheet that shows how to fill it in."""
    return header_key(origin.name.rpartition("/")[2]) in _EXAMPLES


def _without_summaries(name: str, tables: dict[Origin, Table]) -> dict[Origin, Table]:
    """A sheet that sums up the others would count everything twice."""
    summaries = [origin for origin in tables if _SUMMARY.search(without_accents(origin.name))]
    parts = {origin: table for origin, table in tables.items() if origin not in summaries}
    if summaries and len(parts) == 1:  # then the summary may as well be the whole, and the other an extract
        raise Refusal(
            f"In {name}, {summaries[0]} seems to include {next(iter(parts))}, which would count twice. "
            "Choose one of them with --sheet. If both count, give them other names."
        )
    return parts or tables


def _known_columns(table: Table, keys: set[str]) -> set[str]:
    names = {header_key(name) for name in table.header if name}
    return names & keys if keys else names


def _kind(text: str) -> str:
    if not text.strip():
        return ""
    if looks_like_date(text):
        return "date"
    return "figure" if FIGURE.fullmatch(text) else "word"


def _kinds(table: Table) -> dict[str, set[str]]:
    """What the first cells of each column are."""
    return {
        name: set(map(_kind, table.cells[at].iloc[:SAMPLED_ROWS])) for at, name in enumerate(table.header)
    }


def has_dates(table: Table) -> bool:
    return any("date" in kinds for kinds in _kinds(table).values())


def continues(table: Table, earlier: Table) -> bool:
    """Whether rows without a header are like the earlier ones, column by column."""
    if not len(table) or not len(earlier) or table.problems:
        return False
    expected, found = _kinds(earlier), _kinds(table)
    if found.get("", {""}) != {""} and "" not in expected:
        return False
    agreeing = 0
    for name, kinds in expected.items():
        kind = found.get(name, {""})
        if "" not in kinds and not kind & kinds:
            return False
        agreeing += bool((kind & kinds) - {""})
    return agreeing >= 3


def stacked(name: str, tables: Mapping[Origin, Table]) -> Table:
    """The second table's line 5 becomes line 2,000,005, so that a number alone leads to its row."""
    longest = max(int(table.lines.max(initial=0)) for table in tables.values())
    step = max(LINES_PER_SHEET, 10 ** len(str(longest)))
    if (len(tables) + 1) * step > HIGHEST_LINE:
        raise limits.TooLarge(f"{name} has too many sheets or files. Send them in several parts.")
    limits.check_rows(name, sum(map(len, tables.values())))
    origins = [replace(origin, lines_before=step * number) for number, origin in enumerate(tables, start=1)]
    placed = dict(zip(origins, tables.values(), strict=True))

    columns: dict[tuple[str, int], str] = {}
    for table in tables.values():
        columns = columns | {key: columns.get(key, text) for key, text in _keyed_header(table).items()}
    limits.check_unpacked(name, len(columns) * sum(map(len, tables.values())))
    frames = {origin: _under(list(columns), table) for origin, table in placed.items()}
    _refuse_copies(name, frames)
    marks = {table.usual_decimal_mark for table in tables.values()}
    return Table(
        name,
        list(columns.values()),
        compacted(joined(list(frames.values()))),
        np.concatenate([table.lines + origin.lines_before for origin, table in placed.items()]),
        marks.pop() if len(marks) == 1 else "",
        problems=[
            replace(problem, line=problem.line + origin.lines_before, origin=origin)
            for origin, table in placed.items()
            for problem in table.problems
        ],
        notes=[_numbering_in_words(origins), *_lacking_in_words(placed, columns), *_notes_of(placed)],
        origins=origins,
    )


def _keyed_header(table: Table) -> dict[tuple[str, int], str]:
    """A name that is used twice gives two columns."""
    seen: Counter[str] = Counter()
    keyed = {}
    for name in table.header:
        seen[key := header_key(name)] += 1
        keyed[key, seen[key]] = name
    return keyed


def _under(columns: list[tuple[str, int]], table: Table) -> pd.DataFrame:
    positions = {key: position for position, key in enumerate(_keyed_header(table))}
    blank = pd.Categorical([""]).repeat(len(table))
    cells = [table.cells[positions[key]].array if key in positions else blank for key in columns]
    return pd.DataFrame(dict(enumerate(cells)))


def _refuse_copies(name: str, frames: Mapping[Origin, pd.DataFrame]) -> None:
    """A sheet for the whole year beside those of the months would count everything twice."""
    rows = {origin: set(pd.util.hash_pandas_object(frame, index=False)) for origin, frame in frames.items()}
    for copy, original in permutations(rows, 2):
        if rows[copy] and rows[copy] <= rows[original]:
            raise Refusal(
                f"In {name}, every row of {copy} is also in {original}, and would count twice. "
                "Remove one of them, or choose one with --sheet."
            )


def _numbering_in_words(origins: list[Origin]) -> str:
    names = some_of((f"{number}. {origin}" for number, origin in enumerate(origins, start=1)), NAMED)
    return f"These were read as one table: {names}."


def _lacking_in_words(tables: Mapping[Origin, Table], columns: dict[tuple[str, int], str]) -> list[str]:
    """A header may be misspelt on one sheet alone. Sheets of two directions differ on purpose."""
    lacking: dict[str, list[str]] = {}
    for origin, table in tables.items():
        own = _keyed_header(table)
        names = [name for key, name in columns.items() if name and key not in own]
        if names and not table.added:
            lacking.setdefault(some_of(names), []).append(str(origin))
    return [
        f"These columns are missing in {some_of(origins)}, and were read as empty there: {names}."
        for names, origins in lacking.items()
    ]


def _notes_of(tables: Mapping[Origin, Table]) -> list[str]:
    holders: dict[str, list[str]] = {}
    for origin, table in tables.items():
        for note in table.notes:
            holders.setdefault(note, []).append(str(origin))
    return [re.sub(r"\.$", "", note) + f" (in {some_of(names)})." for note, names in holders.items()]
