"""Goes on without a register's bad rows, if the user asks for that."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from flights.register.quoting import WITHHELD, may_be_a_name
from tabular.errors import LISTED_PROBLEMS, BadRows, Problem, line_name, plural
from tabular.table import Table

Result = TypeVar("Result")


def _without_names(problems: Sequence[Problem], table: Table) -> list[Problem]:
    names = {value for value in {problem.value for problem in problems} if may_be_a_name(value, table)}
    return [replace(problem, value=WITHHELD) if problem.value in names else problem for problem in problems]


@dataclass
class LeftOut:
    """The rows that were left out of one file."""

    is_allowed: bool
    problems: list[Problem] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)  # as the file writes them

    def without_bad_rows(self, table: Table, mark_column: str, read: Callable[[], Result]) -> Result:
        """Calls `read` until it refuses no row. A row that an option would settle is never left out."""
        while True:
            try:
                return read()
            except BadRows as refusal:
                is_bad = np.isin(table.lines, [problem.line for problem in refusal.problems])
                needs_option = any(" --" in problem.reason for problem in refusal.problems)
                if not self.is_allowed or needs_option or is_bad.all() or not table.problems:
                    raise BadRows(table.name, _without_names(refusal.problems, table)) from None
                self.problems += refusal.problems
            self.marks.update(np.asarray(table.text(mark_column))[is_bad])
            table.problems.clear()
            table.keep(~is_bad)

    @property
    def row_count(self) -> int:
        return len({problem.line for problem in self.problems})

    def warnings(self) -> list[str]:
        """They name each row by its line, and quote no cell."""
        if not self.problems:
            return []
        problems = sorted(self.problems)
        lines = [f"Left out {plural(self.row_count, 'bad row')}. Correct the file, and import it again."]
        for problem in problems[:LISTED_PROBLEMS]:
            column = f", column {problem.column}" if problem.column else ""
            lines.append(f"Left out {line_name(problem.line, problem.origin)}{column}: {problem.reason}.")
        others = {line_name(problem.line, problem.origin): None for problem in problems[LISTED_PROBLEMS:]}
        if others:
            lines.append(f"These were left out too: {'; '.join(others)}.")
        return lines
