"""FEAT: the fuel of a whole flight, as a parabola in its great circle."""

import numpy as np

from inventory.method.arrays import Floats
from inventory.method.record.rules import Rules

NOT_FOR_COMPARING_TYPES = (
    "The cruise of some types comes from the FEAT model (Seymour et al. 2020, CC BY 4.0). Its authors ask "
    "that it not be used to compare aircraft models with each other."
)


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


def equivalent_great_circle_km(great_circle_km: Floats, air_km: Floats, rules: Rules) -> Floats:
    """FEAT's fuel holds a detour of its own (equation 6), and no wind. This scales it to another distance."""
    own_km = great_circle_km * (1 + rules.feat_detour_percent / 100) + rules.feat_detour_km
    return great_circle_km * air_km / own_km
