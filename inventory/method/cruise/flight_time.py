"""How long and how far each leg flies. A logged airborne time is decided on here.

A stage between two known airports has a distance, and its time follows from that unless it is logged.
A local flight, or a stage to an unknown place, has at most a time, and its distance follows from that,
unless the log gives the length of its track. `air_distance` goes on from here for jets.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from inventory.method.arrays import Flags, Floats, OfLegs
from inventory.method.lto.times_in_mode import Minutes, standard_minutes
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.run_record import Record, Settings, stage_kind
from inventory.method.record.vocabulary import AIRBORNE_MODES, BY_TIME, HOURLY, SCOPES


@dataclass(frozen=True)
class FlightTimes(OfLegs):
    airborne_min: Floats  # from take-off to landing, without any circuits
    in_lto_min: Floats  # the part of that below 3,000 ft
    distance_km: Floats  # the great circle, or what stands for it
    flown_km: Floats  # the logged track, where there is no great circle; else NaN
    has_logged_time: Flags
    is_logged_time_unused: Flags  # of a business jet, because it is too short for the distance
    is_block_time_unused: Flags  # of a jet, whose distance tells more than a time that includes taxiing
    is_much_longer_than_usual: Flags  # of a propeller aircraft, such as one on a survey flight
    is_distance_from_time: Flags
    is_route_assumed: Flags

    @property
    def cruise_min(self) -> Floats:
        return np.maximum(self.airborne_min - self.in_lto_min, 0)


def is_too_short(logged_min: Floats, usual_min: Floats, settings: Settings) -> Flags:
    return logged_min < usual_min * settings.shortest_time_percent / 100


def is_too_long(logged_min: Floats, usual_min: Floats, settings: Settings) -> Flags:
    return logged_min > usual_min * settings.longest_time_percent / 100 + settings.longest_holding_min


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

    is_timed_as_business_jet = np.array([_is_timed_as_business_jet(each, record) for each in record.aircraft])
    km_per_min = _progress_km_per_min(is_timed_as_business_jet, record)[aircraft]
    extra_min = (is_timed_as_business_jet * record.settings.business_jet_extra_min)[aircraft]
    usual_min = extra_min + distance_km / km_per_min
    in_lto_min = _airborne_min(lto_minutes)
    local_flight_min = record.settings.local_cruise_min + in_lto_min  # FOCA 2007, 2.1.2, note 2
    assumed_min = np.where(is_distance_from_time, local_flight_min, usual_min)

    logged_min = np.maximum(logged_min - _in_circuits_min(legs, record), 0)
    has_no_curve = np.array([each.cruise.curve is None for each in record.aircraft])[aircraft]
    is_block_time_unused = (
        has_logged_time & _has_block_time(legs, record) & ~has_no_curve & ~is_distance_from_time
    )
    has_logged_time &= ~is_block_time_unused
    is_unused = has_logged_time & is_timed_as_business_jet[aircraft] & ~is_distance_from_time
    is_unused &= is_too_short(logged_min, distance_km / km_per_min, record.settings)
    has_logged_time &= ~is_unused
    airborne_min = np.where(has_logged_time, logged_min, assumed_min)
    return FlightTimes(
        airborne_min=airborne_min,
        in_lto_min=in_lto_min,
        distance_km=np.where(is_distance_from_time, airborne_min * km_per_min, distance_km),
        flown_km=flown_km,
        has_logged_time=has_logged_time,
        is_logged_time_unused=is_unused,
        is_block_time_unused=is_block_time_unused,
        is_much_longer_than_usual=has_no_curve & is_too_long(logged_min, usual_min, record.settings),
        is_distance_from_time=is_distance_from_time,
        is_route_assumed=~has_distance | (is_local & ~has_logged_time) | _has_guessed_end(legs, record),
    )


def _has_guessed_end(legs: pd.DataFrame, record: Record) -> Flags:
    guessed = [code for code, place in record.places.items() if place.is_guess]
    if not guessed:
        return np.zeros(len(legs), dtype=bool)
    return (legs["airport"].isin(guessed) | legs["other_airport"].isin(guessed)).to_numpy()


def speed_kmh(aircraft: Aircraft, record: Record) -> float:
    """The type's cruising speed, or else its class's. Both are assumed."""
    return aircraft.cruise.speed_kmh or record.classes[aircraft.aircraft_class].speed_kmh


def _is_timed_as_business_jet(aircraft: Aircraft, record: Record) -> bool:
    """Such a flight takes some extra minutes in place of a detour."""
    return aircraft.cruise.model == HOURLY and record.rules.business_jets_take_extra_minutes


def _has_block_time(legs: pd.DataFrame, record: Record) -> Flags:
    logs = record.logs.traits if record.logs else {}
    return legs["log_id"].isin([number for number, log in logs.items() if log.has_block_times]).to_numpy()


def _airborne_min(minutes: Minutes) -> Floats:
    return reduce(np.add, (minutes[mode] for mode in AIRBORNE_MODES))


def _in_circuits_min(legs: pd.DataFrame, record: Record) -> Floats:
    """Each landing after the first is a circuit, which is a leg of its own."""
    circuits = np.maximum(legs["landings"].fillna(1).to_numpy() - 1, 0)
    circuit_min = _airborne_min(standard_minutes(record, is_circuit=True))
    return circuits * circuit_min[legs["aircraft"].to_numpy()]


def _progress_km_per_min(is_timed_as_business_jet: Flags, record: Record) -> Floats:
    """How fast each aircraft gets along the great circle: its speed, less its detour (assumed)."""
    speeds_kmh = np.array([speed_kmh(each, record) if each.engines else np.nan for each in record.aircraft])
    detour_percent = np.where(is_timed_as_business_jet, 0, record.settings.time_detour_percent)
    return speeds_kmh / 60 / (1 + detour_percent / 100)


def _usual_distance_km(legs: pd.DataFrame, record: Record) -> Floats:
    """The year's mean stage of the type in that scope, or else the distance assumed for its class."""
    table = []
    for aircraft in record.aircraft:
        of_class = record.classes[aircraft.aircraft_class].distance_km if aircraft.engines else None
        table.append(
            [record.mean_distances_km.get(stage_kind(aircraft, each)) or of_class for each in SCOPES]
        )
    return np.array(table, dtype=float)[legs["aircraft"].to_numpy(), legs["scope"].cat.codes.to_numpy()]
