"""Airports on the equator, so that a test can choose its distances."""

import math

from flights.models import Airport

KM_PER_DEGREE = 6371.0088 * math.pi / 180  # on a sphere of the Earth's mean radius


def airport_at(km_east, code, country="CH"):
    facts = {"name": code, "country": country, "latitude": 0, "longitude": km_east / KM_PER_DEGREE}
    return Airport.objects.get_or_create(code=code, defaults=facts)[0].code


def stage(distance_km):
    """A log's columns for a domestic route of just this length."""
    end = airport_at(distance_km, f"K{round(distance_km * 10):07}")
    return {"origin": airport_at(0, "ZERO"), "destination": end}


def stage_with_cruise_of(distance_km):
    """Puts back the 17 NM that lie inside the LTO, and takes off a jet's detour."""
    with_lto_km = distance_km + 31.484
    return stage(max((with_lto_km - 40.5) / 1.0387, with_lto_km / 1.3387))
