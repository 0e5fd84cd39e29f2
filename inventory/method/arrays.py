"""The types of the method's arrays, and what they all need."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class OfLegs:
    """Each field of a subclass is an array with one value for each leg."""

    def of(self, rows: Integers | int) -> Self:
        """For a single row, the fields are single values."""
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))


def ratio(numerator: Floats, denominator: Floats, otherwise: float = 0) -> Floats:
    """`otherwise` stands where the denominator is not above zero."""
    result = np.full(len(denominator), otherwise, dtype=float)
    return np.divide(numerator, denominator, out=result, where=denominator > 0)


def log_log(flow: Floats, flows: Floats, values: Floats) -> Floats:
    """Zero is a real index and has no logarithm, so a stretch that ends in one is linear in the index."""
    position = np.interp(np.log(flow), np.log(flows), np.arange(len(flows)))
    below = np.minimum(position.astype(int), len(flows) - 2)
    share = position - below
    low, high = values[below], values[below + 1]
    return np.where(low * high > 0, low ** (1 - share) * high**share, low + share * (high - low))
