"""A run that lacks logs or edits that came after it."""

from collections.abc import Iterator

from django.urls import reverse

from inventory.runs.staleness import changes_since
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import SERIOUS, Finding


def findings(checked: CheckedRun) -> Iterator[Finding]:
    run = checked.run
    if since := changes_since([run])[run.pk]:
        yield Finding(
            "stale_run",
            SERIOUS,
            f"Logs or reference data have changed since this run: {since}. Start a new run to include them.",
            link=f"{reverse('staff:start_run')}?year={run.year}",
            link_text="Start a run",
        )
