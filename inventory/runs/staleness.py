"""Whether a run still reflects the logs and the reference data."""

from collections.abc import Iterable
from dataclasses import dataclass

from flights.models.logs import spans_in_force
from inventory.models import Run
from inventory.runs.computing import spans_of
from tabular.errors import plural
from web.models import Edit


@dataclass(frozen=True)
class Since:
    """Any edit counts, whether or not it touches an aircraft or an airport of the run."""

    new_logs: int
    gone_logs: int
    edits: int

    def __bool__(self) -> bool:
        return bool(self.new_logs or self.gone_logs or self.edits)

    def __str__(self) -> str:
        parts = {
            plural(self.new_logs, "newer log"): self.new_logs,
            f"{plural(self.gone_logs, 'log')} replaced or withdrawn": self.gone_logs,
            f"{plural(self.edits, 'edit')} of reference data": self.edits,
        }
        return ", ".join(text for text, count in parts.items() if count)


def changes_since(runs: Iterable[Run]) -> dict[int, Since]:
    """By run, in a fixed number of queries."""
    runs = list(runs)
    spans, edits = spans_in_force(), Edit.objects.count()
    read: dict[int, set[int]] = {run.pk: set() for run in runs}
    for run_id, log_id in Run.logs.through.objects.filter(run_id__in=read).values_list("run_id", "log_id"):
        read[run_id].add(log_id)
    found = {}
    for run in runs:
        now = {span.log_id for span in spans_of(run.year, run.airport, spans)}
        found[run.pk] = Since(len(now - read[run.pk]), len(read[run.pk] - now), edits - run.edits_seen)
    return found
