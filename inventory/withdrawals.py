"""What publications and provisional inventories have to do with the withdrawal of a log."""

from typing import Any

from django.dispatch import receiver

from access.roles import Caller
from flights.logs.withdrawing import log_withdrawn, which_are_published
from flights.models import Log
from inventory import jobs
from inventory.models import Publication
from tasks.bulk import take_turn


@receiver(which_are_published)
def published_among(years: set[int], **others: Any) -> set[int]:
    """The lock keeps the answer true until the withdrawal is committed."""
    take_turn("publications")
    return set(Publication.objects.filter(run__year__in=years).values_list("run__year", flat=True))


@receiver(log_withdrawn)
def renew_provisional_inventories(log: Log, years: set[int], by: Caller, **others: Any) -> None:
    jobs.renew_provisional_runs(log, years, by.name)
