"""Publishes a run, and checks a run against its record."""

import hashlib
import json

import numpy as np
import pandas as pd
from django.db import transaction

from inventory.method.totals import results
from inventory.method.totals.results import Results
from inventory.models import Publication, PublishedReport, Run
from inventory.runs.computing import MONTHS, record_of, replay
from inventory.runs.storing import results_of
from reports import tables
from reports.sums import YearSums
from tabular.errors import Refusal
from tabular.writing import plain_rows
from tasks.bulk import take_turn
from tasks.progress import Progress, silent

TOLERANCE = 1e-9  # sums in another order, or on another processor, differ in their last digits


def _sha256(run: Run) -> str:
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
            record_sha256=_sha256(run),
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


def verify(run: Run, progress: Progress = silent) -> str:
    """Recomputes every flight, and says what agrees. Refuses if a stored sum or published report differs."""
    months = {}
    for calculation in replay(run, progress):
        summed = results.Summed(calculation, run.airport)
        whole = {name: summed(name) for name in results.TABLES}
        months[calculation.legs["date"].iloc[0].month] = whole.__getitem__
    faults: list[str] = []
    count = 0
    for month in MONTHS:
        sides = (results_of(run, month=month), Results.of([months[month]] if month in months else []))
        for view, keys in [*((view, results.KEYS) for view in results.DETAILS), *results.OVERVIEWS.values()]:
            stored, again = (side.by(view, keys) for side in sides)
            count += len(stored)
            if not faults and (fault := _difference(stored, again)):
                faults.append(f"the stored sums of month {month}: {fault}")
    publication = Publication.objects.filter(run=run).first()
    names = list(publication.reports.values_list("name", flat=True)) if publication else []
    if publication and publication.record_sha256 != _sha256(run):
        faults.append("the record has changed since it was published")
    sums = YearSums(run.year, record_of(run), Results.of(months.values()))
    for name in sorted(names):
        if fault := _difference(
            tables.of_run(name, run), tables.of_sums(name, sums, tables.skipped_rows_of(run))
        ):
            faults.append(f"the report {name}: {fault}")
    if faults:
        made = f"It was made by Skyledger {run.versions.get('skyledger')}"
        raise Refusal(
            f"Run {run.pk} does not agree with its recomputation. {made}. In {'. In '.join(faults)}."
        )
    reports = f" and its {len(names)} published reports" if names else ""
    return f"Recomputed {run} from its record and its logs: its {count:,} stored sums{reports} agree."


def _difference(stored: pd.DataFrame, again: pd.DataFrame) -> str:
    if len(stored) != len(again):
        return f"{len(stored):,} rows are stored, and {len(again):,} computed"
    for name in stored:
        old, new = stored[name], again[name]
        one, other = (pd.to_numeric(each, errors="coerce").to_numpy(dtype=float) for each in (old, new))
        same = np.isclose(one, other, rtol=TOLERANCE, atol=0) | (old == new) | (old.isna() & new.isna())
        if not same.all():
            row = int(np.argmin(same))
            return f"row {row + 1}, column {name}, holds {old[row]}, and {new[row]} is computed"
    return ""
