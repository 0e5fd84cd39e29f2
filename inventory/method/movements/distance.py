"""How far apart two airports are."""

import numpy as np

from inventory.method.arrays import Floats


def great_circle_km(
    latitude: Floats, longitude: Floats, to_latitude: Floats, to_longitude: Floats, earth_radius_km: float
) -> Floats:
    """The haversine formula of spherical trigonometry. Positions are in degrees."""
    start = np.radians(latitude)
    end = np.radians(to_latitude)
    eastward = np.radians(to_longitude - longitude)
    haversine = np.sin((end - start) / 2) ** 2 + np.cos(start) * np.cos(end) * np.sin(eastward / 2) ** 2
    return 2 * earth_radius_km * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
