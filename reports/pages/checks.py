"""The page of a run's findings."""

import calendar
from collections.abc import Iterator, Sequence
from itertools import groupby

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from inventory.models import Publication, Run
from reports.checks.finding import CHECKS, SERIOUS, Finding, by_check
from reports.checks.listing import findings_of
from reports.checks.wording import summary
from reports.formats import formats_of
from reports.publishing import obstacle
from web.figures import figure
from web.pages import page
from web.parts import Cell, Table


@require_safe
def show(request: HttpRequest, number: int) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    findings = findings_of(run)
    return page(
        request,
        "reports/checks.html",
        f"Checks {run.year}, run {run.pk}",
        run=run,
        publication=Publication.objects.filter(run=run).first(),
        summary=summary([finding.severity for finding in findings]),
        has_serious=any(finding.severity == SERIOUS for finding in findings),
        can_publish=not obstacle(run),
        tables=list(_tables(findings)),
        has_missing_months=any(each.check == "missing_month" for each in findings),
        formats=formats_of("checks"),
    )


def _tables(findings: list[Finding]) -> Iterator[Table]:
    """The notes of one check must not push the serious findings of another out of sight."""
    for _, of_severity in groupby(findings, key=lambda finding: finding.severity):
        for check, group in by_check(of_severity).items():
            yield findings_table(CHECKS[check], group)


def findings_table(title: str, findings: Sequence[Finding]) -> Table:
    header = ["Severity", "Airport", "Month", "Finding", "To mend it"]
    figures = [Cell("Flights", note="at stake"), Cell("Fuel", note="at stake, kg")]
    return Table(title, [*header, *figures], [*map(_row, findings)], labels=len(header))


def _row(finding: Finding) -> list[object]:
    return [
        Cell(finding.severity.capitalize(), style=finding.severity),
        finding.airport,
        calendar.month_abbr[finding.month or 0],
        Cell(finding.message, note=f"Acknowledged: {finding.note}" if finding.note else "", style="sentence"),
        Cell(finding.link_text, finding.link),
        "" if finding.flights is None else f"{finding.flights:,}",
        "" if finding.fuel_kg is None else figure(finding.fuel_kg),
    ]
