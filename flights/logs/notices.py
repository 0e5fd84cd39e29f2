"""Names the rows of a new log that will not count, or that count although they look like others."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice

import numpy as np
import pandas as pd
from django.db.models import Q

from flights.logs.reading import ReadLog
from flights.models import Airport
from flights.repeats import LogTraits, look_alikes, same_aircraft
from tabular.errors import plural, some_of
from tabular.lookup import NOT_FOUND, Integers

COLUMNS = [
    *("log_id", "line", "date", "minute_of_day", "airport", "movement"),
    *("other_airport", "registration", "aircraft_type", "count"),
]
NAMED_ROWS = 8

LineNames = Mapping[int, Callable[[int], str]]  # how each stored log's lines are named, by its id


def of_repeats(
    read: ReadLog,
    rows: pd.DataFrame,
    log_id: int,
    logs: Mapping[int, LogTraits],
    others: LineNames,
) -> list[str]:
    """Of the log that was read, which has `log_id` among the rows."""
    notices = []
    pairs = partial(_pairs, rows, log_id, read.table.line_name, others)
    earlier = same_aircraft(rows, logs)
    count, listed = pairs(earlier.repeated, "repeats")
    if count:
        notices.append(
            f"Not counted, because an earlier row has the same aircraft in the same minute: "
            f"{plural(count, 'row')} ({listed}). If these are different flights, use --keep-duplicates."
        )
    count, listed = pairs(earlier.of_another_type, "contradicts")
    if count:
        notices.append(
            "Counted, although an earlier row has the same registration in the same minute, because the "
            f"aircraft types differ: {plural(count, 'row')} ({listed}). Check the registrations."
        )
    count, listed = pairs(look_alikes(rows, logs), "looks like")
    if count:
        notices.append(
            f"Counted, although an earlier row looks the same: {plural(count, 'row')} ({listed}). Without a "
            "registration and a time, Skyledger cannot tell whether they are the same flight. Check them."
        )
    return notices


def _pairs(
    rows: pd.DataFrame,
    log_id: int,
    line_name: Callable[[int], str],
    others: LineNames,
    earlier: Integers,
    verb: str,
) -> tuple[int, str]:
    """How many of the log's lines have an earlier one for all their movements, and the first few in words."""
    lines = rows["line"].to_numpy()
    log_ids = rows["log_id"].to_numpy()
    is_own = log_ids == log_id
    found = np.flatnonzero(is_own & (earlier != NOT_FOUND))
    if not found.size:
        return 0, ""
    found = found[~np.isin(lines[found], lines[is_own & (earlier == NOT_FOUND)])]
    _, first_of_line = np.unique(lines[found], return_index=True)

    def in_words(row: int) -> str:
        other_log, other_line = log_ids[earlier[row]], lines[earlier[row]]
        other = line_name(other_line) if other_log == log_id else others[other_log](other_line)
        return f"{line_name(lines[row])} {verb} {other}"

    listed = ", ".join(islice(map(in_words, found[first_of_line]), NAMED_ROWS))
    more = len(first_of_line) - NAMED_ROWS
    return len(first_of_line), listed + (f" and {more:,} more" if more > 0 else "")


def of_rows_abroad(read: ReadLog) -> list[str]:
    """An unknown airport may still be at home, so only a run can tell of those."""
    movements = read.movements
    at_home = list(Airport.objects.with_home().filter(Q(is_home=True)).values_list("code", flat=True))
    known_abroad = [
        code for code in movements["airport"].cat.categories if code in read.places.codes or not code
    ]
    is_abroad = movements["airport"].isin(set(known_abroad) - set(at_home))
    if not read.whole_flights:
        codes = sorted(set(movements["airport"][is_abroad]))
        rows = plural(movements["line"][is_abroad].nunique(), "row")
        return (
            [f"These are not home airports, so their {rows} will not count: {some_of(codes)}."]
            if codes
            else []
        )
    lines = movements["line"][is_abroad & ~movements["other_airport"].isin(at_home)]
    lines = lines[~lines.isin(movements["line"].drop(lines.index))].unique()
    if not len(lines):
        return []
    return [
        f"Not counted, because the flight neither starts nor ends at a home airport: "
        f"{plural(len(lines), 'row')} ({some_of(map(read.table.line_name, lines))})."
    ]
