"""How long and how far each leg flies. A logged airborne time is decided on here.

A stage between two known airports has a distance, and its time follows from that unless it is logged.
A local flight, or a stage to an unknown place, has at most a time, and its distance follows from that,
unless the log gives the length of its track.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inventory.method.arrays import Flags, Floats
from inventory.method.lto.times_in_mode import Minutes, standard_minutes
from inventory.method.record.run_record import Record, stage_kind
from inventory.method.record.vocabulary import AIRBORNE_MODES, BY_TIME, SCOPES


@dataclass(frozen=True)
class FlightTimes:
    airborne_min: Floats  # from take-off to landing, without any circuits
    cruise_min: Floats  # the part of that above 3,000 ft
    distance_km: Floats  # the great circle, or what stands for it
    flown_km: Floats  # the logged track, where there is no great circle; else NaN
    has_logged_time: Flags
    is_distance_from_time: Flags
    is_route_assumed: Flags


def flight_times(legs: pd.DataFrame, lto_minutes: Minutes, record: Record) -> FlightTimes:
    aircraft = legs["aircraft"].to_numpy()
    distance_km = legs["distance_km"].to_numpy()
    logged_min = legs["airborne_min"].to_numpy()
    has_distance = ~np.isnan(distance_km)
    has_logged_time = ~np.isnan(logged_min)
    is_local = has_distance & (legs["origin"] == legs["destination"]).to_numpy()
    cruises_by_time = np.array([each.cruise.model == BY_TIME for each in record.aircraft])[aircraft]

    flown_km = np.where(is_local | ~has_distance, legs["flown_km"].to_numpy(), np.nan)
    has_track = ~np.isnan(flown_km)
    distance_km = np.where(has_track, flown_km / (1 + record.settings.time_detour_percent / 100), distance_km)
    has_distance |= has_track
    is_local = is_local & ~has_track

    takes_usual_distance = ~has_distance & ~has_logged_time & ~cruises_by_time
    distance_km = np.where(takes_usual_distance, _usual_distance_km(legs, record), distance_km)
    is_distance_from_time = (~has_distance | is_local) & ~takes_usual_distance

    km_per_min = _progress_km_per_min(record)[aircraft]
    in_lto_min = _airborne_min(lto_minutes)
    local_flight_min = record.settings.local_cruise_min + in_lto_min  # FOCA 2007, 2.1.2, note 2
    assumed_min = np.where(is_distance_from_time, local_flight_min, distance_km / km_per_min)
    without_circuits_min = np.maximum(logged_min - _in_circuits_min(legs, record), 0)
    airborne_min = np.where(has_logged_time, without_circuits_min, assumed_min)
    return FlightTimes(
        airborne_min=airborne_min,
        cruise_min=np.maximum(airborne_min - in_lto_min, 0),
        distance_km=np.where(is_distance_from_time, airborne_min * km_per_min, distance_km),
        flown_km=flown_km,
        has_logged_time=has_logged_time,
        is_distance_from_time=is_distance_from_time,
        is_route_assumed=~has_distance | (is_local & ~has_logged_time),
    )


def _airborne_min(minutes: Minutes) -> Floats:
    return np.sum([minutes[mode] for mode in AIRBORNE_MODES], axis=0)


def _in_circuits_min(legs: pd.DataFrame, record: Record) -> Floats:
    """Each landing after the first is a circuit, which is a leg of its own."""
    circuits = np.maximum(legs["landings"].fillna(1).to_numpy() - 1, 0)
    circuit_min = _airborne_min(standard_minutes(record, is_circuit=True))
    return circuits * circuit_min[legs["aircraft"].to_numpy()]


def _progress_km_per_min(record: Record) -> Floats:
    """How fast each aircraft gets along the great circle: its class's speed, less its detour (assumed)."""
    speed_kmh = np.array(
        [
            record.classes[each.aircraft_class].speed_kmh if each.engines else np.nan
            for each in record.aircraft
        ]
    )
    return speed_kmh / 60 / (1 + record.settings.time_detour_percent / 100)


def _usual_distance_km(legs: pd.DataFrame, record: Record) -> Floats:
    """The year's mean stage of the type in that scope, or else the distance assumed for its class."""
    table = []
    for aircraft in record.aircraft:
        of_class = record.classes[aircraft.aircraft_class].distance_km if aircraft.engines else None
        table.append(
            [record.mean_distances_km.get(stage_kind(aircraft, each)) or of_class for each in SCOPES]
        )
    return np.array(table, dtype=float)[legs["aircraft"].to_numpy(), legs["scope"].cat.codes.to_numpy()]
