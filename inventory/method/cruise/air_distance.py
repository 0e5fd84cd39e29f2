"""How far a jet cruises through the air: by its route and the usual wind, or by its logged airborne time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inventory.method.arrays import Flags, Floats, Integers, OfLegs
from inventory.method.cruise import wind
from inventory.method.cruise.curves import Curves
from inventory.method.cruise.flight_time import FlightTimes, is_too_long, is_too_short
from inventory.method.record.run_record import Record, Settings
from inventory.method.record.vocabulary import FEAT, TABLE

ROUTE_COLUMNS = ["origin", "destination", "date", "distance_km"]


@dataclass(frozen=True)
class AirDistances(OfLegs):
    """Of some jets' cruises. No distance holds the part that is flown below 3,000 ft."""

    ground_km: Floats  # the great circle and its detour, or the logged track
    still_air_min: Floats  # the airborne time that this takes without wind
    tailwind_m_s: Floats  # NaN where the route is not known
    air_km: Floats
    is_by_wind: Flags
    is_by_time: Flags
    is_logged_time_unused: Flags  # because it does not fit the distance


def detour_km(great_circle_km: Floats, settings: Settings) -> Floats:
    """Seymour et al. 2020, equation 6. The limit for short stages is assumed."""
    fixed_km = np.minimum(settings.detour_km, great_circle_km * settings.detour_limit_percent / 100)
    return fixed_km + great_circle_km * settings.detour_percent / 100


def air_distances(
    routes: pd.DataFrame,
    times: FlightTimes,
    curves: Curves,
    curve_numbers: Integers,
    uses: dict[str, Flags],
    record: Record,
) -> AirDistances:
    """All arrays are of the same legs. `routes` has `ROUTE_COLUMNS`."""
    settings = record.settings
    track_km = times.distance_km + detour_km(times.distance_km, settings)
    track_km = np.where(np.isnan(times.flown_km), track_km, times.flown_km)
    ground_km = np.maximum(track_km - record.rules.inside_lto_km, 0)
    still_air_min = curves.at(curve_numbers, ground_km).minutes + times.in_lto_min

    # An hourly burn needs no distance. Such a jet takes only its emission indices from a curve.
    flies_a_distance = (uses[TABLE] | uses[FEAT]) & ~times.is_distance_from_time
    may_use_logged_time = flies_a_distance & times.has_logged_time & record.rules.jets_fly_air_distance
    fits = ~is_too_short(times.airborne_min, still_air_min, settings)
    fits &= ~is_too_long(times.airborne_min, still_air_min, settings)
    is_by_time = (may_use_logged_time & fits) | (uses[TABLE] & times.is_distance_from_time)
    is_by_wind = flies_a_distance & ~is_by_time & bool(settings.jet_stream_m_s or settings.wind_scatter_m_s)

    has_route = is_by_wind & (routes["distance_km"] > 0).to_numpy()
    aloft = wind.share_aloft(times.distance_km, settings)
    tailwind_m_s = np.full(len(routes), np.nan)
    if has_route.any():
        tailwind_m_s[has_route] = aloft[has_route] * wind.tailwind_of_legs_m_s(routes[has_route], record)
    # Without a route, the jet stream is as likely to blow from ahead as from behind.
    scatter_m_s = aloft * np.where(has_route, settings.wind_scatter_m_s, settings.jet_stream_m_s)
    in_wind_km = wind.air_distance_km(
        ground_km, np.nan_to_num(tailwind_m_s), scatter_m_s, curves.speed_m_s[curve_numbers]
    )

    air_km = np.where(is_by_wind, in_wind_km, ground_km)
    air_km[is_by_time] = curves.distance_flown_in(curve_numbers[is_by_time], times.cruise_min[is_by_time])
    return AirDistances(
        ground_km=ground_km,
        still_air_min=still_air_min,
        tailwind_m_s=tailwind_m_s,
        air_km=air_km,
        is_by_wind=is_by_wind,
        is_by_time=is_by_time,
        is_logged_time_unused=may_use_logged_time & ~fits,
    )
