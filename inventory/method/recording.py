"""Makes the record for some movements out of the reference data."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import pandas as pd

from inventory.method import clues, counting
from inventory.method.cruise_tables import DISTANCES_KM, CruiseModels
from inventory.method.fleet import Fleet
from inventory.method.ladder import Ladder
from inventory.method.record import Aircraft, Clues, Place, Record, RegisterSpan, stage_kind
from tasks.progress import Progress, silent, track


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
    record = reference.base
    places = {code: reference.place(code) for code in ["", *(span.airport for span in record.spans)]}
    marks: set[str] = set()
    seen: dict[Clues, None] = {}
    known_stages: dict[tuple[Clues, str], list[float]] = defaultdict(lambda: [0, 0])
    for movements in parts:
        codes = {*movements["airport"].cat.categories, *movements["other_airport"].cat.categories}
        places |= {code: reference.place(code) for code in sorted(codes - places.keys())}
        legs = counting.count(movements, record.spans, places)
        own_marks = reference.register.keys() & set(legs["registration"].unique())
        marks |= own_marks
        register = [span for mark in sorted(own_marks) for span in reference.register[mark]]
        found, index = clues.gather(legs, replace(record, register=register))
        seen |= dict.fromkeys(found)
        stages = legs[["scope", "count"]].assign(clues=index, km=legs["distance_km"] * legs["count"])
        sums = stages[legs["is_stage"] & (legs["distance_km"] > 0)].groupby(["clues", "scope"]).sum()
        for (number, scope), count, km in sums.itertuples():
            total = known_stages[found[number], scope]
            total[:] = total[0] + km, total[1] + count

    fleet = Fleet(reference.ladder, record.settings, reference.models)
    aircraft: dict[str, tuple[int, Aircraft]] = {}
    assignments = {}
    for each in track(sorted(seen, key=repr), "Finding engines and cruise tables", progress):
        resolved = fleet.aircraft(each)
        assignments[each] = aircraft.setdefault(repr(resolved), (len(aircraft), resolved))

    totals: dict[str, list[float]] = defaultdict(lambda: [0, 0])
    for (each, scope), (km, count) in known_stages.items():
        total = totals[stage_kind(assignments[each][1], scope)]
        total[:] = total[0] + km, total[1] + count
    airports = {place.code for place in places.values()}
    return replace(
        record,
        airport_times={code: times for code, times in record.airport_times.items() if code in airports},
        places=places,
        register=[span for mark in sorted(marks) for span in reference.register[mark]],
        assignments=[(each, number) for each, (number, _) in assignments.items()],
        aircraft=[resolved for _, resolved in aircraft.values()],
        distances_km=list(DISTANCES_KM),
        curves=fleet.curves,
        mean_distances_km={kind: km / count for kind, (km, count) in sorted(totals.items())},
    )
