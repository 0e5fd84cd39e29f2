"""Modelled block fuel beside what operators report, and the factors that make them agree."""

import datetime as dt
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from flights import terms
from flights.columns import DTYPES
from flights.coverage import CoveragePeriod
from inventory.method.calculation import calculate
from inventory.method.cruise.cruises import standard_lto_fuel_kg
from inventory.method.record.reporting import apu_of
from inventory.method.record.run_record import Place, Record
from inventory.method.recording import Reference, make_record
from inventory.method.totals.stages import stages
from inventory.models import FuelBurn
from inventory.runs.reference import load_apus
from tabular.errors import Refusal, some_of
from tasks.progress import Progress, silent


class Report(NamedTuple):
    """See `FuelBurn`."""

    year: int | None
    aircraft_type: str
    departures: int
    distance_km: float
    fuel_kg: float
    airline: str
    freighter: bool
    airborne_min: float | None
    taxi_min: float | None


COLUMNS = list(Report._fields)
TYPE = ["aircraft_type"]
FLEET = ["aircraft_type", "airline"]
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
    """Flies each report's mean stage with default engines, and with its own times if it has any. It adds:

    - `aircraft_class`, `cruise_basis` and `cruise_kg`;
    - `modelled_kg`, which holds the APU's fuel, as the fuel that is issued to an aircraft does;
    - `scaled_kg`, the part that a factor is applied to: the cruise and the standard LTO.
    """
    if reports.empty:
        return reports.assign(
            modelled_kg=0.0, scaled_kg=0.0, cruise_kg=0.0, aircraft_class="", cruise_basis=""
        )
    columns = {name: "" if dtype == "category" else np.nan for name, dtype in DTYPES.items()} | {
        "log_id": 0,
        "line": 0,
        "date": DAY,
        "airport": START,
        "movement": terms.FLIGHT,
        "other_airport": reports["distance_km"].astype(str).to_numpy(),
        "aircraft_type": reports["aircraft_type"].to_numpy(),
        "count": reports["departures"].to_numpy(),
        "freighter": np.where(reports["freighter"], terms.YES, terms.NO),
        "airborne_min": reports["airborne_min"].to_numpy(),
        "taxi_cycle_min": reports["taxi_min"].to_numpy(),
    }
    flights = pd.DataFrame(columns).astype(DTYPES).rename_axis("id").reset_index()
    record, (counted,) = make_record([flights], list, _along_the_equator(reference), progress)
    calculation = calculate(counted, record)
    flown = stages(calculation)
    aircraft = calculation.legs["aircraft"].to_numpy()
    apus = load_apus()
    apu_kg = np.array([apu.fuel_kg if (apu := apu_of(each, apus)) else 0 for each in record.aircraft])
    standard_lto_kg = standard_lto_fuel_kg(calculation.kg_per_min, record)
    return reports.assign(
        aircraft_class=flown["aircraft_class"].to_numpy(),
        cruise_basis=flown["cruise_basis"].to_numpy(),
        cruise_kg=flown["cruise_fuel_kg"].to_numpy(),
        modelled_kg=(flown["fuel_kg"] + flown["count"] * apu_kg[aircraft]).to_numpy(),
        scaled_kg=(flown["cruise_fuel_kg"] + flown["count"] * standard_lto_kg[aircraft]).to_numpy(),
    )


def _along_the_equator(reference: Reference) -> Reference:
    def place(code: str) -> Place:
        longitude = math.degrees(float(code or 0) / reference.base.rules.earth_radius_km)
        return Place(code, latitude=0, longitude=longitude, home=True)

    coverage = CoveragePeriod(0, START, DAY, DAY, whole_flights=True, has_departures=True, has_arrivals=False)
    # A report has no route, so its jet stream is as likely to blow from ahead as from behind.
    settings = reference.base.settings
    settings = replace(settings, jet_stream_m_s=0, wind_scatter_m_s=settings.jet_stream_m_s)
    base = replace(reference.base, settings=settings, spans=[coverage], airport_times={}, logs=None)
    return replace(reference, base=base, place=place)


def factors_of(reports: pd.DataFrame, year: int | None, keys: list[str]) -> pd.Series:
    """For each `TYPE` or `FLEET`. Its reports of this year count alone, if it has any."""
    reports = reports.assign(is_of_year=reports["year"] == year)
    has_year = reports.groupby(keys)["is_of_year"].transform("any")
    used = reports[(reports["is_of_year"] | ~has_year) & (reports["scaled_kg"] > 0)]
    sums = used.groupby(keys)[["fuel_kg", "modelled_kg", "scaled_kg"]].sum()
    return 1 + (sums["fuel_kg"] - sums["modelled_kg"]) / sums["scaled_kg"]


def calibrated(record: Record, reference: Reference, year: int, progress: Progress) -> Record:
    if not record.settings.calibrated:
        return record
    if (reports := of_known_types(stored_reports(), reference)).empty:
        raise Refusal("Calibration needs fuel that operators have reported. Import some first.")
    flying = reports[reports["aircraft_type"].isin({aircraft.aircraft_type for aircraft in record.aircraft})]
    flying = with_modelled(flying, reference, progress)
    of_types = factors_of(flying, year, TYPE).to_dict()
    of_fleets = factors_of(flying[flying["airline"] != ""], year, FLEET).to_dict()
    _refuse_wrong_units(
        of_types | {f"{name} at {airline}": factor for (name, airline), factor in of_fleets.items()}
    )
    of_airlines: dict[str, dict[str, float]] = {}
    for (name, airline), factor in of_fleets.items():
        of_airlines.setdefault(name, {})[airline] = factor
    return replace(record, calibration=of_types, airline_calibration=of_airlines)


def _refuse_wrong_units(factors: dict[str, float]) -> None:
    if wrong := [
        name for name, factor in factors.items() if not 1 / BELIEVED_WITHIN < factor < BELIEVED_WITHIN
    ]:
        raise Refusal(
            f"The reported fuel of {some_of(wrong)} is more than {BELIEVED_WITHIN} times off the modelled. "
            "It must be the kilograms of all departures together. Correct it, or do not calibrate."
        )
