"""Rating levels and verdicts, by Germany's TA Lärm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from noise.acoustics.levels import SILENCE, Floats, energy, energy_sum, level, whole_db
from noise.acoustics.propagation import Emitter, Terms, propagate

PLANNED, EXISTING = "planned", "existing"
LIMITS_DB = {  # by day and at night
    "industrial": (70, 70),
    "commercial": (65, 50),
    "urban": (63, 45),
    "mixed": (60, 45),
    "residential": (55, 40),
    "pure_residential": (50, 35),
    "health": (45, 35),
}
WITH_REST_PERIODS = ("residential", "pure_residential", "health")
REST_HOURS = {"weekday": 3, "sunday": 7}
PERIODS, LOADS = (*REST_HOURS, "night"), ("added", "existing", "total")
OUTSIDE, MET, TOLERATED, EXCEEDED = VERDICTS = ("outside_influence", "met", "tolerated", "exceeded")
USUAL_SIGMAS_DB = (0.5, 1.2, 1.0)  # of the measurement, the production and the forecast

LEVEL_COLUMNS = [f"{load}_{period}_db" for load in LOADS for period in PERIODS]
COLUMNS = ["receiver", *LEVEL_COLUMNS, "area", "limit_day_db", "limit_night_db", "verdict"]
TERM_COLUMNS = ["receiver", "source", "distance_m", "lwa_db", *Terms._fields, "surcharges_db"]
TERM_COLUMNS += ["day_db", "night_db"]


@dataclass(frozen=True)
class Source:
    """`at_night_db` is the change of its power at night."""

    name: str
    group: str
    emitter: Emitter
    surcharges_db: float = 0
    at_night_db: float = 0


@dataclass(frozen=True)
class Receiver:
    name: str
    x_m: float
    y_m: float
    z_m: float
    height_m: float
    area: str


@dataclass(frozen=True)
class Forecast:
    """A row for each receiver, and one for each receiver and source. Silence is NaN."""

    receivers: pd.DataFrame
    terms: pd.DataFrame


def uncertainty_db(*sigmas_db: float) -> float:
    """The upper bound of a one-sided 90% interval."""
    return 1.28 * math.hypot(*sigmas_db)


def rest_period_db(hours: float) -> float:
    """For a steady source that gets 6 dB more in so many of the day's 16 hours."""
    return float(level((16 - hours + hours * energy(6)) / 16))


def verdict(added_db: float, existing_db: float, limit_db: float, is_planned: bool = True) -> str:
    """Of one period. With nothing planned, there is no influence to be outside of."""
    excess_db = whole_db(energy_sum([added_db, existing_db])) - limit_db
    if is_planned and whole_db(added_db) <= limit_db - 10:
        return OUTSIDE
    if excess_db <= 0:
        return MET
    return TOLERATED if excess_db <= 1 and whole_db(added_db) <= limit_db else EXCEEDED


def places_of(receivers: Sequence[Receiver]) -> Floats:
    return np.array([(each.x_m, each.y_m, each.z_m, each.height_m) for each in receivers], dtype=float)


def forecast(sources: Sequence[Source], receivers: Sequence[Receiver], c0_db: float = 0) -> Forecast:
    places, tables = places_of(receivers), []
    for source in sources:
        terms = propagate(source.emitter, places, c0_db)
        day_db = terms.level_db + source.surcharges_db
        columns = {
            "receiver": [each.name for each in receivers],
            "source": source.name,
            "group": source.group,
            "distance_m": source.emitter.distance_m(places),
            "lwa_db": source.emitter.lwa_db,
            "surcharges_db": source.surcharges_db,
            "day_db": day_db,
            "night_db": day_db + source.at_night_db,
        }
        tables.append(pd.DataFrame(columns | terms._asdict()))
    table = pd.concat(tables).sort_index(kind="stable")
    rows = [_rated(receiver, table.loc[[number]]) for number, receiver in enumerate(receivers)]
    frames = pd.DataFrame(rows, columns=COLUMNS), table[TERM_COLUMNS].reset_index(drop=True)
    return Forecast(*(frame.replace(SILENCE, np.nan) for frame in frames))


def _rated(receiver: Receiver, terms: pd.DataFrame) -> dict[str, Any]:
    day_db, night_db = LIMITS_DB[receiver.area]
    row: dict[str, Any] = {"limit_day_db": day_db, "limit_night_db": night_db}
    planned, verdicts, overloaded = (terms["group"] == PLANNED).to_numpy(), [], False
    for period, limit_db in zip(PERIODS, (day_db, day_db, night_db), strict=True):
        levels_db = terms["night_db" if period == "night" else "day_db"].to_numpy()
        if receiver.area in WITH_REST_PERIODS:
            levels_db = levels_db + rest_period_db(REST_HOURS.get(period, 0))
        added, existing, total = map(energy_sum, (levels_db[planned], levels_db[~planned], levels_db))
        row |= {f"{load}_{period}_db": db for load, db in zip(LOADS, (added, existing, total), strict=True)}
        verdicts.append(verdict(added, existing, limit_db, planned.any()))
        overloaded |= whole_db(total) > limit_db
    worst = max(verdicts, key=VERDICTS.index)
    # Existing plant may break a limit in a period that the planned one has no part in. That is not "met".
    overall = OUTSIDE if worst == MET and overloaded else worst
    return row | {"receiver": receiver.name, "area": receiver.area, "verdict": overall}
