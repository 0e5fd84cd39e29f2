"""Flights that stand in for an airport's missing month: a fair sample of its flights in other months."""

import calendar
import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from flights.moments import moments_of
from inventory.method.movements.legs import JudgedLegs
from inventory.method.movements.routes import Airports, Routes, routes_of
from inventory.method.movements.sources import Sources, roles_of
from inventory.method.packing import pack, unpack
from inventory.method.record.run_record import FilledMonth, Record
from tabular.frames import compacted, joined

LIKENESS = ["movement", "aircraft_type", "other_airport", "registration"]


def sample_of(legs: pd.DataFrame, factor: float, first_day: dt.date) -> pd.DataFrame:
    """Like flights stand together, and the fractions add up along them. So each kind keeps its share."""
    legs = legs.sort_values([*LIKENESS, "id"], key=lambda column: column.astype(str), kind="stable")
    count = np.diff(np.floor(0.5 + np.cumsum(legs["count"].to_numpy() * factor)), prepend=0).astype(np.int64)
    legs = legs.assign(count=count)[count > 0]
    _, days = calendar.monthrange(first_day.year, first_day.month)
    dates = np.datetime64(first_day) + (legs["date"].dt.day.to_numpy() - 1) % days
    legs = legs.assign(date=dates.astype("datetime64[s]"), log_id=0, line=0)
    return legs.assign(moment=moments_of(legs)).reset_index(drop=True)


def without_known_flights(legs: pd.DataFrame, record: Record, also_filled: Collection[str]) -> pd.DataFrame:
    """Gives the sample the roles that no real log, and no other airport's sample, has in its month."""
    routes = _routes(legs, record)
    moments, is_circuit = legs["moment"].to_numpy(), legs["is_circuit"].to_numpy()
    is_landing, is_from_list = legs["is_landing"].to_numpy(), legs["is_from_list"].to_numpy()
    sources = Sources(routes.airports, record.spans)
    roles = roles_of(
        moments, routes, sources, is_landing=is_landing, is_circuit=is_circuit, is_from_list=is_from_list
    )
    is_filled = np.isin(routes.airports.codes, list(also_filled))
    is_local = routes.origin == routes.destination
    is_listed = sources.list_has_departures(routes.origin, moments)
    roles["arrives"] &= ~(is_landing & is_listed) & ~(
        is_from_list & is_filled[routes.destination] & ~is_local
    )
    roles["is_stage"] &= np.where(
        is_landing,
        roles["arrives"] & ~is_filled[routes.origin] & ~is_local,
        ~sources.own_log_has_arrivals(routes.destination, moments),
    )
    return legs.assign(**roles)[roles["departs"] | roles["arrives"]]


def packed(legs: pd.DataFrame) -> bytes:
    return pack(compacted(legs.assign(date=legs["date"].astype("int64")).reset_index(drop=True)))


def legs_of(months: Iterable[FilledMonth]) -> pd.DataFrame:
    """They have the columns of judged legs, and ids below zero."""
    legs = joined([unpack(month.packed_legs) for month in months])
    return legs.assign(date=legs["date"].to_numpy().astype("datetime64[s]"), id=-1 - np.arange(len(legs)))


def with_filled(judged: JudgedLegs, filled: pd.DataFrame | None, record: Record) -> JudgedLegs:
    if filled is None or filled.empty:
        return judged
    legs = joined([judged.legs, filled])
    return replace(judged, legs=legs, routes=_routes(legs, record))


def filled_in(record: Record, month: int) -> pd.DataFrame | None:
    months = [each for each in record.filled if each.month == month]
    return legs_of(months) if months else None


def _routes(legs: pd.DataFrame, record: Record) -> Routes:
    return routes_of(
        legs, legs["is_landing"].to_numpy(), legs["is_circuit"].to_numpy(), Airports(record.places)
    )
