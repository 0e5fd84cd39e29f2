"""Gives an aircraft the figures that it flies on: its engines' modes, its cycle and its cruise model."""

import math
from dataclasses import dataclass, field, replace

import msgspec

from engines import helicopters, sheets
from engines.sheets import Sheet
from flights import terms
from inventory.method.cruise.tables import CruiseModels, curve
from inventory.method.fleet.aircraft_types import ENGINE_KINDS, Type
from inventory.method.fleet.engine_resolver import Answer, Ladder
from inventory.method.record import run_record as record
from inventory.method.record.run_record import Aircraft, Clues, Cruise, Curve, Doubt, Engine, Settings

FULL_THROTTLE_UP_TO_HP = 200  # FOCA 2007, 2.1.2, note 4


@dataclass
class Fleet:
    ladder: Ladder
    settings: Settings
    models: CruiseModels
    curves: list[Curve] = field(default_factory=list)
    _curve_numbers: dict[bytes, int] = field(default_factory=dict)

    def aircraft(self, clues: Clues) -> Aircraft:
        answer = self.ladder.climb(clues)
        if answer.airframe is None:
            return Aircraft(
                answer.aircraft_type, terms.UNPOWERED, "", answer.fuel, [], answer.basis, answer.reason
            )
        aircraft = self.without_cruise_model(answer, answer.airframe.aircraft_class)
        airliner, has_type = answer.airframe.is_airliner, answer.is_typed
        return replace(
            aircraft,
            cruise=self._cruise(answer, answer.airframe, aircraft.engines),
            mtom_kg=answer.mtom_kg or answer.airframe.mtom_kg,
            is_known_airliner=airliner and has_type and answer.basis != record.CLASS,
            is_unknown_airliner=airliner and not has_type and answer.basis == record.CLASS,
        )

    def without_cruise_model(self, answer: Answer, aircraft_class: str) -> Aircraft:
        piston_helicopter = (
            aircraft_class == terms.HELICOPTER and answer.engines[0][0].kind in sheets.PISTON_KINDS
        )
        engines = [self._engine(sheet, count, answer, aircraft_class) for sheet, count in answer.engines]
        stand_ins = [
            f"The {sheet.name} has no figures, so the {engine.name} stands in, scaled by rating."
            for (sheet, _), engine in zip(answer.engines, engines, strict=True)
            if engine.uid != sheet.uid
        ]
        return Aircraft(
            answer.aircraft_type,
            aircraft_class,
            "helicopter_piston" if piston_helicopter else aircraft_class,
            answer.fuel,
            engines,
            record.SIMILAR if stand_ins and answer.basis != record.CLASS else answer.basis,
            " ".join([answer.reason, *stand_ins]),
            engines_assumed=answer.basis == record.CLASS or answer.count_assumed,
            doubts=answer.doubts
            + (Doubt(record.ENGINE, answer.engine_name, record.NO_FIGURES),) * bool(stand_ins),
        )

    def _engine(self, sheet: Sheet, count: float, answer: Answer, aircraft_class: str) -> Engine:
        piston, used = sheet.kind in sheets.PISTON_KINDS, sheet
        if aircraft_class == terms.HELICOPTER:
            total = sum(count for _, count in answer.engines)
            category = helicopters.category(piston, total, answer.mtom_kg, sheet.rating)
            measured = sheet.kind in sheets.HELICOPTER_KINDS and sheet.is_measured
            modes = sheet.modes if measured else helicopters.modes_by_formula(sheet.rating, category)
        else:
            used, modes = self.ladder.catalogue.on_aeroplane(sheet)
        if piston and answer.fuel != used.fuel:  # a piston's soot follows its fuel
            modes = {mode: replace(figures, soot_mg_kg=None) for mode, figures in modes.items()}
        lacking = [] if piston else [mode for mode, figures in modes.items() if figures.soot_mg_kg is None]
        assumed_soot = self.settings.turbine_soot_mg_kg
        modes = modes | {mode: replace(modes[mode], soot_mg_kg=assumed_soot) for mode in lacking}
        small = aircraft_class == terms.PISTON and sheet.rating <= FULL_THROTTLE_UP_TO_HP
        full_throttle = small and self.settings.full_throttle_climb
        return Engine(used.uid, used.name, count, modes, bool(lacking), full_throttle, used.version)

    def _cruise(self, answer: Answer, airframe: Type, engines: list[Engine]) -> Cruise:
        if airframe.aircraft_class in (terms.PISTON, terms.HELICOPTER):
            estimated = any(engine.modes["cruise_lean"].estimated for engine in engines)
            return Cruise(record.BY_TIME, record.SIMILAR if estimated else record.MODELLED)
        kinds = ENGINE_KINDS[airframe.aircraft_class]
        classes = tuple(name for name in ENGINE_KINDS if ENGINE_KINDS[name] == kinds)
        count = sum(engine.count for engine in engines)
        chain = [known for known in self.ladder.with_stand_ins(airframe) if known.aircraft_class in classes]
        cruise = next(filter(None, map(self._own_model, chain)), None) or next(
            filter(None, map(self._own_model, self.ladder.types_like(answer.engines[0][0], count, classes)))
        )
        own = cruise.of_type == answer.aircraft_type
        cruise = replace(cruise, basis=record.MODELLED if own else record.SIMILAR)
        if airframe.aircraft_class == terms.TURBOPROP:
            return cruise
        if cruise.model == record.TABLE:
            return replace(cruise, curve=self._curve(cruise.of_type, engines, own))
        thrust_kn, tables = (
            sum(sheet.rating * count for sheet, count in answer.engines),
            self.models.types().thrust_kn,
        )
        nearest = min(tables, key=lambda name: (abs(math.log(tables[name] / thrust_kn)), name))
        return replace(cruise, curve=self._curve(nearest, engines, own_table=False))

    def _own_model(self, known: Type) -> Cruise | None:
        models, name = self.models.types(), known.designator
        if name in models.thrust_kn and known.aircraft_class != terms.TURBOPROP:
            return Cruise(record.TABLE, of_type=name)
        if name in models.feat:
            return Cruise(record.FEAT, of_type=name, coefficients=models.feat[name])
        if name in models.hourly_kg and known.aircraft_class == terms.BUSINESS_JET:
            return Cruise(record.HOURLY, of_type=name, coefficients=(models.hourly_kg[name],))
        return None

    def _curve(self, designator: str, engines: list[Engine], own_table: bool) -> int:
        key = msgspec.msgpack.encode((designator, engines, own_table))
        if key not in self._curve_numbers:
            self._curve_numbers[key] = len(self.curves)
            self.curves.append(curve(self.models.table(designator), engines, own_table))
        return self._curve_numbers[key]
