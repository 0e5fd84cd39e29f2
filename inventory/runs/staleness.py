"""Whether a run still reflects the logs and the reference data."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from django.core.cache import cache
from django.db.models import Count, Max, Q
from django.utils import timezone

from flights.models import Log
from flights.models.logs import coverage_in_force
from inventory.models import Run
from inventory.runs.computing import coverage_for
from inventory.runs.reference_changes import TodaysReference, edits_that_touch
from inventory.runs.storing import record_of
from tabular.errors import plural
from web.models import Edit

CACHED_S = 24 * 3600


@dataclass(frozen=True)
class Since:
    new_logs: int
    gone_logs: int
    edits: Counter[str]  # by the part of the reference data in which the run would now differ

    def __bool__(self) -> bool:
        return bool(self.new_logs or self.gone_logs or self.edits)

    def __str__(self) -> str:
        parts = []
        if self.new_logs:
            parts.append(plural(self.new_logs, "newer log"))
        if self.gone_logs:
            parts.append(f"{plural(self.gone_logs, 'log')} replaced or withdrawn")
        if self.edits:
            parts.append(f"{plural(self.edits.total(), 'edit')} of reference data ({', '.join(self.edits)})")
        return ", ".join(parts)


def changes_since(runs: Iterable[Run]) -> dict[int, Since]:
    """By run. A run is held against the reference data only once after each edit."""
    runs = list(runs)
    coverage = coverage_in_force()
    read: dict[int, set[int]] = {run.pk: set() for run in runs}
    for run_id, log_id in Run.logs.through.objects.filter(run_id__in=read).values_list("run_id", "log_id"):
        read[run_id].add(log_id)
    edits = _edits_by_run(runs)
    oldest = min((run.created_at for run in runs), default=timezone.now())
    changed = Log.objects.filter(Q(imported_at__gt=oldest) | Q(withdrawn_at__gt=oldest))
    later = list(changed.only("first_day", "last_day", "imported_at", "withdrawn_at"))

    found = {}
    for run in runs:
        in_force = {period.log_id for period in coverage_for(run.year, run.airport, coverage)}
        newer, withdrawn = _changes_of_the_year_before(run, later)
        found[run.pk] = Since(
            new_logs=len((in_force - read[run.pk]) | newer),
            gone_logs=len((read[run.pk] - in_force) | withdrawn),
            edits=edits[run.pk],
        )
    return found


def _changes_of_the_year_before(run: Run, logs: list[Log]) -> tuple[set[int], set[int]]:
    """Logs that were imported, and that were withdrawn. They matter to a run that has filled months."""
    logs = [log for log in logs if log.first_day.year <= run.year - 1 <= log.last_day.year]
    newer = {log.pk for log in logs if log.imported_at > run.created_at and not log.withdrawn_at}
    withdrawn = {
        log.pk for log in logs if log.withdrawn_at and log.imported_at < run.created_at < log.withdrawn_at
    }
    return (newer, withdrawn) if (newer or withdrawn) and _has_filled_months(run) else (set(), set())


def _has_filled_months(run: Run) -> bool:
    key = f"filled-{run.pk}-{run.created_at.timestamp()}"
    return bool(cache.get_or_set(key, lambda: bool(record_of(run).filled), CACHED_S))


def _edits_by_run(runs: list[Run]) -> dict[int, Counter[str]]:
    history = Edit.objects.aggregate(count=Count("pk"), newest=Max("at"))
    today = TodaysReference()

    def of(run: Run) -> Counter[str]:
        if run.edits_seen >= history["count"]:
            return Counter()
        key = (
            f"edits-{run.pk}-{run.created_at.timestamp()}-{history['count']}-{history['newest'].timestamp()}"
        )
        if (edits := cache.get(key)) is None:
            edits = edits_that_touch(run, today)
            cache.set(key, edits, CACHED_S)
        return edits

    return {run.pk: of(run) for run in runs}
