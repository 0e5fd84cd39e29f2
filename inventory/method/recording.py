"""Makes the record for some movements out of the reference data, in three steps.

1. `start_record` copies the places and the register entries that the movements name.
2. `summarise_month` decides on a month's rows, and counts its flights. Workers can share the months.
3. `assign_engines` gives each set of evidence its aircraft, and completes the record.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import msgspec
import numpy as np
import pandas as pd

from inventory.method.arrays import Flags
from inventory.method.cruise.tables import DISTANCES_KM, CruiseModels
from inventory.method.fleet import inference
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.fleet.engine_resolver import EngineResolver
from inventory.method.movements import filling
from inventory.method.movements.decisions import decide_rows
from inventory.method.movements.evidence import LegsWithEvidence, legs_with_evidence
from inventory.method.movements.fates import count_fates, each_line_once
from inventory.method.movements.legs import judge
from inventory.method.record.aircraft import Aircraft, AircraftEvidence, Guessed
from inventory.method.record.rows import FateCount, RowDecisions
from inventory.method.record.run_record import Place, Record, RegistrationPeriod, stage_kind
from tabular.frames import groups_of, joined, sums_by
from tasks.progress import Progress, silent, track

_ALIKE = ["airline", "origin", "destination", "scope", "is_stage"]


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
class MonthSummary:
    """`flights` are counts of those that are alike, if any count. Their column `evidence` is an index."""

    evidence: list[AircraftEvidence]
    flights: pd.DataFrame | None
    decisions: RowDecisions
    fates: list[FateCount] | None  # None if release 0.1.0 made the summary


def make_record(
    movements: pd.DataFrame, is_of_year: Flags, reference: Reference, progress: Progress = silent
) -> tuple[Record, LegsWithEvidence | None]:
    """All three steps, for movements that are in memory. The year's legs come with the record."""
    record = start_record(reference, *names_in(movements[is_of_year]))
    summary, counted = summarise_month(movements, is_of_year, record)
    return assign_engines(record, [summary], reference, progress), counted


def names_in(movements: pd.DataFrame) -> tuple[set[str], set[str]]:
    """The airport codes and the registrations."""

    def distinct(column: str) -> set[str]:
        return set(movements[column].unique().tolist())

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


def summarise_month(
    movements: pd.DataFrame, is_of_month: Flags, record: Record, month: int = 0
) -> tuple[MonthSummary, LegsWithEvidence | None]:
    """The other movements are those of the days around the month."""
    own = movements[is_of_month]
    decisions = decide_rows(movements, record)
    if not is_of_month.all():
        decisions = decisions.without(set(movements["id"][~is_of_month].tolist()))
    judged = judge(own, replace(record, decisions=decisions))
    with_filled = filling.with_filled(judged, filling.filled_in(record, month), record)
    counted = legs_with_evidence(with_filled, replace(record, decisions=decisions))
    summary = MonthSummary(
        evidence=counted.evidence if counted else [],
        flights=_counts_of_alike(counted.legs, "evidence") if counted else None,
        decisions=decisions,
        fates=count_fates(judged, record),
    )
    return summary, counted


def assign_engines(
    record: Record, summaries: Sequence[MonthSummary], reference: Reference, progress: Progress
) -> Record:
    """It has no aircraft if nothing counts."""
    fates = [summary.fates for summary in summaries if summary.fates is not None]
    record = replace(
        record,
        decisions=RowDecisions.of_all(summary.decisions for summary in summaries),
        fates=each_line_once(chain(*fates)) if len(fates) == len(summaries) else None,
    )
    if not any(summary.evidence for summary in summaries):
        return record
    builder = AircraftBuilder(reference.resolver, record.settings, reference.models)
    fleet = _DistinctAircraft()
    evidence = sorted({each for summary in summaries for each in summary.evidence}, key=msgspec.json.encode)
    assignments = {
        each: fleet.number_of(builder.build(each))
        for each in track(evidence, "Finding engines and cruise tables", progress)
    }
    flights = joined([_with_aircraft(summary, assignments) for summary in summaries if summary.evidence])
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


def _with_aircraft(summary: MonthSummary, assignments: dict[AircraftEvidence, int]) -> pd.DataFrame:
    assert summary.flights is not None
    of_evidence = np.array([assignments[each] for each in summary.evidence])
    return summary.flights.assign(aircraft=of_evidence[summary.flights["evidence"]])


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
