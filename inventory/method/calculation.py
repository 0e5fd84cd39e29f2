"""The calculation: from legs and a record to the emissions of each leg. It reads nothing else."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Flags, Floats, Integers
from inventory.method.cruise.cruises import Cruises, cruises
from inventory.method.fleet.inference import with_inferred
from inventory.method.lto.masses_per_minute import Masses, Rates
from inventory.method.lto.times_in_mode import TimesInMode, flies_operational, times_in_mode
from inventory.method.lto.variants import Variants, variants_of
from inventory.method.movements.evidence import LegsWithEvidence
from inventory.method.record.aircraft import Aircraft, AircraftEvidence
from inventory.method.record.assumptions import Assumed
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import MODES_AT_DESTINATION, MODES_AT_ORIGIN

ChosenModes = dict[str, Flags]  # by mode: the legs of which it is wanted


@dataclass(frozen=True)
class Calculation:
    """Minutes and masses are those of one flight. A leg stands for `count` flights."""

    record: Record
    year: int
    legs: pd.DataFrame  # see `columns.LEGS`
    evidence: list[AircraftEvidence]  # the legs' column `evidence` is an index into it
    times: TimesInMode
    variants: Variants
    kg_per_min: Rates  # of each variant
    cruise: Cruises
    lto_assumed: Integers
    cruise_assumed: Integers

    def of_aircraft(self, fact: str) -> pd.Categorical:
        """This text of each leg's aircraft, such as its `fuel`."""
        values = pd.Categorical([getattr(aircraft, fact) for aircraft in self.record.aircraft])
        return values.take(self.legs["aircraft"].to_numpy())

    def modes_at(self, airport: str) -> ChosenModes:
        """What belongs to this airport's inventory."""
        departs = (self.legs["departs"] & (self.legs["origin"] == airport)).to_numpy()
        arrives = (self.legs["arrives"] & (self.legs["destination"] == airport)).to_numpy()
        return dict.fromkeys(MODES_AT_ORIGIN, departs) | dict.fromkeys(MODES_AT_DESTINATION, arrives)

    def lto_masses_kg(self, chosen: ChosenModes | None = None, only: str = "") -> Masses:
        """Of the whole cycle or of the chosen modes, and of every quantity or of `only` one."""
        variant = self.variants.of_leg
        masses = {name: np.zeros(len(variant)) for name in ([only] if only else self.cruise.masses_kg)}
        for mode in terms.LTO_MODES:
            minutes = self.running_min(mode) * chosen[mode] if chosen else self.running_min(mode)
            for name in masses:
                masses[name] += minutes * self.kg_per_min[mode][name][variant]
        return masses

    def running_min(self, mode: str) -> Floats:
        """What `kg_per_min` is multiplied with."""
        return self.times.running_min(mode, self.record.settings)

    def on_other_cycle(self) -> "Calculation":
        """Its LTO on the operational cycle if it has the standard one, and the reverse."""
        settings = self.record.settings
        record = replace(self.record, settings=replace(settings, operational=not settings.operational))
        variants = variants_of(self.legs, record)
        times = times_in_mode(self.legs, record)
        return replace(
            self, record=record, times=times, variants=variants, kg_per_min=variants.rates(self.year)
        )


def calculate(counted: LegsWithEvidence, record: Record) -> Calculation:
    """The legs are all of one year."""
    legs = _with_aircraft(counted, record)
    year = int(legs["date"].iloc[0].year)
    aircraft = legs["aircraft"].to_numpy()
    flying = {number: record.aircraft[number] for number in np.flatnonzero(np.bincount(aircraft)).tolist()}

    variants = variants_of(legs, record)
    rates = variants.rates(year)
    times = times_in_mode(legs, record)
    cruise = cruises(legs, times.minutes, rates, variants)

    lto_assumed = _assumed_of_aircraft(flying, record, year)[aircraft]
    lto_assumed[legs["id"].to_numpy() < 0] |= Assumed.FILLED.value
    cruise_assumed = (lto_assumed & ~Assumed.TIMES.value) | cruise.assumed
    if record.settings.operational:
        lto_assumed[flies_operational(legs, record)] |= Assumed.OPERATIONS.value
    return Calculation(
        record, year, legs, counted.evidence, times, variants, rates, cruise, lto_assumed, cruise_assumed
    )


def _with_aircraft(counted: LegsWithEvidence, record: Record) -> pd.DataFrame:
    assignments = dict(record.assignments)
    of_evidence = np.array([assignments[each] for each in counted.evidence])
    legs = counted.legs.assign(aircraft=of_evidence[counted.legs["evidence"]])
    legs["aircraft"] = with_inferred(legs, record)
    return legs


def _assumed_of_aircraft(flying: dict[int, Aircraft], record: Record, year: int) -> Integers:
    so2_assumed = {row.fuel: record.fuel_in(row.fuel, year).so2_assumed for row in record.fuels}
    bits = np.zeros(len(record.aircraft), dtype=np.int64)
    for number, aircraft in flying.items():
        if aircraft.engines:
            applies = {
                Assumed.ENGINE: aircraft.engines_assumed,
                Assumed.INFERRED: aircraft.is_inferred,
                Assumed.IMPLAUSIBLE: aircraft.is_implausible,
                Assumed.TIMES: record.cycles[aircraft.cycle].assumed,
                Assumed.SO2: so2_assumed[aircraft.fuel],
                Assumed.SOOT: any(engine.soot_assumed for engine in aircraft.engines),
                Assumed.PARTICLES: any(engine.particles_assumed for engine in aircraft.engines),
            }
            bits[number] = sum(flag.value for flag, is_so in applies.items() if is_so)
    return bits
