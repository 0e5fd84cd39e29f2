"""The ICAO standard atmosphere, and airspeeds in it."""

import numpy as np

from inventory.method.arrays import Floats

FOOT_M, KNOT_M_S, GRAVITY_M_S2 = 0.3048, 1852 / 3600, 9.80665
SEA_LEVEL_K, SEA_LEVEL_PA = 288.15, 101_325.0
TROPOPAUSE_M = 11_000
RELATIVE_HUMIDITY = 0.6


def temperature_k(altitude_ft: Floats) -> Floats:
    return SEA_LEVEL_K - 0.0065 * np.minimum(altitude_ft * FOOT_M, TROPOPAUSE_M)


def pressure_pa(altitude_ft: Floats) -> Floats:
    above_m = np.maximum(altitude_ft * FOOT_M - TROPOPAUSE_M, 0)
    return SEA_LEVEL_PA * (temperature_k(altitude_ft) / SEA_LEVEL_K) ** 5.25588 * np.exp(-above_m / 6341.62)


def speed_of_sound_m_s(altitude_ft: Floats) -> Floats:
    return np.sqrt(1.4 * 287.053 * temperature_k(altitude_ft))


def mach_at(calibrated_kt: Floats, altitude_ft: Floats) -> Floats:
    impact_pa = SEA_LEVEL_PA * ((1 + 0.2 * (calibrated_kt * KNOT_M_S / 340.294) ** 2) ** 3.5 - 1)
    return np.sqrt(5 * ((impact_pa / pressure_pa(altitude_ft) + 1) ** (2 / 7) - 1))


def humidity_kg_kg(altitude_ft: Floats) -> Floats:
    """Water per kilogram of dry air, by the Magnus formula."""
    celsius = temperature_k(altitude_ft) - 273.15
    vapour_pa = RELATIVE_HUMIDITY * 610.7 * 10 ** (7.5 * celsius / (237.3 + celsius))
    return 0.622 * vapour_pa / (pressure_pa(altitude_ft) - vapour_pa)
