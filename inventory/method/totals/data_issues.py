"""The names that a calculation could not resolve or only guessed at, with the fuel that rests on each."""

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.lto import times_in_mode as lto
from inventory.method.record.run_record import AIRPORT, REGISTRATION, UNKNOWN
from tabular.frames import sums_by

DOUBTS = "doubts"  # the name of the stored table
KEYS = ["kind", "name", "cause", "aircraft_type", "engine"]


def doubts(calculation: Calculation) -> pd.DataFrame:
    """`aircraft_type` and `engine` were used instead. A flight's fuel is all that any inventory has of it."""
    legs, record = calculation.legs, calculation.record
    modes = np.zeros_like(calculation.lto_minutes, dtype=bool)
    modes[legs["is_stage"], :] = modes[legs["arrives"], lto.AT_DESTINATION] = True
    flows = calculation.kg_per_min[:, : modes.shape[1], 0][legs["aircraft"].to_numpy()]
    fuel_kg = (calculation.lto_minutes * modes * flows).sum(axis=1) + calculation.cruise.masses_kg[:, 0]
    legs = legs[["aircraft", "registration", "origin", "destination", "count"]].assign(
        fuel_kg=fuel_kg * legs["count"]
    )

    of_aircraft = pd.DataFrame(
        [
            (number, doubt.kind, doubt.name, doubt.cause, aircraft.aircraft_type, aircraft.engine)
            for number, aircraft in enumerate(record.aircraft)
            for doubt in aircraft.doubts
        ],
        columns=["aircraft", *KEYS],
    ).astype({"aircraft": int})
    sums = sums_by(legs, ["aircraft", "registration"], ["count", "fuel_kg"])
    named = sums.merge(of_aircraft, on="aircraft")
    named["name"] = named["name"].where(named["kind"] != REGISTRATION, named["registration"].astype(str))
    tables = [named[named["name"] != ""]]

    unplaced = {place.code for place in record.places.values() if place.latitude is None} - {
        *terms.UNKNOWN_PLACES
    }
    elsewhere = legs["origin"] != legs["destination"]
    for end, rows in (("origin", legs), ("destination", legs[elsewhere])):
        rows = rows[rows[end].isin(unplaced)]
        tables.append(
            rows.assign(kind=AIRPORT, name=rows[end].astype(str), cause=UNKNOWN, aircraft_type="", engine="")
        )
    return sums_by(
        pd.concat(table[[*KEYS, "count", "fuel_kg"]] for table in tables), KEYS, ["count", "fuel_kg"]
    )
