"""Gathers what the log and the register say of each leg's aircraft."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from flights import terms
from flights.moments import day_number, day_numbers
from inventory.method.arrays import Integers
from inventory.method.movements.legs import JudgedLegs, counted_legs
from inventory.method.record.aircraft import AircraftEvidence, Guessed, Registered
from inventory.method.record.run_record import Record, RegistrationPeriod
from inventory.method.same import Same
from tabular.frames import groups_of
from tabular.lookup import NOT_FOUND, find_interval, numbered


@dataclass(frozen=True)
class LegsWithEvidence:
    legs: pd.DataFrame  # its column `evidence` is an index into this list
    evidence: list[AircraftEvidence]


def legs_with_evidence(judged: JudgedLegs, record: Record) -> LegsWithEvidence | None:
    """None if none of the movements counts. The record needs no engines yet."""
    legs = counted_legs(judged, record)
    if legs.empty:
        return None
    entries, entry_of_leg = _register_entries(legs, record)
    guesses, guess_of_leg = _guesses(legs, record)
    columns = legs[["aircraft_type", "aircraft_class", "engine", "freighter"]].assign(
        engine_count=legs["engine_count"].fillna(NOT_FOUND).astype(int),
        flies_far=_flies_far(legs, record),
        is_beyond_light_aircraft=_is_beyond_light_aircraft(legs, record),
        entry=entry_of_leg,
        guess=guess_of_leg,
    )
    legs["evidence"], first_legs = groups_of(column for _, column in columns.items())
    evidence = [
        AircraftEvidence(
            registered=None if row.entry == NOT_FOUND else entries[row.entry],
            aircraft_type=row.aircraft_type,
            aircraft_class=row.aircraft_class,
            engine=row.engine,
            engine_count=None if row.engine_count == NOT_FOUND else row.engine_count,
            flies_far=row.flies_far,
            is_beyond_light_aircraft=row.is_beyond_light_aircraft,
            freighter=row.freighter == terms.YES if row.freighter else None,
            guessed=None if row.guess == NOT_FOUND else guesses[row.guess],
        )
        for row in columns.take(first_legs).astype(object).itertuples(index=False)
    ]
    return LegsWithEvidence(legs, evidence)


def _register_entries(legs: pd.DataFrame, record: Record) -> tuple[list[Registered], Integers]:
    """The distinct entries, and the index of the one that each leg's registration had on its day."""
    register = _indexed(Same(record.register))
    marks = legs["registration"].array
    period_of_leg = find_interval(
        register.marks.get_indexer(marks.categories).take(marks.codes),
        day_numbers(legs["date"]),
        register.periods,
    )
    return register.entries, register.entry_of_period[period_of_leg]


class _Register(NamedTuple):
    marks: pd.Index
    periods: Integers  # the number of the mark, the first day and the last
    entries: list[Registered]
    entry_of_period: Integers  # it ends with NOT_FOUND, which is -1 and so picks itself


@lru_cache(maxsize=2)
def _indexed(register: Same[list[RegistrationPeriod]]) -> _Register:
    """Once for all parts of a year."""
    marks: dict[str, int] = {}
    entries: dict[Registered, int] = {}
    periods = [
        (
            marks.setdefault(each.registration, len(marks)),
            day_number(each.first_day),
            day_number(each.last_day),
        )
        for each in register.value
    ]
    entry_of_period = [entries.setdefault(each.entry, len(entries)) for each in register.value]
    return _Register(
        pd.Index(marks, dtype="str"),
        np.array(periods),
        list(entries),
        np.array([*entry_of_period, NOT_FOUND]),
    )


def _guesses(legs: pd.DataFrame, record: Record) -> tuple[list[Guessed], Integers]:
    """The distinct guesses, and the index of the one that each leg's registration had in its year."""
    numbers: dict[Guessed, int] = {}
    of_leg = np.full(len(legs), NOT_FOUND)
    for year, by_mark in record.guesses.items():
        of_mark = {mark: numbers.setdefault(guess, len(numbers)) for mark, guess in by_mark.items()}
        found = numbered(legs["registration"], defaultdict(lambda: NOT_FOUND, of_mark).__getitem__)
        of_leg = np.where(legs["date"].dt.year == year, found, of_leg)
    return list(numbers), of_leg


def _flies_far(legs: pd.DataFrame, record: Record) -> pd.Series:
    """An aircraft of which nothing else is known is an airliner on such a leg.

    A foreign code that is not known is no such sign, since most of those are small airfields.
    """
    is_international = (legs["scope"] == terms.INTERNATIONAL) & ~legs["is_abroad_by_code"]
    is_to_unknown_place_abroad = legs["distance_km"].isna() & is_international
    return (legs["distance_km"] >= record.settings.jet_from_km) | is_to_unknown_place_abroad


def _is_beyond_light_aircraft(legs: pd.DataFrame, record: Record) -> pd.Series:
    speed_kmh = 60 * legs["distance_km"] / legs["airborne_min"]
    is_logged_as_slow = speed_kmh < record.rules.light_aircraft_kmh
    return (legs["distance_km"] >= record.settings.light_range_km) & ~is_logged_as_slow
