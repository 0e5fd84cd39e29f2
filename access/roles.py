"""The three roles, and the caller that a session or a token stands for."""

from dataclasses import dataclass

STAFF, AIRPORT, READER = "staff", "airport", "reader"
ROLES = {STAFF: "Authority staff", AIRPORT: "Airport", READER: "Feed reader"}
EVERY_ROLE = tuple(ROLES)


@dataclass(frozen=True)
class Caller:
    """`airport` is the ICAO code that the role `airport` is confined to, and empty for the others."""

    name: str
    role: str
    airport: str = ""
