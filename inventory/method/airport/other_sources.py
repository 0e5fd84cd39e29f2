"""Engine starts, APUs, ground equipment and wear, from the counts of movements by aircraft."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engines.sheets import JET_FUEL
from flights import terms
from inventory.method.airport import apu
from inventory.method.arrays import Floats
from inventory.method.columns import PARTICLES, QUANTITIES
from inventory.method.lto.blends import sulphur_factor
from inventory.method.national.derived import particulate_matter_kg
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.apron import RUNNING
from inventory.method.record.assumptions import Assumed
from inventory.method.record.reporting import apu_of
from inventory.method.record.run_record import Record, Settings
from inventory.method.record.vocabulary import APU, ENGINE_START, GROUND_EQUIPMENT, WEAR

KEYS = ["airport", "scope", "assumed"]  # that the counts need, beside `aircraft` and `movement`
DUST = ["pm10_kg", "pm2_5_kg"]
VALUES = [*DUST, *QUANTITIES]
OF_THE_AIRCRAFT = Assumed.ENGINE | Assumed.INFERRED | Assumed.IMPLAUSIBLE | Assumed.FILLED
OF_EQUIPMENT = ("nox_kg", "hc_kg", "co_kg", "pm10_kg", "co2_kg")

Amounts = dict[str, float]


def engine_start_hc_g(aircraft: Aircraft, settings: Settings) -> float:
    """ICAO Doc 9889, for jets."""
    if aircraft.aircraft_class == terms.TURBOPROP:
        return settings.turboprop_start_g
    if aircraft.aircraft_class not in (terms.JET, terms.BUSINESS_JET):
        return 0
    return sum(engine.count * (engine.rated_thrust_kn / 2 + 80) for engine in aircraft.engines)


def wear_pm10_g(aircraft: Aircraft) -> float:
    """Of one landing, as quoted by Open-ALAQS."""
    if aircraft.aircraft_class == terms.HELICOPTER:
        return 0
    return max(0, 0.000476 * (aircraft.mtom_kg or 0) - 8.74)


@dataclass(frozen=True)
class OtherSources:
    """`counts` are as `Results.movements` gives them. A whole flight is a departure and an arrival."""

    counts: pd.DataFrame
    record: Record
    year: int

    def rows(self, *sources: str) -> pd.DataFrame:
        """The keys of the counts, `source` and `VALUES`, of these sources or of all. NaN is not estimated."""
        makers = {
            ENGINE_START: self._starts,
            APU: self._apus,
            GROUND_EQUIPMENT: self._equipment,
            WEAR: self._wear,
        }
        if not self.record.rules.has_other_sources:
            makers = {APU: self._simple_apus}
        keys = self.counts.assign(assumed=self.counts["assumed"] & OF_THE_AIRCRAFT.value)
        found = [keys.head(0).assign(source="").reindex(columns=[*keys, "source", *VALUES])]
        for source, make in makers.items():
            if source in sources or not sources:
                values, assumed = make()
                rows = keys.assign(source=source, assumed=keys["assumed"] | assumed, **values)
                found.append(rows[(values > 0).any(axis=1)])
        return pd.concat(found, ignore_index=True)

    def _times(self, *movements: str) -> Floats:
        return (self.counts["count"] * self.counts["movement"].isin([terms.FLIGHT, *movements])).to_numpy()

    def _share(self, figure: str) -> Floats:
        airport, codes = pd.factorize(self.counts["airport"])
        return np.array(self.record.at_each(codes, figure), dtype=float)[airport] / 100

    def _per_aircraft(self, amounts: Callable[[Aircraft], Amounts], names: Sequence[str]) -> pd.DataFrame:
        row, numbers = pd.factorize(self.counts["aircraft"])
        table = pd.DataFrame([amounts(self.record.aircraft[each]) for each in numbers], columns=list(names))
        return table.astype(float).fillna(0).take(row).set_axis(self.counts.index)

    def _starts(self) -> tuple[pd.DataFrame, np.ndarray]:
        def one(aircraft: Aircraft) -> Amounts:
            is_turboprop = aircraft.aircraft_class == terms.TURBOPROP
            hc_kg = engine_start_hc_g(aircraft, self.record.settings) / 1000
            return {"hc_kg": hc_kg, "assumed": is_turboprop * Assumed.STARTS.value}

        each = self._per_aircraft(one, [*VALUES, "assumed"])
        return each[VALUES].mul(self._times(terms.DEPARTURE), axis=0), each["assumed"].to_numpy(dtype=int)

    def _wear(self) -> tuple[pd.DataFrame, int]:
        each = self._per_aircraft(lambda aircraft: {"pm10_kg": wear_pm10_g(aircraft) / 1000}, VALUES)
        each["pm2_5_kg"] = each["pm10_kg"] * self.record.settings.wear_pm2_5_percent / 100
        each[PARTICLES] = np.nan
        return each.mul(self._times(terms.ARRIVAL, terms.CIRCUIT), axis=0), Assumed.DUST.value

    def _equipment(self) -> tuple[pd.DataFrame, int]:
        """Each movement of an airliner has half of a turnaround (as quoted by AEIC)."""
        by_size = sorted(self.record.reporting.turnarounds, key=lambda each: -each.from_mtom_kg)

        def one(aircraft: Aircraft) -> Amounts:
            fitting = (each for each in by_size if each.from_mtom_kg <= (aircraft.mtom_kg or 0))
            if aircraft.aircraft_class in (terms.JET, terms.TURBOPROP) and (own := next(fitting, None)):
                return {name: getattr(own, name) for name in OF_EQUIPMENT}
            return {}

        on_diesel = self._times(terms.DEPARTURE) + self._times(terms.ARRIVAL)
        on_diesel = on_diesel / 2 * (1 - self._share("electric_percent"))
        values = self._per_aircraft(one, OF_EQUIPMENT).mul(on_diesel, axis=0)
        values = values.assign(pm2_5_kg=values["pm10_kg"], lead_kg=0.0)
        return values.reindex(columns=VALUES), Assumed.EQUIPMENT.value

    def _apus(self) -> tuple[pd.DataFrame, int]:
        def at(load: str, minutes: Callable[[Aircraft], float]) -> pd.DataFrame:
            def one(aircraft: Aircraft) -> Amounts:
                own = apu.class_of(aircraft, self.record.reporting.apu_classes)
                return apu.emitted(own.rates[load], minutes(aircraft)) if own else {}

            return self._per_aircraft(one, QUANTITIES)

        def at_departure(load: str) -> pd.DataFrame:
            each = at(load, lambda aircraft: apu.departure_minutes(aircraft)[load])
            return each.mul(self._times(terms.DEPARTURE), axis=0)

        left_min = self.record.settings.apu_with_ground_power_min
        saved = self._per_aircraft(
            lambda each: {"share": apu.saved_by_ground_power(each, left_min)}, ["share"]
        )
        at_arrival = at(RUNNING, lambda aircraft: apu.ARRIVAL_MIN).mul(self._times(terms.ARRIVAL), axis=0)
        running = (at_departure(RUNNING) + at_arrival).mul(
            1 - saved["share"] * self._share("ground_power_percent"), axis=0
        )
        values = running + at_departure(apu.START_UP) + at_departure(apu.ENGINE_START)
        values = self._with_what_the_fuel_gives(values)
        as_exhaust = values.assign(mode=APU, fuel=JET_FUEL, aircraft_class=terms.JET)
        pm_kg = particulate_matter_kg(as_exhaust, self.record.reporting.derivation)
        return values.assign(pm10_kg=pm_kg, pm2_5_kg=pm_kg), Assumed.APU.value

    def _simple_apus(self) -> tuple[pd.DataFrame, int]:
        """Each movement has half of an LTO's figures."""

        def one(aircraft: Aircraft) -> Amounts:
            if not (own := apu_of(aircraft, self.record.reporting.apus)):
                return {}
            grams = {"nox_kg": own.nox_g, "co_kg": own.co_g, "hc_kg": own.hc_g} | dict.fromkeys(
                DUST, own.pm_g
            )
            return {"fuel_kg": own.fuel_kg} | {name: mass / 1000 for name, mass in grams.items()}

        cycles = (self._times(terms.DEPARTURE) + self._times(terms.ARRIVAL)) / 2
        values = self._with_what_the_fuel_gives(self._per_aircraft(one, VALUES).mul(cycles, axis=0))
        return values.assign(soot_kg=np.nan, particles=np.nan), Assumed.APU.value

    def _with_what_the_fuel_gives(self, values: pd.DataFrame) -> pd.DataFrame:
        fuel, fuel_kg = self.record.fuel_in(JET_FUEL, self.year), values["fuel_kg"]
        blend_percent = self.record.reporting.blend_percent * (self.counts["scope"] != terms.MILITARY)
        return values.assign(
            co2_kg=fuel_kg * fuel.co2_kg_kg,
            h2o_kg=fuel_kg * fuel.h2o_kg_kg,
            so2_kg=fuel_kg * fuel.so2_g_kg / 1000 * sulphur_factor(blend_percent),
        )
