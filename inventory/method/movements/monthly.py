"""A row that counts a whole month gives way to a better source for the days which that covers, and no more.

Its flights are dealt out over the days of the month, one after another, and each day is then judged alone.
The dealing goes on from row to row of an airport, so that many small rows round as well as one large row.
"""

from functools import cache

import numpy as np
import pandas as pd

from flights.coverage import CoveragePeriod
from flights.moments import DAY_MIN, NOON, day_numbers, day_of
from inventory.method.arrays import Integers
from inventory.method.record.run_record import Record


def flights_before(movements: pd.DataFrame, record: Record) -> dict[int, int]:
    """For each row that has to be dealt out: the flights of its log, airport and month in earlier rows."""
    monthly = movements[movements["log_id"].isin({each.log_id for each in record.spans if each.is_monthly})]
    if monthly.empty:
        return {}
    cuts = {
        (record.places[each.airport].code, month) for each in record.spans for month in _months_cut_by(each)
    }
    code_of = {logged: place.code for logged, place in record.places.items()}
    months = monthly["date"].dt.month.tolist()
    is_cut = np.zeros(len(monthly), dtype=bool)
    for end in ("airport", "other_airport"):
        is_cut |= [
            (code_of.get(code), month) in cuts for code, month in zip(monthly[end], months, strict=True)
        ]
    rows = monthly[is_cut]
    before = rows.groupby(["log_id", "airport", "date"])["count"].cumsum() - rows["count"]
    return dict(zip(rows["id"].tolist(), before.tolist(), strict=True))


def _months_cut_by(period: CoveragePeriod) -> set[int]:
    """Those within which it starts or ends."""
    first_days_beyond = (day_of((moment + NOON) // DAY_MIN) for moment in (period.start, period.end))
    return {day.month for day in first_days_beyond if day.day != 1}


def dealt_out(legs: pd.DataFrame, before: Integers, stride: int) -> pd.DataFrame:
    """A leg for each day that gets a flight. It keeps its `date`, and has that day's noon as its `moment`."""
    lengths = legs["date"].dt.days_in_month.to_numpy()
    days = []
    for length in np.unique(lengths).tolist():
        own = lengths == length
        first, count = before[own], legs["count"].to_numpy()[own]
        counts = _dealt(first + count, length, stride) - _dealt(first, length, stride)
        row, day = np.nonzero(counts)
        rows = legs[own].take(row)
        days.append(
            rows.assign(count=counts[row, day], moment=(day_numbers(rows["date"]) + day) * DAY_MIN + NOON)
        )
    return pd.concat(days)


def _dealt(flights: Integers, length: int, stride: int) -> Integers:
    """Rows by days: how many flights each day has once so many are dealt."""
    return flights[:, None] // length + _first_round(length, stride)[flights % length]


@cache
def _first_round(length: int, stride: int) -> Integers:
    """Each flight goes `stride` days after the last, so that even a few are spread over the month."""
    turn_of_day = np.argsort(np.arange(length) * stride % length)
    return (turn_of_day[None, :] < np.arange(length)[:, None]).astype(np.int64)
