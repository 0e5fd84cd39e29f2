"""Makes the record for some movements out of the reference data.

The record is first outlined, with the places and register entries that the movements name. Then the
movements are surveyed, in parts such as months and perhaps by several workers. Last, it is settled.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import msgspec
import numpy as np
import pandas as pd

from inventory.method.cruise.tables import DISTANCES_KM, CruiseModels
from inventory.method.fleet import inference
from inventory.method.fleet.aircraft_builder import Fleet
from inventory.method.fleet.engine_resolver import Ladder
from inventory.method.movements.evidence import Counted, counted
from inventory.method.record.run_record import Aircraft, Clues, Place, Record, RegisterSpan, stage_kind
from tabular.frames import groups_of, joined, sums_by
from tasks.progress import Progress, silent, track

_ALIKE = ["airline", "origin", "destination", "scope", "is_stage"]


@dataclass(frozen=True)
class Reference:
    """All the reference data. The record starts as `base`, and takes from the rest what it needs."""

    base: Record
    ladder: Ladder
    models: CruiseModels
    place: Callable[[str], Place]
    register: dict[str, list[RegisterSpan]]


@dataclass(frozen=True)
class Survey:
    """Counts of like flights. Their column `clues` is an index into this list."""

    clues: list[Clues]
    flights: pd.DataFrame


def outlined(reference: Reference, codes: Iterable[str], marks: Iterable[str]) -> Record:
    record = reference.base
    codes = {"", *codes, *(span.airport for span in record.spans)}
    places = {code: reference.place(code) for code in sorted(codes)}
    airports = {place.code for place in places.values()}
    return replace(
        record,
        airport_times={code: times for code, times in record.airport_times.items() if code in airports},
        places=places,
        register=[
            span for mark in sorted(reference.register.keys() & marks) for span in reference.register[mark]
        ],
    )


def names_in(movements: pd.DataFrame) -> tuple[set[str], set[str]]:
    """The airport codes and the registrations."""
    here, there, marks = (
        set(movements[name].unique().tolist()) for name in ("airport", "other_airport", "registration")
    )
    return here | there, marks


def surveyed(part: Counted) -> Survey:
    return Survey(part.clues, _alike(part.legs, "clues"))


def _alike(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    numbers, first = groups_of(rows[name] for name in (key, *_ALIKE))
    flights = rows[[key, *_ALIKE, "distance_km"]].take(first).reset_index(drop=True)
    return flights.assign(count=np.bincount(numbers, rows["count"]).astype(np.int64))


def settled(record: Record, surveys: Sequence[Survey], reference: Reference, progress: Progress) -> Record:
    if not surveys:
        return record
    fleet = Fleet(reference.ladder, record.settings, reference.models)
    numbered: dict[bytes, tuple[int, Aircraft]] = {}

    def number(aircraft: Aircraft) -> int:
        return numbered.setdefault(msgspec.msgpack.encode(aircraft), (len(numbered), aircraft))[0]

    seen = sorted({each for survey in surveys for each in survey.clues}, key=msgspec.json.encode)
    assignments = {
        each: number(fleet.aircraft(each))
        for each in track(seen, "Finding engines and cruise tables", progress)
    }
    flights = joined(
        [
            survey.flights.assign(
                aircraft=np.array([assignments[each] for each in survey.clues])[survey.flights["clues"]]
            )
            for survey in surveys
        ]
    )
    aircraft = [each for _, each in numbered.values()]
    inferences = {}
    if any(each.is_unknown_airliner for each in aircraft):
        alike = _alike(flights, "aircraft").astype(dict.fromkeys(inference.KEYS[1:], "str"))
        inferences = {key: number(each) for key, each in sorted(inference.infer(alike, aircraft).items())}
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


def make_record(
    movements: pd.DataFrame, reference: Reference, progress: Progress = silent
) -> tuple[Record, Counted | None]:
    """All three steps, for movements that are in memory. Their counted legs come with it."""
    record = outlined(reference, *names_in(movements))
    part = counted(movements, record)
    return settled(record, [surveyed(part)] if part else [], reference, progress), part


def _mean_distances_km(flights: pd.DataFrame, aircraft: list[Aircraft]) -> dict[str, float]:
    stages = flights[flights["is_stage"] & (flights["distance_km"] > 0)]
    stages = stages.assign(km=stages["distance_km"] * stages["count"])
    sums = sums_by(stages, ["aircraft", "scope"], ["km", "count"])
    kinds = [
        stage_kind(aircraft[number], scope)
        for number, scope in zip(sums["aircraft"], sums["scope"], strict=True)
    ]
    sums = sums[["km", "count"]].groupby(np.array(kinds, dtype=str)).sum()
    return dict((sums["km"] / sums["count"]).items())
