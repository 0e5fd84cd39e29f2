"""Tries a mapping on some rows of a file, to see whether the file would be refused with it."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from flights.logs import parts, shapes, unwritten
from flights.logs.layout_detection import detect_layout
from flights.logs.layouts import DetectedLayout
from flights.logs.omissions import omissions_of
from flights.names.places import Places
from tabular.errors import Refusal
from tabular.table import Table

TRIED_ROWS = 300


@dataclass(frozen=True)
class Trial:
    obstacle: str = ""  # why the file would be refused, as a sentence
    bad_shares: dict[str, float] = field(default_factory=dict)  # of the rows, by header


def some_rows(table: Table) -> Table:
    """A copy with rows from all over the file."""
    step = -(-len(table) // TRIED_ROWS) or 1
    sample = replace(table, cells=table.cells.copy(deep=False), problems=[], notes=[])
    sample.keep(np.arange(len(table)) % step == 0)
    return sample


def tried(
    sample: Table, detected: DetectedLayout, guesses: dict[str, str], places: Places, months: pd.PeriodIndex
) -> Trial:
    """The guesses are tried as if a user had added them to the mapping."""
    table = some_rows(sample)
    places = replace(places, taken_by_name={})
    mapping = replace(detected.mapping, columns=detected.mapping.columns | guesses)
    try:
        detected = shapes.shaped(table, detect_layout(table, mapping), places, months)
        if omissions := omissions_of(table, detected, places):
            return Trial(" ".join(omissions))
        unwritten.fill_dates(table, detected)
        rows = pd.concat(part.rows for part in parts.read_parts(table, detected, places))
    except Refusal as refusal:
        return Trial(str(refusal))
    cancelled_lines = set(rows["line"][rows["cancelled"]])
    problems = sorted({problem for problem in table.problems if problem.line not in cancelled_lines})
    if not problems:
        return Trial()
    bad_lines: dict[str, set[int]] = {}
    for problem in problems:
        if " --" not in problem.reason:  # else the cell is ambiguous, and an option settles it
            bad_lines.setdefault(problem.column, set()).add(problem.line)
    shares = {header: len(lines) / len(table) for header, lines in bad_lines.items()}
    return Trial(f"Some rows would be bad, such as {problems[0]}.", shares)
