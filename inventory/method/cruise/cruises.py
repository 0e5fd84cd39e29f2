"""Everything above 3,000 ft, for one flight of each leg."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inventory.method.arrays import Flags, Floats, Integers
from inventory.method.lto.masses_per_minute import FROM_ENGINE, KG_PER_UNIT
from inventory.method.lto.times_in_mode import AIRBORNE, standard_minutes
from inventory.method.movements.legs import SCOPES
from inventory.method.record import run_record as words
from inventory.method.record.run_record import Record, Settings, stage_kind

INSIDE_LTO_KM = 17 * 1.852


@dataclass(frozen=True)
class Cruises:
    masses_kg: Floats  # legs by quantities
    minutes: Floats
    distance_km: Floats  # the great circle, or what stands for it
    basis: pd.Categorical
    speed_assumed: Flags


def cruise_distance_km(great_circle_km: Floats, settings: Settings) -> Floats:
    detour_km = np.minimum(settings.detour_km, great_circle_km * settings.detour_limit_percent / 100)
    return np.maximum(great_circle_km + detour_km - INSIDE_LTO_KM, 0)


def feat_fuel_kg(great_circle_km: Floats, squared: Floats, linear: Floats, constant: Floats) -> Floats:
    """A whole flight (Seymour et al. 2020).

    A fit that bends down would fall to nothing, so from half-way to its peak it keeps its fuel per km.
    """
    limit_km = np.divide(-linear, 4 * squared, out=np.full(len(squared), np.inf), where=squared < 0)
    fitted_km = np.minimum(great_circle_km, limit_km)
    return (squared * fitted_km + linear) * great_circle_km + constant


def cruises(legs: pd.DataFrame, lto_minutes: Floats, kg_per_min: Floats, record: Record) -> Cruises:
    """`kg_per_min` is aircraft by modes by quantities."""
    aircraft, settings = legs["aircraft"].to_numpy(), record.settings
    models = np.array([a.cruise.model for a in record.aircraft])
    flies = legs["is_stage"].to_numpy() & ~legs["is_circuit"].to_numpy() & (models != words.NONE)[aircraft]
    by_time, by_table, by_feat, hourly = (
        flies & (models == model)[aircraft]
        for model in (words.BY_TIME, words.TABLE, words.FEAT, words.HOURLY)
    )

    # A stage has a distance, and its time may follow; or it has only a time, and a distance follows.
    distance_km, logged_min = legs["distance_km"].to_numpy(), legs["airborne_min"].to_numpy()
    unknown, untimed = np.isnan(distance_km), np.isnan(logged_min)
    local = ~unknown & (legs["origin"] == legs["destination"]).to_numpy()
    guessed = unknown & untimed & ~by_time
    timed = (unknown | local) & ~guessed
    distance_km = np.where(
        guessed, _usual_km(record)[aircraft, legs["scope"].cat.codes.to_numpy()], distance_km
    )
    speeds = [record.classes[a.aircraft_class].speed_kmh if a.engines else np.nan for a in record.aircraft]
    km_per_min = np.array(speeds)[aircraft] / 60 / (1 + settings.time_detour_percent / 100)
    in_lto_min = lto_minutes[:, AIRBORNE].sum(axis=1)
    circuit_min = np.array(
        [sum(standard_minutes(a, record, circuit=True)[AIRBORNE]) for a in record.aircraft]
    )
    in_circuits_min = np.maximum(legs["landings"].fillna(1).to_numpy() - 1, 0) * circuit_min[aircraft]
    unlogged_min = np.where(timed, settings.local_cruise_min + in_lto_min, distance_km / km_per_min)
    flight_min = np.where(untimed, unlogged_min, np.maximum(logged_min - in_circuits_min, 0))
    minutes = np.where(flies, np.maximum(flight_min - in_lto_min, 0), 0)
    distance_km = np.where(timed, flight_min * km_per_min, distance_km)

    rates = kg_per_min[:, -1]
    fuel_kg = minutes * rates[aircraft, 0]
    standard = np.array([standard_minutes(a, record) for a in record.aircraft])
    lto_kg = (standard * kg_per_min[:, :-1, 0]).sum(axis=1)[aircraft]
    terms = np.array([(*a.cruise.coefficients, 0, 0, 0)[:3] for a in record.aircraft], dtype=float)
    whole_kg = np.where(hourly, terms[aircraft, 0] * flight_min / 60, 0)
    whole_kg[by_feat] = feat_fuel_kg(distance_km[by_feat], *terms[aircraft[by_feat]].T)
    fuel_kg = np.maximum(fuel_kg, whole_kg - lto_kg)

    per_kg = np.divide(rates, rates[:, :1], out=np.zeros_like(rates), where=rates[:, :1] > 0)[aircraft]
    curve_numbers = np.array([-1 if a.cruise.curve is None else a.cruise.curve for a in record.aircraft])[
        aircraft
    ]
    if (jets := flies & (curve_numbers >= 0)).any():
        curves = np.array([list(vars(curve).values()) for curve in record.curves]).transpose(0, 2, 1)
        along_km = cruise_distance_km(distance_km, settings)
        for number in np.unique(curve_numbers[by_table & timed]):
            rows = by_table & timed & (curve_numbers == number)
            along_km[rows] = np.interp(minutes[rows], curves[number, :, 0], record.distances_km)
        # Indices need some fuel to divide by, and are the same all along the table's first stretch.
        reached_km = np.maximum(along_km[jets], record.distances_km[1])
        flown = _interpolate(curves, curve_numbers[jets], reached_km, np.array(record.distances_km))
        per_kg[jets, FROM_ENGINE] = flown[:, 2:] / flown[:, 1:2] * KG_PER_UNIT[FROM_ENGINE]
        own = by_table[jets]
        minutes[by_table], fuel_kg[by_table] = flown[own, :2].T * (along_km[by_table] / reached_km[own])

    if record.calibration:  # the factor is on the block fuel, and its whole effect goes into the cruise
        factors = np.array([record.calibration.get(a.aircraft_type, 1) for a in record.aircraft])[aircraft]
        fuel_kg = np.where(flies, np.maximum(fuel_kg + (factors - 1) * (fuel_kg + lto_kg), 0), 0)

    bases = list(words.CRUISE_BASES)
    basis = np.array([bases.index(a.cruise.basis) for a in record.aircraft])[aircraft]
    basis[unknown | (local & untimed)] = bases.index(words.ASSUMED)
    basis[~flies] = bases.index(words.NONE)
    speed_assumed = ((by_time | hourly) & untimed & ~timed) | (by_feat & timed)
    return Cruises(
        fuel_kg[:, None] * per_kg,
        minutes,
        distance_km,
        pd.Categorical.from_codes(basis, bases),
        speed_assumed,
    )


def _usual_km(record: Record) -> Floats:
    """Aircraft by scopes: the mean of the type's known stages, else the distance assumed for its class."""
    return np.array(
        [
            [
                record.mean_distances_km.get(stage_kind(aircraft, scope))
                or (record.classes[aircraft.aircraft_class].distance_km if aircraft.engines else None)
                for scope in SCOPES
            ]
            for aircraft in record.aircraft
        ],
        dtype=float,
    )


def _interpolate(curves: Floats, numbers: Integers, distance_km: Floats, grid_km: Floats) -> Floats:
    below = np.minimum(np.searchsorted(grid_km, distance_km, side="right"), len(grid_km) - 1) - 1
    share = ((distance_km - grid_km[below]) / (grid_km[below + 1] - grid_km[below]))[:, None]
    return curves[numbers, below] * (1 - share) + curves[numbers, below + 1] * share
