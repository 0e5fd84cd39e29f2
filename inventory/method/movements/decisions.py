"""Decides what depends on other rows: repeats, one flight in two sources, and the days of monthly counts."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flights import repeats
from flights.coverage import CoveragePeriod, is_in_force
from inventory.method.movements import monthly
from inventory.method.movements.dependent_rows import DependentRows, Parts
from inventory.method.movements.landings import circuits_left_behind, circuits_to_mend
from inventory.method.movements.legs import judge
from inventory.method.movements.routes import Airports
from inventory.method.movements.same_flights import SameFlights
from inventory.method.movements.sources import Sources
from inventory.method.record.rows import NO_ROLE, RowDecisions, StoredLogs
from inventory.method.record.run_record import Record
from tabular.frames import joined
from tabular.lookup import NOT_FOUND


def decide_rows(own: Parts, around: Parts, record: Record) -> RowDecisions:
    """On the own rows. Those around reach a day further, and are only read if they can matter."""
    logs = record.logs
    if logs is None:  # release 0.1.0 started this run
        return RowDecisions()
    coverage = record.spans + [each for each in logs.around_the_year if each.airport in record.places]
    dependent = DependentRows(Airports(record.places), coverage, logs)
    own_rows = [rows for rows in dependent.among(own) if len(rows)]
    if not own_rows:
        return RowDecisions()
    others = dependent.among(around) if any(dependent.may_be_paired(rows).any() for rows in own_rows) else []
    movements = joined(own_rows + others).sort_values("id", ignore_index=True)
    decisions = _decided(movements, record, logs, coverage)
    return decisions.without({each for rows in others for each in rows["id"].tolist()})


def _decided(
    movements: pd.DataFrame, record: Record, logs: StoredLogs, coverage: list[CoveragePeriod]
) -> RowDecisions:
    is_placed = movements["airport"].isin(record.places) & movements["other_airport"].isin(record.places)
    is_held = is_in_force(movements, coverage)
    is_left_behind = circuits_left_behind(movements, is_held)
    replaced = movements["id"][is_left_behind].tolist()
    movements = movements[is_placed.to_numpy() & is_held & ~is_left_behind]
    decisions = RowDecisions(
        repeats=_repeats(movements, logs),
        flights_before=monthly.flights_before(movements, record),
        replaced=replaced,
    )
    return _with_flights_in_two_sources(decisions, movements, record, logs, coverage)


def _repeats(movements: pd.DataFrame, logs: StoredLogs) -> dict[int, int]:
    ids = movements["id"].to_numpy()
    earlier = repeats.same_aircraft(movements, logs.traits).repeated
    rows = np.flatnonzero(earlier != NOT_FOUND)
    return dict(zip(ids[rows].tolist(), ids[earlier[rows]].tolist(), strict=True))


def _with_flights_in_two_sources(
    decisions: RowDecisions,
    movements: pd.DataFrame,
    record: Record,
    logs: StoredLogs,
    coverage: list[CoveragePeriod],
) -> RowDecisions:
    judged = judge(movements, replace(record, decisions=decisions), coverage)
    has_registration = repeats.has_registration(judged.legs)
    is_timed = repeats.has_real_time(judged.legs, logs.traits)
    flights = SameFlights(
        judged,
        Sources(judged.routes.airports, coverage),
        is_timed=is_timed,
        has_registration=has_registration,
        distance_km=judged.routes.distance_km(record.rules.earth_radius_km),
    )
    flights.decide()
    lacking, held_twice = circuits_to_mend(flights.rejudged, has_registration, is_timed)
    return replace(
        decisions,
        roles=flights.roles | dict.fromkeys(held_twice, NO_ROLE),
        same_flight=flights.same_flight | held_twice,
        with_circuits=lacking,
    )
