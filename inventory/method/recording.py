"""Makes the record for some movements out of the reference data."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inventory.method import clues, counting, inference
from inventory.method.cruise_tables import DISTANCES_KM, CruiseModels
from inventory.method.fleet import Fleet
from inventory.method.ladder import Ladder
from inventory.method.record import Aircraft, Clues, Place, Record, RegisterSpan, stage_kind
from tasks.progress import Progress, silent, track

_ALIKE = ["clues", "airline", "origin", "destination", "scope", "is_stage"]


@dataclass(frozen=True)
class Reference:
    """All the reference data. The record starts as `base`, and takes from the rest what it needs."""

    base: Record
    ladder: Ladder
    models: CruiseModels
    place: Callable[[str], Place]
    register: dict[str, list[RegisterSpan]]


def make_record(parts: Iterable[pd.DataFrame], reference: Reference, progress: Progress = silent) -> Record:
    """The movements may come in parts, such as months, so that no more than one is in memory."""
    record, seen, flights = _survey(parts, reference)
    if not seen:
        return record
    fleet = Fleet(reference.ladder, record.settings, reference.models)
    numbered: dict[str, tuple[int, Aircraft]] = {}

    def number(aircraft: Aircraft) -> int:
        return numbered.setdefault(repr(aircraft), (len(numbered), aircraft))[0]

    in_order = track(sorted(seen, key=repr), "Finding engines and cruise tables", progress)
    assignments = {each: number(fleet.aircraft(each)) for each in in_order}
    flights["aircraft"] = np.array([assignments[each] for each in seen])[flights["clues"]]
    aircraft = [each for _, each in numbered.values()]
    inferences = {key: number(each) for key, each in sorted(inference.infer(flights, aircraft).items())}
    implausible = np.array([each.is_implausible for each in aircraft])[flights["aircraft"]]
    return replace(
        record,
        assignments=list(assignments.items()),
        inferences=inferences,
        aircraft=[each for _, each in numbered.values()],
        distances_km=list(DISTANCES_KM),
        curves=fleet.curves,
        mean_distances_km=_mean_distances_km(flights, aircraft),
        implausible_flights=int(flights["count"][implausible].sum()),
    )


def _survey(parts: Iterable[pd.DataFrame], reference: Reference) -> tuple[Record, list[Clues], pd.DataFrame]:
    """The record with its places and register entries, the distinct clues, and counts of like flights."""
    record = reference.base
    places = {code: reference.place(code) for code in ["", *(span.airport for span in record.spans)]}
    marks: set[str] = set()
    seen: dict[Clues, int] = {}
    flights = pd.DataFrame()

    def entries(of: set[str]) -> list[RegisterSpan]:
        return [span for mark in sorted(of) for span in reference.register[mark]]

    for movements in parts:
        codes = {*movements["airport"].cat.categories, *movements["other_airport"].cat.categories}
        places |= {code: reference.place(code) for code in sorted(codes - places.keys())}
        if (legs := counting.count(movements, record.spans, places)).empty:
            continue
        marks |= (own_marks := reference.register.keys() & set(legs["registration"].unique()))
        found, index = clues.gather(legs, replace(record, register=entries(own_marks)))
        legs["clues"] = np.array([seen.setdefault(each, len(seen)) for each in found])[index]
        alike = _counted(legs).astype(dict.fromkeys(_ALIKE[1:-1], "str"))
        flights = _counted(pd.concat([flights, alike])) if len(flights) else alike
    airports = {place.code for place in places.values()}
    times = {code: times for code, times in record.airport_times.items() if code in airports}
    return replace(record, airport_times=times, places=places, register=entries(marks)), list(seen), flights


def _counted(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.groupby(_ALIKE, sort=False).agg({"count": "sum", "distance_km": "first"}).reset_index()


def _mean_distances_km(flights: pd.DataFrame, aircraft: list[Aircraft]) -> dict[str, float]:
    stages = flights[flights["is_stage"] & (flights["distance_km"] > 0)]
    sums = (
        stages.assign(km=stages["distance_km"] * stages["count"])
        .groupby(["aircraft", "scope"])[["km", "count"]]
        .sum()
    )
    sums = sums.groupby(
        np.array([stage_kind(aircraft[number], scope) for number, scope in sums.index], dtype=str)
    ).sum()
    return dict((sums["km"] / sums["count"]).items())
