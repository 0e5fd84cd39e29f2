"""From a table whose columns are named by field to the columns of a movement."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.ambiguous_headers import mark_key
from flights.logs.layouts import DetectedLayout, usual_headers
from flights.logs.times import Times
from flights.names.places import Places
from tabular.errors import plural
from tabular.table import Table, header_key

Columns = dict[str, Any]

LONGEST_TAXI_MIN = 360
LONGEST_FLIGHT_MIN = 1440
LARGEST_COUNT = 1_000_000
LONGEST_TYPE = 40
LONGEST_FLIGHT_NM = 20_000
KM_PER_NM = 1.852
_LOCAL = {"LOCAL", "LOCAL FLIGHT", "LOKAL", "LOKALFLUG", "PLATZFLUG", "VOL LOCAL", "LOCALE", "VOLO LOCALE"}
_COUNTS_MOVEMENTS = re.compile("movements|bewegungen|mouvements|movimenti")


def read_columns(table: Table, detected: DetectedLayout, places: Places, times: Times) -> Columns:
    if detected.whole_flights:
        columns = _flights(table, detected, places)
    else:
        columns = _movements(table, detected, places, times)
    columns |= _local_flights(table, columns)
    place_of_clock: Any = np.where(columns["airport"] == "", columns["other_airport"], columns["airport"])
    columns["date"], columns["minute_of_day"] = times.local(place_of_clock)
    columns["airborne_min"] = _airborne_min(table, detected, times, columns)
    columns |= _aircraft(table, detected)
    return columns | {
        "airline": table.text("airline", str.upper, longest=60),
        "count": _counts(table, detected, times, columns["movement"]),
        "flown_km": _flown_km(table),
        "landings": table.number("landings", 0, 1000, whole=True),
        "service": table.choice("service", detected.words("service")),
        "scope": table.choice("scope", detected.words("scope")),
    }


def _local_flights(table: Table, route: Columns) -> Columns:
    """A word such as `local`, in place of the other airport, says that the flight came back."""
    written = (text for name in ("origin", "destination", "other_airport") for text in table.distinct(name))
    if _LOCAL.isdisjoint(map(str.upper, written)):
        return {}
    airport, other_airport = (np.asarray(route[name], dtype=object) for name in ("airport", "other_airport"))
    is_local = pd.Series(other_airport).isin(_LOCAL).to_numpy() & (airport != "")
    return {"other_airport": np.where(is_local, airport, other_airport)}


def _counts(table: Table, detected: DetectedLayout, times: Times, movement: Any) -> NDArray[np.float64]:
    """In a table of months, an empty cell may well mean none, so it is not taken for 1."""
    if "count_of_part" in table:
        return np.nan_to_num(table.number("count_of_part", 0, LARGEST_COUNT, whole=True))
    header = header_key(detected.headers.get("count", ""))
    counts_landings = header in map(header_key, usual_headers()["landings"])
    is_sum = times.is_monthly or counts_landings
    is_required = is_sum and header not in ("", "count")
    if _COUNTS_MOVEMENTS.search(header) and "count" not in detected.mapping.columns:
        reason = (
            "a circuit or an LTO cycle is two movements, so this number may be twice the count; if it is the "
            "number of cycles, rename the column to count"
        )
        table.reject(np.isin(movement, [terms.LTO, terms.CIRCUIT]) & table.filled("count"), "count", reason)
    counts = table.number("count", 0 if is_sum else 1, LARGEST_COUNT, whole=True, required=is_required)
    return np.nan_to_num(counts, nan=1)


def _flown_km(table: Table) -> NDArray[np.float64]:
    flown_nm = table.number("flown_nm", 0, LONGEST_FLIGHT_NM)
    return np.where(flown_nm > 0, flown_nm * KM_PER_NM, np.nan)


def plausible(table: Table, minutes: NDArray[np.float64], longest: float, what: str) -> NDArray[np.float64]:
    """A duration that was worked out from two cells. It is NaN where it is zero or impossible."""
    impossible = (minutes < 0) | (minutes > longest)
    if impossible.any():
        rows = plural(int(impossible.sum()), "row")
        line = table.line_name(table.lines[impossible][0])
        table.notes.append(
            f"The times of {rows}, first on {line}, give a {what} time that is negative or over "
            f"{longest:,} minutes. Those rows are counted as if no {what} time was logged."
        )
    return np.where((minutes > 0) & ~impossible, minutes, np.nan)


def _airborne_min(
    table: Table, detected: DetectedLayout, times: Times, route: Columns
) -> NDArray[np.float64]:
    airborne = table.minutes("airborne_min", LONGEST_FLIGHT_MIN)
    if "flight_time" in table:  # 1.5 could be hours, so only 1:30 and 90 are taken
        flight_time = table.minutes("flight_time", LONGEST_FLIGHT_MIN, whole=True)
        airborne = np.fmin(airborne, flight_time)
    if "landing_time" in table and detected.whole_flights:
        until_landing = times.minutes_until("", "landing_time", route["airport"], route["other_airport"])
        until_landing = plausible(table, until_landing, LONGEST_FLIGHT_MIN, "flight")
        airborne = np.where(np.isnan(airborne), until_landing, airborne)
    return airborne


def _aircraft(table: Table, detected: DetectedLayout) -> Columns:
    if not detected.layout.has_own_columns:
        neither = ~table.filled("registration") & ~table.filled("aircraft_type")
        column = "aircraft_type" if "aircraft_type" in table else "registration"
        table.reject(neither, column, "give a registration or an aircraft_type (ZZZZ if unknown)")
    return {
        "registration": table.text("registration", mark_key, longest=20),
        "aircraft_type": _aircraft_types(table, detected.layout.type_prefix),
        "aircraft_class": detected.layout.category,
        "engine": table.text("engine"),
        "engine_count": table.number("engine_count", 0, 8, whole=True),
        "freighter": table.choice("freighter", detected.words("freighter")),
    }


def _aircraft_types(table: Table, prefix: str) -> Any:
    def type_name(text: str) -> str:
        return prefix + text.zfill(3) if prefix else text.upper()

    types = table.text("aircraft_type", type_name, longest=LONGEST_TYPE)
    if "type_variant" not in table:
        return types
    variants = table.text("type_variant", lambda text: f"-{text.upper()}")
    joined = pd.Series(types).astype(str) + pd.Series(variants).astype(str)
    return joined.str[:LONGEST_TYPE].to_numpy()


def place(table: Table, field: str, to_code: Callable[[str], str], required: bool = False) -> NDArray:
    return np.asarray(_categorical_place(table, field, to_code, required), dtype=object)


def _categorical_place(
    table: Table, field: str, to_code: Callable[[str], str], required: bool = False
) -> pd.Categorical:
    return table.text(field, to_code, required=required, longest=terms.PLACE_LENGTH)


def _flights(table: Table, detected: DetectedLayout, places: Places) -> Columns:
    """The origin decides whether a flight counts, so in a file that someone has typed it must be known."""
    is_typed = not detected.layout.is_published
    may_omit_places = detected.is_start_list and bool(places.own_airport)  # see `start_lists`
    if detected.layout.is_published and not detected.layout.has_own_columns and not may_omit_places:
        table.reject(~table.filled("origin"), "origin", "must not be empty")
    origin_code = places.known_or_empty if is_typed and not places.own_airport else places.any
    return {
        "airport": place(table, "origin", origin_code, required=is_typed and not may_omit_places),
        "movement": terms.FLIGHT,
        "other_airport": place(table, "destination", places.any, required=is_typed and not may_omit_places),
        "taxi_out_min": table.minutes("taxi_out_min", LONGEST_TAXI_MIN),
        "taxi_in_min": table.minutes("taxi_in_min", LONGEST_TAXI_MIN),
        "taxi_cycle_min": table.minutes("taxi_min", LONGEST_TAXI_MIN),
    }


class _Legs(NamedTuple):
    """For each row of a log of movements: its direction, and what the file gives as its two ends."""

    departs: NDArray[np.bool_]
    arrives: NDArray[np.bool_]
    origin: NDArray
    destination: NDArray

    @property
    def has_other_end(self) -> NDArray[np.bool_]:
        return self.departs | self.arrives


def _movements(table: Table, detected: DetectedLayout, places: Places, times: Times) -> Columns:
    movement = _directions(table, detected)
    legs = _Legs(
        departs=movement == terms.DEPARTURE,
        arrives=movement == terms.ARRIVAL,
        origin=place(table, "origin", places.any),
        destination=place(table, "destination", places.any),
    )
    airport = _airports(table, places, legs)
    other_airport = _other_airports(table, places, legs, airport)
    if detected.layout.is_published:
        other_airport = np.where(legs.has_other_end, other_airport, "")
    _reject_needless_other_ends(table, movement, airport, other_airport)
    columns = {"airport": airport, "movement": movement, "other_airport": other_airport}
    return columns | _taxi_times(table, times, legs, np.asarray(airport))


def _directions(table: Table, detected: DetectedLayout) -> Any:
    if detected.layout.movement:
        return np.full(len(table), detected.layout.movement, dtype=object)
    _reject_ambiguous_letters(table, detected)
    return table.choice("movement", detected.words("movement"), required=True)


def _reject_ambiguous_letters(table: Table, detected: DetectedLayout) -> None:
    """A letter's meaning depends on the language, so two letters for one direction are refused."""
    meaning_of = detected.words_by_key("movement")
    explained = set(map(header_key, detected.mapping.words))
    used = set(map(header_key, table.distinct("movement")))
    letters = {key for key in used - explained if len(key) == 1 and key in meaning_of}
    letters_per_direction = Counter(meaning_of[letter] for letter in letters)
    reason = "this letter's meaning depends on the language; say what it means with --word"
    for letter in letters:
        if letters_per_direction[meaning_of[letter]] > 1:
            has_letter = table.choice("movement", {letter: letter}, otherwise="") == letter
            table.reject(has_letter, "movement", reason)


def _airports(table: Table, places: Places, legs: _Legs) -> Any:
    """Where each movement happened."""
    own = places.own_airport
    if own:
        named = _categorical_place(table, "airport", places.known)
        airport = np.where(named == "", own, named)
        table.reject(
            airport != own, "airport", f"this is the log of {own}, so a row cannot be at another airport"
        )
        return airport
    if "airport" in table:
        return _categorical_place(table, "airport", places.known, required=True)
    airport = np.where(legs.arrives, legs.destination, legs.origin)
    unknown = ~pd.Series(airport).isin(places.codes).to_numpy()
    reason = "no airport has this code; name the log's airport with --airport"
    table.reject(unknown & legs.arrives, "destination", reason)
    table.reject(unknown & ~legs.arrives, "origin", reason)
    return airport


def _other_airports(table: Table, places: Places, legs: _Legs, airport: Any) -> Any:
    """Where each departure goes to, and each arrival comes from."""
    if "other_airport" in table:
        return _categorical_place(table, "other_airport", places.any)
    if "origin" in table and "destination" in table:

        def is_elsewhere(end: NDArray) -> NDArray[np.bool_]:
            return (end != "") & (end != airport) & (airport != "")

        reason = "is not the airport of this row; a departure must start there, and an arrival must end there"
        table.reject(legs.departs & is_elsewhere(legs.origin), "origin", reason)
        table.reject(legs.arrives & is_elsewhere(legs.destination), "destination", reason)
        return np.select([legs.departs, legs.arrives], [legs.destination, legs.origin], "")
    # A single column, whatever its name, holds the other end. If it holds the log's own airport, that is a
    # local flight only where the header names the other end, as `destination` does for a departure.
    end = np.where(legs.origin == "", legs.destination, legs.origin)
    header_names_other_end = legs.departs == ("destination" in table)
    is_other_end = (end != airport) | header_names_other_end
    return np.where(legs.has_other_end & is_other_end, end, "")


def _reject_needless_other_ends(table: Table, movement: Any, airport: Any, other_airport: Any) -> None:
    is_given = other_airport != ""
    is_elsewhere = is_given & (airport != "") & (movement == terms.CIRCUIT)
    is_elsewhere[is_elsewhere] = np.asarray(other_airport[is_elsewhere]) != np.asarray(airport[is_elsewhere])
    reason = "a circuit stays at its airport, so leave the other airport empty"
    table.reject(is_elsewhere, "other_airport", reason)
    reason = "an lto row has no other airport; to name one, log an arrival and a departure instead"
    table.reject(is_given & (movement == terms.LTO), "other_airport", reason)


def _taxi_times(table: Table, times: Times, legs: _Legs, airport: NDArray) -> Columns:
    taxi = table.minutes("taxi_min", LONGEST_TAXI_MIN)
    if "block_date" in table:
        runway_to_block = times.minutes_until("block_date", "block_time", airport, airport)
        taxi = np.where(legs.departs, -runway_to_block, runway_to_block)
        taxi = plausible(table, taxi, LONGEST_TAXI_MIN, "taxi")
    taxi_of_departures = np.where(legs.departs, taxi, np.nan)
    taxi_of_arrivals = np.where(legs.arrives, taxi, np.nan)
    return {
        "taxi_out_min": np.fmin(taxi_of_departures, table.minutes("taxi_out_min", LONGEST_TAXI_MIN)),
        "taxi_in_min": np.fmin(taxi_of_arrivals, table.minutes("taxi_in_min", LONGEST_TAXI_MIN)),
        "taxi_cycle_min": np.where(legs.has_other_end, np.nan, taxi),
    }
