"""Rules for the start lists of clubs and airfields: launches, tugs, and places that go without saying."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights import terms
from flights.logs.ambiguous_headers import mark_key, may_be_mark, tug_word
from flights.logs.layouts import DetectedLayout
from flights.logs.parsing import LONGEST_FLIGHT_MIN, Columns
from flights.logs.words import SELF_LAUNCH, TOW
from tabular.errors import plural, some_of
from tabular.table import EMPTY_CELLS, Table, header_key

WITHHELD = "(not stored, as it may be a name)"


def with_launches(columns: Columns, table: Table, detected: DetectedLayout, launch: NDArray) -> Columns:
    """A towed or winched aircraft runs no engine. A tug does, even if its own row says `tow`."""
    tugs = _tugs(table, detected)
    has_tug = tugs != ""
    has_winch = np.asarray(table.text("tug", lambda text: tug_word(text, detected)) == "winch")
    launched = ~np.isin(launch, ["", SELF_LAUNCH]) | has_tug | has_winch
    is_tug = pd.Series(columns["registration"]).isin(tugs[has_tug]).to_numpy()
    takes_off = np.asarray(columns["movement"] != terms.ARRIVAL) & ~columns["cancelled"]
    _point_out_missing_tugs(table, (launch == TOW) & takes_off & ~has_tug & ~has_winch & ~is_tug)
    return {
        "aircraft_class": np.where(launched & ~is_tug, terms.UNPOWERED, ""),
        "tug": np.where(tugs == np.asarray(columns["registration"]), "", tugs),
        "tow_min": table.minutes("tow_time", LONGEST_FLIGHT_MIN, whole=True),
    }


def _tugs(table: Table, detected: DetectedLayout) -> NDArray:
    def tug(text: str) -> str:
        if tug_word(text, detected):
            return ""
        if not may_be_mark(text):
            raise ValueError("not a registration")
        return mark_key(text)

    return np.asarray(table.text("tug", tug, longest=20))


def withhold_names_among_tugs(table: Table, detected: DetectedLayout) -> None:
    """A bad cell is stored with its log, so it must not hold a name."""
    if "tug" not in detected.headers:
        return

    def shown(cell: str) -> str:
        text = cell.strip()
        return cell if text in EMPTY_CELLS or tug_word(text, detected) or may_be_mark(text) else WITHHELD

    position = [header_key(header) for header in table.header].index(header_key(detected.headers["tug"]))
    table.cells[position] = table.cells[position].map(shown).astype("category")


def _point_out_missing_tugs(table: Table, rows: NDArray[np.bool_]) -> None:
    if rows.any():
        table.notes.append(
            f"No tug is named for the tow in {_in_words(table, rows)}. A tug's fuel counts only if the tug "
            "has a row of its own. If it has none, add a column tug with its registration."
        )


def with_own_airport(columns: Columns, table: Table, own_airport: str) -> Columns:
    """An airfield often leaves its own name out.

    An empty place is the airfield if the flight's other end is elsewhere, or if the airfield has logged
    the time at that place. Else the place stays unknown.
    """
    origin, destination = columns["airport"], columns["other_airport"]
    has_takeoff_time = ~np.isnan(columns["minute_of_day"])
    starts_here = ~table.filled("origin") & ((destination != own_airport) | has_takeoff_time)
    origin = np.where(starts_here, own_airport, origin)
    ends_here = ~table.filled("destination") & ((origin != own_airport) | table.filled("landing_time"))
    is_assumed = starts_here | ends_here
    if is_assumed.any():
        table.notes.append(
            f"An empty place of take-off or landing is assumed to be {own_airport} in "
            f"{_in_words(table, is_assumed)}. If it was another place, enter its code, or ZZZZ if unknown."
        )
    return {"airport": origin, "other_airport": np.where(ends_here, own_airport, destination)}


def _in_words(table: Table, rows: NDArray[np.bool_]) -> str:
    lines = table.lines[rows]
    return f"{plural(len(lines), 'row')} ({some_of(map(table.line_name, lines))})"
