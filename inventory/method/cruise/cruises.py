"""Everything above 3,000 ft, for one flight of each leg, by the model that its aircraft has."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Flags, Floats, Integers, ratio
from inventory.method.columns import FUEL_KG
from inventory.method.cruise import by_time, feat, hourly
from inventory.method.cruise.air_distance import ROUTE_COLUMNS, AirDistances, air_distances
from inventory.method.cruise.calibration_factors import calibrated_kg
from inventory.method.cruise.curves import CurveReading, Curves
from inventory.method.cruise.flight_time import FlightTimes, flight_times
from inventory.method.lto import blends
from inventory.method.lto.masses_per_minute import Masses, Rates
from inventory.method.lto.times_in_mode import Minutes, standard_minutes
from inventory.method.lto.variants import Variants
from inventory.method.record.assumptions import Assumed
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import (
    ASSUMED,
    BY_TIME,
    CRUISE,
    CRUISE_BASES,
    CRUISE_MODELS,
    FEAT,
    HOURLY,
    NONE,
    TABLE,
)

NO_CURVE = -1
Uses = dict[str, Flags]  # for each model, the legs that use it


@dataclass(frozen=True)
class Jets:
    """The legs of jets that cruise. Each array has a value for each of `rows`."""

    rows: Integers
    way: AirDistances
    minutes: Floats
    fuel_kg: Floats
    indices: Masses  # of the quantities that a curve holds, for a kilogram of fuel
    reading: CurveReading


@dataclass(frozen=True)
class Cruises:
    masses_kg: Masses
    minutes: Floats
    basis: pd.Categorical
    assumed: Integers  # bits of `Assumed`
    # The rest tells how these came about.
    times: FlightTimes
    jets: Jets | None
    is_at_floor: Flags


def cruises(legs: pd.DataFrame, lto_minutes: Minutes, rates: Rates, variants: Variants) -> Cruises:
    record = variants.record
    aircraft = legs["aircraft"].to_numpy()
    uses = _model_of_each(legs, record)
    has_cruise = ~uses[NONE]
    times = flight_times(legs, lto_minutes, record)
    jets = _jets(legs, times, uses, record)
    minutes, feat_km = _minutes_and_feat_km(times, jets, uses, record)

    # For a turbine, the fuel by time is only the floor under its model.
    by_time_kg = by_time.cruise_fuel_kg(minutes, rates[CRUISE][FUEL_KG][aircraft])
    has_floor = np.array([each.cruise.has_floor for each in record.aircraft])[aircraft]
    has_floor |= times.is_distance_from_time | times.is_much_longer_than_usual
    lto_kg = standard_lto_fuel_kg(rates, record)
    whole_flight_kg = _whole_flight_fuel_kg(aircraft, uses, feat_km, times.airborne_min, record)
    modelled_kg = whole_flight_kg - _lto_of_model_kg(lto_kg, record)[aircraft]
    fuel_kg = np.maximum(by_time_kg * has_floor, modelled_kg)
    is_at_floor = (uses[FEAT] | uses[HOURLY]) & has_floor & (by_time_kg > modelled_kg)
    indices = {name: ratio(rate, rates[CRUISE][FUEL_KG])[aircraft] for name, rate in rates[CRUISE].items()}

    # Every jet takes its engines' indices from a curve. One with a table takes its fuel too.
    if jets:
        for name, index in jets.indices.items():
            indices[name][jets.rows] = index
        fuel_kg[uses[TABLE]] = jets.fuel_kg[uses[TABLE][jets.rows]]
    fuel_kg *= np.array([1 - each.cruise.winglet_saving_percent / 100 for each in record.aircraft])[aircraft]
    if record.reporting.blend_percent:
        _apply_blend(indices, jets, variants)
    if record.calibration:
        fuel_kg = np.where(has_cruise, calibrated_kg(fuel_kg, lto_kg[aircraft], legs, record), 0)

    return Cruises(
        masses_kg={name: fuel_kg * index for name, index in indices.items()},
        minutes=minutes,
        basis=_basis(aircraft, has_cruise, times, record),
        assumed=_assumed(aircraft, uses, times, jets, record) * has_cruise,
        times=times,
        jets=jets,
        is_at_floor=is_at_floor,
    )


def standard_lto_fuel_kg(rates: Rates, record: Record) -> Floats:
    """Of each of the record's aircraft, with its own engines."""
    minutes, size = standard_minutes(record), len(record.aircraft)
    return np.sum([minutes[mode] * rates[mode][FUEL_KG][:size] for mode in terms.LTO_MODES], axis=0)


def _apply_blend(indices: Masses, jets: Jets | None, variants: Variants) -> None:
    """A jet's thrust is the mean over its cruise, weighted by what it emits."""
    blend_percent = variants.blend_percent[variants.of_leg]
    indices["so2_kg"] *= blends.sulphur_factor(blend_percent)
    of_turbines = blend_percent * variants.has_turbines[variants.of_leg]
    for quantity in variants.record.quantities:
        if quantity.name in blends.SLOPES:
            thrust = np.full(len(blend_percent), blends.CRUISE_THRUST)
            if jets:
                fields = [f"{quantity.on_curve}_thrust", quantity.on_curve]
                weighted, plain = jets.reading.per_kg_of_fuel(fields).values()
                thrust[jets.rows] = np.where(weighted > 0, ratio(weighted, plain), blends.CRUISE_THRUST)
            indices[quantity.name] *= blends.particle_factor(quantity.name, of_turbines, thrust)


def _model_of_each(legs: pd.DataFrame, record: Record) -> Uses:
    """A leg has no cruise unless it is a stage, and no circuit."""
    models = list(CRUISE_MODELS)
    of_aircraft = np.array([models.index(each.cruise.model) for each in record.aircraft], dtype=np.int8)
    may_cruise = legs["is_stage"].to_numpy() & ~legs["is_circuit"].to_numpy()
    of_leg = np.where(may_cruise, of_aircraft[legs["aircraft"].to_numpy()], models.index(NONE))
    return {model: of_leg == number for number, model in enumerate(models)}


def _jets(legs: pd.DataFrame, times: FlightTimes, uses: Uses, record: Record) -> Jets | None:
    of_aircraft = [NO_CURVE if each.cruise.curve is None else each.cruise.curve for each in record.aircraft]
    curve_numbers = np.array(of_aircraft)[legs["aircraft"].to_numpy()]
    rows = np.flatnonzero(~uses[NONE] & (curve_numbers != NO_CURVE))
    if not len(rows):
        return None
    curve_numbers = curve_numbers[rows]
    own_uses = {model: flags[rows] for model, flags in uses.items()}
    curves = Curves(record)
    way = air_distances(
        legs[ROUTE_COLUMNS].take(rows), times.of(rows), curves, curve_numbers, own_uses, record
    )
    reading = curves.at(curve_numbers, way.air_km)
    on_curve = [quantity for quantity in record.quantities if quantity.on_curve]
    per_kg = reading.per_kg_of_fuel([quantity.on_curve for quantity in on_curve])
    indices = {quantity.name: per_kg[quantity.on_curve] * quantity.kg_per_index_unit for quantity in on_curve}
    return Jets(rows, way, reading.minutes, reading.fuel_kg, indices, reading)


def _minutes_and_feat_km(
    times: FlightTimes, jets: Jets | None, uses: Uses, record: Record
) -> tuple[Floats, Floats]:
    """The time of each cruise, and the great circle for which FEAT is asked."""
    minutes = np.where(uses[NONE], 0, times.cruise_min)
    feat_km = times.distance_km.copy()
    if not jets:
        return minutes, feat_km
    follows_air = uses[FEAT] & ~times.is_distance_from_time & record.rules.jets_fly_air_distance
    is_on_curve = (uses[TABLE] | follows_air)[jets.rows]
    minutes[jets.rows[is_on_curve]] = jets.minutes[is_on_curve]
    is_scaled = follows_air[jets.rows]
    rows = jets.rows[is_scaled]
    whole_way_km = jets.way.air_km[is_scaled] + record.rules.inside_lto_km
    feat_km[rows] = feat.equivalent_great_circle_km(feat_km[rows], whole_way_km, record.rules)
    return minutes, feat_km


def _whole_flight_fuel_kg(
    aircraft: Integers, uses: Uses, feat_km: Floats, airborne_min: Floats, record: Record
) -> Floats:
    """By FEAT or by an hourly burn, which both include the LTO. It is zero for the other models."""

    def coefficients(model: str, count: int) -> Floats:
        table = [
            each.cruise.coefficients if each.cruise.model == model else (0,) * count
            for each in record.aircraft
        ]
        return np.array(table, dtype=float)[aircraft[uses[model]]].T

    settings = record.settings
    fuel_kg = np.zeros(len(aircraft))
    (kg_per_hour,) = coefficients(HOURLY, 1)
    fuel_kg[uses[HOURLY]] = hourly.flight_fuel_kg(
        airborne_min[uses[HOURLY]], settings.business_jet_ground_min, kg_per_hour
    )
    squared, linear, constant = coefficients(FEAT, 3)
    when_new_kg = feat.flight_fuel_kg(
        feat_km[uses[FEAT]], squared, linear, constant, record.rules.feat_share_of_peak
    )
    fuel_kg[uses[FEAT]] = when_new_kg * (1 + settings.feat_wear_percent / 100)
    return fuel_kg


def _lto_of_model_kg(own_lto_kg: Floats, record: Record) -> Floats:
    """Of each aircraft: the standard LTO that its whole-flight model includes."""
    minutes = standard_minutes(record)
    lto_kg = own_lto_kg.copy()
    for number, aircraft in enumerate(record.aircraft):
        if kg_per_min := aircraft.cruise.default_lto_kg_per_min:
            lto_kg[number] = sum(minutes[mode][number] * kg_per_min[mode] for mode in terms.LTO_MODES)
    return lto_kg


def _basis(aircraft: Integers, has_cruise: Flags, times: FlightTimes, record: Record) -> pd.Categorical:
    bases = list(CRUISE_BASES)
    basis = np.array([bases.index(each.cruise.basis) for each in record.aircraft], dtype=np.int8)[aircraft]
    basis[times.is_route_assumed] = bases.index(ASSUMED)
    basis[~has_cruise] = bases.index(NONE)
    return pd.Categorical.from_codes(basis, bases)


def _assumed(
    aircraft: Integers, uses: Uses, times: FlightTimes, jets: Jets | None, record: Record
) -> Integers:
    # A speed has turned a distance into the time that the model needs, or the reverse.
    is_time_from_distance = ~times.has_logged_time & ~times.is_distance_from_time
    needs_time = uses[BY_TIME] | uses[HOURLY]
    is_speed_assumed = (needs_time & is_time_from_distance) | (uses[FEAT] & times.is_distance_from_time)

    bits = np.array([each.cruise.assumed for each in record.aircraft], dtype=np.int64)[aircraft]
    bits[times.is_route_assumed] |= Assumed.ROUTE.value
    bits[is_speed_assumed] |= Assumed.SPEED.value
    bits[times.is_logged_time_unused] |= Assumed.DURATION.value
    if jets:
        bits[jets.rows[jets.way.is_by_wind]] |= Assumed.WIND.value
        bits[jets.rows[jets.way.is_logged_time_unused]] |= Assumed.DURATION.value
    return bits
