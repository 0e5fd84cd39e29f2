"""From logged movements to legs, and what each leg counts for."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from flights import terms
from flights.coverage import KINDS, CoveragePeriod, kinds_of, period_of_each
from flights.moments import moments_of
from inventory.method.arrays import Flags
from inventory.method.movements import monthly
from inventory.method.movements.routes import Airports, Routes, routes_of
from inventory.method.movements.scope import is_abroad_by_code_alone, scope_of
from inventory.method.movements.sources import Sources, roles_of
from inventory.method.record.rows import Role
from inventory.method.record.run_record import Record
from tabular.frames import groups_of, joined
from tabular.lookup import NOT_FOUND

ROLES = list(Role._fields)
_DURATIONS = ["landings", "airborne_min", "flown_km", "taxi_out_min", "taxi_in_min", "taxi_cycle_min"]
_WORKING_COLUMNS = ["moment", "kind", "is_landing", "is_from_list", "is_repeat"]


@dataclass(frozen=True)
class JudgedLegs:
    """Every leg that no later log has replaced, whether it counts or not.

    Beside the movement's columns, each has `ROLES`, `is_circuit` and `_WORKING_COLUMNS`.
    """

    legs: pd.DataFrame
    routes: Routes

    @property
    def counts(self) -> Flags:
        """Only a filled flight departs without being a stage, if its destination's log has that."""
        legs = self.legs
        return (legs["is_stage"] | legs["arrives"] | (legs["departs"] & (legs["id"] < 0))).to_numpy()


def judge(
    movements: pd.DataFrame, record: Record, coverage: list[CoveragePeriod] | None = None
) -> JudgedLegs:
    """By the record's coverage, unless another is given, and by its decisions on single rows."""
    coverage = record.spans if coverage is None else coverage
    legs = _legs_of(movements, record)
    period = period_of_each(legs, legs["kind"].to_numpy(), legs["moment"].to_numpy(), coverage)
    is_replaced = (period == NOT_FOUND) | _is_among(legs, record.decisions.replaced)
    if is_replaced.any():
        legs = legs[~is_replaced].reset_index(drop=True)

    is_landing = legs["is_landing"].to_numpy()
    is_circuit = (legs["movement"] == terms.CIRCUIT).to_numpy()
    is_from_list = legs["log_id"].isin({each.log_id for each in coverage if each.whole_flights}).to_numpy()
    routes = routes_of(legs, is_landing, is_circuit, Airports(record.places))
    roles = roles_of(
        legs["moment"].to_numpy(),
        routes,
        Sources(routes.airports, coverage),
        is_landing=is_landing,
        is_circuit=is_circuit,
        is_from_list=is_from_list,
    )
    _apply_decided_roles(roles, legs, record)
    is_repeat = _is_among(legs, record.decisions.repeats)
    roles = {name: flags & ~is_repeat for name, flags in roles.items()}
    return JudgedLegs(
        legs.assign(is_circuit=is_circuit, is_from_list=is_from_list, is_repeat=is_repeat, **roles), routes
    )


def counted_legs(judged: JudgedLegs, record: Record) -> pd.DataFrame:
    """The legs that count in any inventory, with `columns.LEGS` up to `arrives`."""
    routes = judged.routes
    legs = judged.legs.assign(
        origin=pd.Categorical.from_codes(routes.origin, routes.airports.codes),
        destination=pd.Categorical.from_codes(routes.destination, routes.airports.codes),
        distance_km=routes.distance_km(record.rules.earth_radius_km),
        scope=scope_of(judged.legs, routes),
        is_abroad_by_code=is_abroad_by_code_alone(judged.legs, routes),
    )[judged.counts]
    if _is_among(legs, record.decisions.flights_before).any():
        group, first = groups_of(legs[name] for name in ("id", "is_landing", "is_circuit", *ROLES))
        legs = legs.take(first).assign(count=np.bincount(group, legs["count"]).astype(np.int64))
    return legs.drop(columns=_WORKING_COLUMNS).reset_index(drop=True)


def _legs_of(movements: pd.DataFrame, record: Record) -> pd.DataFrame:
    """A row of LTO cycles gives two legs: a take-off and a landing."""
    decisions = record.decisions
    legs = movements.assign(
        moment=moments_of(movements),
        kind=kinds_of(movements),  # by which the coverage holds it
        is_landing=movements["movement"] == terms.ARRIVAL,
    )
    further = [
        legs[legs["movement"] == terms.LTO].assign(is_landing=True, kind=KINDS.index(terms.ARRIVAL)),
        _circuits_of(legs[_is_among(legs, decisions.with_circuits)]),
    ]
    if any(len(each) for each in further):
        legs = joined([legs, *(each for each in further if len(each))])
    is_dealt_out = _is_among(legs, decisions.flights_before)
    if is_dealt_out.any():
        before = legs["id"][is_dealt_out].map(decisions.flights_before).to_numpy(dtype=np.int64)
        by_day = monthly.dealt_out(legs[is_dealt_out], before, record.rules.dealing_stride_days)
        legs = pd.concat([legs[~is_dealt_out], by_day])
    return legs.reset_index(drop=True)


def _circuits_of(flights: pd.DataFrame) -> pd.DataFrame:
    """Each landing after the first is a circuit."""
    return flights.assign(
        movement=pd.Categorical([terms.CIRCUIT] * len(flights), pd.Index([terms.CIRCUIT], dtype="str")),
        is_landing=False,
        count=(flights["count"] * (flights["landings"] - 1)).astype(np.int64),
        **dict.fromkeys(_DURATIONS, np.nan),
    )


def _apply_decided_roles(roles: dict[str, Flags], legs: pd.DataFrame, record: Record) -> None:
    decided = record.decisions.roles
    # Circuits that have no row of their own share the id of their flight, but not its role.
    is_added = _is_among(legs, record.decisions.with_circuits) & (legs["movement"] == terms.CIRCUIT)
    rows = np.flatnonzero(_is_among(legs, decided) & ~is_added)
    for row, movement in zip(rows, legs["id"].to_numpy()[rows].tolist(), strict=True):
        for name, value in decided[movement]._asdict().items():
            roles[name][row] = value


def _is_among(legs: pd.DataFrame, ids: Collection[int]) -> Flags:
    if not ids:
        return np.zeros(len(legs), dtype=bool)
    return legs["id"].isin(np.fromiter(ids, dtype=np.int64, count=len(ids))).to_numpy()
