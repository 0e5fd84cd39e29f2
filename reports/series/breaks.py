"""Implied factors, their jumps where the method changes, and what has changed since the last submission."""

from itertools import pairwise

import pandas as pd

from inventory.method.national.annex_layout import KG_IN, SUBSTANCES

JUMP_FROM_PERCENT = 10  # assumed
KG_IN_COLUMN = {column.name: KG_IN[column.unit] for column in SUBSTANCES}
MAIN = ("nox_kt", "nmvoc_kt", "sox_kt", "pm2_5_kt", "bc_kt", "co_kt", "pb_t")


def numbers_of(series: pd.DataFrame, column: str) -> pd.DataFrame:
    """Years by NFR codes. A notation key is NaN."""
    cells = series.pivot(index="year", columns="nfr_code", values=column)
    return cells.apply(pd.to_numeric, errors="coerce").astype(float)


def implied_kg_tj(series: pd.DataFrame, column: str) -> pd.DataFrame:
    energy_tj = numbers_of(series, "liquid_fuels_tj").add(numbers_of(series, "biomass_tj"), fill_value=0)
    return numbers_of(series, column) * KG_IN_COLUMN[column] / energy_tj.where(energy_tj > 0)


def changes_of_method(series: pd.DataFrame) -> list[tuple[int, int]]:
    """The last year of one method, and the first of the next."""
    methods = series.groupby("year")["method"].first()
    return [(before, after) for before, after in pairwise(methods.index) if methods[before] != methods[after]]


def jumps(series: pd.DataFrame) -> pd.DataFrame:
    lines = []
    for column in MAIN:
        factors = implied_kg_tj(series, column)
        for before, after in changes_of_method(series):
            percent = 100 * (factors.loc[after] / factors.loc[before].where(factors.loc[before] > 0) - 1)
            for code in percent.index[percent.abs() >= JUMP_FROM_PERCENT]:
                lines.append(
                    [
                        f"{before} to {after}",
                        code,
                        column,
                        factors.at[before, code],
                        factors.at[after, code],
                        percent[code],
                    ]
                )
    return pd.DataFrame(
        lines, columns=["years", "nfr_code", "quantity", "before_kg_tj", "after_kg_tj", "jump_percent"]
    )


def against(series: pd.DataFrame, earlier: pd.DataFrame, column: str) -> pd.DataFrame:
    """The cells of one column that differ, or that only one of the two has."""
    sides = {"last": numbers_of(earlier, column), "now": numbers_of(series, column)}
    both = pd.concat({name: frame.stack() for name, frame in sides.items()}, axis=1).dropna(how="all")
    both = both[~((both["now"] - both["last"]).abs() <= 1e-9 * both["last"])].sort_index()
    percent = 100 * (both["now"] / both["last"].where(both["last"] > 0) - 1)
    return both.assign(difference_percent=percent).reset_index().astype({"year": str})
