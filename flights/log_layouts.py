"""The layouts of movement logs, each known by its header, and how each becomes the stored columns."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from flights import terms
from flights.models.airports import AIRPORT_CODE
from tabular.errors import Refusal
from tabular.table import Table

Columns = dict[str, Any]

LONGEST_TAXI_MIN = 360
LONGEST_FLIGHT_MIN = 1440
MOVEMENT_WORDS = {word: word for word in (terms.DEPARTURE, terms.ARRIVAL, terms.CIRCUIT, terms.LTO)}
SERVICE_WORDS = {word: word for word in (terms.CIVIL, terms.MILITARY)}
SCOPE_WORDS = {word: word for word in (terms.DOMESTIC, terms.INTERNATIONAL)}


@dataclass(frozen=True)
class Places:
    """Turns a log's airport codes into ICAO codes. An unknown place is empty."""

    codes: dict[str, str]
    own_airport: str

    def far_end(self, text: str) -> str:
        """A code that is not known is kept, so that an alias added later still finds it."""
        code = text.upper()
        if code in terms.UNKNOWN_PLACES:
            return ""
        if not re.fullmatch(AIRPORT_CODE, code):
            raise ValueError("not an airport code; write ZZZZ for an unknown place")
        return self.codes.get(code, code)

    def airport(self, text: str) -> str:
        if text.upper() not in self.codes:
            raise ValueError("no airport has this code; staff can add the airport or an alias in the admin")
        return self.codes[text.upper()]

    def origin(self, text: str) -> str:
        """In a list of flights the origin decides whether a flight counts, so it must be known."""
        known = not self.own_airport and text.upper() not in terms.UNKNOWN_PLACES
        return self.airport(text) if known else self.far_end(text)


@dataclass(frozen=True)
class Layout:
    name: str
    signature: tuple[str, ...]
    columns: tuple[str, ...]
    read: Callable[[Table, Places], Columns]
    date_column: str = "date"
    airport_column: str = "origin"


def _latest_day() -> dt.date:
    """Next year's schedule may be estimated; anything later is taken for a slip."""
    return dt.date(dt.date.today().year + 1, 12, 31)


def _native(table: Table) -> Columns:
    table.require("date")
    if "registration" not in table and "aircraft_type" not in table:
        raise Refusal(f"{table.name} needs a column registration or a column aircraft_type.")
    neither = ~table.filled("registration") & ~table.filled("aircraft_type")
    column = "aircraft_type" if "aircraft_type" in table else "registration"
    table.reject(neither, column, "give a registration or an aircraft_type (ZZZZ if unknown)")
    time, engine_count = table.minute_of_day("time"), table.number("engine_count", 0, 8, whole=True)
    return {
        "date": table.date("date", terms.EARLIEST_DAY, _latest_day(), required=True),
        "minute_of_day": np.where(np.isnan(time), table.minute_in_date("date"), time),
        "registration": table.text("registration", terms.registration_key, longest=20),
        "aircraft_type": table.text("aircraft_type", str.upper, longest=40),
        "engine": table.text("engine"),
        "engine_count": np.where(engine_count == 0, np.nan, engine_count),
        "count": np.nan_to_num(table.number("count", 1, 1_000_000, whole=True), nan=1),
        "airborne_min": table.number("airborne_min", 0, LONGEST_FLIGHT_MIN),
        "service": table.choice("service", SERVICE_WORDS),
        "scope": table.choice("scope", SCOPE_WORDS),
    }


def _native_movements(table: Table, places: Places) -> Columns:
    table.require("movement")
    if "airport" not in table and not places.own_airport:
        raise Refusal(f"{table.name} has no column airport. Say whose log it is with --airport.")
    written = table.text("airport", places.airport, required=not places.own_airport)
    airport = np.asarray(written.map(lambda code: code or places.own_airport, na_action=None))
    if places.own_airport:
        table.reject(airport != places.own_airport, "airport", f"this is the log of {places.own_airport}")
    movement = table.choice("movement", MOVEMENT_WORDS, required=True)
    other, taxi = table.text("other_airport", places.far_end), table.number("taxi_min", 0, LONGEST_TAXI_MIN)
    elsewhere = (other != "") & (np.asarray(other) != airport) & (airport != "")
    table.reject(elsewhere & (movement == terms.CIRCUIT), "other_airport", "a circuit stays at its airport")
    reason = "an lto row has no other end; log an arrival and a departure instead"
    table.reject((other != "") & (movement == terms.LTO), "other_airport", reason)
    return _native(table) | {
        "airport": airport,
        "movement": movement,
        "other_airport": other,
        "taxi_out_min": np.where(movement == terms.DEPARTURE, taxi, np.nan),
        "taxi_in_min": np.where(movement == terms.ARRIVAL, taxi, np.nan),
        "taxi_cycle_min": np.where(movement.isin([terms.CIRCUIT, terms.LTO]), taxi, np.nan),
    }


def _native_flights(table: Table, places: Places) -> Columns:
    table.require("origin", "destination")
    return _native(table) | {
        "airport": table.text("origin", places.origin, required=True),
        "movement": terms.FLIGHT,
        "other_airport": table.text("destination", places.far_end, required=True),
        "taxi_out_min": table.number("taxi_out_min", 0, LONGEST_TAXI_MIN),
        "taxi_in_min": table.number("taxi_in_min", 0, LONGEST_TAXI_MIN),
    }


def _nycflights13(table: Table, places: Places) -> Columns:
    """A flight with no departure time was cancelled. The date is the scheduled one, and local."""
    table.require("year", "month", "day", "dep_time", "origin")
    limits = {"year": (terms.EARLIEST_DAY.year, _latest_day().year), "month": (1, 12), "day": (1, 31)}
    parts = pd.DataFrame({p: table.number(p, *limits[p], whole=True, required=True) for p in limits})
    date = pd.to_datetime(parts, errors="coerce").to_numpy()
    table.reject(np.isnat(date) & parts.notna().all(axis=1).to_numpy(), "day", "no such day in the calendar")
    return {
        "cancelled": ~table.filled("dep_time"),
        "date": date,
        "minute_of_day": table.minute_of_day("dep_time"),
        "airport": table.text("origin", places.origin, required=True),
        "movement": terms.FLIGHT,
        "other_airport": table.text("dest", places.far_end, required=True),
        "registration": table.text("tailnum", terms.registration_key, longest=20),
        # These are airline flights, so a light aircraft that carries the mark today did not fly them.
        "aircraft_class": terms.JET,
        "airborne_min": table.number("air_time", 0, LONGEST_FLIGHT_MIN),
    }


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
LAYOUTS = (
    Layout(
        "nycflights13",
        signature=("tailnum", "dest"),
        columns=(
            *("year", "month", "day", "dep_time", "sched_dep_time", "dep_delay", "arr_time"),
            *("sched_arr_time", "arr_delay", "carrier", "flight", "tailnum", "origin", "dest", "air_time"),
            *("distance", "hour", "minute", "time_hour"),
        ),
        read=_nycflights13,
        date_column="day",
    ),
    Layout(
        "native, one row per movement",
        signature=("movement",),
        columns=MOVEMENT_COLUMNS,
        read=_native_movements,
        airport_column="airport",
    ),
    Layout(
        "native, one row per flight",
        signature=("origin",),
        columns=(
            *("date", "time", "origin", "destination", *_AIRCRAFT),
            *("taxi_out_min", "taxi_in_min", "service", "scope"),
        ),
        read=_native_flights,
    ),
)
KNOWN_COLUMNS = list(
    dict.fromkeys(column for layout in LAYOUTS[1:] + LAYOUTS[:1] for column in layout.columns)
)


def recognise(table: Table) -> Layout:
    for layout in LAYOUTS:
        if all(column in table for column in layout.signature):
            return layout
    raise Refusal(
        f"{table.name} has no column movement and no column origin. A log needs date, airport and movement, "
        "or date, origin and destination, with registration or aircraft_type."
    )
