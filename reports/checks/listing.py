"""All the findings of a run: as they are today, or as they were frozen when it was published."""

from inventory.models import Publication, Run
from reports.checks import (
    assumed_domestic,
    bad_rows,
    displacement,
    fuel_sold,
    imbalance,
    jump,
    months,
    stale_run,
)
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import CHECKS, NOTE, SERIOUS, Finding

KINDS = (stale_run, months, displacement, bad_rows, imbalance, jump, assumed_domestic, fuel_sold)
NOT_RECORDED = Finding(
    "not_recorded",
    NOTE,
    "This run was published before Skyledger had checks, so no findings were recorded. "
    "To check the year, start a new run.",
)


def findings_of(run: Run) -> list[Finding]:
    """The serious ones come first."""
    if publication := Publication.objects.filter(run=run).first():
        return frozen_in(publication)
    checked = CheckedRun(run)
    return sorted((finding for kind in KINDS for finding in kind.findings(checked)), key=_place_in_list)


def frozen_in(publication: Publication) -> list[Finding]:
    if publication.findings is None:
        return [NOT_RECORDED]
    return [Finding(**fields) for fields in publication.findings]


def _place_in_list(finding: Finding) -> tuple[bool, int, str, int]:
    return finding.severity != SERIOUS, list(CHECKS).index(finding.check), finding.airport, finding.month or 0
