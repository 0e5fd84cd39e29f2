"""The stages' LTO, mode by mode, at the airport where each mode is flown."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.record.vocabulary import MODES_AT_ORIGIN
from tabular.frames import joined, sums_by

KEYS = ["place", "scope", "aircraft"]


def lto_by_place(calculation: Calculation, is_wanted: pd.Series, lands_there: pd.Series) -> pd.DataFrame:
    """By `KEYS` and `mode`. A landing is at its destination if it `lands_there`, and else at its origin."""
    legs = calculation.legs
    codes = np.where(lands_there, legs["destination"].cat.codes, legs["origin"].cat.codes)
    landing = pd.Categorical.from_codes(codes, legs["origin"].cat.categories)
    by_mode = []
    for mode in terms.LTO_MODES:
        rows = legs[["scope", "aircraft", "count"]].assign(
            variant=calculation.variants.of_leg,
            place=legs["origin"] if mode in MODES_AT_ORIGIN else landing,
            minutes=calculation.running_min(mode) * legs["count"],
        )
        sums = sums_by(rows[is_wanted & legs["is_stage"]], [*KEYS, "variant"], ["minutes", "count"])
        rates = calculation.kg_per_min[mode].items()
        masses = {name: rate[sums["variant"]] * sums["minutes"] for name, rate in rates}
        by_mode.append(sums.assign(mode=pd.Categorical([mode] * len(sums), terms.LTO_MODES), **masses))
    return joined(by_mode)
