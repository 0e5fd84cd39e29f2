"""The logs' movements day by day, without reading the movements."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from flights.coverage import CoveragePeriod, kinds_of, period_of_each
from flights.models import DailyCount
from flights.moments import moments_of
from tabular.lookup import NOT_FOUND
from tasks.bulk import read_frame

_COLUMNS = {"log_id": "int64", "airport": "category", "date": "datetime64[s]", "movement": "category"}


def daily_counts(year: int, logs: Collection[int], monthly_logs: Collection[int]) -> pd.DataFrame:
    """`movements` by log, airport, date and kind. A monthly count is spread evenly over its days."""
    stored = DailyCount.objects.filter(log_id__in=logs, date__year=year)
    counts = read_frame(stored, _COLUMNS | {"movements": "int64"})
    days = np.where(counts["log_id"].isin(monthly_logs), counts["date"].dt.days_in_month, 1)
    spread = counts.assign(movements=counts["movements"] / days).take(np.repeat(np.arange(len(counts)), days))
    later = pd.to_timedelta(spread.groupby(level=0).cumcount(), unit="D")
    return spread.assign(date=spread["date"] + later, minute_of_day=np.nan).reset_index(drop=True)


def is_held_by(counts: pd.DataFrame, periods: list[CoveragePeriod]) -> np.ndarray:
    """Whether a period of its own log holds each count's day."""
    return period_of_each(counts, kinds_of(counts), moments_of(counts), periods) != NOT_FOUND
