"""Tells a turnaround, which is an arrival and then a departure, from a flight with the same four columns."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from flights import terms
from flights.logs.layouts import Part, Shape
from flights.moments import DAY_MIN
from flights.names.places import Places
from tabular.moments import looks_like_date, parse_time, split_date_time
from tabular.table import Table

_OF_ARRIVAL = {"arrival_date": "date", "arrival_time": "time", "scheduled_arrival": "scheduled_time"}
_OF_DEPARTURE = {"departure_date": "date", "departure_time": "time", "scheduled_departure": "scheduled_time"}
_OF_EITHER_FLIGHT = ("airborne_min", "flight_time", "taxi_min", "arrivals", "departures")
_CELLS_EXAMINED = 50


def shape_of(table: Table, row: Part, places: Places) -> Shape | None:
    if "movement" in row.fields or "other_airport" in row.fields:
        return None
    row = _without_false_times(table, row)
    has_plain_names = "landing_time" in row.headers and "arrival_time" not in row.headers
    if has_plain_names:
        row = row.renamed({"landing_time": "arrival_time", "time": "departure_time"})
    pairs = [
        (row.headers[arrival], row.headers[departure])
        for arrival, departure in zip(_OF_ARRIVAL, _OF_DEPARTURE, strict=True)
        if arrival in row.headers and departure in row.headers
    ]
    if not pairs or not _arrives_first(table, row, pairs, places, has_plain_names):
        return None
    arrival = _half(table, row, _OF_ARRIVAL, "origin").without(
        "destination", "taxi_out_min", "tug", "tow_time"
    )
    departure = _half(table, row, _OF_DEPARTURE, "destination").without("origin", "taxi_in_min", "landings")
    if "arrival_time" in row.headers and "departure_date" not in row.headers:
        departure = departure.with_headers(time_before=row.headers["arrival_time"])
    parts = (arrival.with_values(movement=terms.ARRIVAL), departure.with_values(movement=terms.DEPARTURE))
    note = "Each row is read as a turnaround: an arrival, and then a departure."
    return Shape(parts, "one row per turnaround", (note,), has_turnarounds=True)


def with_plain_times(table: Table, row: Part) -> Part:
    """In any other log, the times of a departure or an arrival are the row's own."""
    row = _without_false_times(table, row)
    if "movement" in row.headers:
        names = {}
    elif row.values.get("movement") == terms.ARRIVAL or (
        "origin" in row.fields and not row.fields & {"destination", "time", *_OF_DEPARTURE}
    ):
        names = _OF_ARRIVAL | {"landing_time": "time"}
    elif "arrival_date" in row.headers or not row.fields & {"time", "departure_time"}:
        names = _OF_DEPARTURE
    else:
        names = _OF_DEPARTURE | {"arrival_time": "landing_time"}
    return _with_date(table, row.renamed(names)).without(*_OF_ARRIVAL, *_OF_DEPARTURE)


def is_own_airport(table: Table, header: str, places: Places) -> NDArray[np.bool_]:
    def code_of(text: str) -> str:
        with suppress(ValueError):
            return places.any(text)
        return ""

    return np.asarray(_unchecked(table).text(header, code_of) == places.own_airport)


def _unchecked(table: Table) -> Table:
    """A bad cell is noted later, when its row is read."""
    return replace(table, problems=[], notes=[])


def _minute_of(text: str) -> float:
    with suppress(ValueError):
        return parse_time(split_date_time(text)[1] or text)[0]
    return np.nan


def _without_false_times(table: Table, row: Part) -> Part:
    """`Arrival` may stand above anything."""

    def holds_times(header: str) -> bool:
        cells = table.distinct(header)[:_CELLS_EXAMINED]
        times = [cell for cell in cells if looks_like_date(cell) or not np.isnan(_minute_of(cell))]
        return 2 * len(times) >= len(cells)

    found = row.headers.keys() & (_OF_ARRIVAL | _OF_DEPARTURE).keys() - {"arrival_date", "departure_date"}
    return row.without(*(name for name in found if not holds_times(row.headers[name])))


def _arrives_first(
    table: Table, row: Part, pairs: list[tuple[str, str]], places: Places, has_plain_names: bool
) -> bool:
    """By the order of the times, the order of the columns, and whether the flights touch the own airport."""
    arrival, departure = pairs[0]
    by_columns = table.header.index(arrival) < table.header.index(departure)
    if places.own_airport and {"origin", "destination"} <= row.headers.keys():
        starts, ends = (is_own_airport(table, row.headers[end], places) for end in ("origin", "destination"))
        are_own_flights = 2 * int((starts | ends).sum()) > len(table)
        if by_columns != are_own_flights:
            return by_columns
    if has_plain_names and not by_columns:
        return False
    for arrival, departure in pairs:
        on_ground_min = (_minutes(table, departure) - _minutes(table, arrival)) % DAY_MIN
        on_ground_min = on_ground_min[on_ground_min > 0]
        if on_ground_min.size:
            has_no_route = not row.fields & {"origin", "destination"}
            return bool(np.median(on_ground_min) < DAY_MIN / 2) or (by_columns and has_no_route)
    return by_columns


def _minutes(table: Table, header: str) -> NDArray[np.float64]:
    return _unchecked(table).number(header, 0, DAY_MIN, also=_minute_of)


def _half(table: Table, row: Part, names: dict[str, str], other_end: str) -> Part:
    """A row lacks its arrival, or its departure, if all the cells of that half are empty."""
    own = {names[name]: row.headers[name] for name in names if name in row.headers}
    shown_by = (*own.values(), *([row.headers[other_end]] if other_end in row.headers else []))
    half = row.without("time", "scheduled_time", "landing_time", *_OF_EITHER_FLIGHT).with_headers(**own)
    half = _with_date(table, half).renamed({"arrival_date": "date", "departure_date": "date"})
    return replace(half.without(*_OF_ARRIVAL, *_OF_DEPARTURE), shown_by=shown_by)


def _with_date(table: Table, row: Part) -> Part:
    """Times that have their dates with them serve as the dates."""
    for time, date in (("time", "date"), ("scheduled_time", "scheduled_date")):
        cells = table.distinct(row.headers[time])[:_CELLS_EXAMINED] if time in row.headers else []
        if cells and all(map(looks_like_date, cells)):
            row = row.renamed({time: date})
    return row
