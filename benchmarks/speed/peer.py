"""What an analyst would script: pycontrails' Poll-Schumann model, flight by flight, for the fuel alone."""

import time
from pathlib import Path

import airportsdata
import numpy as np
import pandas as pd
from pycontrails import Flight
from pycontrails.models.ps_model import PSFlight
from pycontrails.models.ps_model.ps_aircraft_params import load_aircraft_engine_params

from benchmarks.speed.bench import show
from inventory.method.cruise import atmosphere
from inventory.method.movements.distance import great_circle_km
from inventory.method.record.rules import TODAYS_RULES

SAMPLE, WAYPOINTS = 300, 60


def fuel_kg(aircraft_type: str, distance_km: float, model: PSFlight) -> float:
    """Along the equator: up at 250 ft a kilometre, level at 35,000 ft at most, and down again."""
    km = np.linspace(0, distance_km, WAYPOINTS)
    altitude_ft = np.minimum(3000 + 250 * np.minimum(km, km[::-1]), 35_000)
    speed_m_s = np.interp(altitude_ft, [3000, 35_000], [130, 230])
    flight = Flight(
        longitude=km / 111.2,
        latitude=np.zeros(WAYPOINTS),
        altitude_ft=altitude_ft,
        time=pd.Timestamp("2024-01-01") + pd.to_timedelta(np.cumsum(km[1] * 1000 / speed_m_s), unit="s"),
        data={"true_airspeed": speed_m_s, "air_temperature": atmosphere.temperature_k(altitude_ft)},
        attrs={"flight_id": "flight", "aircraft_type": aircraft_type},
    )
    return float(model.eval(flight).attrs["total_fuel_burn"])


def compare_with_peer(log: Path, estimate_s: float) -> None:
    """The script is timed on a sample of the jets that it knows, and scaled to the file."""
    rows, airports, model = pd.read_csv(log), airportsdata.load(), PSFlight()
    departures = rows[rows["movement"] == "departure"]
    route = ["aircraft_type", "airport", "other_airport"]
    sample = departures[departures["aircraft_type"].isin(load_aircraft_engine_params())][route]
    seconds = []
    for aircraft_type, *codes in sample.sample(SAMPLE, replace=True, random_state=0).itertuples(index=False):
        start = time.perf_counter()
        ends = [airports[code][axis] for code in codes for axis in ("lat", "lon")]
        fuel_kg(aircraft_type, max(float(great_circle_km(*ends, TODAYS_RULES.earth_radius_km)), 50), model)
        seconds.append(time.perf_counter() - start)
    each = float(np.mean(seconds[1:]))
    show("pycontrails, one flight", f"{1000 * each:.1f} ms")
    counts = {
        "rows": len(rows),
        "departures": len(departures),
        "pairs of type and route, cached": len(departures.drop_duplicates(route)),
    }
    for what, count in counts.items():
        show(f"  for {count:,} {what}", f"{count * each:,.0f} s, {count * each / estimate_s:,.0f} x estimate")
