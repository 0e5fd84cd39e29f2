"""The layouts of movement logs, which are data (`data/layouts.toml`), and a user's word on a file."""

import re
from dataclasses import dataclass, field
from functools import cache

import msgspec

from engines.origins import own_file
from tabular.errors import Refusal, some_of
from tabular.table import header_key

_AIRCRAFT = ("registration", "aircraft_type", "engine", "engine_count", "count", "airborne_min")
MOVEMENT_COLUMNS = (
    "date",
    "time",
    "airport",
    "movement",
    "other_airport",
    *_AIRCRAFT,
    "taxi_min",
    "service",
    "scope",
)
FLIGHT_COLUMNS = (
    "date",
    "time",
    "origin",
    "destination",
    *_AIRCRAFT,
    "taxi_out_min",
    "taxi_in_min",
    "service",
    "scope",
)

# What a user can map a column to. The published layouts use a few more fields; see `log_rules`.
FIELDS = {
    "date": "Date, with or without a time",
    "time": "Time",
    "scheduled_date": "Scheduled date",
    "scheduled_time": "Scheduled time",
    "year": "Year",
    "month": "Month",
    "day": "Day of the month",
    "movement": "Direction: departure, arrival, circuit",
    "airport": "This airport",
    "other_airport": "The other airport",
    "origin": "Origin",
    "destination": "Destination",
    "registration": "Registration",
    "aircraft_type": "Aircraft type",
    "airline": "Airline",
    "engine": "Engine",
    "engine_count": "Number of engines",
    "count": "Count: how many times the row happened",
    "landings": "Number of landings",
    "landing_time": "Time of landing",
    "airborne_min": "Airborne minutes",
    "flight_time": "Flight time, as 1:25",
    "taxi_min": "Taxi minutes",
    "taxi_out_min": "Taxi-out minutes",
    "taxi_in_min": "Taxi-in minutes",
    "service": "Civil or military",
    "scope": "Domestic or international",
    "status": "Status, which may say cancelled",
    "cancelled": "Cancelled: yes or no",
    "launch": "Launch method of a glider",
    "tug": "Registration of the tug",
    "tow_time": "Tow time",
}
DATE_FIELDS = ("date", "time", "scheduled_date", "scheduled_time", "reference_date", "year_month", "year")
SAYS_UTC = re.compile(r"((?<![a-z])(utc|gmt|zulu|z(?![a-z]))|(utc|gmt)(?![a-z]))(?! ?[+-] ?[0-9])", re.I)
_SAYS_LOCAL = re.compile(r"lo[ck]al|(?<![a-z])lt(?![a-z])", re.I)


@dataclass(frozen=True)
class Layout:
    """`columns` gives the headers that may hold each field, best first, and `words` each value's spellings.

    A layout with a `signature` is a published one. It applies where the header has all of those
    (`a|b` is either), none of `not_with`, and no usual header of `not_with_fields` that it leaves unread.
    Its origins need not be known. If it has columns of its own, its rows need not name an aircraft or
    an origin, and the other columns are left out without a warning.
    """

    name: str
    signature: list[str] = field(default_factory=list)
    not_with: list[str] = field(default_factory=list)
    not_with_fields: list[str] = field(default_factory=list)
    columns: dict[str, list[str]] = field(default_factory=dict)  # none means the usual ones
    words: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # in place of the usual ones
    required: list[str] = field(default_factory=list)
    also_kept: list[str] = field(default_factory=list)  # not read, but known to name nobody
    is_exported_anew: bool = False  # so the same data may come as another file
    date_order: str = ""  # unless the file shows another
    utc: bool = False
    movement: str = ""  # of every row
    category: str = ""  # of every aircraft
    type_prefix: str = ""

    @property
    def has_own_columns(self) -> bool:
        return bool(self.signature and self.columns)


@dataclass(frozen=True)
class Mapping:
    """A user's word on a file, which beats the layout's. A field mapped to nothing is not read."""

    columns: dict[str, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)  # the file's, with the movement that each means
    utc: bool = False
    date_order: str = ""

    def check(self) -> None:
        if unknown := self.columns.keys() - FIELDS.keys():
            raise Refusal(
                f"There is no field {some_of(sorted(unknown))}. The fields are {', '.join(FIELDS)}."
            )
        if unknown := set(self.words.values()) - declared().usual.words["movement"].keys():
            raise Refusal(f"{some_of(sorted(unknown))} is not departure, arrival, circuit or lto.")


@dataclass(frozen=True)
class Fit:
    """A layout as it applies to one file."""

    layout: Layout
    headers: dict[str, str]  # by field
    mapping: Mapping

    def words(self, name: str) -> dict[str, str]:
        spellings = self.layout.words.get(name) or declared().usual.words.get(name, {})
        own = self.mapping.words if name == "movement" else {}
        return {word: value for value, words in spellings.items() for word in words} | own

    @property
    def whole_flights(self) -> bool:
        return not self.layout.movement and "movement" not in self.headers

    def is_utc(self, *fields: str) -> bool:
        """The first header that says UTC or local decides: of these fields, else of any other time."""
        if self.layout.utc or self.mapping.utc:
            return True
        for header in (self.headers.get(name, "") for name in fields):
            if SAYS_UTC.search(header) or _SAYS_LOCAL.search(header):
                return bool(SAYS_UTC.search(header))
        return any(SAYS_UTC.search(self.headers.get(name, "")) for name in DATE_FIELDS)

    @property
    def name(self) -> str:
        if self.layout.signature and not self.mapping.columns:
            return self.layout.name
        own = all(header_key(name) == header_key(header) for name, header in self.headers.items())
        kind = "mapped columns" if self.mapping.columns else "native" if own else self.layout.name
        return f"{kind}, one row per {'flight' if self.whole_flights else 'movement'}"

    def lacks(self) -> str:
        """What a log needs, and this one has no column for."""
        found = self.headers.keys()
        needs = {
            "date": found & {*DATE_FIELDS} - {"year", "time", "scheduled_time"} or {"year", "month"} <= found,
            "movement, and no columns origin and destination": not self.whole_flights
            or {"origin", "destination"} <= found,
            "registration or aircraft_type": self.layout.has_own_columns
            or found & {"registration", "aircraft_type"},
            **{self.layout.columns[name][0]: name in found for name in self.layout.required},
        }
        return "; no column ".join(name for name, has in needs.items() if not has)


@dataclass(frozen=True)
class Declared:
    usual: Layout
    layouts: list[Layout]


@cache
def declared() -> Declared:
    return msgspec.toml.decode(own_file("flights", "layouts.toml").read_bytes(), type=Declared)


def usual_headers() -> dict[str, list[str]]:
    return declared().usual.columns


def known_headers() -> list[str]:
    layouts = [declared().usual, *declared().layouts]
    headers = (header for layout in layouts for headers in layout.columns.values() for header in headers)
    return list(dict.fromkeys([*MOVEMENT_COLUMNS, *headers]))
