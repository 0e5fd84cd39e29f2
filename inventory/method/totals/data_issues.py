"""The names that a calculation could not resolve or only guessed at, with the fuel that depends on each."""

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from flights import terms
from inventory.method.arrays import Flags, Floats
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
from tabular.frames import joined, sums_by

KEYS = names_of(DATA_ISSUE_KEYS)
VALUES = ["count", FUEL_KG]


def data_issues(calculation: Calculation) -> pd.DataFrame:
    legs = calculation.legs[["aircraft", "registration", "airline", "origin", "destination", "count"]]
    legs = legs.assign(fuel_kg=_fuel_in_any_inventory_kg(calculation) * legs["count"])
    tables = [_of_aircraft(legs, calculation.record), *_of_airports(legs, calculation.record)]
    return sums_by(joined([table[[*KEYS, *VALUES]] for table in tables]), KEYS, VALUES)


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
    )
    issues = issues.astype(dict.fromkeys(issues, "str") | {"aircraft": int})
    issues = issues.astype(dict.fromkeys(issues.columns[1:], "category"))
    doubtful = legs[legs["aircraft"].isin(issues["aircraft"])]
    named = sums_by(doubtful, ["aircraft", "registration", "airline"], VALUES).merge(issues, on="aircraft")
    is_of_mark = (named["kind"] == REGISTRATION).to_numpy()
    named["name"] = _either(is_of_mark, named["registration"].array, named["name"].array)
    named["airline"] = _either(is_of_mark, named["airline"].array, _same_text("", len(named)))
    return named[named["name"] != ""]


def _either(is_first: Flags, first: pd.Categorical, second: pd.Categorical) -> pd.Categorical:
    return union_categoricals([first, second]).take(np.arange(len(first)) + len(first) * ~is_first)


def _same_text(text: str, length: int) -> pd.Categorical:
    return pd.Categorical.from_codes(np.zeros(length, dtype=np.int8), pd.Index([text], dtype="str"))


def _of_airports(legs: pd.DataFrame, record: Record) -> list[pd.DataFrame]:
    without_position = {place.code for place in record.places.values() if place.latitude is None}
    unknown = without_position - {*terms.UNKNOWN_PLACES}
    to_elsewhere = legs[legs["origin"] != legs["destination"]]
    tables = []
    for end, rows in (("origin", legs), ("destination", to_elsewhere)):
        rows = rows[rows[end].isin(unknown)]
        same = dict.fromkeys(["aircraft_type", "engine", "airline"], "") | {"kind": AIRPORT, "cause": UNKNOWN}
        tables.append(
            rows.assign(name=rows[end], **{key: _same_text(text, len(rows)) for key, text in same.items()})
        )
    return tables
