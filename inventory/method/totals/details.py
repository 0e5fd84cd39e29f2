"""Sums by any keys from a month's detailed tables, whose LTO is stored as minutes and not as masses."""

from collections.abc import Sequence
from typing import Any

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
from tabular.frames import groups_of, one_after_another, sums_by

PHASES = (LTO, CRUISE)
_MODE, _PHASE = pd.CategoricalDtype(MODES), pd.CategoricalDtype(PHASES)

Columns = dict[str, Any]  # arrays by name. A frame for each mode would take longer than its sums.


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


def _lto_sums(rows: pd.DataFrame, fleet: pd.DataFrame, keys: list[str]) -> dict[str, Columns]:
    """By mode. A mass is the minutes times the aircraft's mass a minute."""
    group_of_row, first_rows = groups_of([rows[key] for key in keys] or [rows["month"] * 0])
    of_groups = {key: _values(rows[key]).take(first_rows) for key in keys}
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
        by_mode[mode] = {key: each.take(occupied) for key, each in of_groups.items()} | sums
    return by_mode


def _cruise_sums(rows: pd.DataFrame, keys: list[str]) -> Columns:
    values = [*names_of(ACTIVITY), *estimated_in(rows)]
    sums = sums_by(rows, keys or ["month"], values)
    return {name: _values(sums[name]) for name in (*keys, *values)}


def _values(column: pd.Series) -> Any:
    return column.array if column.dtype == "category" else column.to_numpy()


def _stacked(by_mode: dict[str, Columns]) -> pd.DataFrame:
    lengths = [len(columns["count"]) for columns in by_mode.values()]
    modes = np.repeat([MODES.index(mode) for mode in by_mode], lengths)
    phases = np.where(modes == MODES.index(CRUISE), PHASES.index(CRUISE), PHASES.index(LTO))
    filled = [columns for columns in by_mode.values() if len(columns["count"])] or [*by_mode.values()][:1]
    stacked = {name: one_after_another([columns[name] for columns in filled]) for name in filled[0]}
    stacked["mode"] = pd.Categorical.from_codes(modes, dtype=_MODE)
    stacked["phase"] = pd.Categorical.from_codes(phases, dtype=_PHASE)
    return pd.DataFrame(stacked, copy=False)
