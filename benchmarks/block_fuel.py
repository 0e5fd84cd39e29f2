"""Modelled block fuel, with the APU's, against the fuel that operators report.

    python benchmarks/block_fuel.py FILE [FILE ...]

Each file has the columns of `skyledger import_fuel_burn`. What is measured follows from its columns.
Unless a line says otherwise, a fleet is flown by its distance alone, with standard taxi times.
"""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd

NO_TIMES = {"airborne_min": None, "taxi_min": None}
OPERATORS_AT_400_KM = {"DH8D": 954, "AT72": 727}  # kg: ICAO's curves from operators' data, without the APU


def read(path: str) -> pd.DataFrame:
    """Through the product's own import."""
    from inventory.fuel_burn import import_fuel_burn
    from inventory.models import FuelBurn
    from inventory.runs.calibration import stored_reports
    from tabular.files import File
    from tabular.table import Conventions

    FuelBurn.objects.all().delete()
    import_fuel_burn(File.at(path), Conventions(), "the benchmark")
    return stored_reports()


def modelled(reports: pd.DataFrame) -> pd.DataFrame:
    from inventory.runs.calibration import of_known_types, with_modelled
    from inventory.runs.reference import load_reference

    reference = load_reference([])
    return with_modelled(of_known_types(reports, reference), reference)


def errors(fleets: pd.DataFrame) -> np.ndarray:
    """The median, the 90th percentile and the total."""
    off = (fleets["modelled_kg"] / fleets["fuel_kg"] - 1).abs()
    total = fleets["modelled_kg"].sum() / fleets["fuel_kg"].sum() - 1
    return np.array([off.median(), off.quantile(0.9), total])


def show(label: str, found: np.ndarray) -> None:
    median, ninetieth, total = found
    print(f"  {label:<68}{median:7.1%}{ninetieth:7.1%}{total:+7.1%}")


def show_types(fleets: pd.DataFrame) -> None:
    sums = fleets.groupby("aircraft_type")[["modelled_kg", "fuel_kg"]].sum()
    by_type = (sums["modelled_kg"] / sums["fuel_kg"] - 1).sort_values()
    print("  Totals by type:", ", ".join(f"{name} {error:+.0%}" for name, error in by_type.items()))


def by_stand_ins(reports: pd.DataFrame) -> pd.DataFrame:
    """Each type in turn is hidden from the cruise models, so that it has to borrow another's."""
    from inventory.runs.calibration import with_modelled
    from inventory.runs.reference import load_reference

    reference = load_reference([])
    known = reference.models.types()
    flown = []
    for name, rows in reports.groupby("aircraft_type"):
        others = {
            model: {key: types[key] for key in types.keys() - {name}} for model, types in vars(known).items()
        }
        models = SimpleNamespace(types=partial(replace, known, **others), table=reference.models.table)
        flown.append(with_modelled(rows, replace(reference, models=models)))
    return pd.concat(flown)


def show_scatter(fleets: pd.DataFrame, basis: str) -> None:
    """The uncertainty of the cruise: 1.96 times the root mean square of the types' errors, weighted by fuel.

    The whole error of the block fuel is laid to the cruise.
    """
    fleets = fleets[fleets["cruise_basis"] == basis]
    sums = fleets.groupby("aircraft_type")[["modelled_kg", "fuel_kg", "cruise_kg"]].sum()
    off_kg = sums["modelled_kg"] - sums["fuel_kg"]
    reported_cruise_kg = sums["cruise_kg"] - off_kg
    interval = 1.96 * np.sqrt(np.average((off_kg / reported_cruise_kg) ** 2, weights=reported_cruise_kg))
    print(
        f"  95% interval of a type's cruise with the basis {basis}, from {len(sums)} types: ±{interval:.0%}"
    )


def calibrated_on_other_years(fleets: pd.DataFrame, by_airline: bool) -> np.ndarray:
    """The mean over the years. The total's error counts without its sign."""
    from inventory.runs.calibration import FLEET, TYPE, factors_of

    of_years = []
    for year, unseen in fleets.groupby("year"):
        seen = fleets[fleets["year"] != year]
        factors = unseen["aircraft_type"].map(factors_of(seen, year, TYPE)).fillna(1)
        if by_airline:
            own = unseen.join(factors_of(seen, year, FLEET).rename("factor"), on=FLEET)["factor"]
            factors = own.fillna(factors)
        calibrated_kg = unseen["modelled_kg"] + (factors - 1) * unseen["scaled_kg"]
        of_years.append(np.abs(errors(unseen.assign(modelled_kg=calibrated_kg))))
    return np.mean(of_years, axis=0)


def show_calibrated(jets: pd.DataFrame, words: str) -> None:
    if jets["year"].nunique() < 2:
        return
    groups = {"passenger jets": jets[~jets["freighter"]]}
    if jets["freighter"].any():
        groups["all jets"] = jets
    for name, fleets in groups.items():
        show(f"{name}{words}, calibrated by type", calibrated_on_other_years(fleets, by_airline=False))
        if (fleets["airline"] != "").any():
            show(f"{name}{words}, calibrated by airline", calibrated_on_other_years(fleets, by_airline=True))


def measure(path: str) -> None:
    print(f"{Path(path).name}: median error, 90th percentile and total")
    reports = read(path)
    by_distance = modelled(reports.assign(**NO_TIMES))
    ways = {"": by_distance}
    if reports["airborne_min"].notna().any():
        ways[", with their own times"] = modelled(reports)
    for words, fleets in ways.items():
        for (aircraft_class, is_freighter), group in fleets.groupby(["aircraft_class", "freighter"]):
            kind = f"{aircraft_class.replace('_', ' ')}{' freighter' * is_freighter}"
            show(f"{len(group)} {kind} fleets{words}", errors(group))
        show_calibrated(fleets[fleets["aircraft_class"] == "jet"], words)
    jets = by_distance[by_distance["aircraft_class"] == "jet"]
    if len(jets):
        show(f"{len(jets)} jet fleets, without the APU", errors(jets.assign(modelled_kg=jets["scaled_kg"])))
    show_types(by_distance)
    show_scatter(by_distance, "modelled")
    show_scatter(by_stand_ins(by_distance), "similar")


def measure_turboprops() -> None:
    from inventory.runs.calibration import Report

    reports = [
        Report(None, name, 1, 400, kg, "", False, None, None) for name, kg in OPERATORS_AT_400_KM.items()
    ]
    for row in modelled(pd.DataFrame(reports)).itertuples():
        error = row.modelled_kg / row.fuel_kg - 1
        print(
            f"{row.aircraft_type} at 400 km: {row.modelled_kg:.0f} kg against {row.fuel_kg} kg, {error:+.1%}"
        )


if __name__ == "__main__":
    from scratch import scratch_installation

    with scratch_installation():
        for name in sys.argv[1:]:
            measure(name)
        measure_turboprops()
