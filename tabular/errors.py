"""Refusals: what a user is told when the input cannot be used."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

LISTED_PROBLEMS = 50
KEPT_PROBLEMS = 100_000


class Refusal(Exception):
    """The work was not done. The message names the cause in the user's terms."""

    code = "refused"  # the cause, for programs
    problems: Sequence["Problem"] = ()

    def for_the_web(self) -> dict[str, Any]:
        problems = [vars(p) | {"reason": without_flags(p.reason)} for p in self.problems[:KEPT_PROBLEMS]]
        return {"code": self.code, "message": without_flags(str(self)), "problems": problems}


@dataclass(frozen=True, order=True)
class Problem:
    """One cell or row that cannot be used. Lines count from 1, as an editor shows them."""

    line: int
    column: str
    value: str
    reason: str

    def __str__(self) -> str:
        if not self.column:
            return f"line {self.line}: {self.reason}"
        value = self.value if len(self.value) <= 60 else f"{self.value[:57]}..."
        return f"line {self.line}, column {self.column}, value {value!r}: {self.reason}"


class BadRows(Refusal):
    """A file is refused for the listed problems."""

    code = "bad_rows"

    def __init__(self, file_name: str, problems: Iterable[Problem]) -> None:
        self.problems = sorted(problems)
        rows = len({problem.line for problem in self.problems})
        lines = [f"{file_name} has {plural(rows, 'bad row')}, so nothing was imported from it:"]
        lines += [f"  {problem}" for problem in self.problems[:LISTED_PROBLEMS]]
        if len(self.problems) > LISTED_PROBLEMS:
            lines.append(f"  ... and {plural(len(self.problems) - LISTED_PROBLEMS, 'more problem')}")
        super().__init__("\n".join(lines))


def without_flags(message: str) -> str:
    """Messages name an option as a command does. A form has it under the same words."""
    of_files = "date-order|decimal-mark|encoding"
    of_logs = "airport|period|skip-bad-rows|keep-duplicates|replace|add|word|set"
    flag = rf"(?<= )--({of_files}|{of_logs})\b"
    return re.sub(flag, lambda found: f"the option \u201c{found[1].replace('-', ' ')}\u201d", message)


def plural(count: int, noun: str, nouns: str = "") -> str:
    """`nouns` is the plural, where an s does not make it."""
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"


def some_of(names: Iterable[str], limit: int = 8) -> str:
    """The first few names, and how many were left out."""
    names = list(names)
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
