"""The flights and the fuel of a run, and whether an amount of them matters."""

from collections.abc import Iterable
from dataclasses import dataclass

from inventory.method.totals.results import Results
from inventory.method.totals.tables import STAGE

FEW_FLIGHTS = 20  # fewer may be chance
MATERIAL_SHARE = 0.005
LARGE_SHARE = 0.1  # matters even if the flights are few


@dataclass(frozen=True)
class Traffic:
    flights: float = 0
    fuel_kg: float | None = 0  # None if it cannot be known

    def times(self, factor: float) -> "Traffic":
        return Traffic(self.flights * factor, None if self.fuel_kg is None else self.fuel_kg * factor)

    def scaled_to(self, flights: float) -> "Traffic":
        """That many flights, each with the mean fuel of these."""
        return self.times(flights / self.flights) if self.flights else Traffic(flights, None)

    def share_of(self, whole: "Traffic") -> float:
        """Of the flights or of the fuel, whichever is the larger."""
        of_flights = self.flights / whole.flights if whole.flights else 0
        of_fuel = self.fuel_kg / whole.fuel_kg if self.fuel_kg and whole.fuel_kg else 0
        return max(of_flights, of_fuel)

    def is_material_in(self, whole: "Traffic") -> bool:
        return self.share_of(whole) >= (MATERIAL_SHARE if self.flights >= FEW_FLIGHTS else LARGE_SHARE)

    def is_material_by_fuel_in(self, whole: "Traffic") -> bool:
        return self.is_material_in(Traffic(0, whole.fuel_kg))

    def is_noticeable_in(self, whole: "Traffic") -> bool:
        return self.flights >= FEW_FLIGHTS or self.is_material_in(whole)


def total_of(parts: Iterable[Traffic]) -> Traffic:
    """Its fuel is known only if that of every part is."""
    parts = list(parts)
    known_kg = [part.fuel_kg for part in parts if part.fuel_kg is not None]
    flights = sum(part.flights for part in parts)
    return Traffic(flights, sum(known_kg) if len(known_kg) == len(parts) else None)


class Stages:
    """A run's stages and circuits, by the airport of their take-off and by month."""

    def __init__(self, results: Results) -> None:
        rows = results.by(STAGE, ["airport", "month", "mode"])
        rows["flights"] = rows["count"].where(rows["mode"] == "takeoff", 0)
        sums = rows.groupby(["airport", "month"])[["flights", "fuel_kg"]].sum()
        self._months: dict[str, dict[int, Traffic]] = {}
        for airport, month, flights, fuel_kg in sums.reset_index().itertuples(index=False):
            self._months.setdefault(airport, {})[month] = Traffic(flights, fuel_kg)
        self.airports = set(self._months)
        self.total = total_of(map(self.of_year, self._months))

    def of_month(self, airport: str, month: int) -> Traffic:
        return self._months.get(airport, {}).get(month, Traffic())

    def of_year(self, airport: str) -> Traffic:
        return total_of(self._months.get(airport, {}).values())
