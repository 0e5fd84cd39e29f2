"""The fuel of a business jet's whole flight, from its hourly burn."""

from inventory.method.arrays import Floats


def flight_fuel_kg(airborne_min: Floats, fuel_kg_per_hour: Floats) -> Floats:
    """Gössling, Humpe and Leitão 2024."""
    return fuel_kg_per_hour * airborne_min / 60
