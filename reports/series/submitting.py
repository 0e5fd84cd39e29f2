"""Freezes the whole submission, and publishes it under the same rules as a run."""

from typing import Any

import pandas as pd
from django.db import transaction
from django.utils import timezone

from access.models import Authority
from access.roles import Caller
from inventory.models import Submission
from reports.mapped import making
from reports.publishing import NotAllowed
from reports.series import building
from reports.series.building import Series
from tabular.errors import Refusal
from tabular.writing import from_frozen, frozen
from tasks.bulk import take_turn
from tasks.progress import Progress, silent

TITLES = building.TITLES | {name: making.TITLES[name] for name in (making.GRIDDED, making.TERRITORY)}


def table_of(submission: Submission, name: str) -> pd.DataFrame:
    return from_frozen(submission.tables[name])


def prepared(year: int, note: str, by: Caller, progress: Progress = silent) -> Submission:
    """Not yet saved. It has a grid and a territory only if its last year has a published run."""
    if not note.strip():
        raise Refusal("A submission needs a note that says what it is.")
    series = Series(year).refuse_if_empty()
    if year not in series.methods:
        raise Refusal(f"The series has no {year}. Publish its run first, or choose the series' last year.")
    notes = {"notes": [building.NOTE, *series.warnings]}
    tables: dict[str, Any] = {name: frozen(series.table(name)) | notes for name in building.TITLES}
    for name in (making.GRIDDED, making.TERRITORY) if year in series.runs else ():
        made = making.make(name, series.runs[year], progress)
        tables[name] = frozen(made.table) | {"notes": made.notes}
    runs = {each: run.pk for each, run in series.runs.items() if each <= year}
    return Submission(
        year=year,
        note=note.strip(),
        tables=tables,
        runs=runs,
        proposer_id=by.person,
        proposed_by=by.name[:200],
    )


def why_not_by(caller: Caller, proposer: int | None) -> str:
    if not caller.may_approve:
        return "Only an approver can publish a submission."
    is_second_person = None not in (caller.person, proposer) and caller.person != proposer
    if Authority.current().needs_second_person and not is_second_person:
        return "Your authority requires that one person proposes a submission, and another approves it."
    return ""


@transaction.atomic
def publish(submission: Submission, by: Caller) -> None:
    """A new one is saved too."""
    take_turn("publications")
    if reason := why_not_by(by, submission.proposer_id):
        raise NotAllowed(reason)
    if submission.pk and not waiting().filter(pk=submission.pk).exists():
        raise Refusal(f"The {submission} is published already, or a newer one has taken its place.")
    submission.published_at, submission.published_by = timezone.now(), by.name[:200]
    submission.save()


def waiting() -> Any:
    """Only the newest can be approved."""
    newest = Submission.objects.values_list("pk", flat=True).first()
    return Submission.objects.filter(pk=newest or 0, published_at=None)
