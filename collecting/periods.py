"""The periods that airports must report, and whether each is received, due or late."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from collecting.models import Duty
from flights.coverage import CoveragePeriod
from flights.logs.completeness import covered_days, days_in
from flights.models import Log
from flights.models.logs import coverage_in_force

RECEIVED, LATE, DUE, UNDER_WAY = "received", "late", "due", "under_way"
STATES = {
    RECEIVED: gettext_lazy("Received"),
    LATE: gettext_lazy("Late"),
    DUE: gettext_lazy("Due"),
    UNDER_WAY: gettext_lazy("Not yet due"),
}
MONTHS_IN = {Duty.Rhythm.MONTHLY.value: 1, Duty.Rhythm.QUARTERLY.value: 3, Duty.Rhythm.YEARLY.value: 12}


@dataclass(frozen=True)
class Period:
    duty: Duty
    first_day: dt.date
    last_day: dt.date
    deadline: dt.date
    state: str
    days_covered: int
    missing_months: tuple[dt.date, ...]  # their first days

    @property
    def airport(self) -> str:
        return self.duty.airport_id

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    @property
    def is_open(self) -> bool:
        return self.state in (DUE, LATE)

    @property
    def name(self) -> str:
        year, month = self.first_day.year, self.first_day.month
        if self.duty.reports == Duty.Rhythm.MONTHLY:
            return f"{MONTHS[month]} {year}"
        if self.duty.reports == Duty.Rhythm.QUARTERLY:
            return _("Quarter {number} of {year}").format(number=month // 3 + 1, year=year)
        return str(year)

    @property
    def coverage_in_words(self) -> str:
        """Empty if all of it is covered, or nothing."""
        if self.days_covered in (0, self.days):
            return ""
        covered = _("Logs cover {covered} of {days} days.").format(covered=self.days_covered, days=self.days)
        if not self.missing_months or self.duty.reports == Duty.Rhythm.MONTHLY:
            return covered
        months = ", ".join(str(MONTHS[month.month]) for month in self.missing_months)
        return f"{covered} {_('Still to send: {months}.').format(months=months)}"


def periods_of(duties: Iterable[Duty], year: int | None = None, today: dt.date | None = None) -> list[Period]:
    """Of that year, or else of every year up to today. Only an airport's own logs count."""
    today = today or dt.date.today()
    logs = _OwnLogs()
    return [
        period
        for duty in duties
        for each_year in range(duty.first_year, (duty.final_year or max(today.year, year or 0)) + 1)
        if duty.reports in MONTHS_IN and year in (None, each_year)
        for period in _periods_in(each_year, duty, logs, today)
    ]


class _OwnLogs:
    def __init__(self) -> None:
        self._imported_at = dict(Log.objects.values_list("pk", "imported_at"))
        self._claims: dict[tuple[str, int], list[CoveragePeriod]] = defaultdict(list)
        for period in coverage_in_force():
            if period.is_claim and not period.whole_flights:
                for year in range(period.first_day.year, period.last_day.year + 1):
                    self._claims[period.airport, year].append(period)

    def days_covered(self, airport: str, month: dt.date) -> int:
        return len(covered_days(self._claims[airport, month.year], month.year, month.month))

    def has_received(self, airport: str, month: dt.date) -> bool:
        """A small airfield has no flight on many days. So part of a month will do, if it is the month's own
        log and was sent after the month had ended, and is not just the last hours of a neighbour's log.
        """
        last_day = month.replace(day=days_in(month.year, month.month))
        if self.days_covered(airport, month) == last_day.day:
            return True
        final = [
            claim
            for claim in self._claims[airport, month.year]
            if self._imported_at[claim.log_id].date() > last_day
            and not claim.first_day < claim.last_day == month
            and not last_day == claim.first_day < claim.last_day
        ]
        return bool(covered_days(final, month.year, month.month))


def _periods_in(year: int, duty: Duty, logs: _OwnLogs, today: dt.date) -> Iterator[Period]:
    length = MONTHS_IN[duty.reports]
    for start in range(1, 13, length):
        months = [dt.date(year, month, 1) for month in range(start, start + length)]
        last_day = months[-1].replace(day=days_in(year, months[-1].month))
        deadline = last_day + dt.timedelta(days=duty.deadline_days)
        missing = tuple(month for month in months if not logs.has_received(duty.airport_id, month))
        if not missing:
            state = RECEIVED
        elif today <= last_day:
            state = UNDER_WAY
        else:
            state = DUE if today <= deadline else LATE
        covered = sum(logs.days_covered(duty.airport_id, month) for month in months)
        yield Period(duty, months[0], last_day, deadline, state, covered, missing)
