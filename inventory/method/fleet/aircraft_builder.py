"""From evidence to an aircraft that can be flown: its engines, their figures, and its cruise model."""

import math
from dataclasses import dataclass, field, replace

import msgspec

from flights import terms
from inventory.method.cruise.tables import CruiseModels, curve
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, TypeFacts
from inventory.method.fleet.engine_figures import with_figures
from inventory.method.fleet.engine_resolver import EngineResolver, Resolution
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Cruise, Curve, Engine
from inventory.method.record.run_record import Settings
from inventory.method.record.vocabulary import BY_TIME, CLASS, FEAT, HOURLY, MODELLED, SIMILAR, TABLE


@dataclass
class AircraftBuilder:
    """It collects the `curves` that its jets refer to."""

    resolver: EngineResolver
    settings: Settings
    models: CruiseModels
    curves: list[Curve] = field(default_factory=list)
    _curve_numbers: dict[bytes, int] = field(default_factory=dict)

    def build(self, evidence: AircraftEvidence) -> Aircraft:
        resolution = self.resolver.resolve(evidence)
        aircraft = self.without_curve(resolution)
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
        return replace(
            aircraft,
            cruise=self._cruise(resolution, airframe, aircraft.engines),
            mtom_kg=resolution.mtom_kg or airframe.mtom_kg,
            is_known_airliner=airframe.is_airliner and resolution.has_known_type and not is_assumed,
            is_unknown_airliner=is_unknown_airliner,
            has_given_engine_count=is_unknown_airliner and resolution.is_count_given,
        )

    def _cruise(self, resolution: Resolution, airframe: TypeFacts, engines: list[Engine]) -> Cruise:
        """A turbine takes the model of its type, of its stand-ins, or of the type with nearest engines."""
        if airframe.aircraft_class in (terms.PISTON, terms.HELICOPTER):
            is_estimated = any(engine.modes["cruise_lean"].estimated for engine in engines)
            return Cruise(BY_TIME, SIMILAR if is_estimated else MODELLED)

        kinds = ENGINE_KINDS[airframe.aircraft_class]
        classes = tuple(name for name in ENGINE_KINDS if ENGINE_KINDS[name] == kinds)
        similar = self.resolver.similar_types
        own_line = [known for known in similar.with_stand_ins(airframe) if known.aircraft_class in classes]
        cruise = next(filter(None, map(self._model_of, own_line)), None)
        if cruise is None:
            count = sum(engine.count for engine in engines)
            nearest = similar.by_engines(resolution.first_sheet, count, classes)
            cruise = next(filter(None, map(self._model_of, nearest)))
        return replace(cruise, basis=MODELLED if cruise.of_type == resolution.aircraft_type else SIMILAR)

    def _model_of(self, known: TypeFacts) -> Cruise | None:
        models = self.models.types()
        name = known.designator
        if name in models.thrust_kn and known.aircraft_class != terms.TURBOPROP:
            return Cruise(TABLE, of_type=name)
        if name in models.feat:
            return Cruise(FEAT, of_type=name, coefficients=models.feat[name])
        if name in models.hourly_kg and known.aircraft_class == terms.BUSINESS_JET:
            return Cruise(HOURLY, of_type=name, coefficients=(models.hourly_kg[name],))
        return None

    def table_for(self, aircraft: Aircraft, resolution: Resolution) -> str:
        """A jet that has no table takes its indices along the table of the type that is nearest in thrust."""
        if aircraft.cruise.model == TABLE:
            return aircraft.cruise.of_type
        own_kn = sum(sheet.rating * count for sheet, count in resolution.engines)
        thrust_kn = self.models.types().thrust_kn
        return min(thrust_kn, key=lambda name: (abs(math.log(thrust_kn[name] / own_kn)), name))

    def _curve_of(self, aircraft: Aircraft, resolution: Resolution) -> int:
        designator = self.table_for(aircraft, resolution)
        is_own_table = aircraft.cruise.model == TABLE and aircraft.cruise.basis == MODELLED
        key = msgspec.msgpack.encode((designator, aircraft.engines, is_own_table))
        if key not in self._curve_numbers:
            self._curve_numbers[key] = len(self.curves)
            self.curves.append(curve(self.models.table(designator), aircraft.engines, is_own_table))
        return self._curve_numbers[key]
