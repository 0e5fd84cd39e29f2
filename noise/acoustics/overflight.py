"""The equations of flight tests: annexes B to E of Austria's ZLZV 2005, and the French ultralight rule."""

import math
from collections.abc import Sequence

import numpy as np

from noise.acoustics.levels import energy_sum, settled

HIGHEST_REFERENCE_M, LEVEL_FLIGHT_M = 450, 300
MICROPHONE_AT_M, SCREEN_M = 2500, 15
REFERENCE_C, LAPSE_C_M = 25, 0.0065
FRENCH_WIND_M_S, FRENCH_LIMIT_DB, TRIPOD_M = 14, 65, 1.2
# SAE ARP 866A's share of the greatest molecular absorption, by its measure of humidity.
_ETA = {
    **{0: 0, 0.25: 0.315, 0.5: 0.7, 0.6: 0.84, 0.7: 0.93, 0.8: 0.975, 0.9: 0.996, 1: 1, 1.1: 0.97, 1.2: 0.9},
    **{1.3: 0.84, 1.5: 0.75, 1.7: 0.67, 2: 0.57, 2.3: 0.495, 2.5: 0.45, 2.8: 0.4, 3: 0.37, 3.3: 0.33},
    **{3.6: 0.3, 4.15: 0.26, 4.45: 0.245, 4.8: 0.23, 5.25: 0.22, 5.7: 0.21, 6.05: 0.205, 6.5: 0.2},
}


def reference_height_m(d15_m: float, climb_rate_m_s: float, vy_m_s: float) -> float:
    """Over the point 2,500 m from the start of the take-off run (annex B, part 2, 2.3.6)."""
    gradient = math.tan(math.asin(climb_rate_m_s / vy_m_s))
    return min(HIGHEST_REFERENCE_M, SCREEN_M + (MICROPHONE_AT_M - d15_m) * gradient)


def height_correction_db(height_m: float, reference_m: float, slope_db: float) -> float:
    """The slope is 20 dB a decade for LAmax, and 13.5 for SEL."""
    return slope_db * math.log10(height_m / reference_m)


def sel_from_duration_db(lamax_db: float, duration_s: float) -> float:
    """From the time spent within 10 dB of the peak (annex D, part 2, 3.5)."""
    return lamax_db + 10 * math.log10(duration_s / 2)


def falls_by_10_db(history_db: Sequence[float]) -> bool:
    return settled(max(history_db) - max(history_db[0], history_db[-1])) >= 10


def sel_from_history_db(history_db: Sequence[float], step_s: float) -> float:
    """From the first to the last sample within 10 dB of the peak (annex D, part 2, 3.3 and 3.4)."""
    peak_db = max(history_db)
    loud = [n for n, sample_db in enumerate(history_db) if settled(peak_db - sample_db) <= 10]
    return float(energy_sum(history_db[loud[0] : loud[-1] + 1])) + 10 * math.log10(step_s)


def tip_mach(diameter_m: float, rpm: float, ground_c: float, height_m: float) -> float:
    """Circumferential, in the air at the height flown (annex D, part 2, 5.5.2)."""
    sound_m_s = math.sqrt(1.4 * 287.053 * (273.15 + ground_c - LAPSE_C_M * height_m))
    return math.pi * diameter_m * rpm / 60 / sound_m_s


def mach_slope_db(machs: Sequence[float], levels_db: Sequence[float]) -> float:
    """K, by least squares against the logarithm of the Mach number."""
    return float(np.polyfit(np.log10(machs), levels_db, 1)[0])


def mach_correction_db(slope_db: float, reference_mach: float, mach: float) -> float:
    return slope_db * math.log10(reference_mach / mach) if mach < reference_mach else 0.0


def confidence_db(levels_db: Sequence[float]) -> float:
    """Half the width of the mean's 90% interval, by Student's t."""
    from scipy.special import stdtrit  # too slow to load with every command

    count = len(levels_db)
    return float(stdtrit(count - 1, 0.95) * np.std(levels_db, ddof=1) / math.sqrt(count))


def least_humidity_pct(temperature_c: float) -> float:
    """On the line from 2 °C and 60% to 35 °C and 20% (annex C, part 2, 2.2.2)."""
    return 60 - 40 * (temperature_c - 2) / 33


def absorption_db_100_m(temperature_c: float, humidity_pct: float, frequency_hz: float = 7100) -> float:
    """SAE ARP 866A, which ICAO Annex 16 uses. It takes the 8 kHz third-octave band at 7,100 Hz."""
    t = temperature_c
    exponent = -1.328924 + 3.179768e-2 * t - 2.173716e-4 * t**2 + 1.7496e-6 * t**3
    delta = math.sqrt(1010 / frequency_hz) * humidity_pct * 10**exponent
    eta = float(np.interp(delta, list(_ETA), list(_ETA.values())))
    classical = (frequency_hz / 1000) ** 2.05 * 10 ** (1.1394e-3 * t - 1.916984)
    return classical + eta * frequency_hz * 10 ** (8.42994e-3 * t - 2.755624)


def wind_correction_db(wind_m_s: float) -> float:
    """Lr - Lm (French annex, 4.3)."""
    return 20 * math.log10(FRENCH_WIND_M_S / (FRENCH_WIND_M_S - wind_m_s))


def level_from_height_db(reference_db: float, measured_at_m: float, height_m: float) -> float:
    """Lh (French annex, 4.3)."""
    return reference_db - 22 * math.log10(height_m / measured_at_m)


def lowest_cruise_m(reference_db: float, measured_at_m: float) -> float:
    """Where Lh is 65 dB(A) (French annex, 4.3)."""
    return measured_at_m * 10 ** ((reference_db - FRENCH_LIMIT_DB) / 22)


def photographed_height_m(focal_length_mm: float, true_size_m: float, image_size_mm: float) -> float:
    """From a camera on a tripod, with the size on its sensor (French annex, 1)."""
    return focal_length_mm * true_size_m / image_size_mm + TRIPOD_M
