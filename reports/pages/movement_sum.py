"""One logged row's whole sum, recomputed from a run's record."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from flights import terms
from flights.models import Movement
from inventory.method.calculation import Calculation, calculate
from inventory.method.lto import times_in_mode as lto
from inventory.method.lto.masses_per_minute import (
    FROM_ENGINE,
    KG_PER_UNIT,
    QUANTITIES,
    per_kg_of_fuel,
    sheet_mode_of,
)
from inventory.method.record import run_record as record
from inventory.method.record.assumptions import explained, in_words
from inventory.method.record.run_record import Aircraft, FuelYear
from inventory.models import Run
from inventory.runs.computing import movements_of, record_of
from reports.pages.masses import FUEL_NAMES, PAGE_LABELS
from web.figures import exact
from web.parts import Cell, Facts, Table

MODE_NAMES = dict(
    zip(terms.LTO_MODES, ("Taxi-out", "Take-off", "Climb-out", "Approach", "Taxi-in"), strict=True)
)
INDEX_UNITS = ("g/kg", "g/kg", "g/kg", "mg/kg")
TIMES = "\u00d7"


def parts_of(movement: Movement, run: Run) -> list[Facts | Table]:
    kept = record_of(run)
    rows = movements_of(kept.spans, run.year, movement.date.month, Q(pk=movement.pk))
    if calculation := calculate(rows, kept):
        return [part for leg in range(len(calculation.legs)) for part in _Leg(calculation, leg).parts()]
    in_force = any(
        (span.log_id, span.airport) == (movement.log_id, movement.airport)
        and span.first_day <= movement.date <= span.last_day
        for span in kept.spans
    )
    why = (
        "It is at no home airport, or the airports' own logs speak for that day: a flight counts once."
        if in_force
        else "Its log had been replaced for that day, had been withdrawn, or came after the run."
    )
    return [Facts(f"Not counted in {run}", {"Why": why})]


@dataclass(frozen=True)
class _Leg:
    calculation: Calculation
    number: int

    @property
    def leg(self) -> Any:
        return self.calculation.legs.iloc[self.number]

    @property
    def aircraft(self) -> Aircraft:
        return self.calculation.record.aircraft[self.leg["aircraft"]]

    @property
    def fuel(self) -> FuelYear:
        return self.calculation.record.fuel_in(self.aircraft.fuel, self.calculation.year)

    @property
    def cruises(self) -> bool:
        return bool(self.calculation.cruise.basis[self.number] != record.NONE)

    def parts(self) -> list[Facts | Table]:
        return [self._facts(), self._sum(), self._totals()] if self.aircraft.engines else [self._facts()]

    def _facts(self) -> Facts:
        leg, aircraft, calculation = self.leg, self.aircraft, self.calculation
        counts_for = {
            f"the national inventory ({leg['scope']})": leg["is_stage"],
            f"the take-off at {leg['origin']}": leg["departs"],
            f"the landing at {leg['destination']}": leg["arrives"],
        }
        engines = " + ".join(f"{e.count:g} {TIMES} {e.name} ({e.uid})" for e in aircraft.engines)
        facts = {
            "Counts for": "; ".join(words for words, yes in counts_for.items() if yes),
            "Aircraft": f"{aircraft.aircraft_type}, {terms.CLASSES[aircraft.aircraft_class].lower()}",
            "Engines": f"{engines}, on {FUEL_NAMES[aircraft.fuel]}" if engines else "None",
            "Why": f"{aircraft.reason} Basis: {aircraft.basis}.",
        }
        assumed = calculation.lto_assumed[self.number]
        if self.cruises:
            assumed |= calculation.cruise_assumed[self.number]
            of_type = f" of the {aircraft.cruise.of_type}" if aircraft.cruise.of_type else ""
            distance = (
                ""
                if leg["origin"] == leg["destination"]
                else f", over {calculation.cruise.distance_km[self.number]:,.0f} km"
            )
            model, basis = record.CRUISE_MODELS[aircraft.cruise.model], calculation.cruise.basis[self.number]
            facts["Cruise"] = f"From {model}{of_type}{distance}. Cruise basis: {basis}."
        if factor := self.calculation.record.calibration.get(self.aircraft.aircraft_type):
            facts["Calibration"] = (
                f"The type's block fuel is scaled by {factor:.4f}, all of it in the cruise."
            )
        if notes := explained(in_words(int(assumed))):
            facts["Assumed"] = "; ".join(note.partition(": ")[2] for note in notes)
        route = (
            f"Circuit at {leg['origin']}" if leg["is_circuit"] else f"{leg['origin']} to {leg['destination']}"
        )
        return Facts(route, facts)

    def _modes(self) -> Iterator[tuple[int, str]]:
        at_origin = range(len(terms.LTO_MODES))[lto.AT_ORIGIN]
        for column, mode in enumerate(terms.LTO_MODES):
            if self.leg["is_stage"] or self.leg["departs" if column in at_origin else "arrives"]:
                yield column, mode

    def _sum(self) -> Table:
        calculation, rows, total = self.calculation, [], 0
        assumed = calculation.record.cycles[self.aircraft.cycle].assumed
        for column, mode in self._modes():
            minutes, source = (
                calculation.lto_minutes[self.number, column],
                lto.SOURCES[calculation.time_sources[self.number, column]],
            )
            time = Cell(exact(minutes), note="assumed" if assumed and source == "standard" else source)
            for engine in self.aircraft.engines:
                sheet_mode = sheet_mode_of(engine, mode)
                flow = engine.modes[sheet_mode].fuel_flow_kg_s
                masses = engine.count * minutes * 60 * flow * per_kg_of_fuel(engine, sheet_mode, self.fuel)
                rows.append(
                    [
                        MODE_NAMES[mode],
                        time,
                        Cell(f"{engine.count:g}", note=engine.uid),
                        exact(flow),
                        *self._masses(masses),
                    ]
                )
                total = total + masses
        if self.cruises:
            masses, minutes = (
                calculation.cruise.masses_kg[self.number],
                calculation.cruise.minutes[self.number],
            )
            count = self.aircraft.engine_count
            flow_cell = Cell(exact(masses[0] / minutes / 60 / count), note="mean") if minutes else ""
            rows.append(["Cruise", exact(minutes), count, flow_cell, *self._masses(masses)])
            total = total + masses
        header = [
            "Mode",
            Cell("Time", note="min"),
            f"{TIMES} Engines",
            Cell(f"{TIMES} Fuel flow", note="kg/s"),
            Cell("= Fuel", note="kg"),
            *(
                Cell(PAGE_LABELS[name], note=f"g, and its index in {unit}")
                for name, unit in zip(QUANTITIES[FROM_ENGINE], INDEX_UNITS, strict=True)
            ),
        ]
        sums = [cell.text for cell in self._masses(total)]
        return Table("One flight, mode by mode", header, rows, ["Total", "", "", "", *sums])

    def _masses(self, masses_kg: Any) -> list[Cell]:
        fuel_kg, units = masses_kg[0], KG_PER_UNIT[FROM_ENGINE]
        return [Cell(exact(fuel_kg))] + [
            Cell(exact(1000 * kg), note=f"fuel {TIMES} {exact(kg / fuel_kg / unit)}" if fuel_kg else "")
            for kg, unit in zip(masses_kg[FROM_ENGINE], units, strict=True)
        ]

    def _totals(self) -> Table:
        calculation, leg, fuel = self.calculation, self.leg, self.fuel
        shares = {
            f"At {airport}": calculation.lto_masses_kg(calculation.modes_at(airport))[self.number]
            for airport, yes in ((leg["origin"], leg["departs"]), (leg["destination"], leg["arrives"]))
            if yes
        }
        if leg["is_stage"]:
            shares["National, LTO"] = calculation.lto_masses_kg()[self.number]
        if self.cruises:
            shares["National, cruise"] = calculation.cruise.masses_kg[self.number]
        rows = [[name, *map(exact, masses * leg["count"])] for name, masses in shares.items()]
        factors = (
            f"A kilogram of this fuel gives {fuel.co2_kg_kg:g} kg of CO₂, {fuel.h2o_kg_kg:g} kg of H₂O, "
            f"{fuel.so2_g_kg:g} g of SO₂{' (assumed)' * fuel.so2_assumed} and {fuel.lead_g_kg:g} g of lead."
        )
        header = ["Inventory", *(Cell(label, note="kg") for label in PAGE_LABELS.values())]
        return Table(f"What it adds, times its count of {leg['count']:,}", header, rows, notes=[factors])
