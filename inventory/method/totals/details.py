"""Sums by any keys from a month's detailed tables, whose LTO is stored as minutes and not as masses."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.columns import ACTIVITY, OF_AIRCRAFT, QUANTITIES, estimated_in, rate_column
from inventory.method.record.vocabulary import CRUISE, LTO, MODES
from inventory.method.totals.tables import (
    CRUISES,
    FLEET,
    PLACE_LTO,
    STAGE,
    STAGE_LTO,
    Filters,
    Tables,
    filtered,
)
from tabular.columns import names_of
from tabular.frames import groups_of, joined, sums_by

PHASES = (LTO, CRUISE)


def sums_in_detail(tables: Tables, view: str, keys: Sequence[str], filters: Filters) -> pd.DataFrame:
    """A row for each mode and each set of the keys."""
    fleet = tables(FLEET)
    row_keys = [key for key in keys if key not in ("phase", "mode")]
    aircraft_keys = [key for key in OF_AIRCRAFT if key in keys or key in filters]

    def chosen_rows(name: str) -> pd.DataFrame:
        rows = filtered(tables(name), filters)
        facts = {key: fleet[key].array.take(rows["aircraft"]) for key in aircraft_keys}
        return filtered(rows.assign(**facts), filters)

    by_mode = _lto_sums(chosen_rows(STAGE_LTO if view == STAGE else PLACE_LTO), fleet, row_keys)
    if view == STAGE:
        by_mode[CRUISE] = _cruise_sums(chosen_rows(CRUISES), row_keys)
    return filtered(_stacked(by_mode), filters)


def _lto_sums(rows: pd.DataFrame, fleet: pd.DataFrame, keys: list[str]) -> dict[str, pd.DataFrame]:
    """By mode. A mass is the minutes times the aircraft's mass a minute."""
    group_of_row, first_rows = groups_of([rows[key] for key in keys] or [rows["month"] * 0])
    of_groups = {key: rows[key].array.take(first_rows) for key in keys}
    counts = rows["count"].to_numpy()
    aircraft_of_row = rows["aircraft"].to_numpy(dtype=np.intp)
    by_mode = {}
    for mode in terms.LTO_MODES:
        minutes = rows[mode].to_numpy()
        flown = np.flatnonzero(~np.isnan(minutes))
        group, aircraft, minutes = group_of_row[flown], aircraft_of_row[flown], minutes[flown]
        values = {"count": counts[flown], "minutes": minutes}
        for name in QUANTITIES:
            if rate_column(mode, name) in fleet:
                values[name] = fleet[rate_column(mode, name)].to_numpy().take(aircraft) * minutes
        occupied = np.flatnonzero(np.bincount(group))
        sums = {name: np.bincount(group, each)[occupied].astype(each.dtype) for name, each in values.items()}
        labels = {key: each.take(occupied) for key, each in of_groups.items()}
        by_mode[mode] = pd.DataFrame(labels | sums, copy=False)
    return by_mode


def _cruise_sums(rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    values = [*names_of(ACTIVITY), *estimated_in(rows)]
    return sums_by(rows, keys or ["month"], values)[[*keys, *values]]


def _stacked(by_mode: dict[str, pd.DataFrame]) -> pd.DataFrame:
    lengths = [len(rows) for rows in by_mode.values()]
    modes = np.repeat([MODES.index(mode) for mode in by_mode], lengths)
    phases = np.where(modes == MODES.index(CRUISE), PHASES.index(CRUISE), PHASES.index(LTO))
    return joined(list(by_mode.values())).assign(
        mode=pd.Categorical.from_codes(modes, MODES),
        phase=pd.Categorical.from_codes(phases, PHASES),
    )
