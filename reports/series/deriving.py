"""A year from its fuel sales, and from the shares and implied factors of the nearest known years.

Masses are never interpolated, because traffic does not follow a straight line.
"""

from dataclasses import dataclass
from functools import reduce

import pandas as pd

ENERGY = "energy_tj"
ALL_FUELS = "all"


@dataclass(frozen=True)
class KnownYear:
    """`by_fuel` has amounts and `ENERGY`, for the same rows in every frame. NaN is a notation key."""

    year: int
    by_fuel: dict[str, pd.DataFrame]
    sold_tj: dict[str, float]  # of which each row has a share

    def as_one_fuel(self) -> "KnownYear":
        return KnownYear(self.year, {ALL_FUELS: added(self.by_fuel)}, {ALL_FUELS: sum(self.sold_tj.values())})


def added(by_fuel: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return reduce(lambda one, other: one.add(other, fill_value=0), by_fuel.values())


def nearest(year: int, known: list[int]) -> list[int]:
    """One on either side, where there is one. The nearer comes first."""
    around = [each for each in known if each < year][-1:] + [each for each in known if each > year][:1]
    return sorted(around, key=lambda each: abs(each - year))


def derived(year: int, sold_tj: dict[str, float], around: list[KnownYear]) -> dict[str, pd.DataFrame]:
    """By fuel. The fuels are taken as one, unless the known years tell each of them apart."""
    if not all(each.sold_tj.get(fuel) for each in around for fuel in sold_tj):
        around, sold_tj = [each.as_one_fuel() for each in around], {ALL_FUELS: sum(sold_tj.values())}
    weights = [1 / abs(each.year - year) for each in around]
    found = {}
    for fuel, total_tj in sold_tj.items():
        frames = [each.by_fuel[fuel] for each in around]
        shares = [frame[[ENERGY]] / each.sold_tj[fuel] for frame, each in zip(frames, around, strict=True)]
        factors = [frame.div(frame[ENERGY].where(frame[ENERGY] > 0), axis=0) for frame in frames]
        energy_tj = total_tj * _on_a_line(shares, weights)[ENERGY]
        found[fuel] = _on_a_line(factors, weights).mul(energy_tj, axis=0).assign(**{ENERGY: energy_tj})
    return found


def _on_a_line(frames: list[pd.DataFrame], weights: list[float]) -> pd.DataFrame:
    """A cell that only one of the years has keeps that year's value."""
    pairs = list(zip(frames, weights, strict=True))
    return sum(frame.fillna(0) * weight for frame, weight in pairs) / sum(
        frame.notna() * weight for frame, weight in pairs
    )
