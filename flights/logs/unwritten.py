"""What a log does not write on each row: a direction in the name of its sheet, and the date of its day."""

import re
import tomllib
from functools import cache

from engines.origins import own_file
from flights import terms
from flights.logs.layouts import DetectedLayout, Mapping, declared, usual_headers
from tabular.errors import Origin
from tabular.filling import fill_down
from tabular.moments import DAY_NUMBER, looks_like_date, split_date_time
from tabular.table import Table, header_key


@cache
def _directions_by_word() -> dict[str, str]:
    words = tomllib.loads(own_file("flights", "sheet_names.toml").read_text(encoding="utf-8"))
    return {header_key(word): direction for direction in words for word in words[direction]}


def direction_in(name: str) -> str:
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?i)take[- ]off", "takeoff", name))
    directions = {_directions_by_word().get(header_key(word)) for word in words} - {None}
    return str(directions.pop()) if len(directions) == 1 else ""


def header_of(table: Table, field: str, mapping: Mapping) -> str:
    headers = [mapping.columns[field]] if field in mapping.columns else usual_headers()[field]
    return next((header for header in headers if header and header in table), "")


def is_published(table: Table) -> bool:
    return any(
        all(any(header in table for header in either.split("|")) for either in layout.signature)
        for layout in declared().layouts
        if layout.is_published
    )


def add_directions(tables: dict[Origin, Table], mapping: Mapping) -> None:
    """A lone sheet of "Landings" may well count cycles or list whole flights, so its name proves less."""

    def has(table: Table, *fields: str) -> list[bool]:
        return [bool(header_of(table, field, mapping)) for field in fields]

    directions = {
        origin: direction
        for origin, table in tables.items()
        if (direction := direction_in(origin.name)) and not any(has(table, "movement"))
        if not is_published(table)
    }
    has_both = len(set(directions.values())) == 2
    times = (header_of(tables[origin], "time", mapping) for origin in directions)
    time = next(filter(None, times), "")
    for origin, direction in directions.items():
        table = tables[origin]
        has_other_end = has(table, "origin", "destination") == [
            direction == terms.ARRIVAL,
            direction == terms.DEPARTURE,
        ]
        is_plain_list = has_other_end or any(has(table, "other_airport"))
        if not has_both and (not is_plain_list or any(has(table, "launch", "landings"))):
            continue
        table.add_column("movement", direction)
        table.notes.append(f"Each row was read as one {direction}, because of the name of its sheet or file.")
        own_time = header_of(table, "time", mapping) or header_of(table, "landing_time", mapping)
        if time and own_time and (direction == terms.ARRIVAL or own_time == time) and own_time != time:
            table.retitle(own_time, time)


def fill_dates(table: Table, detected: DetectedLayout) -> None:
    """Not where another column may give the date of a row that has none."""
    headers = detected.headers
    if "year" in headers and "date" not in headers and not detected.layout.is_published:
        fill_down(table, headers["year"], str.isdecimal)
    field = next((name for name in ("date", "day", "month") if name in headers), "")
    if not field or detected.layout.is_published or "scheduled_date" in headers:
        return
    if table.filled(headers[field]).all():
        return
    if any(part.headers.get(field) != headers[field] for part in detected.parts):
        return  # the date of one half of a turnaround, which is empty where that half did not fly
    times = (
        text
        for name in ("time", "scheduled_time")
        if name in headers
        for text in table.distinct(headers[name])
    )
    if not any(all(split_date_time(text)) for text in times):
        fill_down(table, headers[field], _is_day if field == "date" else bool)


def _is_day(text: str) -> bool:
    """A date with a time belongs to its own row alone."""
    return (looks_like_date(text) or bool(DAY_NUMBER.fullmatch(text))) and not split_date_time(text)[1]
