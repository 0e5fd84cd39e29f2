"""What an airport's report needs of its single movements: their hours, and their other cycle."""

import datetime as dt
from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from inventory.method.airport import hours
from inventory.method.calculation import Calculation
from inventory.models import Run
from inventory.runs.replaying import in_parts, replay
from inventory.runs.storing import record_of

HOURS_NOTE = (
    "These are factors for the LTO of main engines, in local time, and each set has a mean of 1. Monday is "
    "weekday 1. Movements with no time are left out of the hours."
)


@dataclass(frozen=True)
class Replayed:
    hours: pd.DataFrame
    other_cycle: pd.Series  # by quantity


def replayed_at(run: Run, airport: str) -> Replayed:
    return _replayed(run.pk, run.created_at, airport)


@lru_cache(maxsize=200)
def _replayed(number: int, created_at: dt.datetime, airport: str) -> Replayed:
    """A run never changes."""
    run = Run.of_every_kind.get(pk=number)
    record = record_of(run)
    by_time, other_cycle = [], []
    for calculation in replay(record, (batch.at(record, airport) for batch in in_parts(record, run.year))):
        by_time.append(hours.sums_by_time(calculation))
        other_cycle.append(_masses_at(calculation.on_other_cycle(), airport))
    factors = hours.factors(each[each["airport"] == airport] for each in by_time if len(each))
    return Replayed(factors, pd.DataFrame(other_cycle).sum())


def _masses_at(calculation: Calculation, airport: str) -> dict[str, float]:
    masses = calculation.lto_masses_kg(calculation.modes_at(airport))
    return {name: float(kg @ calculation.legs["count"].to_numpy()) for name, kg in masses.items()}


def notes_on_hours(factors: pd.DataFrame) -> list[str]:
    fuel = factors[factors["substance"] == "fuel"]
    percent = fuel[fuel["period"] == "hour"].groupby("airport")["untimed_percent"].first()
    percent = percent.reindex(fuel["airport"].unique(), fill_value=100)
    left_out = [
        f"At {code}, {share:.1f}% of the fuel has no time." for code, share in percent.items() if share
    ]
    return [HOURS_NOTE, *left_out]
