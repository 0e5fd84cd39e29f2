"""Which airports' logs are missing, incomplete or unusually thin, month by month."""

import calendar
import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from flights.coverage import CoveragePeriod
from flights.logs.daily_counts import daily_counts, is_held_by
from flights.models.logs import coverage_in_force
from flights.moments import DAY_MIN, NOON, day_number

THIN_BELOW = 0.5
COMPLETE = "complete"
PARTIAL = "partial"
THIN = "thin"
EMPTY = "empty"
MISSING = "missing"
NOT_DUE = "not due"


@dataclass(frozen=True)
class Month:
    """From the airport's own logs, or where it has none in that month, from lists of whole flights."""

    days: int
    days_covered: int = 0
    movements: int = 0
    from_list: bool = False
    is_declared: bool = False  # the sender named all the days that are covered

    @property
    def per_day(self) -> float:
        return self.movements / self.days_covered


def days_in(year: int, month: int) -> int:
    _, days = calendar.monthrange(year, month)
    return days


def covered_days(claims: list[CoveragePeriod], year: int, month: int) -> set[int]:
    """The days of the month, from 0, whose noon is claimed."""
    first_noon = day_number(dt.date(year, month, 1)) * DAY_MIN + NOON
    covered: set[int] = set()
    for period in claims:
        first = -((first_noon - period.start) // DAY_MIN)
        last = (period.end - 1 - first_noon) // DAY_MIN
        covered.update(range(max(first, 0), min(last + 1, days_in(year, month))))
    return covered


def _movements(coverage: list[CoveragePeriod], year: int) -> dict[tuple[str, bool, int], float]:
    """By airport, whether the log is a list of flights, and month."""
    monthly = {period.log_id for period in coverage if period.is_monthly}
    counts = daily_counts(year, {period.log_id for period in coverage}, monthly)
    counts = counts[is_held_by(counts, coverage)]
    from_list = counts["log_id"].isin({period.log_id for period in coverage if period.whole_flights})
    return counts.groupby(["airport", from_list, counts["date"].dt.month])["movements"].sum().to_dict()


def months_by_airport(
    year: int, airports: list[str], coverage: list[CoveragePeriod] | None = None
) -> dict[str, list[Month]]:
    """By the logs as they are now, or by a run's `coverage`."""
    coverage = coverage_in_force() if coverage is None else coverage
    coverage = [period for period in coverage if period.first_day.year <= year <= period.last_day.year]
    movements = _movements(coverage, year)
    claims_at: dict[tuple[str, bool], list[CoveragePeriod]] = defaultdict(list)
    for period in coverage:
        if period.is_claim:
            claims_at[period.airport, period.whole_flights].append(period)

    def month_at(airport: str, month: int) -> Month:
        days = days_in(year, month)
        for from_list in (False, True):
            claims = claims_at[airport, from_list]
            if covered := covered_days(claims, year, month):
                declared = covered_days([period for period in claims if period.is_declared], year, month)
                count = round(movements.get((airport, from_list, month), 0))
                return Month(days, len(covered), count, from_list, is_declared=declared == covered)
        return Month(days)

    return {airport: [month_at(airport, month) for month in range(1, 13)] for airport in airports}


def verdicts(year: int, months: list[Month], year_before: list[Month], today: dt.date) -> list[str]:
    found = []
    for index, month in enumerate(months):
        if not month.days_covered:
            is_over = (year, index + 1) < (today.year, today.month)
            found.append(MISSING if is_over else NOT_DUE)
        elif not month.movements and not month.is_declared:
            found.append(EMPTY)
        elif month.movements and month.per_day < THIN_BELOW * _usual_per_day(index, months, year_before):
            found.append(THIN)
        elif month.days_covered < month.days:
            found.append(PARTIAL)
        else:
            found.append(COMPLETE)
    return found


def _usual_per_day(index: int, months: list[Month], year_before: list[Month]) -> float:
    """Traffic is seasonal, so a month is compared with the same one a year before, else its neighbours.

    It is zero if there is nothing to compare with.
    """
    from_list = months[index].from_list

    def comparable(others: list[Month]) -> list[float]:
        return [other.per_day for other in others if other.days_covered and other.from_list == from_list]

    same_month = comparable(year_before[index : index + 1])
    nearest_before = comparable(months[:index])[-1:]
    nearest_after = comparable(months[index + 1 :])[:1]
    rates = same_month or nearest_before + nearest_after
    return sum(rates) / len(rates) if rates else 0
