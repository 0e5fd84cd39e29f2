"""The layouts of movement logs, which are data (`data/layouts.toml`), and a user's mapping of a file."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import cache

import msgspec

from engines.origins import own_file
from flights.logs.words import check_meanings, taught_for
from tabular.errors import Refusal, some_of
from tabular.moments import ZONE_IN_HEADER, offset_in_header
from tabular.table import EMPTY_CELLS, by_word, header_key

Headers = dict[str, str]  # the file's header for each field

_AT_THE_STAND = re.compile(r"block|\bgate\b|\bA[IO]BT\b|\btime[ _](in|out)\b", re.IGNORECASE)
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
    "freighter",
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
    "freighter",
)

# What a user can map a column to. The published layouts use a few more fields; see `rules`.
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
    "arrivals": "Number of arrivals",
    "departures": "Number of departures",
    "landing_time": "Time of landing",
    "arrival_date": "Date of arrival",
    "arrival_time": "Time of arrival",
    "scheduled_arrival": "Scheduled time of arrival",
    "departure_date": "Date of departure",
    "departure_time": "Time of departure",
    "scheduled_departure": "Scheduled time of departure",
    "airborne_min": "Airborne minutes",
    "flight_time": "Flight time, as 1:25",
    "taxi_min": "Taxi minutes",
    "taxi_out_min": "Taxi-out minutes",
    "taxi_in_min": "Taxi-in minutes",
    "service": "Civil or military",
    "scope": "Domestic or international",
    "freighter": "Freighter: yes or no",
    "status": "Status, which may say cancelled",
    "cancelled": "Cancelled: yes or no",
    "launch": "Launch method of a glider",
    "tug": "Registration of the tug",
    "tow_time": "Tow time",
}
DATE_FIELDS = ("date", "time", "scheduled_date", "scheduled_time", "reference_date", "year_month", "year")
DATE_OF_TIME = {"time": "date", "scheduled_time": "scheduled_date"}
_GIVE_A_DATE = {"date", "scheduled_date", "reference_date", "year_month"}
SAYS_UTC = re.compile(r"((?<![a-z])(utc|gmt|zulu|z(?![a-z]))|(utc|gmt)(?![a-z]))(?! ?[+-] ?[0-9])", re.I)
_SAYS_LOCAL = re.compile(r"lo[ck]al|(?<![a-z])lt(?![a-z])", re.I)


@dataclass(frozen=True)
class Layout:
    """`columns` gives the headers that may hold each field, best first, and `words` each value's spellings.

    A layout with a `signature` is a published one. It applies to a file that has:

    - every header of the signature, where `a|b` means either of the two;
    - no header of `not_with`;
    - no usual header of a field in `not_with_fields`, unless the layout reads that header.

    In a published layout, the origins need not be known airports. If it has columns of its own, its rows
    need not name an aircraft or an origin, and the file's other columns are left out without a warning.
    """

    name: str
    signature: list[str] = field(default_factory=list)
    not_with: list[str] = field(default_factory=list)
    not_with_fields: list[str] = field(default_factory=list)
    columns: dict[str, list[str]] = field(default_factory=dict)  # none means the usual ones
    words: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # in place of the usual ones
    required: list[str] = field(default_factory=list)
    also_stored: list[str] = field(default_factory=list)  # not read, but known to hold no person's name
    is_exported_anew: bool = False  # two exports of the same data may differ in their unread columns
    is_start_list: bool = False
    date_order: str = ""  # unless the file shows another
    utc: bool = False
    movement: str = ""  # of every row
    category: str = ""  # of every aircraft
    type_prefix: str = ""

    @property
    def is_published(self) -> bool:
        return bool(self.signature)

    @property
    def has_own_columns(self) -> bool:
        return self.is_published and bool(self.columns)


@dataclass(frozen=True)
class Mapping:
    """How a user says that a file is read. It overrides the layout. A field mapped to "" is not read."""

    columns: dict[str, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)  # what the file's words mean; see `words`
    utc: bool = False
    date_order: str = ""
    values: dict[str, str] = field(default_factory=dict)  # of fields without a column, for every row

    def check(self) -> None:
        if empty := [name for name, value in self.values.items() if value.strip() in EMPTY_CELLS]:
            raise Refusal(f"No value is given for {some_of(empty)}. Write it as movement=lto.")
        if unknown := (self.columns | self.values).keys() - FIELDS.keys():
            raise Refusal(
                f"There is no field {some_of(sorted(unknown))}. The fields are {', '.join(FIELDS)}."
            )
        check_meanings(self.words.values())


def _zone_in(header: str) -> float | None:
    """The minutes ahead of UTC that a header names, or NaN if it says that its times are local."""
    if SAYS_UTC.search(header):
        return 0
    if _SAYS_LOCAL.search(header):
        return math.nan
    if ZONE_IN_HEADER.search(header):
        offset = offset_in_header(header)
        return math.nan if offset is None else offset
    return None


def without(headers: Headers, *fields: str) -> Headers:
    return {name: header for name, header in headers.items() if name not in fields}


@dataclass(frozen=True)
class Part:
    """One movement or flight that each row of a file gives, such as a turnaround's arrival."""

    headers: Headers
    values: dict[str, str]  # of the fields that are the same in every row
    shown_by: tuple[str, ...] = ()  # a row lacks this part if all these columns are empty

    @property
    def fields(self) -> set[str]:
        return self.headers.keys() | self.values.keys()

    @property
    def has_direction(self) -> bool:
        return "movement" in self.fields or {"origin", "destination"} <= self.fields

    @property
    def is_monthly(self) -> bool:
        return "month" in self.fields and not self.fields & {"date", "day", "scheduled_date"}

    def with_headers(self, **headers: str) -> "Part":
        return replace(self, headers=self.headers | headers)

    def with_values(self, **values: str) -> "Part":
        return replace(self, values=self.values | values)

    def without(self, *fields: str) -> "Part":
        return replace(self, headers=without(self.headers, *fields), values=without(self.values, *fields))

    def renamed(self, names: dict[str, str]) -> "Part":
        """A field keeps its name if the new one is taken."""
        part = self
        for old, new in names.items():
            if old in part.headers and new not in part.fields:
                part = part.without(old).with_headers(**{new: part.headers[old]})
        return part


@dataclass(frozen=True)
class Shape:
    """What each row of a file stands for. `shapes` finds it."""

    parts: tuple[Part, ...]
    name: str = ""  # none for one row per movement or per flight
    notes: tuple[str, ...] = ()
    has_turnarounds: bool = False
    questions: tuple[str, ...] = ()  # the unread columns that may hold a count


@dataclass(frozen=True)
class DetectedLayout:
    """A layout as it applies to one file."""

    layout: Layout
    headers: dict[str, str]  # the file's header for each field
    mapping: Mapping
    shape: Shape | None = None

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.shape.parts if self.shape else (Part(self.headers, self.mapping.values),)

    @property
    def fields(self) -> set[str]:
        """Those that every part has, from a column or as a value."""
        return set.intersection(*(part.fields for part in self.parts))

    @property
    def columns_read(self) -> list[str]:
        return list(dict.fromkeys(header for part in self.parts for header in part.headers.values()))

    def words(self, name: str) -> dict[str, str]:
        """The value that each accepted word of this field stands for."""
        meanings = by_word(self.layout.words.get(name, {})) or usual_words(name)
        return meanings | taught_for(name, self.mapping.words)

    def words_by_key(self, name: str) -> dict[str, str]:
        """The same without regard to case, accents and punctuation."""
        return {header_key(word): value for word, value in self.words(name).items()}

    @property
    def whole_flights(self) -> bool:
        return not self.layout.movement and "movement" not in self.fields

    @property
    def is_start_list(self) -> bool:
        """A club's or an airfield's list of flights."""
        return self.whole_flights and (
            self.layout.is_start_list or bool(self.headers.keys() & {"launch", "tug"})
        )

    @property
    def has_block_times(self) -> bool:
        """Whether the flight time lies between two clock times, of which one is read at the stand."""
        return any(
            "landing_time" in part.headers
            and part.headers.keys().isdisjoint({"airborne_min", "flight_time"})
            and any(
                _AT_THE_STAND.search(part.headers.get(name, "")) for name in ("date", "time", "landing_time")
            )
            for part in self.parts
        )

    def minutes_ahead_of_utc(self, *fields: str) -> float:
        """The first of these fields whose header names a zone decides, else any header. Local time is NaN."""
        if self.layout.utc or self.mapping.utc:
            return 0
        own = (_zone_in(self.headers.get(name, "")) for name in fields)
        if named := [offset for offset in own if offset is not None]:
            return named[0]
        others = (_zone_in(self.headers.get(name, "")) for name in DATE_FIELDS)
        return next((offset for offset in others if offset is not None and not math.isnan(offset)), math.nan)

    def says_local(self, name: str) -> bool:
        return bool(_SAYS_LOCAL.search(self.headers.get(name, "")))

    @property
    def name(self) -> str:
        if self.mapping.columns:
            kind = "mapped columns"
        elif self.layout.is_published:
            return self.layout.name
        elif all(header_key(name) == header_key(header) for name, header in self.headers.items()):
            kind = "native"
        else:
            kind = self.layout.name
        row = "flight" if self.whole_flights else "movement"
        shape = self.shape.name if self.shape else ""
        return f"{kind}, {shape or f'one row per {row}'}"

    def missing_columns(self) -> list[str]:
        """What a log needs and this one has no column for. Each text follows the words "no column"."""
        found = self.fields
        has_date = bool(found & _GIVE_A_DATE) or "month" in found
        has_route = not self.whole_flights or {"origin", "destination"} <= found
        has_aircraft = self.layout.has_own_columns or bool(found & {"registration", "aircraft_type"})
        is_present = {
            "date": has_date,
            "movement, and no columns origin and destination": has_route,
            "registration or aircraft_type": has_aircraft,
        }
        for name in self.layout.required:
            best_header = self.layout.columns[name][0]
            is_present[best_header] = name in found
        return [name for name, present in is_present.items() if not present]


@dataclass(frozen=True)
class Declared:
    usual: Layout
    layouts: list[Layout]
    start_list_columns: dict[str, list[str]]
    hints: dict[str, list[str]]


@cache
def declared() -> Declared:
    return msgspec.toml.decode(own_file("flights", "layouts.toml").read_bytes(), type=Declared)


def usual_headers() -> dict[str, list[str]]:
    return declared().usual.columns


def usual_words(name: str) -> dict[str, str]:
    return by_word(declared().usual.words.get(name, {}))


def known_headers() -> list[str]:
    layouts = [declared().usual, *declared().layouts]
    headers = (header for layout in layouts for headers in layout.columns.values() for header in headers)
    return list(dict.fromkeys([*MOVEMENT_COLUMNS, *headers]))
