"""Withdraws a log. Its rows stay stored, but no new run counts them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.dispatch import Signal
from django.utils.module_loading import autodiscover_modules

from access.roles import STAFF, Caller
from flights.coverage import CoveragePeriod
from flights.logs.importing import describe
from flights.models import DailyCount, Log
from flights.models.logs import coverage_in_force
from tabular.errors import Refusal, plural, some_of
from tasks.bulk import take_turn
from tasks.models import Job

# An app keeps its receivers of these two in a module `withdrawals`.
# Asked with `years`. A receiver answers with those of them that are published.
which_are_published = Signal()
# Sent with `log`, `years` and `by`, in the transaction that withdraws the log.
log_withdrawn = Signal()

ASK_STAFF = "Ask the authority's staff to withdraw it, and tell them the log's number and your reason."


class OnlyStaffMay(Refusal):
    code = "forbidden"


@dataclass(frozen=True)
class Effect:
    """What the withdrawal of a log changes in new runs."""

    log: Log
    lost: list[CoveragePeriod]
    regained: list[CoveragePeriod]  # of the logs that it had replaced

    def in_words(self, by: Caller) -> list[str]:
        if self.lost:
            rows = plural(self.log.rows, "row")
            lost = f"New runs leave out {describe(self.lost, by)}. The log has {rows}, and stays stored."
        else:
            lost = "Later logs have replaced this log, so new runs already leave it out."
        if self.regained:
            regained = f"What it had replaced counts again: {describe(self.regained, by)}."
        else:
            regained = "No replaced log counts again."
        return [lost, regained, "The authority's existing runs keep their figures."]

    def years(self) -> set[int]:
        """Those in which the log has a row, or covers a day."""
        years = {day.year for day in DailyCount.objects.filter(log=self.log).dates("date", "year")}
        for period in self.lost:
            years.update(range(period.first_day.year, period.last_day.year + 1))
        return years


@transaction.atomic
def withdraw_log(number: int, reason: str, by: Caller) -> list[str]:
    """Returns what it did, in words."""
    take_turn("logs")
    log = Log.objects.seen_by(by).filter(pk=number).first()
    if log is None:
        raise Refusal(f"There is no log {number}. The page Logs in the admin lists their numbers.")
    effect = foresee(log, by)
    log.mark_withdrawn(reason, by.name)
    log_withdrawn.send(None, log=log, years=effect.years(), by=by)
    return [f"Withdrawn: {log}.", *effect.in_words(by)]


def foresee(log: Log, by: Caller) -> Effect:
    """Changes nothing. Refuses if the caller cannot withdraw this log."""
    log.refuse_if_withdrawn()
    autodiscover_modules("withdrawals")
    now = coverage_in_force()
    effect = Effect(
        log,
        lost=[period for period in now if period.log_id == log.pk],
        regained=_new_days(now, coverage_in_force(without=log)),
    )
    if by.role != STAFF:
        _check_right_of_airport(effect, by.airport)
    return effect


def logs_sent_by(airport: str) -> set[int]:
    """The numbers of the logs that the airport's own uploads stored. Jobs are never deleted."""
    uploads = Job.objects.filter(audience=airport, result__is_new=True)
    return set(uploads.values_list("result__log", flat=True))


def _check_right_of_airport(effect: Effect, airport: str) -> None:
    log = effect.log
    if log.pk not in logs_sent_by(airport):
        raise OnlyStaffMay(f"You cannot withdraw {log}, because the authority imported it. {ASK_STAFF}")
    answers: Sequence[tuple[object, Any]] = which_are_published.send(None, years=effect.years())
    if published := sorted(year for _, years in answers for year in years):
        raise OnlyStaffMay(
            f"You can no longer withdraw {log}, because the inventory of {some_of(map(str, published))} "
            f"is published. {ASK_STAFF}"
        )


def _new_days(before: list[CoveragePeriod], after: list[CoveragePeriod]) -> list[CoveragePeriod]:
    """The periods of `after`, less the days on which their logs counted before."""
    counted: dict[tuple[int, str], list[CoveragePeriod]] = {}
    for period in before:
        counted.setdefault((period.log_id, period.airport), []).append(period)
    new = []
    for period in after:
        left = [period]
        for old in counted.get((period.log_id, period.airport), []):
            left = [remainder for part in left for remainder in part.without(old)]
        new += left
    return new
