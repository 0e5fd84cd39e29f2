"""The tables of sums that a run stores for each month. Their names and columns never change."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from inventory.method.columns import RESULT_KEYS
from tabular.columns import dtypes_of

# The two views of the same flights: the national inventory counts stages, and an airport's counts movements.
STAGE = "stage"
PLACE = "place"

# The LTO is stored as minutes in each mode, beside each aircraft's masses a minute: a fifth of the size.
FLEET = "fleet"
OF_RECORD = "of_record"  # its column with each row's aircraft, where it has further variants of them
STAGE_LTO = "stage_lto"
CRUISES = "cruises"
PLACE_LTO = "place_lto"
DETAILS = {STAGE: (FLEET, STAGE_LTO, CRUISES), PLACE: (FLEET, PLACE_LTO)}
OUTSIDE_ANNEX = "outside"  # in `to_state`: a domestic stage ends at an airport that Annex I does not cover
DATA_ISSUES = "doubts"


class Overview(NamedTuple):
    view: str
    keys: tuple[str, ...]


# Most pages and reports need no more than these, whose size does not grow with the traffic.
_ALWAYS = ("month", "scope", "phase", "mode", "movement", "fuel", "assumed")
OVERVIEWS = {
    "national": Overview(STAGE, (*_ALWAYS, "aircraft_class", "basis", "cruise_basis")),
    "departures": Overview(STAGE, (*_ALWAYS, "airport")),
    "airports": Overview(PLACE, (*_ALWAYS, "airport")),
}
TABLES = (FLEET, STAGE_LTO, CRUISES, PLACE_LTO, *OVERVIEWS)
OF_PLACES = {PLACE_LTO, *(name for name, each in OVERVIEWS.items() if each.view == PLACE)}

KEY_DTYPES = dtypes_of(RESULT_KEYS)
KEYS = tuple(KEY_DTYPES)

Tables = Callable[[str], pd.DataFrame]  # those of one month, by name
Filters = dict[str, object]


def filtered(rows: pd.DataFrame, filters: Filters) -> pd.DataFrame:
    """By those of the filters that are columns of the rows. A number may be given as text."""
    for name in filters.keys() & set(rows):
        wanted = int(str(filters[name])) if KEY_DTYPES[name] == "int64" else filters[name]
        rows = rows[rows[name] == wanted]
    return rows
