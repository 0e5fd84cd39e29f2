"""One logged row's whole sum, recomputed from a run's record."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from flights import terms
from flights.models import Movement
from inventory.method.airport.other_sources import OtherSources
from inventory.method.calculation import Calculation
from inventory.method.columns import FUEL_KG, PARTICLES, Quantity
from inventory.method.lto.masses_per_minute import (
    Masses,
    RunningEngine,
    emission_indices,
    sheet_mode_of,
)
from inventory.method.lto.times_in_mode import SOURCES
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.assumptions import explained, in_words
from inventory.method.record.run_record import FuelYear, Record
from inventory.method.record.vocabulary import MODES_AT_ORIGIN, NONE
from inventory.runs.replaying import of_movement, replay
from reports.airport import sources
from reports.pages.masses import FUEL_NAMES, PAGE_LABELS, assumptions_in, plain_table
from reports.pages.movement_cruise import cruise_facts
from reports.units import unit_of
from web.figures import exact
from web.parts import Cell, Facts, Table

MODE_NAMES = dict(
    zip(terms.LTO_MODES, ("Taxi-out", "Take-off", "Climb-out", "Approach", "Taxi-in"), strict=True)
)
TIMES = "\u00d7"

Line = tuple[list[Any], dict[str, float]]  # a row's leading cells, and its masses


def parts_of(movement: Movement, record: Record) -> list[Facts | Table]:
    """Of a movement that counts in the record's run."""
    calculation = next(replay(record, [of_movement(movement)]))
    return [part for leg in range(len(calculation.legs)) for part in _Leg(calculation, leg).parts()]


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
        return bool(self.calculation.cruise.basis[self.number] != NONE)

    def parts(self) -> list[Facts | Table]:
        return (
            [self._facts(), self._sum(), self._totals(), *self._other_sources()]
            if self.aircraft.engines
            else [self._facts()]
        )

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
            facts |= cruise_facts(calculation, self.number)
        if notes := explained(in_words(int(assumed))):
            facts["Assumed"] = "; ".join(note.partition(": ")[2] for note in notes)
        route = (
            f"Circuit at {leg['origin']}" if leg["is_circuit"] else f"{leg['origin']} to {leg['destination']}"
        )
        return Facts(route, facts)

    @property
    def _from_engine(self) -> list[Quantity]:
        return [quantity for quantity in self.calculation.record.quantities if quantity.depends_on_engine]

    def _own(self, masses: Masses) -> dict[str, float]:
        return {name: float(of_legs[self.number]) for name, of_legs in masses.items()}

    def _modes(self) -> Iterator[str]:
        for mode in terms.LTO_MODES:
            if self.leg["is_stage"] or self.leg["departs" if mode in MODES_AT_ORIGIN else "arrives"]:
                yield mode

    def _sum(self) -> Table:
        lines = [line for mode in self._modes() for line in self._lines_of(mode)]
        if self.cruises:
            lines.append(self._cruise_line())
        header = [
            "Mode",
            Cell("Time", note="min"),
            f"{TIMES} Engines",
            Cell(f"{TIMES} Fuel flow", note="kg/s"),
            Cell("= Fuel", note="kg"),
            *(
                Cell(
                    PAGE_LABELS[quantity.name],
                    note=(
                        f"{'number' if quantity.name == PARTICLES else 'g'}, and its index in "
                        f"{quantity.index_unit}"
                    ),
                )
                for quantity in self._from_engine
            ),
        ]
        rows = [[*cells, *self._masses(masses_kg)] for cells, masses_kg in lines]
        names = self.calculation.cruise.masses_kg
        total_kg = {name: sum(masses_kg[name] for _, masses_kg in lines) for name in names}
        sums = [cell.text for cell in self._masses(total_kg)]
        return Table("One flight, mode by mode", header, rows, ["Total", "", "", "", *sums])

    def _lines_of(self, mode: str) -> Iterator[Line]:
        """One for each model of engine."""
        record = self.calculation.record
        minutes = self.calculation.times.minutes[mode][self.number]
        source = SOURCES[self.calculation.times.sources[mode][self.number]]
        is_assumed = source == "standard" and record.cycles[self.aircraft.cycle].assumed
        note = "assumed" if is_assumed else source
        if (running_min := self.calculation.running_min(mode)[self.number]) != minutes:
            note = f"on all engines, for {exact(minutes)} {note} minutes partly on fewer"
        time = Cell(exact(running_min), note=note)
        variants = self.calculation.variants
        variant = variants.of_leg[self.number]
        of_blend = {name: factor[variant] for name, factor in variants.blend_factors(mode).items()}
        for engine in variants.as_operated(variant).engines:
            running = RunningEngine(engine, sheet_mode_of(engine, mode), self.fuel)
            fuel_kg = running_min * running.fuel_kg_per_min
            indices = emission_indices([running], record, self.calculation.year)
            flow = engine.modes[running.sheet_mode].fuel_flow_kg_s
            cells = [MODE_NAMES[mode], time, Cell(f"{engine.count:g}", note=engine.uid), exact(flow)]
            yield (
                cells,
                {name: fuel_kg * index.item() * of_blend.get(name, 1) for name, index in indices.items()},
            )

    def _other_sources(self) -> list[Table]:
        leg = self.leg
        ends = [(leg["origin"], terms.DEPARTURE)] * int(leg["departs"])
        ends += [(leg["destination"], terms.ARRIVAL)] * int(leg["arrives"])
        if leg["is_circuit"]:
            ends = [(airport, terms.CIRCUIT) for airport, _ in ends[-1:]]
        counts = pd.DataFrame(ends, columns=["airport", "movement"])
        counts = counts.assign(assumed=0, **{name: leg[name] for name in ("scope", "aircraft", "count")})
        rows = OtherSources(counts, self.calculation.record, self.calculation.year).rows()
        if rows.empty:
            return []
        table = sources.by_source(rows, ["airport"])[sources.COLUMNS].drop(columns="assumed")
        return [plain_table("Other sources at the airport", table, [sources.NOTE, *assumptions_in(rows)])]

    def _cruise_line(self) -> Line:
        masses_kg = self._own(self.calculation.cruise.masses_kg)
        minutes = self.calculation.cruise.minutes[self.number]
        count = self.aircraft.engine_count
        flow = Cell(exact(masses_kg[FUEL_KG] / minutes / 60 / count), note="mean") if minutes else ""
        return ["Cruise", exact(minutes), count, flow], masses_kg

    def _masses(self, masses_kg: dict[str, float]) -> list[Cell]:
        fuel_kg = masses_kg[FUEL_KG]
        cells = [Cell(exact(fuel_kg))]
        for quantity in self._from_engine:
            kg = masses_kg[quantity.name]
            index = f"fuel {TIMES} {exact(kg / fuel_kg / quantity.kg_per_index_unit)}" if fuel_kg else ""
            cells.append(Cell(exact(kg if quantity.name == PARTICLES else 1000 * kg), note=index))
        return cells

    def _totals(self) -> Table:
        calculation, leg, fuel = self.calculation, self.leg, self.fuel
        shares = {
            f"At {airport}": calculation.lto_masses_kg(calculation.modes_at(airport))
            for airport, counts_there in (
                (leg["origin"], leg["departs"]),
                (leg["destination"], leg["arrives"]),
            )
            if counts_there
        }
        if leg["is_stage"]:
            shares["National, LTO"] = calculation.lto_masses_kg()
        if self.cruises:
            shares["National, cruise"] = calculation.cruise.masses_kg
        rows = [
            [name, *(exact(kg * leg["count"]) for kg in self._own(masses).values())]
            for name, masses in shares.items()
        ]
        factors = (
            f"A kilogram of this fuel gives {fuel.co2_kg_kg:g} kg of CO₂, {fuel.h2o_kg_kg:g} kg of H₂O, "
            f"{fuel.so2_g_kg:g} g of SO₂{' (assumed)' * fuel.so2_assumed} and {fuel.lead_g_kg:g} g of lead."
        )
        if blend_percent := calculation.variants.blend_percent[calculation.variants.of_leg[self.number]]:
            factors += f" A blend of {blend_percent:g}% lowers the SO₂, and a turbine's soot and particles."
        names = [quantity.name for quantity in calculation.record.quantities]
        header = ["Inventory", *(Cell(PAGE_LABELS[name], note=unit_of(name)) for name in names)]
        return Table(f"What it adds, times its count of {leg['count']:,}", header, rows, notes=[factors])
