"""An airliner of which nothing is known is taken to be the one that flies most of the similar flights."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Integers
from inventory.method.fleet.engine_resolver import NOTHING_NAMES
from inventory.method.record.aircraft import Aircraft
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import CLASS, SIMILAR
from tabular.lookup import NOT_FOUND

ANY_COUNT = 0  # of engines
KEYS = ["aircraft", "airline", "origin", "destination"]  # stored, as the keys of `Record.inferences`
STAGE_LENGTHS_KM = (400, 800, 1500, 2500, 4000, 6000, 9000)  # assumed
LEAST_KNOWN_SHARE = 0.05  # assumed: fewer known flights than this say nothing of the others
# What makes flights similar. The first that gives an aircraft is taken.
SIMILARITIES = {
    "the same airline's flights on this route": ["airline", "route"],
    "the same airline's flights of about this length": ["airline", "length"],
    "the flights on this route": ["route"],
    "the flights of about this length": ["length"],
}


def _keys(rows: pd.DataFrame) -> list[str]:
    return ["|".join(map(str, key)) for key in rows[KEYS].itertuples(index=False)]


def infer(flights: pd.DataFrame, fleet: list[Aircraft]) -> dict[str, Aircraft]:
    """`flights` has `KEYS`, `scope`, `distance_km` and `count`. Gives an aircraft for the keys that need one.

    Where the number of engines is given, only airliners with that number are similar. Airliners say
    nothing of a military flight, and it says nothing of them.
    """
    flights = flights[flights["scope"] != terms.MILITARY]
    donors, donor_of_aircraft = _donors(fleet)
    flights = _with_similarities(flights).assign(donor=donor_of_aircraft[flights["aircraft"]])
    is_unknown = np.array([aircraft.is_unknown_airliner for aircraft in fleet], dtype=bool)
    known = flights[flights["donor"] != NOT_FOUND]
    unknown = flights[is_unknown[flights["aircraft"]]]

    engine_counts = np.array([aircraft.engine_count for aircraft in fleet])
    is_given = np.array([aircraft.has_given_engine_count for aircraft in fleet])
    given_counts = np.where(is_given, engine_counts, ANY_COUNT)[unknown["aircraft"]]
    inferred: dict[str, Aircraft] = {}
    for count in np.unique(given_counts):
        fitting = known if count == ANY_COUNT else known[engine_counts[known["aircraft"]] == count]
        inferred |= _from_similar_flights(fitting, unknown[given_counts == count], donors, fleet)
    return inferred


def _from_similar_flights(
    known: pd.DataFrame, unknown: pd.DataFrame, donors: list[Aircraft], fleet: list[Aircraft]
) -> dict[str, Aircraft]:
    inferred = {}
    undecided = unknown.drop(columns="donor").drop_duplicates(KEYS)
    for words, alike in SIMILARITIES.items():
        found = undecided.join(_commonest_donor(known, unknown, alike), on=alike).dropna(subset="donor")
        for key, row in zip(_keys(found.fillna({"airline": ""})), found.itertuples(), strict=True):
            inferred[key] = _like(donors[int(row.donor)], fleet[row.aircraft], words)
        undecided = undecided.drop(found.index)
    return inferred


def _donors(fleet: list[Aircraft]) -> tuple[list[Aircraft], Integers]:
    """One known airliner of each type and engines, and for each of the fleet its index among them."""

    def model(aircraft: Aircraft) -> tuple[str, str, int, bool]:
        return aircraft.aircraft_type, aircraft.engine, aircraft.engine_count, not aircraft.is_freighter

    by_model = {model(aircraft): aircraft for aircraft in fleet if aircraft.is_known_airliner}
    models = sorted(by_model, reverse=True)  # of equally common ones, the last is taken
    numbers = {each: number for number, each in enumerate(models)}
    of_fleet = [numbers[model(aircraft)] if aircraft.is_known_airliner else NOT_FOUND for aircraft in fleet]
    return [by_model[each] for each in models], np.array(of_fleet)


def _with_similarities(flights: pd.DataFrame) -> pd.DataFrame:
    """Each is NaN where it is not known. A route is the same in both directions."""
    origin, destination = flights["origin"], flights["destination"]
    has_distance = flights["distance_km"].notna()
    route = (origin + " " + destination).where(origin < destination, destination + " " + origin)
    length = pd.Series(np.digitize(flights["distance_km"], STAGE_LENGTHS_KM), flights.index)
    return flights.assign(
        airline=flights["airline"].where(flights["airline"] != ""),
        route=route.where(has_distance),
        length=length.where(has_distance),
    )


def _commonest_donor(known: pd.DataFrame, unknown: pd.DataFrame, alike: list[str]) -> pd.Series:
    """For each group of similar flights in which enough are known."""
    by_donor = known.groupby([*alike, "donor"])["count"].sum().reset_index()
    best = by_donor.sort_values(["count", "donor"]).drop_duplicates(alike, keep="last").set_index(alike)
    known_count = known.groupby(alike)["count"].sum().reindex(best.index, fill_value=0)
    unknown_count = unknown.groupby(alike)["count"].sum().reindex(best.index, fill_value=0)
    return best.loc[known_count >= LEAST_KNOWN_SHARE * (known_count + unknown_count), "donor"]


def _like(donor: Aircraft, unknown: Aircraft, words: str) -> Aircraft:
    earlier_notes, _, _ = unknown.reason.partition(NOTHING_NAMES)
    why = f"{NOTHING_NAMES} the aircraft. It is inferred as the commonest of {words}: {donor.aircraft_type}."
    return replace(
        donor,
        basis=CLASS,
        reason=earlier_notes + why,
        cruise=replace(donor.cruise, basis=SIMILAR),
        engines_assumed=True,
        doubts=unknown.doubts,
        is_known_airliner=False,
        is_inferred=True,
    )


def with_inferred(legs: pd.DataFrame, record: Record) -> Integers:
    """Each leg's aircraft, with those that the record has inferred."""
    aircraft = legs["aircraft"].to_numpy().copy()
    is_unknown = np.array([each.is_unknown_airliner for each in record.aircraft])[aircraft]
    if not record.rules.infers_military_flights:
        is_unknown &= (legs["scope"] != terms.MILITARY).to_numpy()
    if record.inferences and is_unknown.any():
        unknown = legs[is_unknown]
        group = unknown.groupby(KEYS, sort=False).ngroup().to_numpy()
        _, first_of_group = np.unique(group, return_index=True)
        distinct = unknown.take(first_of_group)
        found = map(record.inferences.get, _keys(distinct), distinct["aircraft"])
        aircraft[is_unknown] = np.array(list(found))[group]
    return aircraft
