"""Some usual headers can mean two things. Then the cells below them decide."""

import re
from dataclasses import replace

from flights import terms
from flights.logs.layouts import Fit
from tabular.moments import split_date_time
from tabular.table import Table, header_key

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
REGISTRATION = re.compile(r"[A-Z0-9]{1,2}-(?!\d{2,3}(?!\d))[A-Z0-9]{3,5}|N\d[0-9A-Z]{1,4}|(HB|OE)[A-Z]{3}")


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


def resolve_by_content(table: Table, fitted: Fit) -> Fit:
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
