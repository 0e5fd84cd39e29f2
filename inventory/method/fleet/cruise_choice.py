"""Which model gives an aircraft's cruise, and what that model needs to know of the type."""

from dataclasses import dataclass, field, replace

from flights import terms
from inventory.method.cruise.tables import ModelList
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, TypeFacts
from inventory.method.fleet.engine_figures import with_figures
from inventory.method.fleet.engine_resolver import EngineResolver, Resolution
from inventory.method.record.aircraft import AircraftEvidence, Cruise, Engine
from inventory.method.record.assumptions import Assumed
from inventory.method.record.run_record import Settings
from inventory.method.record.vocabulary import BY_TIME, FEAT, HOURLY, MODELLED, SHEET_MODES, SIMILAR, TABLE


@dataclass
class CruiseChooser:
    resolver: EngineResolver
    settings: Settings
    models: ModelList
    _default_ltos: dict[str, dict[str, float]] = field(default_factory=dict)

    def cruise_of(self, resolution: Resolution, airframe: TypeFacts, engines: list[Engine]) -> Cruise:
        own_line = self._own_line(airframe)
        if airframe.aircraft_class in (terms.PISTON, terms.HELICOPTER):
            is_estimated = any(engine.modes["cruise_lean"].estimated for engine in engines)
            # An unknown type only borrows the airframe that its engine fits, and flies at its class's speed.
            speed_kmh = _speed_kmh(own_line) if resolution.has_known_type else None
            cruise = Cruise(BY_TIME, SIMILAR if is_estimated else MODELLED, speed_kmh=speed_kmh)
            return self._with_winglets(cruise, airframe.winglet_saving_percent)

        cruise = self._turbine_model(resolution, own_line, engines)
        model_type = self.resolver.types[cruise.of_type]
        is_own_model = cruise.of_type == resolution.aircraft_type
        cruise = replace(
            cruise,
            basis=MODELLED if is_own_model and not resolution.is_type_accepted else SIMILAR,
            has_floor=not is_own_model,
            speed_kmh=_speed_kmh(own_line),
            default_lto_kg_per_min={} if cruise.model == TABLE else self._default_lto(cruise.of_type),
            assumed=self._assumed(cruise.model, resolution.is_freighter),
        )
        return self._with_winglets(
            cruise, airframe.winglet_saving_percent or model_type.winglet_saving_percent
        )

    def _own_line(self, airframe: TypeFacts) -> list[TypeFacts]:
        """The type, and those of its stand-ins that have the same kinds of engine."""
        chain = self.resolver.similar_types.with_stand_ins(airframe)
        return [known for known in chain if known.aircraft_class in _classes_like(airframe)]

    def _turbine_model(
        self, resolution: Resolution, own_line: list[TypeFacts], engines: list[Engine]
    ) -> Cruise:
        """The model of its type, of its stand-ins, or of the type with the nearest engines."""
        if cruise := next(filter(None, map(self._model_of, own_line)), None):
            return cruise
        count = sum(engine.count for engine in engines)
        classes = _classes_like(own_line[0])
        nearest = self.resolver.similar_types.by_engines(resolution.first_sheet, count, classes)
        return next(filter(None, map(self._model_of, nearest)))

    def _model_of(self, known: TypeFacts) -> Cruise | None:
        models = self.models
        name = known.designator
        if name in models.hourly_kg and known.aircraft_class == terms.BUSINESS_JET:
            return Cruise(HOURLY, of_type=name, coefficients=(models.hourly_kg[name],))
        if name in models.thrust_kn and known.aircraft_class != terms.TURBOPROP:
            return Cruise(TABLE, of_type=name)
        if name in models.feat:
            return Cruise(FEAT, of_type=name, coefficients=models.feat[name])
        return None

    def _default_lto(self, designator: str) -> dict[str, float]:
        """The kilograms that the type burns in a minute of each mode, with its default engines."""
        if designator not in self._default_ltos:
            resolver = self.resolver
            resolution = resolver.resolve(AircraftEvidence(aircraft_type=designator))
            aircraft_class = resolver.types[designator].aircraft_class
            engines = with_figures(resolution, aircraft_class, resolver.catalogue, self.settings).engines
            self._default_ltos[designator] = {
                mode: sum(each.count * 60 * each.modes[SHEET_MODES[mode]].fuel_flow_kg_s for each in engines)
                for mode in terms.LTO_MODES
            }
        return self._default_ltos[designator]

    def _assumed(self, model: str, is_freighter: bool) -> int:
        applies = {
            Assumed.PROFILE: model == TABLE,
            Assumed.PAYLOAD: model == TABLE and is_freighter,
            Assumed.WEAR: model == FEAT and self.settings.feat_wear_percent > 0,
        }
        return sum(flag.value for flag, is_so in applies.items() if is_so)

    @staticmethod
    def _with_winglets(cruise: Cruise, saving_percent: float | None) -> Cruise:
        if not saving_percent:
            return cruise
        assumed = cruise.assumed | Assumed.WINGLETS.value
        return replace(cruise, winglet_saving_percent=saving_percent, assumed=assumed)


def _classes_like(airframe: TypeFacts) -> tuple[str, ...]:
    kinds = ENGINE_KINDS[airframe.aircraft_class]
    return tuple(name for name in ENGINE_KINDS if ENGINE_KINDS[name] == kinds)


def _speed_kmh(own_line: list[TypeFacts]) -> float | None:
    return next((known.cruise_speed_kmh for known in own_line if known.cruise_speed_kmh), None)
