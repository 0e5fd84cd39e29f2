"""From evidence to an aircraft that can be flown: its engines, their figures, and its cruise model."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import msgspec

from flights import terms
from inventory.method.cruise.profile import StandardFlight
from inventory.method.cruise.tables import CruiseModels, TableName, curve
from inventory.method.fleet.cruise_choice import CruiseChooser
from inventory.method.fleet.engine_figures import with_figures
from inventory.method.fleet.engine_resolver import EngineResolver, Resolution
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Curve
from inventory.method.record.run_record import Settings
from inventory.method.record.vocabulary import ACCEPTED_FOR_CLASS, CLASS, TABLE


@dataclass
class AircraftBuilder:
    """It collects the `curves` that its jets refer to."""

    resolver: EngineResolver
    settings: Settings
    models: CruiseModels
    curves: list[Curve] = field(default_factory=list)
    by_meem: bool = True  # not in a scenario on a run of an earlier edition
    _curve_numbers: dict[bytes, int] = field(default_factory=dict)

    def build(self, evidence: AircraftEvidence) -> Aircraft:
        resolution = self.resolver.resolve(evidence)
        return self._with_curve(self.without_curve(resolution), resolution)

    def with_engines_of(self, aircraft: Aircraft, evidence: AircraftEvidence) -> Aircraft:
        """The aircraft keeps its cruise model, even if that is one of an earlier edition."""
        resolution = self.resolver.resolve(evidence)
        other = self.without_curve(resolution)
        return self._with_curve(replace(aircraft, engines=other.engines, fuel=other.fuel), resolution)

    def _with_curve(self, aircraft: Aircraft, resolution: Resolution) -> Aircraft:
        if aircraft.aircraft_class not in (terms.JET, terms.BUSINESS_JET):
            return aircraft
        return replace(aircraft, cruise=replace(aircraft.cruise, curve=self._curve_of(aircraft, resolution)))

    def without_curve(self, resolution: Resolution) -> Aircraft:
        """This much needs no cruise table, so it is quick."""
        airframe = resolution.airframe
        if airframe is None:
            return Aircraft(
                aircraft_type=resolution.aircraft_type,
                aircraft_class=terms.UNPOWERED,
                cycle="",
                fuel=resolution.fuel,
                engines=[],
                basis=resolution.basis,
                reason=resolution.reason,
                doubts=resolution.issues,
            )
        aircraft = with_figures(resolution, airframe.aircraft_class, self.resolver.catalogue, self.settings)
        is_assumed = resolution.basis == CLASS
        is_unknown_airliner = airframe.is_airliner and not resolution.has_known_type and is_assumed
        is_guess = is_assumed or resolution.basis == ACCEPTED_FOR_CLASS or resolution.is_type_accepted
        return replace(
            aircraft,
            cruise=self._chooser.cruise_of(resolution, airframe, aircraft.engines),
            is_freighter=resolution.is_freighter,
            mtom_kg=resolution.mtom_kg or airframe.mtom_kg,
            is_known_airliner=airframe.is_airliner and resolution.has_known_type and not is_guess,
            is_unknown_airliner=is_unknown_airliner,
            has_given_engine_count=is_unknown_airliner and resolution.is_count_given,
        )

    @cached_property
    def _chooser(self) -> CruiseChooser:
        return CruiseChooser(self.resolver, self.settings, self.models.types())

    @cached_property
    def _standard_flight(self) -> StandardFlight:
        return StandardFlight.of(self.settings)

    def table_for(self, aircraft: Aircraft, resolution: Resolution) -> TableName:
        """A jet that has no table takes its indices along the table of the type that is nearest in thrust."""
        if aircraft.cruise.model == TABLE:
            return TableName(aircraft.cruise.of_type, aircraft.is_freighter, self._standard_flight)
        own_kn = sum(sheet.rating * count for sheet, count in resolution.engines)
        thrust_kn = self.models.types().thrust_kn
        nearest = min(thrust_kn, key=lambda name: (abs(math.log(thrust_kn[name] / own_kn)), name))
        return TableName(nearest, False, self._standard_flight)

    def _curve_of(self, aircraft: Aircraft, resolution: Resolution) -> int:
        name = self.table_for(aircraft, resolution)
        is_own_table = aircraft.cruise.model == TABLE and aircraft.cruise.of_type == aircraft.aircraft_type
        key = msgspec.msgpack.encode((name, aircraft.engines, is_own_table))
        if key not in self._curve_numbers:
            self._curve_numbers[key] = len(self.curves)
            self.curves.append(curve(self.models.table(name), aircraft.engines, is_own_table, self.by_meem))
        return self._curve_numbers[key]
