"""What publications and provisional inventories have to do with the withdrawal of a log."""

from typing import Any

from django.dispatch import receiver

from access.roles import Caller
from flights.logs.withdrawing import log_withdrawn, which_are_published
from flights.models import Log
from flights.models.logs import coverage_in_force
from inventory import jobs
from inventory.models import Publication, Run
from inventory.runs.computing import coverage_for
from tasks.bulk import take_turn
from tasks.models import Job
from tasks.running import cancel


@receiver(which_are_published)
def published_among(years: set[int], **others: Any) -> set[int]:
    """The lock keeps the answer true until the withdrawal is committed."""
    take_turn("publications")
    return set(Publication.objects.filter(run__year__in=years).values_list("run__year", flat=True))


@receiver(log_withdrawn)
def renew_provisional_inventories(log: Log, years: set[int], by: Caller, **others: Any) -> None:
    """Only where an airport has asked for one, by an upload or with its button."""
    if log.whole_flights:
        return
    asked = Job.objects.filter(kind=jobs.RUN, audience__in=log.coverage.values("airport")).exclude(
        audience=""
    )
    coverage = coverage_in_force()
    for airport, year in sorted(set(asked.values_list("audience", "arguments__year"))):
        if year not in years:
            continue
        if coverage_for(year, airport, coverage):
            jobs.start_provisional_run(airport, year, by.name)
        else:
            _drop_provisional_inventory(airport, year)


def _drop_provisional_inventory(airport: str, year: int) -> None:
    for job in jobs.airport_jobs(airport, year).filter(status__in=Job.UNFINISHED):
        cancel(job)
    Run.of_every_kind.filter(airport=airport, year=year).delete()
