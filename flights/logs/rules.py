"""Rules for what some logs say indirectly. Each rule applies if the file has the fields that it needs."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from flights import terms
from flights.logs import start_lists
from flights.logs.layouts import DetectedLayout
from flights.logs.parsing import (
    LARGEST_COUNT,
    LONGEST_FLIGHT_MIN,
    LONGEST_TAXI_MIN,
    Columns,
    place,
    plausible,
)
from flights.logs.positions import scopes_by_position
from flights.logs.words import MEANINGS, Vocabulary
from flights.names.places import Places
from tabular.errors import some_of
from tabular.moments import parse_duration
from tabular.rows import TOTAL
from tabular.table import Table

CIRCUITS_IN_ARRIVALS_BEFORE = np.datetime64("2019-09-01")
UNLIKELY_MEDIAN_TAXI_MIN = 60


def amended(columns: Columns, table: Table, detected: DetectedLayout, places: Places) -> Columns:
    """The columns, with `cancelled`, and with `tug` and `tow_min` where there are tugs."""
    columns = columns | {"cancelled": _cancelled(table, detected)}
    _reject_rows_of_totals(table)
    _reject_dashes_as_counts(table, detected)
    _reject_minutes_and_seconds(table)
    if "performed" in table:
        columns |= _monthly_totals(table)
    if "movements" in table:
        columns |= _swiss_counts(columns, table)
    if "traffic" in table:
        columns |= _swiss_traffic(table, detected)
    if "cabin" in table:  # a published layout's code, of which only some values tell
        columns["freighter"] = table.choice("cabin", detected.words("cabin"), otherwise="")
    if "launch" in table or "tug" in table:
        launch = _phrases(table, "launch", detected, otherwise="self-launched, if the aircraft has an engine")
        columns |= start_lists.with_launches(columns, table, detected, np.asarray(launch))
    if detected.is_start_list and places.own_airport:
        columns |= start_lists.with_own_airport(columns, table, places.own_airport)
    if "diverted" in table:
        columns |= _diversions(columns, table, detected, places)
    if "first_latitude" in table or "last_latitude" in table:
        columns |= scopes_by_position(columns, table, detected, places)
    return columns


def _where(table: Table, field: str, holds: Callable[[str], object]) -> np.ndarray:
    return np.asarray(table.text(field, lambda text: "yes" if holds(text) else "") == "yes")


def _reject_rows_of_totals(table: Table) -> None:
    is_total = re.compile(TOTAL, re.I).fullmatch
    for field in ("registration", "aircraft_type"):
        if any(map(is_total, table.distinct(field))):
            table.reject(_where(table, field, is_total), field, "this row is a total, and not a flight")


def _reject_dashes_as_counts(table: Table, detected: DetectedLayout) -> None:
    if "count" in table:
        cells = table.only([detected.headers["count"]]).iloc[:, 0]
        dashes = [text for text in cells.cat.categories if text.strip() == "-"]
        reason = "a dash may mean none or one; delete the row if there was no flight, or else write 1"
        table.reject(cells.isin(dashes).to_numpy(), "count", reason)


def _reject_minutes_and_seconds(table: Table) -> None:
    """5:30 is read as hours and minutes, which is most likely wrong in a column of taxi times."""
    reason = "these look like minutes and seconds; write 5:30 as 5.5 or as 0:05:30"
    for field in ("taxi_min", "taxi_out_min", "taxi_in_min"):
        durations = map(parse_duration, table.distinct(field))
        with_colon = [minutes for minutes in durations if minutes is not None]
        if with_colon and np.median(with_colon) >= UNLIKELY_MEDIAN_TAXI_MIN:
            table.reject(_where(table, field, parse_duration), field, reason)


def _phrases(table: Table, field: str, detected: DetectedLayout, otherwise: str) -> pd.Categorical:
    """What each cell means. The unknown words are named in a note."""
    vocabulary = Vocabulary(detected.words(field))
    unknown = set()

    def meaning(text: str) -> str:
        if not (found := vocabulary.meaning_of(text)):
            unknown.add(text[:30])
        return found

    values = table.text(field, meaning)
    if unknown:
        table.notes.append(
            f"These words in the column {detected.headers[field]} are not known, and their flights count as "
            f"{otherwise}: {some_of(sorted(unknown))}. Say what each word means with --word: "
            f"{', '.join(MEANINGS[field])}."
        )
    return values


def _is_yes(table: Table, field: str, detected: DetectedLayout) -> np.ndarray:
    return np.asarray(table.choice(field, detected.words("cancelled")) == "yes")


def _cancelled(table: Table, detected: DetectedLayout) -> np.ndarray:
    """A flight that took off was flown, even if it came back and is marked as cancelled."""
    by_flag = _is_yes(table, "cancelled", detected)
    by_status = _phrases(table, "status", detected, otherwise="flown") == "cancelled"
    cancelled = (by_flag | by_status) & ~table.filled("took_off")
    if "flown" in table:
        return cancelled | ~table.filled("flown")
    return cancelled


def _diversions(columns: Columns, table: Table, detected: DetectedLayout, places: Places) -> Columns:
    """A diverted flight ends where it landed. One that took off and was then cancelled came back."""
    diverted = _is_yes(table, "diverted", detected)
    cancelled = _is_yes(table, "cancelled", detected)
    reached_destination = _is_yes(table, "reached_destination", detected)
    landed_at = place(table, "diverted_to", places.any)
    ended_elsewhere = (diverted | cancelled) & (landed_at != "") & ~reached_destination
    came_back = cancelled & (landed_at == "")
    destination = np.select(
        [ended_elsewhere, came_back], [landed_at, columns["airport"]], default=columns["other_airport"]
    )
    return {"other_airport": destination}


def _monthly_totals(table: Table) -> Columns:
    """A row of a monthly table has the times of all its flights together."""
    count = np.nan_to_num(table.number("performed", 0, LARGEST_COUNT, whole=True, required=True))

    def per_flight(field: str) -> np.ndarray:
        return table.number(field, 0, 10**9) / np.maximum(count, 1)

    airborne = plausible(table, per_flight("total_airborne_min"), LONGEST_FLIGHT_MIN, "flight")
    block = per_flight("total_block_min")
    taxi = np.where(block > 0, block - airborne, np.nan)
    return {
        "count": count,
        "airborne_min": airborne,
        "taxi_cycle_min": plausible(table, taxi, LONGEST_TAXI_MIN, "taxi"),
    }


def _swiss_counts(columns: Columns, table: Table) -> Columns:
    """The Swiss layout counts take-offs and landings. In older files an arrival includes its circuits."""
    movements = np.nan_to_num(table.number("movements", 1, 2000, whole=True), nan=1)
    circuit = columns["movement"] == terms.CIRCUIT
    with_circuits = (columns["movement"] == terms.ARRIVAL) & (columns["date"] < CIRCUITS_IN_ARRIVALS_BEFORE)
    table.reject(
        circuit & (movements % 2 == 1),
        "movements",
        "circuits have an even number of movements, because each is a take-off and a landing",
    )
    table.reject(
        with_circuits & (movements % 2 == 0),
        "movements",
        "an arrival with its circuits has an odd number of movements: one landing, and two for each circuit",
    )
    return {
        "count": np.select([circuit, with_circuits], [movements // 2, 1], movements),
        "landings": np.where(with_circuits, (movements + 1) // 2, np.nan),
    }


def _swiss_traffic(table: Table, detected: DetectedLayout) -> Columns:
    return {
        "aircraft_class": table.choice("traffic", detected.words("traffic"), otherwise=""),
        "service": table.choice("traffic", detected.words("military_traffic"), otherwise=""),
    }
