"""The ICAO standard atmosphere (Doc 7488), and airspeeds in it."""

import numpy as np

from inventory.method.arrays import Floats

FOOT_M = 0.3048
KNOT_M_S = 1852 / 3600
GRAVITY_M_S2 = 9.80665
SEA_LEVEL_K = 288.15
SEA_LEVEL_PA = 101_325.0
SEA_LEVEL_SOUND_M_S = 340.294
TROPOPAUSE_M = 11_000
LAPSE_RATE_K_M = 0.0065
STRATOSPHERE_SCALE_HEIGHT_M = 6341.62
HEAT_CAPACITY_RATIO = 1.4
GAS_CONSTANT_J_KG_K = 287.053
RELATIVE_HUMIDITY = 0.6  # assumed


def temperature_k(altitude_ft: Floats) -> Floats:
    return SEA_LEVEL_K - LAPSE_RATE_K_M * np.minimum(altitude_ft * FOOT_M, TROPOPAUSE_M)


def pressure_pa(altitude_ft: Floats) -> Floats:
    """The barometric formula: a power of the temperature up to the tropopause, and exponential above."""
    in_troposphere_pa = SEA_LEVEL_PA * (temperature_k(altitude_ft) / SEA_LEVEL_K) ** 5.25588
    above_tropopause_m = np.maximum(altitude_ft * FOOT_M - TROPOPAUSE_M, 0)
    return in_troposphere_pa * np.exp(-above_tropopause_m / STRATOSPHERE_SCALE_HEIGHT_M)


def speed_of_sound_m_s(altitude_ft: Floats) -> Floats:
    """Of an ideal gas."""
    return np.sqrt(HEAT_CAPACITY_RATIO * GAS_CONSTANT_J_KG_K * temperature_k(altitude_ft))


def mach_at(calibrated_kt: Floats, altitude_ft: Floats) -> Floats:
    """Saint-Venant's formula for the impact pressure of subsonic flow, solved again for the Mach number."""
    sea_level_mach = calibrated_kt * KNOT_M_S / SEA_LEVEL_SOUND_M_S
    impact_pa = SEA_LEVEL_PA * ((1 + 0.2 * sea_level_mach**2) ** 3.5 - 1)
    return np.sqrt(5 * ((impact_pa / pressure_pa(altitude_ft) + 1) ** (2 / 7) - 1))


def humidity_kg_kg(altitude_ft: Floats) -> Floats:
    """Water in a kilogram of dry air. The vapour pressure is by the Magnus formula."""
    celsius = temperature_k(altitude_ft) - 273.15
    vapour_pa = RELATIVE_HUMIDITY * 610.7 * 10 ** (7.5 * celsius / (237.3 + celsius))
    return 0.622 * vapour_pa / (pressure_pa(altitude_ft) - vapour_pa)
