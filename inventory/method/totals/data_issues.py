"""The names that a calculation could not resolve or only guessed at, with the fuel that depends on each."""

import pandas as pd

from flights import terms
from inventory.method.arrays import Floats
from inventory.method.calculation import Calculation
from inventory.method.columns import DATA_ISSUE_KEYS, FUEL_KG
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import (
    AIRPORT,
    MODES_AT_DESTINATION,
    MODES_AT_ORIGIN,
    REGISTRATION,
    UNKNOWN,
)
from tabular.columns import names_of
from tabular.frames import sums_by

KEYS = names_of(DATA_ISSUE_KEYS)
VALUES = ["count", FUEL_KG]


def data_issues(calculation: Calculation) -> pd.DataFrame:
    legs = calculation.legs[["aircraft", "registration", "airline", "origin", "destination", "count"]]
    legs = legs.assign(fuel_kg=_fuel_in_any_inventory_kg(calculation) * legs["count"])
    tables = [_of_aircraft(legs, calculation.record), *_of_airports(legs, calculation.record)]
    return sums_by(pd.concat(table[[*KEYS, *VALUES]] for table in tables), KEYS, VALUES)


def _fuel_in_any_inventory_kg(calculation: Calculation) -> Floats:
    is_stage = calculation.legs["is_stage"].to_numpy()
    lands = is_stage | calculation.legs["arrives"].to_numpy()
    modes = dict.fromkeys(MODES_AT_ORIGIN, is_stage) | dict.fromkeys(MODES_AT_DESTINATION, lands)
    return calculation.lto_masses_kg(modes, only=FUEL_KG)[FUEL_KG] + calculation.cruise.masses_kg[FUEL_KG]


def _of_aircraft(legs: pd.DataFrame, record: Record) -> pd.DataFrame:
    issues = pd.DataFrame(
        [
            (number, issue.kind, issue.name, issue.cause, aircraft.aircraft_type, aircraft.engine)
            for number, aircraft in enumerate(record.aircraft)
            for issue in aircraft.doubts
        ],
        columns=["aircraft", "kind", "name", "cause", "aircraft_type", "engine"],
    ).astype({"aircraft": int})
    named = sums_by(legs, ["aircraft", "registration", "airline"], VALUES).merge(issues, on="aircraft")
    is_of_mark = named["kind"] == REGISTRATION
    named["name"] = named["name"].where(~is_of_mark, named["registration"].astype(str))
    named["airline"] = named["airline"].astype(str).where(is_of_mark, "")
    return named[named["name"] != ""]


def _of_airports(legs: pd.DataFrame, record: Record) -> list[pd.DataFrame]:
    without_position = {place.code for place in record.places.values() if place.latitude is None}
    unknown = without_position - {*terms.UNKNOWN_PLACES}
    to_elsewhere = legs[legs["origin"] != legs["destination"]]
    tables = []
    for end, rows in (("origin", legs), ("destination", to_elsewhere)):
        rows = rows[rows[end].isin(unknown)]
        empty = dict.fromkeys(["aircraft_type", "engine", "airline"], "")
        tables.append(rows.assign(kind=AIRPORT, name=rows[end].astype(str), cause=UNKNOWN, **empty))
    return tables
