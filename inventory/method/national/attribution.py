"""Why two runs differ, flight by flight.

Two flights are the same if their logs say the same of them, apart from the day of the month. What else the
two runs agree on for such a flight decides the cause of its difference. See `AGREEMENTS`.
"""

import re
from dataclasses import dataclass
from functools import cached_property

import msgspec
import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Floats, ratio
from inventory.method.calculation import Calculation
from inventory.method.national.derived import with_derived
from inventory.method.national.recalculation import StaffEdits
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.run_record import Record, stage_kind
from inventory.method.record.vocabulary import CLASS, CRUISE, LTO, TYPE
from tabular.frames import groups_of

MOVEMENTS = "movements"
FLEET = "fleet"
FACTORS = "factors"
FUEL_SALES = "fuel_sales"
METHOD = "method"
PREVIOUS, LATEST = -1, 1  # the sign of each run in their difference
CAUSES = [MOVEMENTS, FLEET, FACTORS, FUEL_SALES, METHOD]

LOGGED = [
    *("scope", "origin", "destination", "is_circuit", "airline"),
    *("registration", "aircraft_type", "aircraft_class", "engine", "engine_count", "freighter"),
    *("landings", "airborne_min", "flown_km", "taxi_out_min", "taxi_in_min", "taxi_cycle_min"),
]
# From most agreement to least: what two flights have in common, and the cause of their difference.
AGREEMENTS = (
    (["logged", "engines", "usual_km", "figures", "positions"], METHOD),  # nothing else could differ
    (["logged", "registered", "staffs_part", "positions"], METHOD),  # the editions have other default data
    (["logged", "engines", "usual_km"], FACTORS),  # a data sheet or an airport's position was changed
    (["logged", "engines"], MOVEMENTS),  # a stage to an unknown place follows the year's other stages
    (["logged"], FLEET),
)
# How release 0.1.0, which had no `Engine.stands_in_for`, named an engine that borrows a sheet.
_BORROWER = re.compile(r"The ((?:(?!\. The ).)+) has no figures, so the .+? stands in")


@dataclass(frozen=True)
class Attribution:
    previous: Record
    latest: Record
    edits: StaffEdits

    @property
    def is_same_method(self) -> bool:
        return self.previous.rules == self.latest.rules

    def facts_of(self, calculation: Calculation, sign: int) -> pd.DataFrame:
        """What tells its stages apart."""
        legs = calculation.legs
        engines = self._engines_before if sign == PREVIOUS else self._engines_after
        facts = {name: column.to_numpy()[legs["aircraft"]] for name, column in engines.items()}
        facts["usual_km"] = _usual_km(calculation)
        if not self.is_same_method:
            facts |= {"registered": _registered(calculation), "positions": _positions(calculation)}
        stages = pd.DataFrame(facts | {"count": legs["count"], "sign": sign})[legs["is_stage"]]
        return stages.assign(logged=pd.util.hash_pandas_object(legs[LOGGED][legs["is_stage"]], index=False))

    def shares(self, facts: pd.DataFrame, has_same_logs: bool) -> dict[str, Floats]:
        """For each cause but the factors, which take what is left: its share of each stage's count.

        The facts are those of both runs in one month. With the same logs and airports for that month,
        only another method can count other flights.
        """
        unexplained = np.ones(len(facts))  # the share of each row's count
        causes = dict.fromkeys([MOVEMENTS, FLEET, FACTORS, METHOD], np.zeros(len(facts)))
        for in_common, cause in AGREEMENTS:
            if cause == METHOD and self.is_same_method:
                continue
            matched = unexplained * _share_in_both(facts, in_common, facts["count"].to_numpy() * unexplained)
            causes[cause] = causes[cause] + matched
            unexplained = unexplained - matched
        rest = METHOD if has_same_logs and self._has_same_airports and not self.is_same_method else MOVEMENTS
        causes[rest] = causes[rest] + unexplained
        del causes[FACTORS]
        return causes

    @cached_property
    def _has_same_airports(self) -> bool:
        before, after = self.previous.places, self.latest.places
        return all(
            (before[code].code, before[code].home) == (after[code].code, after[code].home)
            for code in before.keys() & after.keys()
        )

    @cached_property
    def _engines_before(self) -> pd.DataFrame:
        return self._engines_of(self.previous)

    @cached_property
    def _engines_after(self) -> pd.DataFrame:
        return self._engines_of(self.latest)

    @cached_property
    def _borrowers(self) -> set[str]:
        """The engines that borrow a data sheet in either run."""
        return {
            name
            for record in (self.previous, self.latest)
            for names in _borrowers(record)
            for name in names
            if name
        }

    def _engines_of(self, record: Record) -> pd.DataFrame:
        """For each aircraft: which `engines` it really has, the `figures` that they fly on, and
        the `staffs_part` of those.
        """
        rows = []
        for aircraft, borrowers in zip(record.aircraft, _borrowers(record), strict=True):
            # An engine that has been given figures of its own is still the same engine.
            real = [
                (borrower or (engine.name if engine.name in self._borrowers else engine.uid), engine.count)
                for engine, borrower in zip(aircraft.engines, borrowers, strict=True)
            ]
            # Within one edition, only an edit of the types can give an aircraft another cruise model.
            cruises_as = aircraft.cruise.of_type if self.is_same_method else ""
            figures = [(engine.modes, engine.climbs_at_full_throttle) for engine in aircraft.engines]
            is_freighter = aircraft.is_freighter and self.is_same_method
            row = {
                "engines": repr((aircraft.aircraft_type, aircraft.fuel, is_freighter, cruises_as, real)),
                "figures": msgspec.json.encode(figures, order="sorted").decode(),
            }
            staffs_part = repr(row) if self._was_edited(aircraft) else self._named(aircraft, real)
            rows.append(row | {"staffs_part": staffs_part})
        return pd.DataFrame(rows).apply(lambda column: pd.util.hash_array(column.to_numpy(dtype=object)))

    def _was_edited(self, aircraft: Aircraft) -> bool:
        """Whether staff may have changed its engines or their figures."""
        before, after = self.previous.settings, self.latest.settings
        engines = aircraft.engines
        return (
            not self.edits.types.isdisjoint({aircraft.aircraft_type, aircraft.cruise.of_type})
            or any({engine.uid, engine.stands_in_for} & self.edits.sheets for engine in engines)
            or (before.full_throttle_climb != after.full_throttle_climb and aircraft.cycle == terms.PISTON)
            or (
                before.turbine_soot_mg_kg != after.turbine_soot_mg_kg
                and any(each.soot_assumed for each in engines)
            )
        )

    def _named(self, aircraft: Aircraft, engines: list[tuple[str, float]]) -> str:
        """What its names led to, if staff may have changed that."""
        if not self.edits.has_names:
            return ""
        return repr((aircraft.aircraft_type, [] if aircraft.basis in (TYPE, CLASS) else engines))


def _borrowers(record: Record) -> list[list[str]]:
    """For each engine of each aircraft: the name of the engine that it stands in for, or nothing."""
    donors = {
        (each.aircraft_type, repr(each.engines)): each for each in record.aircraft if each.is_known_airliner
    }

    def of(aircraft: Aircraft) -> list[str]:
        if all(engine.stands_in_for is not None for engine in aircraft.engines):
            return [engine.stands_in_for or "" for engine in aircraft.engines]
        if aircraft.is_inferred:
            aircraft = donors.get((aircraft.aircraft_type, repr(aircraft.engines)), aircraft)
        named = _BORROWER.findall(aircraft.reason)
        return [
            named.pop(0) if named and f"so the {engine.name} stands in" in aircraft.reason else ""
            for engine in aircraft.engines
        ]

    return [of(aircraft) for aircraft in record.aircraft]


def _share_in_both(facts: pd.DataFrame, in_common: list[str], count: np.ndarray) -> np.ndarray:
    """Of each row's flights, the share for which the other run has as many with these facts."""
    group = groups_of(facts[name] for name in in_common)[0]
    is_latest = (facts["sign"] == LATEST).to_numpy()
    in_previous = np.bincount(group, count * ~is_latest)[group]
    in_latest = np.bincount(group, count * is_latest)[group]
    return ratio(np.minimum(in_previous, in_latest), np.where(is_latest, in_latest, in_previous))


def _registered(calculation: Calculation) -> np.ndarray:
    """A hash of what the register and the work queue say of each leg's aircraft."""
    entries = np.array([repr((each.registered, each.guessed)) for each in calculation.evidence], dtype=object)
    return pd.util.hash_array(entries)[calculation.legs["evidence"].to_numpy()]


def _positions(calculation: Calculation) -> pd.Series:
    """A hash of where each leg's two airports lie."""
    by_code = {
        place.code: repr((place.latitude, place.longitude)) for place in calculation.record.places.values()
    }
    ends = {end: calculation.legs[end].map(by_code) for end in ("origin", "destination")}
    return pd.util.hash_pandas_object(pd.DataFrame(ends), index=False)


def _usual_km(calculation: Calculation) -> np.ndarray:
    """The year's mean stage where a leg takes that for its distance, and else zero."""
    legs = calculation.legs
    record = calculation.record
    usual_km = np.zeros(len(legs))
    rows = np.flatnonzero(legs["distance_km"].isna() & legs["airborne_min"].isna())
    stages = legs[["aircraft", "scope"]].take(rows)
    kind, first = groups_of(column for _, column in stages.items())
    kinds = [stage_kind(record.aircraft[number], scope) for number, scope in stages.take(first).to_numpy()]
    usual_km[rows] = np.array([record.mean_distances_km.get(each, 0) for each in kinds], dtype=float)[kind]
    return usual_km


def reported_masses(calculation: Calculation, shares: Floats) -> pd.DataFrame:
    """Of these shares of its stages, as modelled. It has the columns `scope` and `phase`."""
    rows = np.flatnonzero(calculation.legs["is_stage"])[shares > 0]
    legs = calculation.legs[["scope", "count"]].take(rows).assign(variant=calculation.variants.of_leg[rows])
    group, first = groups_of([legs["scope"], legs["variant"]])
    alike = legs.take(first)
    flights = legs["count"].to_numpy() * shares[shares > 0]

    def summed(of_legs: Floats) -> Floats:
        return np.bincount(group, flights * of_legs[rows]).astype(float)

    by_mode = {CRUISE: {name: summed(kg) for name, kg in calculation.cruise.masses_kg.items()}}
    for mode in terms.LTO_MODES:
        minutes = summed(calculation.running_min(mode))
        by_mode[mode] = {
            name: kg[alike["variant"]] * minutes for name, kg in calculation.kg_per_min[mode].items()
        }
    fleet = [calculation.record.aircraft[each] for each in calculation.variants.aircraft[alike["variant"]]]
    facts = {name: [getattr(each, name) for each in fleet] for name in ("fuel", "aircraft_class", "engine")}
    of_fleet = pd.DataFrame(facts | {"scope": alike["scope"].tolist()})
    tables = [
        of_fleet.assign(mode=mode, phase=CRUISE if mode == CRUISE else LTO, **masses)
        for mode, masses in by_mode.items()
    ]
    return with_derived(pd.concat(tables, ignore_index=True), calculation.record, calculation.year)
