"""Gathers what the log and the register say of each leg's aircraft."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Integers, find_span, numbered
from inventory.method.movements import legs as counting
from inventory.method.record.run_record import Clues, Record
from tabular.frames import groups_of

LIGHT_AIRCRAFT_KMH = 450  # a long stage that is logged as slower than this may well be a light aircraft's


@dataclass(frozen=True)
class Counted:
    legs: pd.DataFrame  # see `counting.count`; the column `clues` is an index into this list
    clues: list[Clues]


def counted(movements: pd.DataFrame, record: Record) -> Counted | None:
    """Nothing if none of the movements counts. The record need only be outlined."""
    if (legs := counting.count(movements, record.spans, record.places)).empty:
        return None
    clues, legs["clues"] = _gather(legs, record)
    return Counted(legs, clues)


def _gather(legs: pd.DataFrame, record: Record) -> tuple[list[Clues], Integers]:
    """The distinct sets of clues, and each leg's index among them."""
    marks = {mark: number for number, mark in enumerate({span.registration for span in record.register})}
    entries = [*dict.fromkeys(span.entry for span in record.register), None]
    entry_numbers = {entry: number for number, entry in enumerate(entries)}
    spans = find_span(
        numbered(legs["registration"], lambda mark: marks.get(mark, -1)),
        legs["date"],
        [(marks[span.registration], span.first_day, span.last_day) for span in record.register],
    )
    distance_km = legs["distance_km"]
    speed_kmh = 60 * distance_km / legs["airborne_min"]
    unknown_abroad = distance_km.isna() & (legs["scope"] == terms.INTERNATIONAL)
    columns = legs[["aircraft_type", "aircraft_class", "engine"]].assign(
        engine_count=legs["engine_count"].fillna(0).astype(int),
        flies_far=(distance_km >= record.settings.jet_from_km) | unknown_abroad,
        is_beyond=(distance_km >= record.settings.light_range_km) & ~(speed_kmh < LIGHT_AIRCRAFT_KMH),
        entry=np.array([*(entry_numbers[span.entry] for span in record.register), -1])[spans],
    )
    index, first = groups_of(column for _, column in columns.items())
    distinct = (column.take(first).tolist() for _, column in columns.items())
    clues = [
        Clues(entries[entry], aircraft_type, aircraft_class, engine, count or None, far, beyond)
        for aircraft_type, aircraft_class, engine, count, far, beyond, entry in zip(*distinct, strict=True)
    ]
    return clues, index
