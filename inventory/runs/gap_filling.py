"""Finds the airports' months that no log covers, and the months from which each is filled."""

import calendar
import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from flights.coverage import CoveragePeriod
from flights.logs.completeness import Month, days_in, months_by_airport
from inventory.method.movements import filling
from inventory.method.movements.decisions import decide_rows
from inventory.method.movements.legs import judge
from inventory.method.record.run_record import FilledMonth
from inventory.method.recording import Reference, names_in, start_record
from inventory.runs.replaying import MONTHS, rows_of_month
from tabular.frames import joined

SHORTEST_SOURCE_DAYS = 7
SEASONAL_FROM = 2  # assumed: the busiest month has this many times the daily movements of the quietest
LEAST_LISTED_FLIGHTS = 20  # an airport that lists name less often may simply have had no flight


@dataclass(frozen=True)
class Gap:
    airport: str
    month: int
    sources: dict[tuple[int, int], Month]  # by year and month

    @property
    def in_words(self) -> str:
        return " and ".join(f"{calendar.month_name[month]} {year}" for year, month in self.sources)

    def factor(self, year: int) -> float:
        """The gap gets the sources' daily mean."""
        return days_in(year, self.month) / sum(month.days_covered for month in self.sources.values())


def filled_months(year: int, reference: Reference, in_force: list[CoveragePeriod]) -> list[FilledMonth]:
    gaps = list(_gaps(year, reference, in_force))
    filled = []
    for gap in gaps:
        legs = joined([_legs_at(gap.airport, *when, reference, in_force) for when in gap.sources])
        sample = filling.sample_of(legs, gap.factor(year), dt.date(year, gap.month, 1))
        if sample.empty:
            continue
        record = start_record(reference, *names_in(sample))
        others = [each for each in gaps if each.month == gap.month and each is not gap]
        is_list = bool(sample["is_from_list"].all())
        # A list's sample leaves an arrival to another airport only if that one's own log is filled.
        also_filled = [each.airport for each in others if not (is_list and _is_listed(each))]
        sample = filling.without_known_flights(sample, record, also_filled)
        if len(sample):
            movements = int(sample["count"].sum())
            filled.append(
                FilledMonth(gap.airport, gap.month, gap.in_words, movements, filling.packed(sample))
            )
    return filled


def _is_listed(gap: Gap) -> bool:
    return all(month.from_list for month in gap.sources.values())


def _gaps(year: int, reference: Reference, in_force: list[CoveragePeriod]) -> Iterator[Gap]:
    claims = [each for each in in_force if each.first_day.year <= year and year - 1 <= each.last_day.year]
    airports = sorted(code for code in {each.airport for each in claims} if reference.place(code).home)
    now, before = (months_by_airport(each, airports, in_force) for each in (year, year - 1))
    today = dt.date.today()
    for airport in airports:
        for month in MONTHS:
            if now[airport][month - 1].days_covered or (year, month) >= (today.year, today.month):
                continue
            gap = Gap(airport, month, _sources(year, month, now[airport], before[airport]))
            movements = sum(each.movements for each in gap.sources.values())
            if movements and (not _is_listed(gap) or movements * gap.factor(year) >= LEAST_LISTED_FLIGHTS):
                yield gap


def _sources(year: int, month: int, now: list[Month], before: list[Month]) -> dict[tuple[int, int], Month]:
    sound = [number for number in MONTHS if now[number - 1].days_covered >= SHORTEST_SOURCE_DAYS]
    nearest = [number for number in sound if number < month][-1:] + [n for n in sound if n > month][:1]
    daily = [each.per_day for each in before if each.days_covered >= SHORTEST_SOURCE_DAYS]
    has_year_before = before[month - 1].days_covered >= SHORTEST_SOURCE_DAYS
    if has_year_before and (not nearest or max(daily) >= SEASONAL_FROM * min(daily)):
        return {(year - 1, month): before[month - 1]}
    return {(year, number): now[number - 1] for number in nearest}


def _legs_at(
    airport: str, year: int, month: int, reference: Reference, in_force: list[CoveragePeriod]
) -> pd.DataFrame:
    """Those of the airport's own rows that counted in that month."""
    coverage = [each for each in in_force if each.airport == airport]
    movements = rows_of_month(coverage, year, month).read()
    movements = movements[movements["airport"] == airport].reset_index(drop=True)
    base = replace(reference.base, spans=coverage)
    record = start_record(replace(reference, base=base), *names_in(movements))
    judged = judge(movements, replace(record, decisions=decide_rows(lambda: [movements], list, record)))
    return judged.legs[judged.counts]
