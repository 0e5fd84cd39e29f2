"""Checks a run's sums and published reports against a replay, and the logs' copies against their rows."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from flights.logs import copies
from inventory.method.record.rules import TODAYS_RULES
from inventory.method.record.run_record import Record
from inventory.method.totals.results import Results
from inventory.method.totals.summing import Summed
from inventory.method.totals.tables import DETAILS, KEYS, OVERVIEWS, TABLES, Overview
from inventory.models import Publication, Run
from inventory.runs.replaying import Batch, calculation_of, parts_of_year
from inventory.runs.storing import record_of, tables_of
from reports import tables
from reports.publishing import sha256_of_record
from reports.sums import YearSums
from tabular.errors import Refusal
from tasks.progress import Progress, silent
from tasks.side_by_side import side_by_side

TOLERANCE = 1e-9  # sums in another order, or on another processor, differ in their last digits
SENTENCES = ("warning",)  # a later release may word these columns better, but they must stay filled or empty
COMPARED = [*(Overview(view, KEYS) for view in DETAILS), *OVERVIEWS.values()]


def verify(run: Run, progress: Progress = silent) -> str:
    """Recomputes every flight, and says what agrees. Refuses if a stored sum or published report differs."""
    record = record_of(run)
    sum_count, faults = _check_sums(run, record, progress)
    reports = ""
    if publication := Publication.objects.filter(run=run).first():
        if publication.record_sha256 != sha256_of_record(run):
            faults.insert(0, "the record has changed since it was published")
        if not faults:  # the stored sums are then the replayed ones, which need not be held in memory
            faults += _faults_of_publication(publication, YearSums.of_run(run))
        reports = f" and its {publication.reports.count()} published reports"
    if faults:
        made = f"It was made by Skyledger {run.versions.get('skyledger')}"
        raise Refusal(
            f"Run {run.pk} does not agree with its recomputation. {made}. In {'. In '.join(faults)}."
        )
    return f"Recomputed {run} from its record and its logs: its {sum_count:,} stored sums{reports} agree."


def _check_sums(run: Run, record: Record, progress: Progress) -> tuple[int, list[str]]:
    """How many sums were compared, and the first difference if there is one."""
    parts = parts_of_year(record, run.year)
    count = 0
    for compared, fault in side_by_side(
        partial(_check_part, run, record), parts, "Recomputing flights", progress
    ):
        count += compared
        if fault:
            return count, [fault]
    others = set(run.results.values_list("month", "part")) - {(each.month, each.part) for each in parts}
    return count, [f"the stored sums of month {min(others)[0]}: no log has that time"] if others else []


def _check_part(run: Run, record: Record, batch: Batch) -> tuple[int, str]:
    movements = batch.read()
    if difference := copies.difference_from_rows(batch.rows, movements):
        advice = f"If the rows are wrong, restore a backup. If the copy is wrong, run `{copies.RENEW}`"
        return 0, f"the logs, {difference}. {advice}"
    calculation = calculation_of(batch.judged(record, movements), record)
    count, difference = _check_tables(run, batch, Summed(calculation, run.airport) if calculation else None)
    return count, difference and f"the stored sums of month {batch.month}: {difference}"


def _check_tables(run: Run, batch: Batch, replayed: Summed | None) -> tuple[int, str]:
    """Table by table if they are laid out alike, which is quick. Else by their sums for every key."""
    where = {"month": batch.month, "part": batch.part}
    names = set(run.results.filter(**where).values_list("name", flat=True))
    if names and (lost_tables := [name for name in TABLES if name not in names]):
        return 0, f"the table {lost_tables[0]} is missing"
    stored = next(tables_of(run, TABLES, **where), None)
    is_todays = replayed and replayed.calculation.record.rules == TODAYS_RULES
    if (
        stored
        and replayed
        and is_todays
        and all(_is_same_table(stored(name), replayed(name)) for name in TABLES)
    ):
        return sum(len(stored(name)) for name in TABLES), ""
    count = 0
    for view, keys in COMPARED:
        old, new = (Results.of([each] if each else []).by(view, keys) for each in (stored, replayed))
        count += len(old)
        if lost := [name for name in new if name not in old and len(new)]:
            return count, f"the column {lost[0]} is missing"
        if difference := _difference(old, new):
            return count, difference
    return count, ""


def _is_same_table(stored: pd.DataFrame, replayed: pd.DataFrame) -> bool:
    def is_same(old: pd.Series, new: pd.Series) -> bool:
        if old.dtype.kind in "biuf":
            return np.allclose(old, new, rtol=TOLERANCE, atol=0, equal_nan=True)
        positions = pd.Categorical(new.array).set_categories(old.cat.categories).codes
        return np.array_equal(old.cat.codes, positions) and old.isna().sum() == new.isna().sum()

    is_same_shape = len(stored) == len(replayed) and list(stored) == list(replayed)
    return is_same_shape and all(is_same(stored[name], replayed[name]) for name in stored)


def _faults_of_publication(publication: Publication, replayed: YearSums) -> Iterator[str]:
    run = publication.run
    skipped_rows = tables.skipped_rows_of(run)
    for name in sorted(publication.reports.values_list("name", flat=True)):
        if difference := _difference(tables.of_run(name, run), tables.of_sums(name, replayed, skipped_rows)):
            yield f"the report {name}: {difference}"


def _difference(stored: pd.DataFrame, replayed: pd.DataFrame) -> str:
    """In the columns that were stored. A later release may have more."""
    if len(stored) != len(replayed):
        return f"{len(stored):,} rows are stored, and {len(replayed):,} computed"
    for name in stored:
        if name not in replayed:
            return f"the column {name} is not computed"
        old, new = stored[name], replayed[name]
        is_same = (old == "") == (new == "") if name in SENTENCES else _is_same(old, new)
        if not is_same.all():
            row = int(np.argmin(is_same))
            return f"row {row + 1}, column {name}, holds {old[row]}, and {new[row]} is computed"
    return ""


def _is_same(old: pd.Series, new: pd.Series) -> pd.Series:
    def numbers(cells: pd.Series) -> np.ndarray:
        return pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float)

    is_close = np.isclose(numbers(old), numbers(new), rtol=TOLERANCE, atol=0)
    return (old == new) | (old.isna() & new.isna()) | is_close
