"""The fuel of a business jet's whole flight, from its hourly burn."""

from inventory.method.arrays import Floats


def flight_fuel_kg(airborne_min: Floats, ground_min: float, fuel_kg_per_hour: Floats) -> Floats:
    """Gössling, Humpe and Leitão 2024. The minutes that stand for the fuel on the ground are assumed."""
    return fuel_kg_per_hour * (airborne_min + ground_min) / 60
