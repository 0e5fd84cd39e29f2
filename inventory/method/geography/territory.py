"""The total by territory: the LTO at home airports, and every cruise as far as it is inside the border."""

from dataclasses import replace

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.arrays import Floats
from inventory.method.calculation import Calculation, calculate
from inventory.method.columns import estimated_in
from inventory.method.cruise.tables import DISTANCES_KM
from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.geography.border import STEP_KM, Border
from inventory.method.geography.paths import Paths
from inventory.method.geography.route_sums import ROUTE, arcs_of, cruise_sums, positions_of
from inventory.method.movements.evidence import LegsWithEvidence, legs_with_evidence
from inventory.method.movements.legs import JudgedLegs
from inventory.method.record.assumptions import Assumed
from inventory.method.record.run_record import Record
from tabular.frames import groups_of

LTO, DOMESTIC, DEPARTING, ARRIVING, OVERFLYING = PARTS = (
    "lto",
    "domestic",
    "departing",
    "arriving",
    "overflying",
)


def cruises_of(judged: JudgedLegs, record: Record, builder: AircraftBuilder) -> pd.DataFrame | None:
    """By route and `part`. A run has no aircraft for an overflight, so `builder` gives those."""
    legs, routes = judged.legs, judged.routes
    is_foreign = ~routes.starts_at_home & ~routes.ends_at_home & legs["is_from_list"] & ~legs["is_repeat"]
    is_inbound = legs["arrives"] & ~routes.starts_at_home
    added = (is_foreign | is_inbound) & ~legs["is_stage"]
    legs = legs.assign(is_stage=legs["is_stage"] | added, is_added=added)
    if not (counted := legs_with_evidence(replace(judged, legs=legs), record)):
        return None
    calculation = calculate(counted, _with_aircraft_for(counted, record, builder))
    return _by_part(calculation)


def _with_aircraft_for(counted: LegsWithEvidence, record: Record, builder: AircraftBuilder) -> Record:
    known = dict(record.assignments)
    new = [each for each in counted.evidence if each not in known]
    return replace(
        record,
        aircraft=[*record.aircraft, *map(builder.build, new)],
        assignments=[*record.assignments, *((each, len(record.aircraft) + n) for n, each in enumerate(new))],
        curves=builder.curves,
        distances_km=record.distances_km or list(DISTANCES_KM),
    )


def _by_part(calculation: Calculation) -> pd.DataFrame:
    legs, places = calculation.legs, calculation.record.places.values()
    home = {place.code for place in places if place.home}
    located = {place.code for place in places if place.latitude is not None}

    def is_abroad(end: str) -> pd.Series:
        """An unknown place is where the leg's scope puts it."""
        is_known_abroad = legs[end].isin(located) | (legs["scope"] == terms.INTERNATIONAL)
        return ~legs[end].isin(home) & is_known_abroad

    # An arrival from an unknown place at home is some other airport's stage.
    is_others = legs["is_added"] & legs["arrives"] & ~is_abroad("origin")
    part = np.select(
        [is_others, legs["is_added"] & ~legs["arrives"], legs["is_added"], is_abroad("destination")],
        ["", OVERFLYING, ARRIVING, DEPARTING],
        DOMESTIC,
    )
    sums = cruise_sums(replace(calculation, legs=legs.assign(part=part)), ["part", "assumed"])
    return sums[sums["part"] != ""]


def inside(cruises: pd.DataFrame, record: Record, border: Border) -> pd.DataFrame:
    """The same rows, with `distance_km` and the masses inside the border. `is_placed` if both ends are known.

    A stage with an unknown end takes the mean share of its part. A domestic one is wholly inside.
    """
    route_of_row, first = groups_of(cruises[name] for name in ROUTE)
    distance_km, share = (
        each[route_of_row] for each in _inside_of_routes(cruises.take(first), record, border)
    )
    is_placed = ~np.isnan(share)
    known = cruises.assign(inside_kg=cruises["fuel_kg"] * share)[is_placed].groupby("part")
    usual = (known["inside_kg"].sum() / known["fuel_kg"].sum()).to_dict() | {DOMESTIC: 1, OVERFLYING: 0}
    share = np.where(is_placed, share, cruises["part"].map(usual).astype(float).fillna(0))
    return cruises.assign(
        is_placed=is_placed,
        is_inside=(share > 0) | (cruises["part"] != OVERFLYING),
        assumed=cruises["assumed"] | np.where(is_placed, 0, Assumed.ROUTE.value),
        distance_km=np.nan_to_num(distance_km) * cruises["count"],
        **{name: cruises[name] * share for name in estimated_in(cruises)},
    )


def _inside_of_routes(routes: pd.DataFrame, record: Record, border: Border) -> tuple[Floats, Floats]:
    """Each one's kilometres inside, and its share of the fuel. Both are NaN if an end is unknown."""
    start, end = (np.array(positions_of(routes[name], record)) for name in ("origin", "destination"))
    placed = ~np.isnan(start[0] + end[0])
    arcs = arcs_of(tuple(start[:, placed]), tuple(end[:, placed]), record)
    paths = Paths.of(routes["shape"].to_numpy()[placed], arcs.length_km)
    found = np.zeros((2, placed.sum()))
    for steps in arcs.steps(STEP_KM, border.circle):
        within = border.share_inside(arcs, steps)
        fuel = paths.share_of_fuel(steps.route, steps.from_km, steps.to_km)
        found += [
            np.bincount(steps.route, within * each, placed.sum())
            for each in (steps.to_km - steps.from_km, fuel)
        ]
    found[1, arcs.length_km == 0] = (
        1  # a local flight, even from an airfield that the coarse coast leaves out
    )
    distance_km, share = of_all = np.full((2, len(routes)), np.nan)
    of_all[:, placed] = found
    return distance_km, share
