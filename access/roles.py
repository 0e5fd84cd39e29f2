"""The three roles, the ranks of staff, and the caller that a session or a token stands for."""

from dataclasses import dataclass

STAFF, AIRPORT, READER = "staff", "airport", "reader"
ROLES = {STAFF: "Authority staff", AIRPORT: "Airport", READER: "Feed reader"}
EVERY_ROLE = tuple(ROLES)

# Each rank may do all that those before it may.
VIEWER, COMPILER, APPROVER = "viewer", "compiler", "approver"
RANKS = {VIEWER: "Viewer", COMPILER: "Compiler", APPROVER: "Approver"}


def ranks_up_to(rank: str) -> list[str]:
    names = list(RANKS)
    return names[: names.index(rank) + 1]


@dataclass(frozen=True)
class Caller:
    name: str
    role: str
    airport: str = ""  # the ICAO code that the role `airport` is confined to in this request
    rank: str = APPROVER  # it counts only for staff
    airports: tuple[str, ...] = ()  # all that the account serves
    person: int | None = None  # the account's number; a command, or a token without an owner, has none

    @property
    def is_viewer(self) -> bool:
        return self.role == STAFF and self.rank == VIEWER

    @property
    def may_approve(self) -> bool:
        return self.role == STAFF and self.rank == APPROVER
