"""Refusals: what a user is told when the input cannot be used."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

LISTED_PROBLEMS = 50
KEPT_PROBLEMS = 100_000


class Refusal(Exception):
    """The work was not done. The message names the cause in the user's terms."""

    code = "refused"  # the cause, for programs
    problems: Sequence["Problem"] = ()

    def for_the_web(self) -> dict[str, Any]:
        problems = [p.as_shown() | {"reason": without_flags(p.reason)} for p in self.problems[:KEPT_PROBLEMS]]
        return {"code": self.code, "message": without_flags(str(self)), "problems": problems}


@dataclass(frozen=True)
class Origin:
    """One of a workbook's sheets, or one of an archive's files."""

    kind: str
    name: str
    lines_before: int = 0  # what a table of several sheets adds to this one's own line numbers

    def __str__(self) -> str:
        return f"{self.kind} {self.name}"

    def is_called(self, name: str) -> bool:
        """Within an archive, a sheet's name is `june.xlsx/Log`. Either half of it will do."""
        names = [self.name, *self.name.rsplit("/", 1)]
        return name.strip().casefold() in (each.strip().casefold() for each in names)


@dataclass(frozen=True, order=True)
class Problem:
    """One cell or row that cannot be used. Lines count from 1, as an editor shows them."""

    line: int
    column: str
    value: str
    reason: str
    origin: Origin | None = field(default=None, compare=False)  # if the file has several

    def as_shown(self) -> dict[str, Any]:
        """With the line that its own sheet shows."""
        shown = {"line": self.line, "column": self.column, "value": self.value, "reason": self.reason}
        if self.origin:
            shown |= {"line": self.line - self.origin.lines_before, "sheet": self.origin.name}
        return shown

    def __str__(self) -> str:
        line = line_name(self.line, self.origin)
        if not self.column:
            return f"{line}: {self.reason}"
        value = self.value if len(self.value) <= 60 else f"{self.value[:57]}..."
        return f"{line}, column {self.column}, value {value!r}: {self.reason}"


def line_name(line: int, origin: Origin | None) -> str:
    return f"{origin}, line {line - origin.lines_before}" if origin else f"line {line}"


def origin_of(line: int, origins: Sequence[Origin]) -> Origin | None:
    earlier = bisect_left(origins, line, key=lambda origin: origin.lines_before)
    return origins[earlier - 1] if earlier else None


class BadRows(Refusal):
    """A file is refused for the listed problems."""

    code = "bad_rows"

    def __init__(self, file_name: str, problems: Iterable[Problem]) -> None:
        self.file_name = file_name
        self.problems = sorted(problems)
        rows = len({problem.line for problem in self.problems})
        lines = [f"{file_name} has {plural(rows, 'bad row')}, so nothing was imported from it:"]
        lines += [f"  {problem}" for problem in self.problems[:LISTED_PROBLEMS]]
        if len(self.problems) > LISTED_PROBLEMS:
            lines.append(f"  ... and {plural(len(self.problems) - LISTED_PROBLEMS, 'more problem')}")
        super().__init__("\n".join(lines))


def without_flags(message: str) -> str:
    """Messages name an option as a command does. A form has it under the same words."""
    of_files = "date-order|decimal-mark|encoding|sheet"
    of_logs = "airport|period|skip-bad-rows|keep-duplicates|replace|add|word|set"
    of_registers = "map|prefix"
    flag = rf"(?<= )--({of_files}|{of_logs}|{of_registers})\b"
    return re.sub(flag, lambda found: f"the option \u201c{found[1].replace('-', ' ')}\u201d", message)


def plural(count: int, noun: str, nouns: str = "") -> str:
    """`nouns` is the plural, where an s does not make it."""
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"


def some_of(names: Iterable[str], limit: int = 8) -> str:
    """The first few names, and how many were left out."""
    names = list(names)
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
