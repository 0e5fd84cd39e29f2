"""Which airports' logs are missing, incomplete or unusually thin, month by month."""

import calendar
import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Sum
from django.db.models.functions import ExtractMonth

from flights.coverage import CoveragePeriod
from flights.models import DailyCount, Log
from flights.models.logs import COUNTED, PARTLY_REPLACED, coverage_in_force, states_of

THIN_BELOW = 0.5
COMPLETE = "complete"
PARTIAL = "partial"
THIN = "thin"
MISSING = "missing"
NOT_DUE = "not due"


@dataclass(frozen=True)
class Month:
    """From the airport's own logs, or where it has none in that month, from lists of whole flights."""

    days: int
    days_covered: int = 0
    movements: int = 0
    from_list: bool = False

    @property
    def per_day(self) -> float:
        return self.movements / self.days_covered


def _days_in(year: int, month: int) -> int:
    _, days = calendar.monthrange(year, month)
    return days


def _covered_days(coverage: list[CoveragePeriod], year: int, month: int) -> int:
    start = dt.date(year, month, 1)
    days = _days_in(year, month)
    covered: set[int] = set()
    for period in coverage:
        first = (period.first_day - start).days
        last = (period.last_day - start).days
        covered.update(range(max(first, 0), min(last + 1, days)))
    return len(covered)


def _movements(coverage: list[CoveragePeriod], year: int) -> dict[tuple[str, bool, int], int]:
    """By airport, whether the log is a list of flights, and month."""
    periods_of: dict[int, list[CoveragePeriod]] = defaultdict(list)
    for period in coverage:
        periods_of[period.log_id].append(period)
    is_list = {period.log_id: period.whole_flights for period in coverage}
    logs = Log.objects.filter(first_day__year__lte=year, last_day__year__gte=year)
    states = states_of(logs.defer("warnings"))
    days = DailyCount.objects.filter(date__year=year).annotate(month=ExtractMonth("date"))

    sums: dict[tuple[str, bool, int], int] = defaultdict(int)
    months = days.values_list("log_id", "airport", "month").annotate(Sum("movements"))
    for log, airport, month, count in months:
        if states.get(log) == COUNTED and log in is_list:
            sums[airport, is_list[log], month] += count

    # Only the few logs that are partly replaced are read day by day.
    partly_replaced = [log for log, state in states.items() if state == PARTLY_REPLACED]
    their_days = days.filter(log_id__in=partly_replaced)
    for log, airport, day, count in their_days.values_list("log_id", "airport", "date", "movements"):
        at_airport = (period for period in periods_of[log] if period.airport == airport)
        if any(period.first_day <= day <= period.last_day for period in at_airport):
            sums[airport, is_list[log], day.month] += count
    return sums


def months_by_airport(year: int, airports: list[str]) -> dict[str, list[Month]]:
    coverage = coverage_in_force()
    movements = _movements(coverage, year)
    periods_at: dict[tuple[str, bool], list[CoveragePeriod]] = defaultdict(list)
    for period in coverage:
        if period.first_day.year <= year <= period.last_day.year:
            periods_at[period.airport, period.whole_flights].append(period)

    def month_at(airport: str, month: int) -> Month:
        days = _days_in(year, month)
        for from_list in (False, True):
            if covered := _covered_days(periods_at[airport, from_list], year, month):
                return Month(days, covered, movements[airport, from_list, month], from_list)
        return Month(days)

    return {airport: [month_at(airport, month) for month in range(1, 13)] for airport in airports}


def verdicts(year: int, months: list[Month], year_before: list[Month], today: dt.date) -> list[str]:
    found = []
    for index, month in enumerate(months):
        if not month.days_covered:
            is_over = (year, index + 1) < (today.year, today.month)
            found.append(MISSING if is_over else NOT_DUE)
        elif month.per_day < THIN_BELOW * _usual_per_day(index, months, year_before):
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
