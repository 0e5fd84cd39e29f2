"""Some usual headers can mean two things. Then the cells below them decide."""

import re
from collections.abc import Iterable
from dataclasses import replace

from flights import terms
from flights.logs.layouts import DATE_OF_TIME, DetectedLayout, declared
from tabular.moments import split_date_time
from tabular.table import Table, header_key

Headers = dict[str, str]  # the file's header for each field

# Above places, these headers are a flight's origin and destination. They also stand above times.
_ENDS = (
    ("Departure", "Arrival"),
    ("Start", "Ziel"),
    ("Start", "Landung"),
    ("Départ", "Arrivée"),
    ("De", "À"),
    ("Partenza", "Arrivo"),
    ("Da", "A"),
)
_TYPE_HEADERS = ("type", "typ", "tipo")
_STARTS_WITH_LETTERS = re.compile(r"[^\W\d]{3}")
_TIMES_EXAMINED = 50
_LONGEST_MARK = 7
# C-172 and PA-28R are types, and do not match.
REGISTRATION = re.compile(
    r"[A-Z0-9]{1,2}-(?!\d{2,3}(?!\d))[A-Z0-9]{3,5}|N\d[0-9A-Z]{1,4}|(HB|OE)([A-Z]{3}|\d{4})"
)
_MARK_WITHOUT_HYPHEN = re.compile(r"(PH|OO|OK|OY|SE|LN|OH|SP|EC|EI|LX|[DFGI][A-Z])[A-Z]{3}|D\d{4}")
_COMPETITION_NUMBER = re.compile(r"(?<=\w) ?\(\w{1,3}\)$")


def resolve_by_content(table: Table, detected: DetectedLayout) -> DetectedLayout:
    for rule in (
        _directions_under_type,
        _places_under_departure_and_arrival,
        _headers_of_start_lists,
        _dates_under_time,
        _without_unused_date_numbers,
        _without_names_under_tug,
        _registrations_under_aircraft,
    ):
        detected = replace(detected, headers=rule(table, detected))
    return detected


def mark_key(text: str) -> str:
    """D-9001 (XA) is D9001, because XA is a glider's competition number."""
    return terms.registration_key(_COMPETITION_NUMBER.sub("", text))


def looks_like_mark(text: str) -> bool:
    mark = _COMPETITION_NUMBER.sub("", text)
    return bool(REGISTRATION.fullmatch(mark) or _MARK_WITHOUT_HYPHEN.fullmatch(mark))


def may_be_mark(text: str) -> bool:
    """Whether this may be a registration or a short form of one, and is not a person's name."""
    is_word = text.istitle() and not re.search(r"[-0-9]", text)
    return len(mark_key(text)) <= _LONGEST_MARK and not is_word


def tug_word(text: str, detected: DetectedLayout) -> str:
    """`winch` or `none`, if that is what this cell in a column of tugs says. Winches may be numbered."""
    key = re.sub(r"(?<=[a-z]{5})[0-9]+$", "", header_key(text))
    return detected.words_by_key("tug").get(key, "")


def _mostly(answers: Iterable[object]) -> bool:
    """Whether more than half of them are true."""
    truths = [bool(answer) for answer in answers]
    return 2 * sum(truths) > len(truths)


def _without(headers: Headers, *unwanted: str) -> Headers:
    return {name: header for name, header in headers.items() if header not in unwanted}


def _directions_under_type(table: Table, detected: DetectedLayout) -> Headers:
    """A column `Type` that holds only directions is the kind of movement, and not the aircraft type."""
    headers = detected.headers
    mapped = detected.mapping.columns
    directions = detected.words_by_key("movement").keys()
    for header in table.header:
        if header_key(header) not in (*_TYPE_HEADERS, "art") or header in mapped.values():
            continue
        words = set(map(header_key, table.distinct(header)))
        if words and words <= directions and "movement" not in headers | mapped:
            headers = _without(headers, header) | {"movement": header}
    return headers


def _dates_under_time(table: Table, detected: DetectedLayout) -> Headers:
    """If the times have their dates with them, and there is no column of dates, they serve as that."""
    headers = dict(detected.headers)
    for time, date in DATE_OF_TIME.items():
        if time not in headers:
            continue
        cells = table.distinct(headers[time])[:_TIMES_EXAMINED]
        if cells and all(map(_has_date_and_time, cells)) and date not in headers:
            headers[date] = headers.pop(time)
    return headers


def _has_date_and_time(text: str) -> bool:
    _, time_after_date = split_date_time(text)
    return bool(time_after_date)


def _without_unused_date_numbers(table: Table, detected: DetectedLayout) -> Headers:
    """Year, month and day are read only if they give a date and no other column does, or if mapped."""
    found = detected.headers.keys()
    if {"year", "month"} <= found and not found & {"date", "scheduled_date"}:
        return detected.headers
    unused = {"year", "month", "day"} - detected.mapping.columns.keys()
    return {name: header for name, header in detected.headers.items() if name not in unused}


def _places_under_departure_and_arrival(table: Table, detected: DetectedLayout) -> Headers:
    headers = detected.headers
    mapped = detected.mapping.columns
    if "destination" in mapped or (headers | mapped).keys() & {"origin", "other_airport"}:
        return headers
    unmapped = [header for header in table.header if header not in mapped.values()]
    by_key = {header_key(header): header for header in unmapped if "/" not in header}
    for usual_origin, usual_destination in _ENDS:
        origin = by_key.get(header_key(usual_origin))
        destination = by_key.get(header_key(usual_destination))
        if not (origin and destination):
            continue
        cells = table.distinct(origin) + table.distinct(destination)
        if _mostly(map(_STARTS_WITH_LETTERS.match, cells)):
            return _without(headers, origin, destination) | {"origin": origin, "destination": destination}
    return headers


def _headers_of_start_lists(table: Table, detected: DetectedLayout) -> Headers:
    """Elsewhere these headers mean other things: a callsign is a flight, and a duration includes taxiing."""
    headers = dict(detected.headers)
    if not detected.is_start_list:
        return headers
    unread = {header_key(header): header for header in table.header if header not in headers.values()}
    for name, candidates in declared().start_list_columns.items():
        present = [unread[key] for key in map(header_key, candidates) if key in unread]
        if name == "registration":  # a column `Glider` may hold types instead
            present = [header for header in present if _mostly(map(looks_like_mark, table.distinct(header)))]
        if name == "aircraft_type":
            present = [
                header for header in present if not _mostly(map(looks_like_mark, table.distinct(header)))
            ]
        if present and name not in detected.mapping.columns:
            headers.setdefault(name, present[0])
    return headers


def _without_names_under_tug(table: Table, detected: DetectedLayout) -> Headers:
    """A column such as `Schlepper` may hold the names of the tugs' pilots. Then it is not read."""
    headers = dict(detected.headers)
    if "tug" in headers and "tug" not in detected.mapping.columns:
        cells = [text for text in table.distinct(headers["tug"]) if not tug_word(text, detected)]
        if _mostly(not may_be_mark(text) for text in cells):
            del headers["tug"]
    return headers


def _registrations_under_aircraft(table: Table, detected: DetectedLayout) -> Headers:
    """A column `Aircraft` may hold registrations. Then a column `Type` has the aircraft types."""
    headers = dict(detected.headers)
    mapped = detected.mapping.columns
    aircraft = headers.get("aircraft_type", "")
    if header_key(aircraft) != "aircraft" or "aircraft_type" in mapped:
        return headers
    if not _mostly(REGISTRATION.fullmatch(text.upper()) for text in table.distinct(aircraft)):
        return headers
    del headers["aircraft_type"]
    if "registration" not in mapped:
        headers.setdefault("registration", aircraft)
    for header in table.header:
        if header_key(header) in _TYPE_HEADERS and header not in headers.values():
            return headers | {"aircraft_type": header}
    return headers
