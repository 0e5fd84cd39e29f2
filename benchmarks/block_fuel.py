"""Modelled block fuel against what airlines report.

    python benchmarks/block_fuel.py FILE

FILE has the columns aircraft_type, departures, distance_km (the mean great circle) and fuel_kg (the total).
"""

import math
import sys

import pandas as pd
from scratch import scratch_installation


def main(path: str) -> None:
    from flights.log_reading import LogOptions
    from flights.models import Airport
    from inventory.estimating import estimate
    from inventory.method.counting import EARTH_RADIUS_KM
    from inventory.method.results import stages
    from tabular.files import File

    fleets = pd.read_csv(path)
    ends = [f"END{number}" for number in range(len(fleets) + 1)]
    Airport.objects.bulk_create(
        Airport(code=code, name=code, country="CH", latitude=0, longitude=math.degrees(km / EARTH_RADIUS_KM))
        for code, km in zip(ends, [0, *fleets["distance_km"]], strict=True)
    )
    log = fleets[["aircraft_type"]].assign(date="2024-01-01", origin=ends[0], destination=ends[1:])
    modelled = stages(estimate(File("log", log.to_csv(index=False).encode()), LogOptions()).calculations[0])
    fleets["modelled_kg"] = modelled["fuel_kg"] * fleets["departures"]
    jets = fleets[modelled["aircraft_class"] == "jet"].assign(
        error=lambda f: f["modelled_kg"] / f["fuel_kg"] - 1
    )

    by_type = jets.groupby("aircraft_type")["error"].agg(["size", "median"]).sort_values("median")
    print(by_type.to_string(formatters={"median": "{:+.1%}".format}))
    errors = jets["error"].abs()
    print(
        f"{len(jets)} jet fleets: median error {errors.median():.1%}, "
        f"90th percentile {errors.quantile(0.9):.1%}, "
        f"total {jets['modelled_kg'].sum() / jets['fuel_kg'].sum() - 1:+.1%}"
    )


if __name__ == "__main__":
    with scratch_installation():
        main(sys.argv[1])
