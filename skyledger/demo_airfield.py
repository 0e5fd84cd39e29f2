"""An invented airfield with an invented year, to show what New York's airline flights lack."""

import numpy as np
import pandas as pd

from flights.models import Airport
from tabular.files import File
from tabular.writing import to_csv

CODE = "XINV"
NEIGHBOURS = ["KPOU", "KDXR", "KSWF", "KFWN"]

# Registration, type, engine, fuel, and share of the flights. No state issues marks that start with Q.
FLEET = [
    ("Q-INVA", "C172", "O-320-E2A", "", 0.22),
    ("Q-INVB", "P28A", "O-360-A3A", "avgas_ul", 0.14),
    ("Q-INVC", "SR22", "IO-550-N", "", 0.10),
    ("Q-INVD", "DV20", "Rotax 912S", "", 0.12),
    ("Q-INVE", "DA42", "TAE-125-01", "", 0.05),
    ("Q-INVF", "C152", "", "", 0.10),
    ("Q-INVG", "PC12", "", "", 0.03),
    ("Q-INVH", "AS50", "", "", 0.06),
    ("Q-INVI", "R44", "", "", 0.04),
    ("Q-INVJ", "GLID", "", "", 0.14),
]
FLIGHTS = 2400


def add_airfield() -> None:
    facts = {"country": "US", "latitude": 41.55, "longitude": -74.45, "time_zone": "America/New_York"}
    Airport.objects.get_or_create(code=CODE, defaults={"name": "Invented airfield (demo only)", **facts})


def register() -> File:
    table = pd.DataFrame(
        [row[:4] for row in FLEET], columns=["registration", "aircraft_type", "engine", "fuel"]
    )
    return File("invented-airfield-register.csv", to_csv(table))


def log(year: int) -> File:
    """Circuits, local flights and trips to the neighbours, most of them in summer."""
    random = np.random.RandomState(year)  # its numbers are the same in every NumPy
    aircraft = random.choice(len(FLEET), FLIGHTS, p=[row[4] for row in FLEET])
    registration, aircraft_type = (np.array([row[column] for row in FLEET])[aircraft] for column in (0, 1))
    minute = random.randint(8 * 60, 16 * 60, FLIGHTS)
    purpose = np.where(aircraft_type == "GLID", "local", random.choice(["circuit", "local", "trip"], FLIGHTS))
    airborne_min = random.randint(20, 90, FLIGHTS)
    flights = pd.DataFrame(
        {
            "date": pd.Timestamp(year, 1, 1)
            + pd.to_timedelta(random.triangular(0, 190, 365, FLIGHTS) // 1, "D"),
            "time": minute,
            "airport": CODE,
            "movement": np.where(purpose == "circuit", "circuit", "departure"),
            "other_airport": np.where(purpose == "trip", random.choice(NEIGHBOURS, FLIGHTS), CODE),
            "registration": registration,
            "count": np.where(purpose == "circuit", random.randint(1, 7, FLIGHTS), 1),
            "airborne_min": pd.Series(airborne_min, dtype="Int64").where(purpose == "local"),
        }
    )
    returns = flights.assign(movement="arrival", time=minute + np.where(purpose == "trip", 180, airborne_min))
    rows = pd.concat([flights, returns[purpose != "circuit"]]).sort_values(["date", "time"], kind="stable")
    rows["date"] = rows["date"].dt.strftime("%Y-%m-%d")
    rows["time"] = pd.to_datetime(rows["time"], unit="m").dt.strftime("%H:%M")
    return File(f"invented-airfield-{year}.csv", to_csv(rows))
