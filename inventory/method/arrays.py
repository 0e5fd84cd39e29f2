"""The types of the method's arrays, and a division that they all need."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def ratio(numerator: Floats, denominator: Floats, otherwise: float = 0) -> Floats:
    """`otherwise` stands where the denominator is not above zero."""
    result = np.full(len(denominator), otherwise, dtype=float)
    return np.divide(numerator, denominator, out=result, where=denominator > 0)
