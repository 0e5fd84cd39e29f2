"""Rows that repeat another. One aircraft cannot take off, or land, twice in a minute.

Code-shares are the usual cause: one flight is listed once for each of its flight numbers.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from flights.moments import DAY_MIN, NOON, moments_of
from tabular.frames import groups_of, joined
from tabular.lookup import NOT_FOUND, Integers

Flags = NDArray[np.bool_]

# What people write where they do not know the registration.
NO_REGISTRATION = (
    *("", "ZZZZ", "ZZZZZ", "XXXX", "XXXXX", "?", "0", "TBA", "TBD", "TBN", "NIL", "NONE"),
    *("UNK", "UNKN", "UNKNOWN", "UNBEKANNT", "INCONNU", "SCONOSCIUTO", "PRIVATE", "MIL", "MILITARY"),
)
NO_TYPE = ("", "ZZZZ")
USUAL_PLACEHOLDERS = (0, 1, NOON, DAY_MIN - 1, DAY_MIN)
THROUGHOUT = 0.9  # of a log's times
OFTEN = 0.1
_WHEN_AND_WHERE = ["date", "minute_of_day", "airport", "movement", "count"]
_ALL_ELSE = ["other_airport", "registration", "aircraft_type"]


@dataclass(frozen=True)
class LogTraits:
    """What counting and flying its rows need to know of a log. Runs store it."""

    whole_flights: bool = False
    keeps_duplicates: bool = False
    placeholder_minutes: tuple[int, ...] = ()  # times that only mean "no time"
    long_lines: tuple[int, ...] = ()  # the lines that gave movements in several months
    has_block_times: bool = False  # its flight times include taxiing


def placeholder_minutes(movements: pd.DataFrame, written: NDArray[np.float64]) -> tuple[int, ...]:
    """The local times of the rows to which a log gives a placeholder. `written` is each time in the file."""
    local = movements["minute_of_day"][written == _placeholder(movements, written)]
    return tuple(sorted(int(minute) for minute in local.dropna().unique()))


def _placeholder(movements: pd.DataFrame, minutes: NDArray[np.float64]) -> float | None:
    counts = pd.Series(minutes).value_counts()
    if counts.empty:
        return None
    minute, share = counts.index[0], counts.iloc[0] / counts.sum()
    if minute == 0 and share >= OFTEN and counts.iloc[0] >= 3:
        return minute
    if share < THROUGHOUT:
        return None
    return minute if minute in USUAL_PLACEHOLDERS or _is_crowded(movements[minutes == minute]) else None


def _is_crowded(at_one_time: pd.DataFrame) -> bool:
    """Whether, on several days, that minute holds more than one flight and a repeat of it could explain."""
    rows_a_day = at_one_time.groupby("date").size()
    flights_a_day = at_one_time.drop_duplicates(["date", "movement", *_ALL_ELSE]).groupby("date").size()
    return int(((flights_a_day >= 2) | (rows_a_day >= 6)).sum()) >= 3


def has_real_time(movements: pd.DataFrame, logs: Mapping[int, LogTraits]) -> Flags:
    minutes = movements["minute_of_day"].to_numpy()
    is_real = ~np.isnan(minutes)
    for log_id, traits in logs.items():
        if traits.placeholder_minutes:
            is_real &= ~(
                (movements["log_id"].to_numpy() == log_id) & np.isin(minutes, traits.placeholder_minutes)
            )
    return is_real


def has_registration(movements: pd.DataFrame) -> Flags:
    return ~movements["registration"].isin(NO_REGISTRATION).to_numpy()


class SameAircraft(NamedTuple):
    """For each row, the position of an earlier row with its registration in its minute, or `NOT_FOUND`."""

    repeated: Integers
    of_another_type: Integers  # such a row counts: it is another aircraft, and one registration is a slip


def same_aircraft(movements: pd.DataFrame, logs: Mapping[int, LogTraits]) -> SameAircraft:
    can_repeat = has_real_time(movements, logs) & has_registration(movements)
    can_repeat &= _shares_its_minute(movements)
    earlier = _earlier_alike(movements, can_repeat, ["registration"], logs)
    is_other_type = _names_another_type(movements, earlier)
    of_own_type = _earlier_alike(movements, is_other_type, ["registration", "aircraft_type"], logs)
    return SameAircraft(
        repeated=np.where(is_other_type, of_own_type, earlier),
        of_another_type=np.where(is_other_type & (of_own_type == NOT_FOUND), earlier, NOT_FOUND),
    )


def _shares_its_minute(movements: pd.DataFrame) -> Flags:
    """With another row of its registration. Sorting finds these few far sooner than grouping all rows."""
    marks = movements["registration"].astype("category").array
    keys = moments_of(movements) * (len(marks.categories) + 1) + marks.codes
    return pd.Series(keys).isin(occurring_twice(keys)).to_numpy()


def occurring_twice(keys: np.ndarray) -> np.ndarray:
    in_order = np.sort(keys)
    return in_order[1:][in_order[1:] == in_order[:-1]]


def _names_another_type(movements: pd.DataFrame, earlier: Integers) -> Flags:
    """Only within one log, because two logs may spell one type differently."""
    rows = np.flatnonzero(earlier != NOT_FOUND)
    later, first = movements.take(rows), movements.take(earlier[rows])
    types, first_types = later["aircraft_type"].to_numpy(), first["aircraft_type"].to_numpy()
    are_both_known = ~np.isin(types, NO_TYPE) & ~np.isin(first_types, NO_TYPE)
    is_one_log = later["log_id"].to_numpy() == first["log_id"].to_numpy()
    is_other_type = np.zeros(len(movements), dtype=bool)
    is_other_type[rows] = is_one_log & are_both_known & (types != first_types)
    return is_other_type


def look_alikes(movements: pd.DataFrame, logs: Mapping[int, LogTraits]) -> Integers:
    """The position of the earlier row, for rows that cannot be told to be repeats, and so count.

    Those are rows without a registration at the same time, and rows without a time in different logs.
    """
    is_timed = has_real_time(movements, logs)
    unnamed = _earlier_alike(movements, is_timed & ~has_registration(movements), _ALL_ELSE, logs)
    log_ids = movements["log_id"].to_numpy()
    if (log_ids == log_ids[:1]).all():
        return unnamed
    untimed = _earlier_alike(movements, ~is_timed, _ALL_ELSE, logs)
    return np.where((untimed != NOT_FOUND) & (log_ids[untimed] != log_ids), untimed, unnamed)


def is_comparable(earlier: pd.DataFrame, later: pd.DataFrame) -> Flags:
    """The earlier rows that a later row may repeat or look like. The others need not be held in memory."""
    columns = [*_WHEN_AND_WHERE, "registration"]
    both = joined([later[columns], earlier[columns]])
    group, first_of_group = groups_of(both[name] for name in columns)
    return first_of_group[group[len(later) :]] < len(later)


def _earlier_alike(
    movements: pd.DataFrame, among: Flags, columns: list[str], logs: Mapping[int, LogTraits]
) -> Integers:
    """A list of flights and an airport's own log never repeat each other: one outranks the other."""
    earlier = np.full(len(movements), NOT_FOUND)
    positions = np.flatnonzero(among)
    if not positions.size:
        return earlier
    rows = movements[["log_id", *_WHEN_AND_WHERE, *columns]].take(positions)
    is_from_list = rows["log_id"].isin([log_id for log_id, traits in logs.items() if traits.whole_flights])
    is_kept = rows["log_id"].isin([log_id for log_id, traits in logs.items() if traits.keeps_duplicates])
    group, first_of_group = groups_of([is_from_list, *(rows[name] for name in (*_WHEN_AND_WHERE, *columns))])
    first = positions[first_of_group[group]]
    earlier[positions] = np.where((first != positions) & ~is_kept.to_numpy(), first, NOT_FOUND)
    return earlier
