"""What a record holds of single rows of the logs. Release 0.1.0 held none of this."""

from dataclasses import dataclass, field
from typing import NamedTuple

from flights.coverage import CoveragePeriod
from flights.repeats import LogTraits

# The fate of a row of a file in a run. A row with several movements has the first fate that any of them has.
COUNTED = "counted"
CANCELLED = "cancelled"
BAD = "bad"
DUPLICATE = "duplicate"
REPLACED = "replaced"
WITHDRAWN = "withdrawn"
OUTRANKED = "outranked"
NOT_HOME = "not_home"
OTHER_YEAR = "other_year"
FATES = {
    COUNTED: "It counts, wholly or in part, in the national inventory or in an airport's.",
    CANCELLED: "The flight was cancelled, or the row's count is 0.",
    BAD: "The row could not be read, and the log was imported without it.",
    DUPLICATE: "An earlier row has the same aircraft in the same minute, and that row is used.",
    REPLACED: "A later log has replaced this log on that day.",
    WITHDRAWN: "The log was withdrawn.",
    OUTRANKED: "An airport's own log covers that day, and is preferred to a list of flights.",
    NOT_HOME: "The movement is not at a home airport.",
    OTHER_YEAR: "Its date is in another year.",
}


class Role(NamedTuple):
    """What one movement counts for. See `columns.LEGS`."""

    is_stage: bool
    departs: bool
    arrives: bool


NO_ROLE = Role(is_stage=False, departs=False, arrives=False)


@dataclass(frozen=True)
class RowDecisions:
    """What can only be decided by looking at other rows. All keys are ids of movements.

    With these in the record, any row can be replayed alone.
    """

    repeats: dict[int, int] = field(default_factory=dict)  # the movement that it repeats
    roles: dict[int, Role] = field(default_factory=dict)  # where they differ from what the coverage gives
    same_flight: dict[int, int] = field(default_factory=dict)  # the movement that took a role from it
    with_circuits: list[int] = field(default_factory=list)  # flights whose further landings no row holds
    flights_before: dict[int, int] = field(default_factory=dict)  # see `movements.monthly`
    replaced: list[int] = field(default_factory=list)  # circuits that go with their replaced flight

    def without(self, ids: set[int]) -> "RowDecisions":
        return RowDecisions(
            repeats={key: value for key, value in self.repeats.items() if key not in ids},
            roles={key: value for key, value in self.roles.items() if key not in ids},
            same_flight={key: value for key, value in self.same_flight.items() if key not in ids},
            with_circuits=[key for key in self.with_circuits if key not in ids],
            flights_before={key: value for key, value in self.flights_before.items() if key not in ids},
            replaced=[key for key in self.replaced if key not in ids],
        )

    def add(self, others: "RowDecisions") -> None:
        """They are on other rows."""
        self.repeats.update(others.repeats)
        self.roles.update(others.roles)
        self.same_flight.update(others.same_flight)
        self.with_circuits.extend(others.with_circuits)
        self.flights_before.update(others.flights_before)
        self.replaced.extend(others.replaced)


@dataclass(frozen=True)
class StoredLogs:
    """The logs as they stood when a run began."""

    newest: int
    withdrawn: list[int]
    traits: dict[int, LogTraits]  # of those that are read
    around_the_year: list[CoveragePeriod]  # of the day before it and the day after, for flights over New Year


class FateCount(NamedTuple):
    log_id: int
    fate: str
    rows: int
    line: int = 0  # of a single row that has movements in several months
