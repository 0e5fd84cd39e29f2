"""Makes the record for some movements out of the reference data, in three steps.

1. `start_record` copies the places and the register entries that the movements name.
2. `summarise` counts the flights of a month or a part of it, once `decide_rows` has decided on its rows.
   Workers can share this step.
3. `assign_engines` gives each set of evidence its aircraft, and completes the record.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import chain

import msgspec
import numpy as np
import pandas as pd

from inventory.method.cruise.tables import DISTANCES_KM, CruiseModels
from inventory.method.fleet import inference
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.fleet.engine_resolver import EngineResolver
from inventory.method.movements import filling
from inventory.method.movements.decisions import decide_rows
from inventory.method.movements.dependent_rows import Parts
from inventory.method.movements.evidence import LegsWithEvidence, legs_with_evidence
from inventory.method.movements.fates import count_fates, each_line_once
from inventory.method.movements.legs import judge
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Guessed
from inventory.method.record.rows import FateCount, RowDecisions
from inventory.method.record.run_record import Place, Record, RegistrationPeriod, stage_kind
from tabular.frames import groups_of, joined, sums_by
from tasks.progress import Progress, silent, track

_ALIKE = ["airline", "origin", "destination", "scope", "is_stage"]
ADDED_UP_ABOVE_ROWS = 2_000_000


@dataclass(frozen=True)
class Reference:
    """All the reference data. The record starts as `base`, and takes from the rest what it needs."""

    base: Record
    resolver: EngineResolver
    models: CruiseModels
    place: Callable[[str], Place]
    register: dict[str, list[RegistrationPeriod]]
    guesses: dict[int, dict[str, Guessed]]  # as in the record


@dataclass(frozen=True)
class Summary:
    """`flights` are counts of those that are alike, if any count. Their column `evidence` is an index."""

    evidence: list[AircraftEvidence]
    flights: pd.DataFrame | None
    decisions: RowDecisions
    fates: list[FateCount] | None  # None if release 0.1.0 made the summary


def make_record(
    parts: list[pd.DataFrame], around: Parts, reference: Reference, progress: Progress = silent
) -> tuple[Record, list[LegsWithEvidence]]:
    """All three steps, for a year that is in memory. The legs that count come with the record."""
    codes, marks = (chain(*each) for each in zip(*map(names_in, parts), strict=True))
    record = start_record(reference, codes, marks)
    record = replace(record, decisions=decide_rows(lambda: parts, around, record))
    summaries, legs = zip(*(summarise(part, record) for part in parts), strict=True)
    decided = Summary([], None, record.decisions, [])
    return assign_engines(record, [decided, *summaries], reference, progress), list(filter(None, legs))


def names_in(movements: pd.DataFrame) -> tuple[set[str], set[str]]:
    """The airport codes and the registrations."""

    def distinct(column: str) -> set[str]:
        names = movements[column].array
        return set(names.categories[np.flatnonzero(np.bincount(names.codes))].tolist())

    return distinct("airport") | distinct("other_airport"), distinct("registration")


def start_record(reference: Reference, codes: Iterable[str], marks: Iterable[str]) -> Record:
    record = reference.base
    if record.filled:
        filled_codes, filled_marks = names_in(filling.legs_of(record.filled))
        codes, marks = {*codes, *filled_codes}, {*marks, *filled_marks}
    codes = {"", *codes, *(period.airport for period in record.spans)}
    places = {code: reference.place(code) for code in sorted(codes)}
    airports = {place.code for place in places.values()}
    marks = set(marks)
    registered = sorted(reference.register.keys() & marks)
    guesses = {
        year: {mark: by_mark[mark] for mark in sorted(by_mark.keys() & marks)}
        for year, by_mark in reference.guesses.items()
        if any(period.first_day.year <= year <= period.last_day.year for period in record.spans)
    }
    return replace(
        record,
        airport_times={code: times for code, times in record.airport_times.items() if code in airports},
        places=places,
        register=[period for mark in registered for period in reference.register[mark]],
        guesses=guesses,
    )


def summarise(
    movements: pd.DataFrame, record: Record, filled: pd.DataFrame | None = None
) -> tuple[Summary, LegsWithEvidence | None]:
    """The record has the decisions on these movements, so the summary has none."""
    judged = judge(movements, record)
    counted = legs_with_evidence(filling.with_filled(judged, filled, record), record)
    summary = Summary(
        evidence=counted.evidence if counted else [],
        flights=_counts_of_alike(counted.legs, "evidence") if counted else None,
        decisions=RowDecisions(),
        fates=count_fates(judged, record),
    )
    return summary, counted


def combined(summaries: Iterable[Summary]) -> Summary:
    """Flights that are alike are added up along the way, so that any number of summaries fits in memory."""
    numbers: dict[AircraftEvidence, int] = {}
    flights: list[pd.DataFrame] = []
    decisions = RowDecisions()
    fates = []
    for summary in summaries:
        decisions.add(summary.decisions)
        fates.append(summary.fates)
        if summary.flights is not None:
            renumbered = np.array([numbers.setdefault(each, len(numbers)) for each in summary.evidence])
            flights.append(summary.flights.assign(evidence=renumbered[summary.flights["evidence"]]))
        if sum(map(len, flights[1:])) > ADDED_UP_ABOVE_ROWS:
            flights = [_counts_of_alike(joined(flights), "evidence")]
    return Summary(
        list(numbers),
        joined(flights) if flights else None,
        decisions,
        None if None in fates else each_line_once(chain(*filter(None, fates))),
    )


def assign_engines(
    record: Record, summaries: Iterable[Summary], reference: Reference, progress: Progress
) -> Record:
    """It has no aircraft if nothing counts."""
    year = combined(summaries)
    record = replace(record, decisions=year.decisions, fates=year.fates)
    if year.flights is None:
        return record
    builder = AircraftBuilder(reference.resolver, record.settings, reference.models)
    fleet = _DistinctAircraft()
    evidence = sorted(year.evidence, key=msgspec.json.encode)
    assignments = {
        each: fleet.number_of(builder.build(each))
        for each in track(evidence, "Finding engines and cruise tables", progress)
    }
    of_evidence = np.array([assignments[each] for each in year.evidence])
    flights = year.flights.assign(aircraft=of_evidence[year.flights["evidence"]])
    inferences = {key: fleet.number_of(each) for key, each in _inferred(flights, fleet.aircraft)}
    is_implausible = np.array([each.is_implausible for each in fleet.aircraft])[flights["aircraft"]]
    return replace(
        record,
        assignments=list(assignments.items()),
        inferences=inferences,
        aircraft=fleet.aircraft,
        distances_km=list(DISTANCES_KM),
        curves=builder.curves,
        mean_distances_km=_mean_distances_km(flights, fleet.aircraft),
        implausible_flights=int(flights["count"][is_implausible].sum()),
    )


class _DistinctAircraft:
    """Aircraft that are equal in everything get one number."""

    def __init__(self) -> None:
        self.aircraft: list[Aircraft] = []
        self._numbers: dict[bytes, int] = {}

    def number_of(self, aircraft: Aircraft) -> int:
        key = msgspec.msgpack.encode(aircraft)
        if key not in self._numbers:
            self._numbers[key] = len(self.aircraft)
            self.aircraft.append(aircraft)
        return self._numbers[key]


def _counts_of_alike(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    numbers, first = groups_of(rows[name] for name in (key, *_ALIKE))
    flights = rows[[key, *_ALIKE, "distance_km"]].take(first).reset_index(drop=True)
    return flights.assign(count=np.bincount(numbers, rows["count"]).astype(np.int64))


def _inferred(flights: pd.DataFrame, fleet: list[Aircraft]) -> list[tuple[str, Aircraft]]:
    if not any(aircraft.is_unknown_airliner for aircraft in fleet):
        return []
    as_texts = dict.fromkeys(["airline", "origin", "destination"], "str")
    return sorted(inference.infer(_counts_of_alike(flights, "aircraft").astype(as_texts), fleet).items())


def _mean_distances_km(flights: pd.DataFrame, fleet: list[Aircraft]) -> dict[str, float]:
    stages = flights[flights["is_stage"] & (flights["distance_km"] > 0)]
    stages = stages.assign(km=stages["distance_km"] * stages["count"])
    sums = sums_by(stages, ["aircraft", "scope"], ["km", "count"])
    kinds = [
        stage_kind(fleet[number], scope)
        for number, scope in zip(sums["aircraft"], sums["scope"], strict=True)
    ]
    by_kind = sums[["km", "count"]].groupby(np.array(kinds, dtype=str)).sum()
    return dict((by_kind["km"] / by_kind["count"]).items())
