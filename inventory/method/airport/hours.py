"""When an airport's main engines emit: by hour of the local day, by weekday and by month."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.columns import estimated_in
from inventory.method.record.vocabulary import MODES_AT_DESTINATION, MODES_AT_ORIGIN
from tabular.frames import joined, sums_by

NO_TIME = -1
PERIODS = {"hour": range(24), "weekday": range(1, 8), "month": range(1, 13)}  # Monday is 1
COLUMNS = ["airport", "substance", "period", "number", "factor", "untimed_percent"]


def sums_by_time(calculation: Calculation) -> pd.DataFrame:
    """By airport and `PERIODS`.

    A row's time is that of its own airport, and says nothing of the other end.
    """
    legs = calculation.legs
    hour = (legs["minute_of_day"] // 60 % 24).fillna(NO_TIME).mask(_is_placeholder(calculation), NO_TIME)
    movement = legs["movement"]
    ends = (
        ("origin", "departs", MODES_AT_ORIGIN, movement != terms.ARRIVAL),
        ("destination", "arrives", MODES_AT_DESTINATION, ~movement.isin([terms.DEPARTURE, terms.FLIGHT])),
    )
    found = []
    for end, role, modes, is_timed in ends:
        chosen = {mode: np.full(len(legs), mode in modes) for mode in terms.LTO_MODES}
        masses = {name: kg * legs["count"] for name, kg in calculation.lto_masses_kg(chosen).items()}
        keys = {
            "airport": legs[end],
            "hour": hour.where(is_timed, NO_TIME).astype(int),
            "weekday": legs["date"].dt.day_of_week + 1,
            "month": legs["date"].dt.month,
        }
        if legs[role].any():
            found.append(sums_by(pd.DataFrame(keys | masses)[legs[role]], list(keys), list(masses)))
    return joined(found) if found else pd.DataFrame()


def _is_placeholder(calculation: Calculation) -> pd.Series:
    legs, logs = calculation.legs, calculation.record.logs
    found = pd.Series(False, legs.index)
    for log, traits in logs.traits.items() if logs else ():
        if traits.placeholder_minutes:
            found |= (legs["log_id"] == log) & legs["minute_of_day"].isin(traits.placeholder_minutes)
    return found


def factors(sums: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Each set has a mean of 1.

    A substance that is not emitted has none, and nor have hours without times.
    """
    if not (filled := [each for each in sums if len(each)]):
        return pd.DataFrame(columns=COLUMNS)
    rows = joined(filled).astype({"airport": "str"})
    names = estimated_in(rows)
    total = rows.groupby("airport")[names].sum().stack()
    untimed = rows[rows["hour"] == NO_TIME].groupby("airport")[names].sum().stack()
    untimed_percent = 100 * untimed.reindex(total.index, fill_value=0) / total
    sets = []
    for period, numbers in PERIODS.items():
        amounts = rows.groupby(["airport", period])[names].sum().stack().unstack(period)
        amounts = amounts.reindex(columns=numbers).fillna(0)
        amounts = amounts[amounts.sum(axis=1) > 0]
        table = amounts.div(amounts.mean(axis=1), axis=0).stack().rename("factor")
        left_out = untimed_percent.reindex(table.index.droplevel(-1)).to_numpy() * (period == "hour")
        table = table.rename_axis(["airport", "substance", "number"]).reset_index()
        sets.append(table.assign(period=period, untimed_percent=left_out))
    table = pd.concat(sets, ignore_index=True)
    table["order"] = table["substance"].map(names.index)
    table = table.sort_values(["airport", "order"], kind="stable", ignore_index=True)
    return table.assign(substance=table["substance"].str.removesuffix("_kg"))[COLUMNS]
