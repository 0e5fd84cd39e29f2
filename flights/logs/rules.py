"""What some logs say in a roundabout way. Each rule applies where the layout has its fields."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from flights import terms
from flights.logs.ambiguous_headers import may_be_mark, tug_word
from flights.logs.layouts import Fit
from flights.logs.parsing import (
    LONGEST_FLIGHT_MIN,
    LONGEST_TAXI_MIN,
    MOST_IN_A_ROW,
    Columns,
    place,
    plausible,
)
from flights.names.places import Places
from tabular.errors import some_of
from tabular.moments import parse_duration
from tabular.reading import TOTAL
from tabular.table import Table, header_key

CIRCUITS_IN_ARRIVALS_BEFORE = np.datetime64("2019-09-01")
NEGATIONS = {"not", "nicht", "non", "nao"}


def amended(columns: Columns, table: Table, fit: Fit, places: Places) -> Columns:
    """The columns, with `cancelled`, and with `tug` and `tow_min` where there are tugs."""
    columns = columns | {"cancelled": _cancelled(table, fit)}
    _reject_doubtful(table, fit)
    for field, rule in (("performed", _totals), ("movements", _swiss_numbers), ("traffic", _swiss_traffic)):
        if field in table:
            columns |= rule(columns, table, fit)
    if "launch" in table or "tug" in table:
        columns |= _gliders(columns, table, fit)
    if "diverted" in table:
        columns |= _diversions(columns, table, fit, places)
    return columns


def _where(table: Table, field: str, holds: Callable[[str], object]) -> np.ndarray:
    return np.asarray(table.text(field, lambda text: "yes" if holds(text) else "") == "yes")


def _reject_doubtful(table: Table, fit: Fit) -> None:
    """Cells that can be read, but would most likely be misread."""
    is_total = re.compile(TOTAL, re.I).fullmatch
    for field in ("registration", "aircraft_type"):
        if any(map(is_total, table.distinct(field))):
            table.reject(_where(table, field, is_total), field, "this row is a total, and not a flight")
    if "count" in table:
        cells = table.only([fit.headers["count"]]).iloc[:, 0]
        dashes = cells.isin([text for text in cells.cat.categories if text.strip() == "-"])
        table.reject(dashes.to_numpy(), "count", "a dash may mean none or one; delete the row, or write 1")
    for field in ("taxi_min", "taxi_out_min", "taxi_in_min"):
        clocked = [minutes for minutes in map(parse_duration, table.distinct(field)) if minutes is not None]
        if clocked and np.median(clocked) >= 60:
            reason = "these look like minutes and seconds; write 5:30 as 5.5 or as 0:05:30"
            table.reject(_where(table, field, parse_duration), field, reason)


def _phrases(table: Table, field: str, fit: Fit, otherwise: str) -> pd.Categorical:
    """The value that a cell, or else a word in it, stands for. The value declared first wins."""
    meanings, unknown = {header_key(word): value for word, value in fit.words(field).items()}, set()

    def meaning(text: str) -> str:
        if header_key(text) in meanings:
            return meanings[header_key(text)]
        words = set(map(header_key, re.findall(r"[^\W\d]{3,}", text)))
        if not words & NEGATIONS and (found := [value for key, value in meanings.items() if key in words]):
            return found[0]
        unknown.add(text[:30])
        return ""

    values = table.text(field, meaning)
    if unknown:
        table.notes.append(
            f"These words in the column {fit.headers[field]} are not known, and their flights count as "
            f"{otherwise}: {some_of(sorted(unknown))}."
        )
    return values


def _is_yes(table: Table, field: str, fit: Fit) -> np.ndarray:
    return np.asarray(table.choice(field, fit.words("cancelled")) == "yes")


def _cancelled(table: Table, fit: Fit) -> np.ndarray:
    """A flight that took off was flown, even if it came back and is marked as cancelled."""
    marked = _is_yes(table, "cancelled", fit) | (_phrases(table, "status", fit, "flown") == "cancelled")
    return (marked & ~table.filled("took_off")) | (~table.filled("flown") if "flown" in table else False)


def _diversions(columns: Columns, table: Table, fit: Fit, places: Places) -> Columns:
    turned = _is_yes(table, "diverted", fit) | _is_yes(table, "cancelled", fit)
    landed_at = place(table, "diverted_to", places.any)
    elsewhere = turned & (landed_at != "") & ~_is_yes(table, "reached_destination", fit)
    came_back = _is_yes(table, "cancelled", fit) & (landed_at == "")
    return {
        "other_airport": np.select(
            [elsewhere, came_back], [landed_at, columns["airport"]], columns["other_airport"]
        )
    }


def _totals(columns: Columns, table: Table, fit: Fit) -> Columns:
    """A row of a monthly table has the times of all its flights together."""
    count = np.nan_to_num(table.number("performed", 0, MOST_IN_A_ROW, whole=True, required=True))
    airborne, block = (
        table.number(f"total_{name}_min", 0, 10**9) / np.maximum(count, 1) for name in ("airborne", "block")
    )
    airborne = plausible(table, airborne, LONGEST_FLIGHT_MIN, "flight")
    taxi = plausible(table, np.where(block > 0, block - airborne, np.nan), LONGEST_TAXI_MIN, "taxi")
    return {"count": count, "airborne_min": airborne, "taxi_cycle_min": taxi}


def _swiss_numbers(columns: Columns, table: Table, fit: Fit) -> Columns:
    """The number counts take-offs and landings. An arrival's once included its circuits."""
    movements = np.nan_to_num(table.number("movements", 1, 2000, whole=True), nan=1)
    circuit = columns["movement"] == terms.CIRCUIT
    with_circuits = (columns["movement"] == terms.ARRIVAL) & (columns["date"] < CIRCUITS_IN_ARRIVALS_BEFORE)
    table.reject(circuit & (movements % 2 == 1), "movements", "circuits have an even number of movements")
    table.reject(
        with_circuits & (movements % 2 == 0),
        "movements",
        "an arrival with its circuits has an odd number of movements",
    )
    return {
        "count": np.select([circuit, with_circuits], [movements // 2, 1], movements),
        "landings": np.where(with_circuits, (movements + 1) // 2, np.nan),
    }


def _swiss_traffic(columns: Columns, table: Table, fit: Fit) -> Columns:
    return {
        "aircraft_class": table.choice("traffic", fit.words("traffic"), otherwise=""),
        "service": table.choice("traffic", fit.words("military_traffic"), otherwise=""),
    }


def _gliders(columns: Columns, table: Table, fit: Fit) -> Columns:
    """What is towed or winched does not run its engine, if it has one. A tug's own row may say tow too."""

    def tug(text: str) -> str:
        if tug_word(text, fit):
            return ""
        if not may_be_mark(text):
            raise ValueError("not a registration")
        return terms.registration_key(text)

    tugs = np.asarray(table.text("tug", tug, longest=20))
    launched = (_phrases(table, "launch", fit, "self-launched") == terms.UNPOWERED) | (tugs != "")
    launched |= _where(table, "tug", lambda text: tug_word(text, fit) == "winch")
    is_tug = pd.Series(columns["registration"]).isin(tugs[tugs != ""]).to_numpy()
    return {
        "aircraft_class": np.where(launched & ~is_tug, terms.UNPOWERED, ""),
        "tug": np.where(tugs == np.asarray(columns["registration"]), "", tugs),
        "tow_min": table.minutes("tow_time", LONGEST_FLIGHT_MIN, whole=True),
    }
