"""Finds a log's layout and the column of each field: by the header, and if that is unclear by the cells."""

import json
import re
import shlex
from dataclasses import replace
from typing import Any

from flights import terms
from flights.logs.layouts import SAYS_UTC, Fit, Layout, Mapping, declared, usual_headers
from tabular.errors import Refusal, some_of
from tabular.moments import split_date_time
from tabular.table import Table, header_key

_ZONE_OR_UNIT = re.compile(r"(utc|gmt|local|lokal|locale|lt|minutes|minuten|min)$|^(utc|gmt|local)")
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
# C-172 and PA-28R are types.
REGISTRATION = re.compile(r"[A-Z0-9]{1,2}-(?!\d{2,3}(?!\d))[A-Z0-9]{3,5}|N\d[0-9A-Z]{1,4}|(HB|OE)[A-Z]{3}")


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


def fit(table: Table, mapping: Mapping) -> Fit:
    mapping.check()
    if missing := [header for header in mapping.columns.values() if header and header not in table]:
        raise UnknownLayout(f"{table.name} has no column {some_of(missing)}.", table.header, {})
    layout = next((layout for layout in declared().layouts if _applies(layout, table)), declared().usual)
    taken = {header_key(header) for header in mapping.columns.values()}
    free = [header for header in table.header if header_key(header) not in taken]
    free.sort(key=lambda header: not SAYS_UTC.search(header))  # a local time beats its twin in UTC
    by_key = {_stem(header): header for header in free} | {header_key(header): header for header in free}
    headers = {}
    for name, candidates in (layout.columns or usual_headers()).items():
        if found := next((by_key[key] for key in map(header_key, candidates) if key in by_key), None):
            headers[name] = found
    in_utc = {_stem(header): header for header in free if SAYS_UTC.search(header)}
    for date, time in (("date", "time"), ("scheduled_date", "scheduled_time")):
        if time in headers and SAYS_UTC.search(headers.get(date, "")):  # but not beside a date in UTC
            headers[time] = in_utc.get(_stem(headers[time]), headers[time])
    fitted = Fit(
        layout, {name: header for name, header in (headers | mapping.columns).items() if header}, mapping
    )
    return fitted if layout.has_own_columns else _by_content(table, fitted)


def _stem(header: str) -> str:
    return _ZONE_OR_UNIT.sub("", header_key(header))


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
        if (
            all(ends)
            and "destination" not in own
            and not (headers | own).keys() & {"origin", "other_airport"}
        ):
            cells = [text for header in ends for text in table.distinct(header)]
            if 2 * sum(bool(re.match(r"[^\W\d]{3}", text)) for text in cells) > len(cells):
                others = {name: header for name, header in headers.items() if header not in ends}
                return others | {"origin": ends[0], "destination": ends[1]}
    return headers


def tug_word(text: str, fitted: Fit) -> str:
    """`winch` or `none`, if that is what this cell in a column of tugs says. Winches may be numbered."""
    key = re.sub(r"(?<=[a-z]{5})[0-9]+$", "", header_key(text))
    return next((value for word, value in fitted.words("tug").items() if header_key(word) == key), "")


def _with_marks(table: Table, headers: dict[str, str], fitted: Fit) -> dict[str, str]:
    """`Aircraft` may stand over registrations, and `Schlepper` over the names of the tugs' pilots."""
    headers, own = dict(headers), fitted.mapping.columns
    if "tug" in headers and "tug" not in own:
        cells = [text for text in table.distinct(headers["tug"]) if not tug_word(text, fitted)]
        if 2 * sum(map(may_be_mark, cells)) < len(cells):
            del headers["tug"]
    if header_key(header := headers.get("aircraft_type", "")) == "aircraft" and "aircraft_type" not in own:
        cells = table.distinct(header)
        if 2 * sum(bool(REGISTRATION.fullmatch(text.upper())) for text in cells) > len(cells):
            del headers["aircraft_type"]
            if "registration" not in own:
                headers.setdefault("registration", header)
            free = (h for h in table.header if h not in headers.values())
            if of_types := next((h for h in free if header_key(h) in _TYPE), None):
                headers["aircraft_type"] = of_types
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
    return replace(fitted, headers=_with_marks(table, _with_ends(table, headers, own), fitted))
