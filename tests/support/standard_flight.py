"""A jet's standard flight, made from the words of docs/method.md and flown by pycontrails alone.

It shares no code with Skyledger's. The path is marched in small steps, and the atmosphere, the fuel
and fuel flow method 2 are those of pycontrails.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

STEP_KM = 2
DESCENT_FT_KM = 1000 / 0.3048 * math.tan(math.radians(2.8))
ALTITUDES_FT = np.arange(3000.0, 45_000, 10)


class Cruise(NamedTuple):
    minutes: float
    fuel_kg: float
    nox_kg: float


class Jet:
    def __init__(self, designator):
        from pycontrails.models.ps_model import load_aircraft_engine_params
        from pycontrails.physics import units

        self.known = known = load_aircraft_engine_params()[designator]
        self.pressures_pa = 100 * units.ft_to_pl(ALTITUDES_FT)
        self.temperatures_k = units.m_to_T_isa(0.3048 * ALTITUDES_FT)
        calibrated_kt = np.where(ALTITUDES_FT < 10_000, 250, 300 if known.amass_mtow > 136_000 else 285)
        impact_pa = 101_325 * ((1 + 0.2 * (calibrated_kt / 661.479) ** 2) ** 3.5 - 1)
        mach = np.sqrt(5 * ((impact_pa / self.pressures_pa + 1) ** (1 / 3.5) - 1))
        cruise_mach = max(known.m_des, min(known.max_mach_num - 0.04, known.m_des + 0.04))
        self.speeds_m_s = units.mach_number_to_tas(np.minimum(mach, cruise_mach), self.temperatures_k)

    def best_level_ft(self, mass_kg):
        """Weight = 0.7 x pressure x Mach squared x wing area x design lift coefficient."""
        known = self.known
        pressure_pa = 9.80665 * mass_kg / (0.7 * known.m_des**2 * known.wing_surface_area * known.c_l_do)
        return np.minimum(np.interp(-pressure_pa, -self.pressures_pa, ALTITUDES_FT), 100 * known.fl_max)

    def altitudes_ft(self, along_km, masses_kg):
        distance_km, usual_ft = along_km[-1], self.best_level_ft(masses_kg) - 2000
        first_usual_ft = np.interp(min(200, distance_km / 2), along_km, usual_ft)
        climb_ft_min = np.interp(ALTITUDES_FT, [3000, first_usual_ft], [2500, 600])
        climb_ft_km = climb_ft_min / (0.06 * self.speeds_m_s)
        up_and_down_km = np.cumsum(10 / climb_ft_km + 10 / DESCENT_FT_KM)
        level_ft = min(first_usual_ft, np.interp(0.75 * distance_km, up_and_down_km, ALTITUDES_FT))
        cleared_ft = level_ft + 2000 * np.maximum((usual_ft - first_usual_ft) // 2000, 0)
        descent_ft = 3000 + (distance_km - along_km) * DESCENT_FT_KM
        altitudes_ft = [3000.0]
        for highest_ft in np.minimum(cleared_ft, descent_ft)[1:]:
            climbed_ft = along_km[1] * np.interp(altitudes_ft[-1], ALTITUDES_FT, climb_ft_km)
            altitudes_ft.append(min(altitudes_ft[-1] + climbed_ft, highest_ft))
        return np.array(altitudes_ft)


@cache
def standard_cruise(designator, engine_uid, distance_km, freighter_load=None):
    """From 3,000 ft to 3,000 ft. The levels follow the masses of the pass before.

    Give an engine that is not superseded, since pycontrails would take its successor.
    """
    from pycontrails import Flight
    from pycontrails.models.emissions import Emissions
    from pycontrails.models.humidity_scaling import ConstantHumidityScaling
    from pycontrails.models.ps_model import PSFlight
    from pycontrails.physics import thermo

    jet = Jet(designator)
    along_km = np.linspace(0, distance_km, round(distance_km / STEP_KM) + 1)
    masses_kg = np.full(len(along_km), jet.known.amass_mtow)
    loading = {"passenger_load_factor": 0.82, "amass_mtow": 1.2 * jet.known.amass_mtow}
    if freighter_load:
        loading |= {"amass_oew": 0.94 * jet.known.amass_oew, "payload": freighter_load * jet.known.amass_mpl}
    for _ in range(3):
        altitudes_ft = jet.altitudes_ft(along_km, masses_kg)
        speeds_m_s = np.interp(altitudes_ft, ALTITUDES_FT, jet.speeds_m_s)
        seconds = np.cumsum(1000 * np.diff(along_km, prepend=0) / speeds_m_s)
        flight = Flight(
            longitude=along_km / 111.195,
            latitude=np.zeros(len(along_km)),
            altitude_ft=altitudes_ft,
            time=pd.Timestamp("2024-01-01") + pd.to_timedelta(seconds, unit="s"),
            data={
                "true_airspeed": speeds_m_s,
                "air_temperature": np.interp(altitudes_ft, ALTITUDES_FT, jet.temperatures_k),
            },
            attrs={"flight_id": "1", "aircraft_type": designator, **loading},
        )
        flight = PSFlight().eval(flight)
        masses_kg = flight["aircraft_mass"]

    flight.attrs["engine_uid"] = engine_uid
    flight["specific_humidity"] = 0.6 * thermo.q_sat_liquid(flight["air_temperature"], flight.air_pressure)
    emitted = Emissions(humidity_scaling=ConstantHumidityScaling(rhi_adj=1)).eval(flight)
    assert emitted.attrs["gaseous_data_source"] == "FFM2"
    return Cruise(seconds[-1] / 60, np.nansum(emitted["fuel_burn"]), np.nansum(emitted["nox"]))
