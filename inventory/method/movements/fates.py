"""The fate of each row of a file that gave movements, in a run of its year."""

import numpy as np
import pandas as pd

from inventory.method.movements.legs import JudgedLegs
from inventory.method.record.rows import COUNTED, DUPLICATE, NOT_HOME, OUTRANKED, REPLACED, FateCount
from tabular.frames import groups_of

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


def count_fates(judged: JudgedLegs) -> list[FateCount]:
    counts = fates_of_lines(judged).groupby(["log_id", "fate"]).size()
    return [FateCount(int(log_id), fate, int(rows)) for (log_id, fate), rows in counts.items()]
