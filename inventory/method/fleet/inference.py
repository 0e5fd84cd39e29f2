"""An airliner of which nothing is known is taken to be the one that flies most of the similar flights."""

from dataclasses import replace

import numpy as np
import pandas as pd

from inventory.method.arrays import Integers
from inventory.method.record.run_record import CLASS, SIMILAR, Aircraft, Record

KEYS = ["aircraft", "airline", "origin", "destination"]
STAGE_LENGTHS_KM = (400, 800, 1500, 2500, 4000, 6000, 9000)
LEAST_KNOWN_SHARE = 0.05  # fewer known flights than this speak for nothing
LEVELS = {
    "the same airline's flights on this route": ["airline", "route"],
    "the same airline's flights of about this length": ["airline", "length"],
    "the flights on this route": ["route"],
    "the flights of about this length": ["length"],
}


def _keys(rows: pd.DataFrame) -> list[str]:
    return ["|".join(map(str, key)) for key in rows[KEYS].itertuples(index=False)]


def infer(flights: pd.DataFrame, fleet: list[Aircraft]) -> dict[str, Aircraft]:
    """`flights` has `KEYS`, `distance_km` and `count`. Gives an aircraft for the keys that need one."""
    wanted = np.array([aircraft.is_unknown_airliner for aircraft in fleet], dtype=bool)[flights["aircraft"]]
    donors = {(a.aircraft_type, a.engine, a.engine_count): a for a in fleet if a.is_known_airliner}
    donors = dict(sorted(donors.items(), reverse=True))
    numbers = {key: number for number, key in enumerate(donors)}
    of_fleet = [
        numbers[a.aircraft_type, a.engine, a.engine_count] if a.is_known_airliner else -1 for a in fleet
    ]
    origin, destination, placed = flights["origin"], flights["destination"], flights["distance_km"].notna()
    flights = flights.assign(
        donor=np.array(of_fleet)[flights["aircraft"]],
        airline=flights["airline"].where(flights["airline"] != ""),
        route=(origin + " " + destination)
        .where(origin < destination, destination + " " + origin)
        .where(placed),
        length=pd.Series(np.digitize(flights["distance_km"], STAGE_LENGTHS_KM), flights.index).where(placed),
    )
    known, unknown, inferred = flights[flights["donor"] >= 0], flights[wanted], {}
    open_rows = unknown.drop(columns="donor").drop_duplicates(KEYS)
    for words, level in LEVELS.items():
        by_donor = known.groupby([*level, "donor"])["count"].sum().reset_index()
        best = by_donor.sort_values(["count", "donor"]).drop_duplicates(level, keep="last").set_index(level)
        have, lack = (
            rows.groupby(level)["count"].sum().reindex(best.index, fill_value=0) for rows in (known, unknown)
        )
        found = open_rows.join(best.loc[have >= LEAST_KNOWN_SHARE * (have + lack), "donor"], on=level).dropna(
            subset="donor"
        )
        for key, row in zip(_keys(found.fillna({"airline": ""})), found.itertuples(), strict=True):
            inferred[key] = _like(list(donors.values())[int(row.donor)], fleet[row.aircraft], words)
        open_rows = open_rows.drop(found.index)
    return inferred


def _like(donor: Aircraft, unknown: Aircraft, words: str) -> Aircraft:
    why = f"Nothing names the aircraft. It is inferred as the commonest of {words}: {donor.aircraft_type}."
    return replace(
        donor,
        basis=CLASS,
        reason=f"{unknown.reason.partition('Nothing names')[0]}{why}",
        cruise=replace(donor.cruise, basis=SIMILAR),
        engines_assumed=True,
        doubts=unknown.doubts,
        is_known_airliner=False,
        is_inferred=True,
    )


def with_inferred(legs: pd.DataFrame, record: Record) -> Integers:
    """Each leg's aircraft, with those that the record has inferred."""
    aircraft = legs["aircraft"].to_numpy().copy()
    rows = np.array([each.is_unknown_airliner for each in record.aircraft])[aircraft]
    if record.inferences and rows.any():
        group = legs[rows].groupby(KEYS, sort=False).ngroup().to_numpy()
        distinct = legs[rows].take(np.unique(group, return_index=True)[1])
        found = map(record.inferences.get, _keys(distinct), distinct["aircraft"])
        aircraft[rows] = np.array(list(found))[group]
    return aircraft
