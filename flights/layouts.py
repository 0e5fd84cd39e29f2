"""The layouts of movement logs, which are data (`data/layouts.toml`), and how one is fitted to a header."""

import json
import re
import shlex
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import msgspec

from engines.origins import own_file
from flights import terms
from tabular.errors import Refusal, some_of
from tabular.moments import split_date_time
from tabular.table import Table, header_key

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
_SUFFIX = re.compile(r"(utc|gmt|local|lokal|locale|lt|minutes|minuten|min)$|^(utc|gmt|local)")
_SAYS_UTC = re.compile(r"(?<![a-z])(z|zulu)(?![a-z])|utc|gmt", re.I)
_SAYS_LOCAL = re.compile(r"lo[ck]al|(?<![a-z])lt(?![a-z])", re.I)
# Over places these headers are a flight's two ends. Elsewhere they stand over times or directions.
_ENDS = (
    ("Departure", "Arrival"),
    ("Start", "Ziel"),
    ("Start", "Landung"),
    ("Départ", "Arrivée"),
    ("De", "À"),
    ("Partenza", "Arrivo"),
    ("Da", "A"),
)
_TYPE = ("type", "typ", "tipo")
REGISTRATION = re.compile(r"[A-Z0-9]{1,2}-[A-Z0-9]{3,5}|N\d[0-9A-Z]{1,4}|(HB|OE)[A-Z]{3}")


class UnknownLayout(Refusal):
    code = "unknown_layout"

    def __init__(self, cause: str, header: list[str], guesses: dict[str, str]) -> None:
        self.cause, self.guesses = f"{cause}\nIts columns are {some_of(header, 40)}.", guesses
        flags = " ".join(f"--map {shlex.quote(f'{name}={each}')}" for name, each in guesses.items())
        super().__init__(self._asking("with --map FIELD=COLUMN", flags))

    def _asking(self, how: str, guesses: str) -> str:
        return f"{self.cause} Say what they hold {how}" + (f", perhaps: {guesses}" if self.guesses else ".")

    def for_the_web(self) -> dict[str, Any]:
        guesses = json.dumps(self.guesses, ensure_ascii=False)
        return super().for_the_web() | {"message": self._asking("in the field columns", guesses)}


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
        if unknown := set(self.words.values()) - _declared().usual.words["movement"].keys():
            raise Refusal(f"{some_of(sorted(unknown))} is not departure, arrival, circuit or lto.")


@dataclass(frozen=True)
class Fit:
    """A layout as it applies to one file."""

    layout: Layout
    headers: dict[str, str]  # by field
    mapping: Mapping

    def words(self, name: str) -> dict[str, str]:
        spellings = self.layout.words.get(name) or _declared().usual.words.get(name, {})
        own = self.mapping.words if name == "movement" else {}
        return {word: value for value, words in spellings.items() for word in words} | own

    @property
    def whole_flights(self) -> bool:
        return not self.layout.movement and "movement" not in self.headers

    def is_utc(self, *fields: str) -> bool:
        """The headers of these fields decide, and where they are silent those of the other times."""
        own, every = ([self.headers.get(name, "") for name in names] for names in (fields, DATE_FIELDS))
        is_local = any(map(_SAYS_LOCAL.search, own)) and not any(map(_SAYS_UTC.search, own))
        return self.layout.utc or self.mapping.utc or (not is_local and any(map(_SAYS_UTC.search, every)))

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
class _Declared:
    usual: Layout
    layouts: list[Layout]


@cache
def _declared() -> _Declared:
    return msgspec.toml.decode(own_file("flights", "layouts.toml").read_bytes(), type=_Declared)


def usual_headers() -> dict[str, list[str]]:
    return _declared().usual.columns


def known_headers() -> list[str]:
    layouts = [_declared().usual, *_declared().layouts]
    headers = (header for layout in layouts for headers in layout.columns.values() for header in headers)
    return list(dict.fromkeys([*MOVEMENT_COLUMNS, *headers]))


def fit(table: Table, mapping: Mapping) -> Fit:
    mapping.check()
    if missing := [header for header in mapping.columns.values() if header and header not in table]:
        raise UnknownLayout(f"{table.name} has no column {some_of(missing)}.", table.header, {})
    layout = next((layout for layout in _declared().layouts if _applies(layout, table)), _declared().usual)
    taken = {header_key(header) for header in mapping.columns.values()}
    free = [header for header in table.header if header_key(header) not in taken]
    free.sort(key=lambda header: not _SAYS_UTC.search(header))  # a local time beats its twin in UTC
    by_key = {_SUFFIX.sub("", header_key(header)): header for header in free} | {
        header_key(h): h for h in free
    }
    headers = {}
    for name, candidates in (layout.columns or usual_headers()).items():
        if found := next((by_key[key] for key in map(header_key, candidates) if key in by_key), None):
            headers[name] = found
    fitted = Fit(
        layout, {name: header for name, header in (headers | mapping.columns).items() if header}, mapping
    )
    return fitted if layout.has_own_columns else _by_content(table, fitted)


def _applies(layout: Layout, table: Table) -> bool:
    signed = all(any(header in table for header in either.split("|")) for either in layout.signature)
    read = {header_key(header) for headers in layout.columns.values() for header in headers}
    unread = [
        h for name in layout.not_with_fields for h in usual_headers()[name] if header_key(h) not in read
    ]
    return signed and not any(header in table for header in [*layout.not_with, *unread])


def may_be_mark(text: str) -> bool:
    """A registration or a short form of one, and not a person's name."""
    is_word = text.istitle() and not re.search(r"[-0-9]", text)
    return len(terms.registration_key(text)) <= 7 and not is_word


def _with_ends(table: Table, headers: dict[str, str], own: dict[str, str]) -> dict[str, str]:
    written = {header_key(h): h for h in table.header if h not in own.values() and "/" not in h}
    for pair in _ENDS:
        ends = [written.get(header_key(name), "") for name in pair]
        if all(ends) and not (headers | own).keys() & {"origin", "other_airport"}:
            cells = [text for header in ends for text in table.distinct(header)]
            if 2 * sum(bool(re.match(r"[^\W\d]{3}", text)) for text in cells) > len(cells):
                others = {name: header for name, header in headers.items() if header not in ends}
                return others | {"origin": ends[0], "destination": ends[1]}
    return headers


def _with_marks(table: Table, headers: dict[str, str], own: dict[str, str]) -> dict[str, str]:
    """`Aircraft` may stand over registrations, and `Schlepper` over the names of the tugs' pilots."""
    headers = dict(headers)
    if "tug" in headers and "tug" not in own:
        cells = table.distinct(headers["tug"])
        if 2 * sum(map(may_be_mark, cells)) < len(cells):
            del headers["tug"]
    if header_key(header := headers.get("aircraft_type", "")) == "aircraft" and "aircraft_type" not in own:
        cells = table.distinct(header)
        if 2 * sum(bool(REGISTRATION.fullmatch(text.upper())) for text in cells) > len(cells):
            del headers["aircraft_type"]
            if "registration" not in own:
                headers.setdefault("registration", header)
            free = (h for h in table.header if h not in headers.values())
            headers |= {"aircraft_type": h for h in free if header_key(h) in _TYPE}
    return headers


def _by_content(table: Table, fitted: Fit) -> Fit:
    """Some usual headers can mean two things, and then the cells decide."""
    headers, own = dict(fitted.headers), fitted.mapping.columns
    directions = set(map(header_key, fitted.words("movement")))
    for header in table.header:
        if header_key(header) in (*_TYPE, "art") and header not in own.values():
            words = set(map(header_key, table.distinct(header)))
            if words and words <= directions and "movement" not in headers | own:
                headers = {name: each for name, each in headers.items() if each != header} | {
                    "movement": header
                }
    for name in ("time", "scheduled_time"):
        dated = name in headers and all(
            split_date_time(text)[1] for text in table.distinct(headers[name])[:50]
        )
        if dated and table.distinct(headers[name]) and name.replace("time", "date") not in headers:
            headers[name.replace("time", "date")] = headers.pop(name)
    if headers.keys() & {"date", "scheduled_date"} or not headers.keys() >= {"year", "month"}:
        headers = {n: h for n, h in headers.items() if n in own or n not in ("year", "month", "day")}
    return replace(fitted, headers=_with_marks(table, _with_ends(table, headers, own), own))
