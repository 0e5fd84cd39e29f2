"""An invented Swiss year with a real one's variety: 300 types, 10,000 registrations and 500 airports."""

import numpy as np
import pandas as pd

YEAR, TYPES, REGISTRATIONS, AIRPORTS, HOME_AIRPORTS = 2024, 300, 10_000, 500, 50
# Of each class: its share of the registrations, its home airports, the places that it reaches, and km/min.
CLASSES = {
    "jet": (0.35, 4, AIRPORTS, 12),
    "business_jet": (0.1, 10, 300, 11),
    "turboprop": (0.1, 20, 150, 7),
    "piston": (0.38, HOME_AIRPORTS, 90, 3),
    "helicopter": (0.07, HOME_AIRPORTS, HOME_AIRPORTS, 3),
}


def _skewed(random: np.random.Generator, size: int, among: np.ndarray | int) -> np.ndarray:
    """The first few take most of the traffic, and the last still get some."""
    return (among * random.random(size) ** 2.5).astype(int)


def _airports() -> pd.DataFrame:
    """The home airports, largest first, and then ever more distant ones abroad."""
    from flights.models import Airport

    columns = ["code", "iata", "country", "latitude", "longitude"]
    known = pd.DataFrame(Airport.objects.values_list(*columns), columns=columns)
    known["km"] = 111 * np.hypot(known["latitude"] - 47, (known["longitude"] - 8) * 0.68)
    home = known[known["country"] == "CH"].sort_values("iata", ascending=False).head(HOME_AIRPORTS)
    abroad = known[(known["country"] != "CH") & (known["iata"] != "") & (known["km"] < 9000)].sort_values(
        "km"
    )
    count = AIRPORTS - len(home)
    places = np.arange(count) + ((len(abroad) - count) * np.linspace(0, 1, count) ** 6).astype(int)
    return pd.concat([home, abroad.iloc[places]], ignore_index=True)


def register() -> pd.DataFrame:
    """A third of the entries name their engine."""
    from flights.models import AircraftType

    random, columns = np.random.default_rng(0), ["designator", "aircraft_class", "engine"]
    rows = AircraftType.objects.filter(aircraft_class__in=CLASSES).exclude(engine="").values_list(*columns)
    types = pd.DataFrame(rows, columns=columns).sample(TYPES, random_state=0)
    fleets = []
    for name, (share, *_) in CLASSES.items():
        own, size = types[types["aircraft_class"] == name], int(share * REGISTRATIONS)
        fleets.append(own.iloc[[*range(len(own)), *_skewed(random, size - len(own), len(own))]])
    fleet = pd.concat(fleets, ignore_index=True).rename(columns={"designator": "aircraft_type"})
    marks = [f"XB-{number:05}" for number in fleet.index]
    return fleet.assign(registration=marks, engine=fleet["engine"].where(fleet.index % 3 == 0, ""))


def log(rows: int, seed: int = 0, days: range = range(366)) -> pd.DataFrame:
    """One row for each movement, in the order of time. An aircraft keeps to its base four times in five."""
    random, airports, fleet = np.random.default_rng(seed + 1), _airports(), register()
    traits = np.array([CLASSES[name] for name in fleet["aircraft_class"]])
    bases = _skewed(np.random.default_rng(0), len(fleet), traits[:, 1])
    aircraft = random.integers(len(fleet), size=rows)
    _, homes, reach, km_per_min = traits[aircraft].T
    here = np.where(random.random(rows) < 0.8, bases[aircraft], _skewed(random, rows, homes))
    there = np.where(
        km_per_min > 10,
        HOME_AIRPORTS + _skewed(random, rows, reach - HOME_AIRPORTS),
        _skewed(random, rows, reach),
    )
    circuit = (km_per_min < 4) & (random.random(rows) < 0.3)
    minutes = np.sort(random.integers(days.start * 1440, days.stop * 1440, size=rows))
    airborne = 10 + airports["km"].to_numpy()[there] / km_per_min * random.uniform(0.9, 1.3, rows)
    clock = np.array([f"{minute // 60:02}:{minute % 60:02}" for minute in range(1440)])
    return pd.DataFrame(
        {
            "date": np.datetime64(f"{YEAR}-01-01") + minutes // 1440,
            "time": clock[minutes % 1440],
            "airport": airports["code"].to_numpy()[here],
            "movement": np.where(circuit, "circuit", random.choice(["departure", "arrival"], rows)),
            "other_airport": np.where(circuit, "", airports["code"].to_numpy()[there]),
            "registration": fleet["registration"].to_numpy()[aircraft],
            "aircraft_type": fleet["aircraft_type"].to_numpy()[aircraft],
            "airborne_min": pd.Series(airborne.round()).where(~circuit).astype("Int64"),
            "taxi_min": random.gamma(4, 2.5, rows).round(1),
        }
    )
