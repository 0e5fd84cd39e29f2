"""From a table whose columns are named by field to the columns of a movement."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.layouts import Fit
from flights.logs.times import Times
from flights.names.places import Places
from tabular.errors import Refusal, plural
from tabular.table import Table, header_key

Columns = dict[str, Any]

LONGEST_TAXI_MIN = 360
LONGEST_FLIGHT_MIN = 1440
MOST_IN_A_ROW = 1_000_000


def read_columns(table: Table, fit: Fit, places: Places, times: Times) -> Columns:
    columns = _flights(table, fit, places) if fit.whole_flights else _movements(table, fit, places, times)
    here: Any = np.where(columns["airport"] == "", columns["other_airport"], columns["airport"])
    columns["date"], columns["minute_of_day"] = times.local(here)

    airborne = table.minutes("airborne_min", LONGEST_FLIGHT_MIN)
    if "flight_time" in table:  # 1.5 could be hours, so only 1:30 and 90 are taken
        airborne = np.fmin(airborne, table.minutes("flight_time", LONGEST_FLIGHT_MIN, whole=True))
    if "landing_time" in table and fit.whole_flights:
        between = plausible(
            table, times.minutes_until(times.read("", "landing_time")), LONGEST_FLIGHT_MIN, "flight"
        )
        airborne = np.where(np.isnan(airborne), between, airborne)
    engine_count = table.number("engine_count", 0, 8, whole=True)
    return (
        columns
        | _aircraft(table, fit)
        | {
            "airline": table.text("airline", str.upper, longest=60),
            "engine": table.text("engine"),
            "engine_count": np.where(engine_count == 0, np.nan, engine_count),
            "count": np.nan_to_num(table.number("count", 1, MOST_IN_A_ROW, whole=True), nan=1),
            "landings": table.number("landings", 0, 1000, whole=True),
            "airborne_min": airborne,
            "service": table.choice("service", fit.words("service")),
            "scope": table.choice("scope", fit.words("scope")),
        }
    )


def plausible(table: Table, minutes: NDArray[np.float64], longest: float, what: str) -> NDArray[np.float64]:
    """Of a duration worked out from two cells. Zero was not recorded, and an impossible one is not used."""
    if wrong := int(((minutes < 0) | (minutes > longest)).sum()):
        line = table.lines[(minutes < 0) | (minutes > longest)][0]
        table.notes.append(
            f"The times of {plural(wrong, 'row')}, first on line {line}, give a {what} time that is negative "
            f"or over {longest:,} minutes. Those rows count as if they had none."
        )
    return np.where((minutes > 0) & (minutes <= longest), minutes, np.nan)


def _aircraft(table: Table, fit: Fit) -> Columns:
    def type_name(text: str) -> str:
        return fit.layout.type_prefix + text.zfill(3) if fit.layout.type_prefix else text.upper()

    if not fit.layout.has_own_columns:
        neither = ~table.filled("registration") & ~table.filled("aircraft_type")
        column = "aircraft_type" if "aircraft_type" in table else "registration"
        table.reject(neither, column, "give a registration or an aircraft_type (ZZZZ if unknown)")
    aircraft_type: Any = table.text("aircraft_type", type_name, longest=40)
    if "type_variant" in table:
        variant = pd.Series(table.text("type_variant", lambda text: f"-{text.upper()}")).astype(str)
        aircraft_type = (pd.Series(aircraft_type).astype(str) + variant).str[:40].to_numpy()
    return {
        "registration": table.text("registration", terms.registration_key, longest=20),
        "aircraft_type": aircraft_type,
        "aircraft_class": fit.layout.category,
    }


def place(table: Table, field: str, clean: Any, required: bool = False) -> NDArray[np.object_]:
    return np.asarray(_coded_place(table, field, clean, required), dtype=object)


def _coded_place(table: Table, field: str, clean: Any, required: bool = False) -> pd.Categorical:
    return table.text(field, clean, required=required, longest=terms.PLACE_LENGTH)


def _flights(table: Table, fit: Fit, places: Places) -> Columns:
    """The origin decides whether a flight counts, so in a file that someone has typed it must be known."""
    typed = not fit.layout.signature
    if fit.layout.signature and not fit.layout.has_own_columns:
        table.reject(~table.filled("origin"), "origin", "must not be empty")
    return {
        "airport": place(
            table, "origin", places.known_or_empty if typed and not places.own_airport else places.any, typed
        ),
        "movement": terms.FLIGHT,
        "other_airport": place(table, "destination", places.any, typed),
        "taxi_out_min": table.minutes("taxi_out_min", LONGEST_TAXI_MIN),
        "taxi_in_min": table.minutes("taxi_in_min", LONGEST_TAXI_MIN),
        "taxi_cycle_min": table.minutes("taxi_min", LONGEST_TAXI_MIN),
    }


def _directions(table: Table, fit: Fit) -> pd.Categorical:
    """A letter's meaning depends on the language, so two letters for one direction are refused."""
    if fit.layout.movement:
        return np.full(len(table), fit.layout.movement, dtype=object)
    words, told = fit.words("movement"), set(map(header_key, fit.mapping.words))
    meaning = {header_key(word): value for word, value in words.items()}
    letters = {
        key for key in map(header_key, table.distinct("movement")) if len(key) == 1
    } & meaning.keys() - told
    meant = Counter(meaning[letter] for letter in letters)
    for letter in (letter for letter in letters if meant[meaning[letter]] > 1):
        reason = "this letter's meaning depends on the language; say what it means with --word"
        table.reject(table.choice("movement", {letter: letter}, otherwise="") == letter, "movement", reason)
    return table.choice("movement", words, required=True)


def _movements(table: Table, fit: Fit, places: Places, times: Times) -> Columns:
    movement = _directions(table, fit)
    departs, arrives, own = movement == terms.DEPARTURE, movement == terms.ARRIVAL, places.own_airport
    origin, destination = place(table, "origin", places.any), place(table, "destination", places.any)
    if "airport" in table or own:
        airport = _coded_place(table, "airport", places.known, required=not own)
    elif "origin" in table and "destination" in table:
        airport = np.where(arrives, destination, origin)
        for field, rows in (("destination", arrives), ("origin", ~arrives)):
            table.reject(
                rows & ~pd.Series(airport).isin(places.codes).to_numpy(),
                field,
                "no airport has this code; say whose log it is with --airport",
            )
    else:
        raise Refusal(f"{table.name} has no column airport. Say whose log it is with --airport.")
    if own:
        airport = np.where(airport == "", own, airport)
        table.reject(airport != own, "airport", f"this is the log of {own}")

    if "other_airport" in table:
        other = _coded_place(table, "other_airport", places.any)
    elif "origin" in table and "destination" in table:
        other = np.select([departs, arrives], [destination, origin], "")
        for field, end, rows in (("origin", origin, departs), ("destination", destination, arrives)):
            table.reject(
                rows & (end != "") & (end != airport) & (airport != ""),
                field,
                "is not the airport of this row",
            )
    else:  # one column, whatever its name, for whichever end is not here
        other = np.where(origin == "", destination, origin)
        other = np.where(
            (departs | arrives) & ((other != airport) | (departs == ("destination" in table))), other, ""
        )
    if fit.layout.signature:
        other = np.where(departs | arrives, other, "")
    elsewhere = (other != "") & (np.asarray(other) != np.asarray(airport)) & (airport != "")
    table.reject(elsewhere & (movement == terms.CIRCUIT), "other_airport", "a circuit stays at its airport")
    reason = "an lto row has no other end; log an arrival and a departure instead"
    table.reject((other != "") & (movement == terms.LTO), "other_airport", reason)

    taxi = table.minutes("taxi_min", LONGEST_TAXI_MIN)
    if "block_date" in table:
        to_block = times.minutes_until(times.read("block_date", "block_time"))
        taxi = plausible(table, np.where(departs, -to_block, to_block), LONGEST_TAXI_MIN, "taxi")
    return {
        "airport": airport,
        "movement": movement,
        "other_airport": other,
        "taxi_out_min": np.fmin(
            np.where(departs, taxi, np.nan), table.minutes("taxi_out_min", LONGEST_TAXI_MIN)
        ),
        "taxi_in_min": np.fmin(
            np.where(arrives, taxi, np.nan), table.minutes("taxi_in_min", LONGEST_TAXI_MIN)
        ),
        "taxi_cycle_min": np.where(departs | arrives, np.nan, taxi),
    }
