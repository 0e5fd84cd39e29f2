"""Masses for people to read."""

from inventory.method.columns import MASSES

LABELS = {quantity.name: quantity.label for quantity in MASSES} | {
    "lto_fuel_kg": "LTO fuel",
    "cruise_fuel_kg": "Cruise fuel",
}
NOT_ESTIMATED = "NE"
NOT_ESTIMATED_NOTE = "NE is not estimated: the run was made before Skyledger computed that quantity."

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
    "_percent": "%",
}


def unit_of(column: str) -> str:
    return next((unit for ending, unit in UNITS.items() if column.endswith(ending)), "")


def chart_unit_for(largest_kg: float) -> tuple[str, float]:
    """An axis has less room than a table."""
    return ("kt", 10**6) if largest_kg >= 10**8 else unit_for(largest_kg)


def unit_for(largest_kg: float) -> tuple[str, float]:
    """A unit in which this mass has a readable number of digits, and the kilograms in it."""
    if largest_kg >= 100_000:
        return "t", 1000
    return ("g", 0.001) if 0 < largest_kg < 1 else ("kg", 1)
