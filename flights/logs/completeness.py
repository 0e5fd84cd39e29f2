"""Which airports' logs are missing, incomplete or unusually thin, month by month."""

import calendar
import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Sum
from django.db.models.functions import ExtractMonth

from flights.coverage import Span
from flights.models import DailyCount, Log
from flights.models.logs import spans_in_force, states_of

THIN_BELOW = 0.5
COMPLETE, PARTIAL, THIN, MISSING, NOT_DUE = "complete", "partial", "thin", "missing", "not due"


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


def _covered_days(spans: list[Span], year: int, month: int) -> int:
    start, days = dt.date(year, month, 1), calendar.monthrange(year, month)[1]
    covered: set[int] = set()
    for span in spans:
        covered.update(
            range(max((span.first_day - start).days, 0), min((span.last_day - start).days + 1, days))
        )
    return len(covered)


def _movements(spans: list[Span], year: int) -> dict[tuple[str, bool, int], int]:
    """By airport, kind of log and month. Only the few logs that are partly replaced are read day by day."""
    of_log: dict[int, list[Span]] = defaultdict(list)
    for span in spans:
        of_log[span.log_id].append(span)
    states = states_of(
        Log.objects.filter(first_day__year__lte=year, last_day__year__gte=year).defer("warnings")
    )
    days = DailyCount.objects.filter(date__year=year).annotate(month=ExtractMonth("date"))
    sums: dict[tuple[str, bool, int], int] = defaultdict(int)
    for log, airport, month, count in days.values_list("log_id", "airport", "month").annotate(
        Sum("movements")
    ):
        if states.get(log) == "counted" and log in of_log:
            sums[airport, of_log[log][0].whole_flights, month] += count
    partly = days.filter(log_id__in=[log for log, state in states.items() if state == "partly replaced"])
    for log, airport, day, count in partly.values_list("log_id", "airport", "date", "movements"):
        if any(span.airport == airport and span.first_day <= day <= span.last_day for span in of_log[log]):
            sums[airport, of_log[log][0].whole_flights, day.month] += count
    return sums


def months_by_airport(year: int, airports: list[str]) -> dict[str, list[Month]]:
    spans = spans_in_force()
    movements = _movements(spans, year)
    own: dict[tuple[str, bool], list[Span]] = defaultdict(list)
    for span in spans:
        if span.first_day.year <= year <= span.last_day.year:
            own[span.airport, span.whole_flights].append(span)

    def month_at(airport: str, month: int) -> Month:
        days = calendar.monthrange(year, month)[1]
        for from_list in (False, True):
            if covered := _covered_days(own[airport, from_list], year, month):
                return Month(days, covered, movements[airport, from_list, month], from_list)
        return Month(days)

    return {airport: [month_at(airport, month) for month in range(1, 13)] for airport in airports}


def verdicts(year: int, months: list[Month], year_before: list[Month], today: dt.date) -> list[str]:
    """Traffic is seasonal, so a month is held against the same one a year before, else its neighbours."""
    found = []
    for index, month in enumerate(months):

        def alike(others: list[Month], month: Month = month) -> list[float]:
            return [
                other.per_day for other in others if other.days_covered and other.from_list == month.from_list
            ]

        usual = (
            alike(year_before[index : index + 1])
            or alike(months[:index])[-1:] + alike(months[index + 1 :])[:1]
        )
        if not month.days_covered:
            found.append(MISSING if (year, index + 1) < (today.year, today.month) else NOT_DUE)
        elif usual and month.per_day < THIN_BELOW * sum(usual) / len(usual):
            found.append(THIN)
        else:
            found.append(PARTIAL if month.days_covered < month.days else COMPLETE)
    return found
