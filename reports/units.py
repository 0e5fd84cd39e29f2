"""Masses for people to read."""

import math

from inventory.method.columns import COMPUTED, PARTICLES
from web.figures import power_of_ten

Unit = tuple[str, float]  # its name, and the kilograms in it
Units = dict[str, Unit]  # by quantity

LABELS = {quantity.name: quantity.label for quantity in COMPUTED} | {
    "lto_fuel_kg": "LTO fuel",
    "cruise_fuel_kg": "Cruise fuel",
}
NOT_ESTIMATED = "NE"
NOT_ESTIMATED_NOTE = "NE is not estimated: the run was made before Skyledger computed that quantity."
NO_FACTOR_NOTE = "NE is not estimated: Skyledger has no factor for it."

# By how a column's name ends. The first that fits counts.
UNITS = {
    "_t_tj": "t/TJ",
    "_kg_tj": "kg/TJ",
    "_g_kg": "g/kg",
    "_min": "min",
    "_g_iteq": "g I-TEQ",
    "_tj": "TJ",
    "_kg": "kg",
    "_kt": "kt",
    "_t": "t",
    "_g": "g",
    "_percent": "%",
}


def unit_of(column: str) -> str:
    return next((unit for ending, unit in UNITS.items() if column.endswith(ending)), "")


def unit_for(largest_kg: float, quantity: str = "") -> Unit:
    """A unit in which this mass, or this number of particles, has a readable number of digits."""
    if quantity == PARTICLES:
        exponent = 3 * int(math.log10(largest_kg) / 3) if largest_kg >= 1000 else 15
        return power_of_ten(exponent), 10.0**exponent
    if largest_kg >= 100_000:
        return "t", 1000
    return ("g", 0.001) if 0 < largest_kg < 1 else ("kg", 1)
