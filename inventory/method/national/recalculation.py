"""Why two runs differ, flight by flight.

Two flights are the same if their logs say the same of them, apart from the day of the month. What else the
two runs agree on for such a flight decides the cause of its difference. See `AGREEMENTS`.
"""

import re
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import msgspec
import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import ratio
from inventory.method.calculation import Calculation
from inventory.method.lto.masses_per_minute import Masses
from inventory.method.national.derived import reported_in, with_derived
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.reporting import Derivation, Reporting, blend_percent_of
from inventory.method.record.run_record import Record, Settings, stage_kind
from inventory.method.record.vocabulary import CLASS, CRUISE, LTO, TYPE

MOVEMENTS = "movements"
FLEET = "fleet"
FACTORS = "factors"
FUEL_SALES = "fuel_sales"
METHOD = "method"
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
class StaffEdits:
    """What people changed in the reference data between two runs. An upgrade's changes are not among them."""

    types: frozenset[str] = frozenset()  # designators
    sheets: frozenset[str] = frozenset()  # their UIDs and names
    has_names: bool = False  # whether an alias, or the default type of a class, was changed
    has_reported_fuel: bool = False


def with_rules_of(record: Record, other: Record, edits: StaffEdits) -> Record:
    """The same flights and aircraft, on the other's rules and defaults. Rules that choose aircraft stay."""
    own = record.rules
    rules = replace(
        other.rules,
        quantities=own.quantities,
        earth_radius_km=own.earth_radius_km,
        light_aircraft_kmh=own.light_aircraft_kmh,
    )
    record = replace(record, rules=rules, settings=_with_defaults_of(record, other))
    if other.rules.has_other_sources and not own.has_other_sources:
        record = replace(record, reporting=_with_blend_and_sulphur(record.reporting))
    if record.settings.calibrated and other.settings.calibrated and not edits.has_reported_fuel:
        return _with_calibration_of(record, other)  # the same reports give other factors on another model
    return record


def _with_blend_and_sulphur(reporting: Reporting) -> Reporting:
    """The edition with the other sources also brought blends, and let a default sulphate follow the SO2."""
    derivation = reporting.derivation
    if derivation.sulphate_mg_kg == Derivation().sulphate_mg_kg:
        derivation = replace(derivation, sulphate_mg_kg=None)
    return replace(reporting, blend_percent=blend_percent_of(reporting.sales), derivation=derivation)


def _with_defaults_of(record: Record, other: Record) -> Settings:
    """A setting that was left at its edition's default takes the other run's default, if that differs."""
    own, own_defaults, others = map(asdict, (record.settings, record.default_settings, other.settings))
    left = [name for name in own if own_defaults[name] == own[name] != others[name]]
    return replace(record.settings, **{name: getattr(other.default_settings, name) for name in left})


def _with_calibration_of(record: Record, other: Record) -> Record:
    """A type that did not fly in the other run keeps its factors, if that run is calibrated."""
    if not other.settings.calibrated:
        return replace(record, calibration={}, airline_calibration={})
    only_here = {name: of for name, of in record.airline_calibration.items() if name not in other.calibration}
    return replace(
        record,
        calibration=record.calibration | other.calibration,
        airline_calibration=only_here | other.airline_calibration,
    )


def with_factors_of(record: Record, other: Record, other_year: int) -> Record:
    """The same flights and aircraft, on the other's factors, times and settings."""
    own_airports = {place.code for place in record.places.values()}
    other_airports = {place.code for place in other.places.values()}
    times = {code: times for code, times in record.airport_times.items() if code not in other_airports}
    times |= {code: times for code, times in other.airport_times.items() if code in own_airports}
    return replace(
        _with_calibration_of(record, other),
        settings=replace(  # these two choose aircraft
            other.settings,
            jet_from_km=record.settings.jet_from_km,
            light_range_km=record.settings.light_range_km,
        ),
        fuels=[other.fuel_in(fuel, other_year) for fuel in sorted({row.fuel for row in other.fuels})],
        cycles=other.cycles,
        classes=other.classes,
        airport_times=times,
        reporting=other.reporting,
    )


@dataclass(frozen=True)
class Stages:
    """A calculation's stages: what tells them apart, and their masses by phase and quantity."""

    facts: pd.DataFrame
    masses: pd.DataFrame


@dataclass(frozen=True)
class Attribution:
    previous: Record
    latest: Record
    edits: StaffEdits

    @property
    def is_same_method(self) -> bool:
        return self.previous.rules == self.latest.rules

    def by_cause(
        self, previous: Calculation | None, latest: Calculation | None, has_same_logs: bool
    ) -> pd.Series:
        """The latest stages' masses less the previous ones', by cause, scope, phase and quantity.

        Both are of one month, and at least one is given. With the same logs and airports for that month,
        only another method can count other flights.
        """
        sides = {-1: (previous, self._engines_before), 1: (latest, self._engines_after)}
        stages = {sign: _stages(each, engines) for sign, (each, engines) in sides.items() if each}
        facts = pd.concat([each.facts.assign(sign=sign) for sign, each in stages.items()], ignore_index=True)
        masses = pd.concat(
            [sign * each.masses for sign, each in stages.items()], join="inner", ignore_index=True
        )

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
        sums = {
            cause: masses.mul(share, axis=0).groupby(facts["scope"]).sum() for cause, share in causes.items()
        }
        return pd.concat(sums, names=["cause"]).stack(["phase", "quantity"])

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
    group = facts.groupby(in_common).ngroup().to_numpy()
    is_latest = (facts["sign"] > 0).to_numpy()
    in_previous = np.bincount(group, count * ~is_latest)[group]
    in_latest = np.bincount(group, count * is_latest)[group]
    return ratio(np.minimum(in_previous, in_latest), np.where(is_latest, in_latest, in_previous))


def _stages(calculation: Calculation, engines: pd.DataFrame) -> Stages:
    legs = calculation.legs
    aircraft = legs["aircraft"].to_numpy()
    facts = (
        engines.take(aircraft)
        .reset_index(drop=True)
        .assign(
            scope=legs["scope"].astype(str),
            count=legs["count"],
            logged=pd.util.hash_pandas_object(legs[LOGGED], index=False),
            registered=_registered(calculation),
            usual_km=_usual_km(calculation),
            positions=_positions(calculation),
        )
    )
    masses = _reported_masses(calculation)
    return Stages(facts[legs["is_stage"]], masses[legs["is_stage"]])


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
    scopes = legs["scope"].cat
    table = [
        [record.mean_distances_km.get(stage_kind(aircraft, scope), 0) for scope in scopes.categories]
        for aircraft in record.aircraft
    ]
    takes_it = (legs["distance_km"].isna() & legs["airborne_min"].isna()).to_numpy()
    return np.array(table, dtype=float)[legs["aircraft"].to_numpy(), scopes.codes] * takes_it


def _reported_masses(calculation: Calculation) -> pd.DataFrame:
    """Of all the flights of each leg, as modelled. The columns are by phase and quantity."""
    fleet = calculation.record.aircraft
    aircraft = calculation.legs["aircraft"].to_numpy()
    of_fleet = pd.DataFrame(
        {name: [getattr(each, name) for each in fleet] for name in ("fuel", "aircraft_class", "engine")}
    )

    def reported(facts: pd.DataFrame, mode: str, masses: Masses) -> pd.DataFrame:
        rows = with_derived(facts.assign(mode=mode, **masses), calculation.record, calculation.year)
        return rows[reported_in(rows)]

    of_variants = of_fleet.take(calculation.variants.aircraft).reset_index(drop=True)
    lto = sum(
        reported(of_variants, mode, calculation.kg_per_min[mode])
        .take(calculation.variants.of_leg)
        .reset_index(drop=True)
        .mul(calculation.running_min(mode), axis=0)
        for mode in terms.LTO_MODES
    )
    cruise = reported(of_fleet.take(aircraft).reset_index(drop=True), CRUISE, calculation.cruise.masses_kg)
    masses = pd.concat({LTO: lto, CRUISE: cruise}, axis=1, names=["phase", "quantity"])
    return masses.mul(calculation.legs["count"], axis=0)
