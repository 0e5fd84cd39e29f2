"""Modelled block fuel beside what operators report, and the factor by type that makes them agree."""

import datetime as dt
import math
from dataclasses import replace

import numpy as np
import pandas as pd

from flights import terms
from flights.columns import DTYPES
from flights.coverage import CoveragePeriod
from inventory.method.calculation import calculate
from inventory.method.record.run_record import Place, Record
from inventory.method.recording import Reference, make_record
from inventory.method.totals.stages import stages
from inventory.models import FuelBurn
from tabular.errors import Refusal, some_of
from tasks.progress import Progress, silent

COLUMNS = ["year", "aircraft_type", "departures", "distance_km", "fuel_kg"]
BELIEVED_WITHIN = 3  # a larger factor is a wrong unit
# Reported flights are flown along the equator. Each place is named by its kilometres from the start.
START = "0"
DAY = dt.date(2000, 1, 1)


def stored_reports() -> pd.DataFrame:
    return pd.DataFrame(FuelBurn.objects.values_list(*COLUMNS), columns=COLUMNS)


def of_known_types(reports: pd.DataFrame, reference: Reference) -> pd.DataFrame:
    found = {
        name: match.designator
        for name in set(reports["aircraft_type"])
        if (match := reference.resolver.matcher.match(name))
    }
    return reports.assign(aircraft_type=reports["aircraft_type"].map(found)).dropna(subset="aircraft_type")


def with_modelled(reports: pd.DataFrame, reference: Reference, progress: Progress = silent) -> pd.DataFrame:
    """Adds `modelled_kg` and `aircraft_class`: default engines and standard times, along the equator."""
    if reports.empty:
        return reports.assign(modelled_kg=0.0, aircraft_class="")
    columns = {name: "" if dtype == "category" else np.nan for name, dtype in DTYPES.items()} | {
        "log_id": 0,
        "line": 0,
        "date": DAY,
        "airport": START,
        "movement": terms.FLIGHT,
        "other_airport": reports["distance_km"].astype(str).to_numpy(),
        "aircraft_type": reports["aircraft_type"].to_numpy(),
        "count": reports["departures"].to_numpy(),
    }
    flights = pd.DataFrame(columns).astype(DTYPES).rename_axis("id").reset_index()
    record, counted = make_record(
        flights, np.ones(len(flights), dtype=bool), _along_the_equator(reference), progress
    )
    assert counted
    flown = stages(calculate(counted, record))
    return reports.assign(
        modelled_kg=flown["fuel_kg"].to_numpy(), aircraft_class=flown["aircraft_class"].to_numpy()
    )


def _along_the_equator(reference: Reference) -> Reference:
    def place(code: str) -> Place:
        longitude = math.degrees(float(code or 0) / reference.base.rules.earth_radius_km)
        return Place(code, latitude=0, longitude=longitude, home=True)

    coverage = CoveragePeriod(0, START, DAY, DAY, whole_flights=True, has_departures=True, has_arrivals=False)
    return replace(
        reference, base=replace(reference.base, spans=[coverage], airport_times={}, logs=None), place=place
    )


def factors_of(reports: pd.DataFrame, year: int | None) -> dict[str, float]:
    """Reported over modelled. A type's reports of this year count alone, if it has any."""
    is_of_year = reports["year"] == year
    type_has_year = is_of_year.groupby(reports["aircraft_type"]).transform("any")
    used = reports[is_of_year | ~type_has_year]
    sums = used[used["modelled_kg"] > 0].groupby("aircraft_type")[["fuel_kg", "modelled_kg"]].sum()
    return {name: float(factor) for name, factor in (sums["fuel_kg"] / sums["modelled_kg"]).items()}


def calibrated(record: Record, reference: Reference, year: int, progress: Progress) -> Record:
    if not record.settings.calibrated:
        return record
    if (reports := of_known_types(stored_reports(), reference)).empty:
        raise Refusal("Calibration needs fuel that operators have reported. Import some first.")
    flying = reports[reports["aircraft_type"].isin({aircraft.aircraft_type for aircraft in record.aircraft})]
    factors = factors_of(with_modelled(flying, reference, progress), year)
    if wrong := [
        name for name, factor in factors.items() if not 1 / BELIEVED_WITHIN < factor < BELIEVED_WITHIN
    ]:
        raise Refusal(
            f"The reported fuel of {some_of(wrong)} is more than {BELIEVED_WITHIN} times off the modelled. "
            "It must be the kilograms of all departures together. Correct it, or do not calibrate."
        )
    return replace(record, calibration=factors)
