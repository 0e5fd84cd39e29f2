"""Asks pycontrails and jetfuelburn. Importing them takes seconds, so only the building of tables does."""

import numpy as np
import pandas as pd
from jetfuelburn import ureg
from jetfuelburn.reducedorder import gossling_etal, seymour_etal
from pycontrails import Flight
from pycontrails.models.ps_model import PSAircraftEngineParams, PSFlight, load_aircraft_engine_params

from inventory.method.cruise import atmosphere
from inventory.method.cruise.fuel_flow_method import sea_level_flow_kg_s
from inventory.method.cruise.profile import Airframe, standard_path
from inventory.method.cruise.tables import DISTANCES_KM, CruiseTable, Flown, ModelList, TableName

LOAD_FACTOR = 0.82  # assumed
KM_PER_DEGREE = 111.195


def model_list() -> ModelList:
    """Poll-Schumann's synonyms are left out: some are far from the type that they stand for."""

    def feat(designator: str) -> tuple[float, ...]:
        km = [100, 300, 500]  # the model is a parabola, so three points give it back
        kg = [seymour_etal.calculate(designator, distance * ureg.km).m_as("kg") for distance in km]
        return tuple(float(f"{coefficient:.8g}") for coefficient in np.polyfit(km, kg, 2))

    return ModelList(
        thrust_kn={
            name: float(aircraft.f_00) / 1000 for name, aircraft in load_aircraft_engine_params().items()
        },
        feat={name: feat(name) for name in seymour_etal.list_aircraft()},
        hourly_kg={
            name: gossling_etal.calculate(name, 1 * ureg.hour).m_as("kg")
            for name in gossling_etal.list_aircraft()
        },
    )


def _masses_kg(known: PSAircraftEngineParams, name: TableName, distance_km: float) -> dict[str, float]:
    """By pycontrails' names. Its table has the light variants of many types, so their MTOM is raised."""
    masses_kg = {
        "amass_mtow": known.amass_mtow * name.flight.heaviest_takeoff_percent / 100,
        "amass_oew": known.amass_oew,
    }
    if name.is_freighter:
        masses_kg["amass_oew"] *= 1 - name.flight.freighter_lighter_percent / 100
        masses_kg["payload"] = known.amass_mpl * name.flight.freighter_load(distance_km)
    return masses_kg


def fly(name: TableName, distance_km: float) -> Flight:
    """Poll-Schumann along the standard path. The first pass finds the masses that set the second's levels."""
    known = load_aircraft_engine_params()[name.designator]
    airframe = Airframe(
        mtom_kg=known.amass_mtow,
        wing_area_m2=known.wing_surface_area,
        design_mach=known.m_des,
        design_lift_coefficient=known.c_l_do,
        ceiling_ft=known.fl_max * 100,
        cruise_mach=name.flight.cruise_mach(known.m_des, known.max_mach_num),
        below_best_level_ft=name.flight.below_best_level_ft,
    )
    along_km = np.zeros(1)
    mass_kg = np.array([0.85 * known.amass_mtow])  # a first guess
    for _ in range(2):
        path = standard_path(airframe, distance_km, lambda km: np.interp(km, along_km, mass_kg))  # noqa: B023
        flight = Flight(
            longitude=path.distance_km / KM_PER_DEGREE - 120,
            latitude=np.zeros(len(path.distance_km)),
            altitude_ft=path.altitude_ft,
            time=pd.Timestamp("2020-01-01") + pd.to_timedelta(path.seconds, unit="s"),
            data={
                "true_airspeed": path.airspeed_m_s,
                "air_temperature": atmosphere.temperature_k(path.altitude_ft),
            },
            attrs={
                "flight_id": str(name),
                "aircraft_type": name.designator,
                "passenger_load_factor": LOAD_FACTOR,
                **_masses_kg(known, name, distance_km),
            },
        )
        flight = PSFlight().eval(flight)
        along_km = path.distance_km
        mass_kg = flight["aircraft_mass"]
    return flight


def build_table(name: TableName) -> CruiseTable:
    known = load_aircraft_engine_params()[name.designator]
    cruises = []
    for distance_km in DISTANCES_KM[1:]:
        flight = fly(name, distance_km)
        # pycontrails flies on, even when the aircraft is lighter than empty.
        if flight["aircraft_mass"][-1] < flight.attrs["amass_oew"]:
            break
        altitude_ft = flight.altitude_ft[:-1].astype(float)  # the last waypoint starts no step
        mach = flight["true_airspeed"][:-1] / atmosphere.speed_of_sound_m_s(altitude_ft)
        flow_kg_s = sea_level_flow_kg_s(flight["fuel_flow"][:-1], altitude_ft, mach)
        # Rounded, so that machines whose last digits differ keep the same table.
        cruises.append(
            Flown(
                round(flight.duration.total_seconds() / 60, 3),
                altitude_ft.round().tolist(),
                flight["fuel_burn"][:-1].astype(float).round(4).tolist(),
                flow_kg_s.round(5).tolist(),
            )
        )
    return CruiseTable(float(known.ff_max_sls), cruises)
