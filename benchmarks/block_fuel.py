"""Modelled block fuel against what airlines report, as it is and calibrated on the other years.

    python benchmarks/block_fuel.py FILE

FILE has the columns year, aircraft_type, departures, distance_km and fuel_kg.
"""

import sys

import pandas as pd
from scratch import scratch_installation


def errors(fleets: pd.DataFrame, modelled_kg: pd.Series) -> str:
    off = (modelled_kg / fleets["fuel_kg"] - 1).abs()
    return (
        f"{off.median():.1%}, {off.quantile(0.9):.1%}, {modelled_kg.sum() / fleets['fuel_kg'].sum() - 1:+.1%}"
    )


def main(path: str) -> None:
    from inventory.runs.calibration import factors_of, with_modelled
    from inventory.runs.reference import load_reference

    fleets = with_modelled(pd.read_csv(path), load_reference([]))
    jets = fleets[fleets["aircraft_class"] == "jet"]
    sums = jets.groupby("aircraft_type")[["modelled_kg", "fuel_kg"]].sum()
    by_type = (sums["modelled_kg"] / sums["fuel_kg"] - 1).sort_values()
    print(", ".join(f"{name} {error:+.0%}" for name, error in by_type.items()))
    print("Median error, 90th percentile and total")
    print(f"all {len(jets)} jet fleets, uncalibrated: {errors(jets, jets['modelled_kg'])}")
    for year, unseen in jets.groupby("year"):
        factors = unseen["aircraft_type"].map(factors_of(jets[jets["year"] != year], year)).fillna(1)
        print(
            f"{year}, {len(unseen)} fleets, uncalibrated: {errors(unseen, unseen['modelled_kg'])}; "
            f"calibrated on the other years: {errors(unseen, factors * unseen['modelled_kg'])}"
        )


if __name__ == "__main__":
    with scratch_installation():
        main(sys.argv[1])
