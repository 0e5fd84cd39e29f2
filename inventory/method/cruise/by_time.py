"""The cruise of piston aircraft and helicopters: a time on the cruise row of the data sheet."""

from inventory.method.arrays import Floats


def cruise_fuel_kg(cruise_min: Floats, fuel_kg_per_min: Floats) -> Floats:
    """FOCA 2007, 2.1.3."""
    return cruise_min * fuel_kg_per_min
