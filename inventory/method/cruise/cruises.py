"""Everything above 3,000 ft, for one flight of each leg, by the model that its aircraft has."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Flags, Floats, Integers, ratio
from inventory.method.columns import FUEL_KG
from inventory.method.cruise import by_time, feat, hourly, poll_schumann
from inventory.method.cruise.flight_time import FlightTimes, flight_times
from inventory.method.lto.masses_per_minute import Masses, Rates
from inventory.method.lto.times_in_mode import Minutes, standard_minutes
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


@dataclass(frozen=True)
class Cruises:
    masses_kg: Masses
    minutes: Floats
    distance_km: Floats  # the great circle, or what stands for it
    basis: pd.Categorical
    is_speed_assumed: Flags


def cruises(legs: pd.DataFrame, lto_minutes: Minutes, rates: Rates, record: Record) -> Cruises:
    aircraft = legs["aircraft"].to_numpy()
    uses = _model_of_each(legs, record)
    has_cruise = ~uses[NONE]
    times = flight_times(legs, lto_minutes, record)
    minutes = np.where(has_cruise, times.cruise_min, 0)

    # For a turbine, the fuel by time is only the floor under its model.
    lto_kg = _standard_lto_fuel_kg(rates, record)[aircraft]
    by_time_kg = by_time.cruise_fuel_kg(minutes, rates[CRUISE][FUEL_KG][aircraft])
    fuel_kg = np.maximum(by_time_kg, _whole_flight_fuel_kg(aircraft, uses, times, record) - lto_kg)
    indices = {name: ratio(rate, rates[CRUISE][FUEL_KG])[aircraft] for name, rate in rates[CRUISE].items()}

    # Every jet takes its engines' indices from a curve. One with a table takes its fuel and time too.
    curve_numbers = _curve_numbers(record)[aircraft]
    is_jet = has_cruise & (curve_numbers != NO_CURVE)
    if is_jet.any():
        along_km = _cruise_distance_km(times, curve_numbers, uses[TABLE], record)
        reading = poll_schumann.CurveReading(curve_numbers[is_jet], along_km[is_jet], record)
        for quantity in record.quantities:
            if quantity.on_curve:
                per_kg = reading.per_kg_of_fuel(quantity.on_curve)
                indices[quantity.name][is_jet] = per_kg * quantity.kg_per_index_unit
        has_table = uses[TABLE][is_jet]
        minutes[uses[TABLE]] = reading.minutes[has_table]
        fuel_kg[uses[TABLE]] = reading.fuel_kg[has_table]

    if record.calibration:
        fuel_kg = np.where(has_cruise, _calibrated_kg(fuel_kg, lto_kg, aircraft, record), 0)

    return Cruises(
        masses_kg={name: fuel_kg * index for name, index in indices.items()},
        minutes=minutes,
        distance_km=times.distance_km,
        basis=_basis(aircraft, has_cruise, times, record),
        is_speed_assumed=_is_speed_assumed(uses, times),
    )


def _model_of_each(legs: pd.DataFrame, record: Record) -> dict[str, Flags]:
    """For each model, the legs that use it. A leg has no cruise unless it is a stage, and no circuit."""
    models = list(CRUISE_MODELS)
    of_aircraft = np.array([models.index(each.cruise.model) for each in record.aircraft])
    may_cruise = legs["is_stage"].to_numpy() & ~legs["is_circuit"].to_numpy()
    of_leg = np.where(may_cruise, of_aircraft[legs["aircraft"].to_numpy()], models.index(NONE))
    return {model: of_leg == number for number, model in enumerate(models)}


def _standard_lto_fuel_kg(rates: Rates, record: Record) -> Floats:
    minutes = standard_minutes(record)
    return np.sum([minutes[mode] * rates[mode][FUEL_KG] for mode in terms.LTO_MODES], axis=0)


def _whole_flight_fuel_kg(
    aircraft: Integers, uses: dict[str, Flags], times: FlightTimes, record: Record
) -> Floats:
    """By FEAT or by an hourly burn, which both include the LTO. It is zero for the other models."""

    def coefficients(model: str, count: int) -> Floats:
        table = [
            each.cruise.coefficients if each.cruise.model == model else (0,) * count
            for each in record.aircraft
        ]
        return np.array(table, dtype=float)[aircraft[uses[model]]].T

    fuel_kg = np.zeros(len(aircraft))
    (kg_per_hour,) = coefficients(HOURLY, 1)
    fuel_kg[uses[HOURLY]] = hourly.flight_fuel_kg(times.airborne_min[uses[HOURLY]], kg_per_hour)
    squared, linear, constant = coefficients(FEAT, 3)
    fuel_kg[uses[FEAT]] = feat.flight_fuel_kg(
        times.distance_km[uses[FEAT]], squared, linear, constant, record.rules.feat_share_of_peak
    )
    return fuel_kg


def _curve_numbers(record: Record) -> Integers:
    return np.array(
        [NO_CURVE if each.cruise.curve is None else each.cruise.curve for each in record.aircraft]
    )


def _cruise_distance_km(
    times: FlightTimes, curve_numbers: Integers, has_table: Flags, record: Record
) -> Floats:
    along_km = poll_schumann.cruise_distance_km(
        times.distance_km, record.settings, record.rules.inside_lto_km
    )
    has_track = ~np.isnan(times.flown_km)
    along_km[has_track] = np.maximum(times.flown_km[has_track] - record.rules.inside_lto_km, 0)
    by_minutes = has_table & times.is_distance_from_time
    along_km[by_minutes] = poll_schumann.distance_flown_in(
        times.cruise_min[by_minutes], curve_numbers[by_minutes], record
    )
    return along_km


def _calibrated_kg(cruise_kg: Floats, lto_kg: Floats, aircraft: Integers, record: Record) -> Floats:
    """The factor is on the block fuel, and its whole effect goes into the cruise."""
    factors = np.array([record.calibration.get(each.aircraft_type, 1) for each in record.aircraft])
    block_kg = cruise_kg + lto_kg
    return np.maximum(cruise_kg + (factors[aircraft] - 1) * block_kg, 0)


def _basis(aircraft: Integers, has_cruise: Flags, times: FlightTimes, record: Record) -> pd.Categorical:
    bases = list(CRUISE_BASES)
    basis = np.array([bases.index(each.cruise.basis) for each in record.aircraft])[aircraft]
    basis[times.is_route_assumed] = bases.index(ASSUMED)
    basis[~has_cruise] = bases.index(NONE)
    return pd.Categorical.from_codes(basis, bases)


def _is_speed_assumed(uses: dict[str, Flags], times: FlightTimes) -> Flags:
    """Where the class's speed turned a distance into the time that the model needs, or the reverse."""
    is_time_from_distance = ~times.has_logged_time & ~times.is_distance_from_time
    needs_time = uses[BY_TIME] | uses[HOURLY]
    return (needs_time & is_time_from_distance) | (uses[FEAT] & times.is_distance_from_time)
