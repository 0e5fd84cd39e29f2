"""Logs that were accepted without their bad rows. How many flights such a row stood for is not known."""

from collections.abc import Iterator

from django.urls import reverse

from reports.checks.checked_run import CheckedRun
from reports.checks.finding import Finding, serious_if
from tabular.errors import plural

SERIOUS_SHARE = 0.01  # of the log's rows


def findings(checked: CheckedRun) -> Iterator[Finding]:
    for log in checked.run.logs.filter(skipped_rows__gt=0).order_by("pk"):
        yield Finding(
            "bad_rows",
            serious_if(log.skipped_rows >= SERIOUS_SHARE * (log.rows + log.skipped_rows)),
            f"Log {log.pk} was accepted without {plural(log.skipped_rows, 'bad row')}, so flights may be "
            "missing. Correct the file, and upload it again as a replacement.",
            airport=log.airport,
            link=reverse("admin:flights_log_change", args=[log.pk]),
            link_text=f"Open log {log.pk}",
        )
