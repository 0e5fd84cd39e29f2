"""The fate of each row of a file that gave movements, in a run of its year."""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np
import pandas as pd

from inventory.method.movements.legs import JudgedLegs
from inventory.method.record.rows import COUNTED, DUPLICATE, NOT_HOME, OUTRANKED, REPLACED, FateCount
from inventory.method.record.run_record import Record
from tabular.frames import groups_of, sums_by

# A row with several legs has the first of these that any of them has.
OF_LEGS = [COUNTED, DUPLICATE, OUTRANKED, NOT_HOME, REPLACED]


def fates_of_lines(judged: JudgedLegs) -> pd.DataFrame:
    """`log_id`, `line` and `fate`. A line that has been replaced has no leg, and so is not among them."""
    legs = judged.legs
    routes = judged.routes
    is_landing = legs["is_landing"].to_numpy()
    starts_at_home = routes.starts_at_home & ~is_landing
    ends_at_home = routes.ends_at_home & (is_landing | legs["is_from_list"].to_numpy())
    fate = np.select(
        [judged.counts, ~starts_at_home & ~ends_at_home, legs["is_repeat"]],
        [OF_LEGS.index(each) for each in (COUNTED, NOT_HOME, DUPLICATE)],
        OF_LEGS.index(OUTRANKED),
    )
    line, first = groups_of([legs["log_id"], legs["line"]])
    of_line = np.full(len(first), len(OF_LEGS))
    np.minimum.at(of_line, line, fate)
    lines = legs[["log_id", "line"]].take(first).reset_index(drop=True)
    return lines.assign(fate=pd.Categorical.from_codes(of_line, OF_LEGS))


def count_fates(judged: JudgedLegs, record: Record) -> list[FateCount]:
    """A line with movements in several months is counted apart, so that `each_line_once` can find it."""
    lines = fates_of_lines(judged)
    is_long = np.zeros(len(lines), dtype=bool)
    for log_id, traits in (record.logs.traits if record.logs else {}).items():
        if traits.long_lines:
            is_long |= (lines["log_id"] == log_id) & lines["line"].isin(traits.long_lines)
    lines = lines.assign(line=lines["line"].where(is_long, 0), rows=1)
    counts = sums_by(lines, ["log_id", "fate", "line"], ["rows"])[list(FateCount._fields)]
    return [FateCount(*row) for row in counts.astype(object).itertuples(index=False)]


def each_line_once(counts: Iterable[FateCount]) -> list[FateCount]:
    """Of the counts of several parts. A line keeps the first fate of `OF_LEGS` that it has in any."""
    of_one_month: Counter[tuple[int, str]] = Counter()
    long_lines: dict[tuple[int, int], list[FateCount]] = defaultdict(list)
    for count in counts:
        if count.line:
            long_lines[count.log_id, count.line].append(count)
        else:
            of_one_month[count.log_id, count.fate] += count.rows
    best = (min(each, key=lambda count: OF_LEGS.index(count.fate)) for each in long_lines.values())
    return sorted([*(FateCount(*key, rows) for key, rows in of_one_month.items()), *best])
