"""Publishes a run: its reports are stored cell by cell, so that no later release changes them."""

import hashlib
import json

from django.db import transaction

from inventory.models import Publication, PublishedReport, Run
from reports import tables
from reports.sums import YearSums
from tabular.errors import Refusal
from tabular.writing import plain_rows
from tasks.bulk import take_turn


def sha256_of_record(run: Run) -> str:
    return hashlib.sha256(run.record.content.encode()).hexdigest()


def obstacle(run: Run) -> str:
    """Why this run cannot be published, apart from its reconciliation."""
    newest = Publication.objects.filter(run__year=run.year).first()
    if Publication.objects.filter(run=run).exists():
        return f"Run {run.pk} is published already."
    if newest and newest.run_id > run.pk:
        return f"Run {run.pk} is older than run {newest.run_id}, which is published. Make a new run."
    return ""


def year_before(run: Run) -> Run | None:
    """The published run of the year before, else its newest. A publication keeps the one that it found."""
    if own := Publication.objects.filter(run=run).first():
        return own.year_before
    published = Publication.in_force().filter(run__year=run.year - 1).first()
    return published.run if published else Run.objects.filter(year=run.year - 1).first()


def publish(run: Run, note: str, by: str) -> Publication:
    if not note.strip():
        raise Refusal("A publication needs a note that says what it is.")
    sums = YearSums.of_run(run)
    frozen = {name: tables.of_sums(name, sums, tables.skipped_rows_of(run)) for name in tables.FOR_READERS}
    with transaction.atomic():
        take_turn("publications")
        if reason := obstacle(run):
            raise Refusal(reason)
        publication = Publication.objects.create(
            run=run,
            note=note.strip(),
            published_by=by[:200],
            supersedes=Publication.objects.filter(run__year=run.year).first(),
            year_before=year_before(run),
            record_sha256=sha256_of_record(run),
        )
        PublishedReport.objects.bulk_create(
            PublishedReport(
                publication=publication,
                name=name,
                content=json.dumps({"columns": list(table), "rows": plain_rows(table)}),
            )
            for name, table in frozen.items()
        )
    return publication
