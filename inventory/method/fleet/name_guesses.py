"""What staff have accepted in the work queue for names that lead nowhere by themselves."""

from dataclasses import dataclass, field

from inventory.method.record.aircraft import DataIssue
from inventory.method.record.vocabulary import AIRCRAFT_TYPE, ENGINE, GUESSED, NO_ENGINE, UNKNOWN


@dataclass(frozen=True)
class NameGuesses:
    """A guess answers an issue. So it is unused once a log, the register or an alias has the answer."""

    types: dict[str, str] = field(default_factory=dict)  # designators, by a name as it is written
    engines: dict[str, str] = field(default_factory=dict)  # UIDs, by a name as it is written
    default_engines: dict[str, str] = field(default_factory=dict)  # UIDs, by designator

    def type_for(self, issues: tuple[DataIssue, ...]) -> str:
        return _first(self.types, issues, AIRCRAFT_TYPE, UNKNOWN, GUESSED)

    def engine_for(self, issues: tuple[DataIssue, ...]) -> str:
        return _first(self.engines, issues, ENGINE, UNKNOWN)

    def default_engine_for(self, issues: tuple[DataIssue, ...]) -> str:
        return _first(self.default_engines, issues, AIRCRAFT_TYPE, NO_ENGINE)


def _first(answers: dict[str, str], issues: tuple[DataIssue, ...], kind: str, *causes: str) -> str:
    names = (issue.name for issue in issues if issue.kind == kind and issue.cause in causes)
    return next(filter(None, map(answers.get, names)), "")
