"""The airport months that a run's logs do not give in full, and an estimate of what each lacks."""

import calendar
import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.db.models import Q

from collecting.models import expected_senders
from flights.coverage import CoveragePeriod
from flights.logs.completeness import COMPLETE, PARTIAL, Month, months_by_airport, verdicts
from flights.models import Airport
from flights.models.logs import coverage_in_force
from inventory.runs.computing import coverage_for
from inventory.runs.storing import record_of
from reports.checks.checked_run import CheckedRun
from reports.checks.traffic import Traffic, total_of

SHORTEST_SAMPLE_DAYS = 7  # the flights of fewer days are not scaled up to a month


@dataclass(frozen=True)
class Usual:
    """What a whole month would hold."""

    traffic: Traffic
    source: str  # in words
    is_from_year_before: bool = False


@dataclass(frozen=True)
class Gap:
    airport: str
    number: int  # of the month
    verdict: str
    month: Month
    counted: Traffic
    usual: Usual | None
    sends_logs: bool  # it has an own log in this year or the one before, or is expected to send one

    @property
    def lacking(self) -> Traffic | None:
        """None if there is nothing to estimate it from."""
        if self.usual is None:
            return None
        usual = self.usual.traffic
        return usual.scaled_to(max(usual.flights - self.counted.flights, 0))


def gaps_by_airport(checked: CheckedRun) -> dict[str, list[Gap]]:
    year, coverage = checked.run.year, checked.sums.record.spans
    coverage_before = _coverage_before(checked)
    with_own_logs = {each.airport for each in (*coverage, *coverage_before) if not each.whole_flights}
    senders = expected_senders(year) | with_own_logs
    airports = _expected_airports(checked, senders | {period.airport for period in coverage_before})

    months = months_by_airport(year, airports, coverage)
    before = months_by_airport(year - 1, airports, coverage_before)
    as_one_kind = [replace(period, whole_flights=False) for period in coverage]
    in_any_log = months_by_airport(year, airports, as_one_kind)
    gaps = {}
    for code in airports:
        airport_year = _AirportYear(checked, code, months[code], before[code], in_any_log[code])
        gaps[code] = list(airport_year.gaps(sends_logs=code in senders))
    return gaps


def _coverage_before(checked: CheckedRun) -> list[CoveragePeriod]:
    if checked.run_before:
        return record_of(checked.run_before).spans
    return coverage_for(checked.run.year - 1, "", coverage_in_force())


def _expected_airports(checked: CheckedRun, others: set[str]) -> list[str]:
    """The home airports that the run's logs cover, and those of the others that are at home."""
    record = checked.sums.record
    covered = {period.airport for period in record.spans}
    of_run = {code for code, place in record.places.items() if place.home and code in covered}
    known = Airport.objects.with_home().filter(Q(is_home=True), code__in=others - covered)
    return sorted(of_run | set(known.values_list("code", flat=True)))


def _as_whole_month(traffic: Traffic, month: Month) -> Traffic:
    is_long_enough = month.days_covered >= SHORTEST_SAMPLE_DAYS
    return traffic.times(month.days / month.days_covered) if is_long_enough else traffic


class _AirportYear:
    """An airport's months by their numbers. `in_any_log` has the days of its own logs and of lists."""

    def __init__(
        self,
        checked: CheckedRun,
        airport: str,
        months: list[Month],
        before: list[Month],
        in_any_log: list[Month],
    ) -> None:
        self.checked = checked
        self.airport = airport
        year = checked.run.year
        after_the_year = dt.date(year + 1, 1, 1)  # a publication is of the whole year, so every month is due
        self.verdicts = dict(enumerate(verdicts(year, months, before, after_the_year), start=1))
        self.before = dict(enumerate(before, start=1))
        self.months = dict(enumerate(months, start=1))
        for number, widest in enumerate(in_any_log, start=1):
            if self.verdicts[number] == PARTIAL:  # a list counts for the days that the own logs lack
                self.months[number] = widest
                self.verdicts[number] = PARTIAL if widest.days_covered < widest.days else COMPLETE

    def gaps(self, sends_logs: bool) -> Iterator[Gap]:
        for number, verdict in self.verdicts.items():
            if verdict != COMPLETE:
                month, counted = self.months[number], self._counted(number)
                yield Gap(self.airport, number, verdict, month, counted, self._usual(number), sends_logs)

    def _counted(self, number: int) -> Traffic:
        return self.checked.stages.of_month(self.airport, number)

    def _usual(self, number: int) -> Usual | None:
        month = self.months[number]
        if self.verdicts[number] == PARTIAL and month.days_covered >= SHORTEST_SAMPLE_DAYS:
            return Usual(_as_whole_month(self._counted(number), month), "the days that are covered")
        return self._in_year_before(number) or self._in_nearest_months(number)

    def _in_year_before(self, number: int) -> Usual | None:
        month, stages = self.before[number], self.checked.stages_before
        if not month.days_covered:
            return None
        if stages:
            traffic = stages.of_month(self.airport, number)
        elif month.from_list:  # its movements are take-offs
            traffic = Traffic(month.movements, None)
        else:
            return None
        source = f"{calendar.month_name[number]} {self.checked.run.year - 1}"
        return Usual(_as_whole_month(traffic, month), source, is_from_year_before=True)

    def _in_nearest_months(self, number: int) -> Usual | None:
        sound = [
            other
            for other, verdict in self.verdicts.items()
            if verdict in (COMPLETE, PARTIAL) and self.months[other].movements
        ]
        earlier = [other for other in sound if other < number]
        later = [other for other in sound if other > number]
        if not (nearest := earlier[-1:] + later[:1]):
            return None
        days = self.months[number].days
        samples = [
            _as_whole_month(self._counted(other), self.months[other]).times(days / self.months[other].days)
            for other in nearest
        ]
        source = " and ".join(calendar.month_name[other] for other in nearest)
        return Usual(total_of(samples).times(1 / len(samples)), source)
