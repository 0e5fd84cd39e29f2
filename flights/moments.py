"""Days and local times as whole numbers, counted from 1 January 1970."""

import calendar
import datetime as dt

import numpy as np
import pandas as pd

from tabular.lookup import Integers

DAY = dt.timedelta(days=1)
DAY_MIN = 1440
NOON = 720
_EPOCH = dt.date(1970, 1, 1).toordinal()


def days_in_words(first_day: dt.date, last_day: dt.date) -> str:
    return f"on {first_day}" if first_day == last_day else f"from {first_day} to {last_day}"


def day_number(day: dt.date) -> int:
    return day.toordinal() - _EPOCH


def day_of(number: int) -> dt.date:
    return dt.date.fromordinal(int(number) + _EPOCH)


def day_numbers(dates: pd.Series | np.ndarray) -> Integers:
    days = np.asarray(dates)
    if days.dtype == "datetime64[s]" and not np.isnat(days).any():
        return days.view(np.int64) // (60 * DAY_MIN)  # NumPy's own conversion takes five times as long
    return days.astype("datetime64[D]").astype(np.int64)


def month_numbers(days: Integers) -> Integers:
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def first_days(months: Integers) -> Integers:
    return day_numbers(months.astype("datetime64[M]"))


def moments_of(movements: pd.DataFrame) -> Integers:
    """In minutes. A movement with no time is placed at noon, and 24:00 still belongs to its day."""
    minute = np.minimum(np.nan_to_num(movements["minute_of_day"].to_numpy(), nan=NOON), DAY_MIN - 1)
    return day_numbers(movements["date"]) * DAY_MIN + minute.astype(np.int64)


def days_of_month(year: int, month: int) -> tuple[dt.date, dt.date]:
    """The first and the last."""
    _, length = calendar.monthrange(year, month)
    return dt.date(year, month, 1), dt.date(year, month, length)
