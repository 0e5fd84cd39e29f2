"""The time zones of airports, and the minutes between two clocks that are in different zones."""

from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights.models import Airport

Floats = NDArray[np.float64]
_DAY = np.timedelta64(1, "D")


def is_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False
    return True


def zones_of(airports: NDArray) -> pd.Categorical:
    """The zone of each row's airport. It is empty where the airport or its zone is not known."""
    numbers, codes = pd.factorize(airports)
    known = dict(Airport.objects.filter(code__in=list(codes)).values_list("code", "time_zone"))
    names = (known.get(code, "") for code in codes)
    return pd.Categorical([name if is_zone(name) else "" for name in names]).take(numbers)


def offsets_of(zones: pd.Categorical, days: NDArray, minutes: Floats) -> Floats:
    """Two rows: the minutes by which each local time may be ahead of UTC. They are NaN without a zone.

    The two differ only in the hour that a change of clocks repeats or skips.
    """
    offsets = np.full((2, len(zones)), np.nan)
    rows = np.flatnonzero(~np.isnat(days) & ~np.isnan(minutes) & (zones != ""))
    for number, among in pd.Series(rows).groupby(zones.codes[rows]).indices.items():
        in_zone = rows[among]
        offsets[:, in_zone] = _offsets_in(ZoneInfo(zones.categories[number]), days[in_zone], minutes[in_zone])
    return offsets


def _offsets_in(zone: ZoneInfo, days: NDArray, minutes: Floats) -> Floats:
    distinct, of_row = np.unique(days, return_inverse=True)
    around = np.array([_offset_at(zone, distinct - _DAY), _offset_at(zone, distinct + 2 * _DAY)])[:, of_row]
    changing = np.flatnonzero(around[0] != around[1])
    if changing.size:
        either = around[:, changing]
        as_utc = days[changing] + (minutes[changing] - either).astype("timedelta64[m]")
        fits = np.array([_offset_at(zone, each) for each in as_utc]) == either
        around[:, changing] = np.where(~fits & fits[::-1], either[::-1], either)
    return around


def _offset_at(zone: ZoneInfo, utc: NDArray) -> Floats:
    moments = pd.DatetimeIndex(utc.astype("datetime64[s]"))
    local = moments.tz_localize("UTC").tz_convert(zone).tz_localize(None)
    return np.asarray((local - moments) / pd.Timedelta(minutes=1))


def elapsed_min(on_the_clocks: Floats, at_start: Floats, at_end: Floats) -> Floats:
    """The offsets are those of `offsets_of`. Of several durations, the shortest positive one is taken."""
    possible = np.array([on_the_clocks - np.nan_to_num(end - start) for start in at_start for end in at_end])
    shortest = np.where(possible > 0, possible, np.inf).min(axis=0)
    return np.where(np.isinf(shortest), possible.max(axis=0), shortest)
