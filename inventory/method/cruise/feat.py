"""FEAT: the fuel of a whole flight, as a parabola in its great circle."""

import numpy as np

from inventory.method.arrays import Floats


def flight_fuel_kg(
    great_circle_km: Floats, squared: Floats, linear: Floats, constant: Floats, share_of_peak: float
) -> Floats:
    """Seymour et al. 2020, the reduced-order model.

    A parabola that bends down would fall to nothing. So from this share of the way to its peak,
    it keeps its fuel for each kilometre (assumed).
    """
    peak_km = np.divide(-linear, 2 * squared, out=np.full(len(squared), np.inf), where=squared < 0)
    on_parabola_km = np.minimum(great_circle_km, share_of_peak * peak_km)
    return (squared * on_parabola_km + linear) * great_circle_km + constant
