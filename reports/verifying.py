"""Checks a run's stored sums, and its published reports, against a replay of its record."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from inventory.method.packing import unpack
from inventory.method.record.rules import TODAYS_RULES
from inventory.method.totals.results import Results
from inventory.method.totals.summing import Summed
from inventory.method.totals.tables import DETAILS, KEYS, OVERVIEWS, TABLES, Overview, Tables
from inventory.models import Publication, Run
from inventory.runs.replaying import MONTHS, by_month, replay
from inventory.runs.storing import record_of, results_of
from reports import tables
from reports.publishing import sha256_of_record
from reports.sums import YearSums
from tabular.errors import Refusal
from tasks.progress import Progress, silent

TOLERANCE = 1e-9  # sums in another order, or on another processor, differ in their last digits
SENTENCES = ("warning",)  # a later release may word these columns better, but they must stay filled or empty
COMPARED = [*(Overview(view, KEYS) for view in DETAILS), *OVERVIEWS.values()]


def verify(run: Run, progress: Progress = silent) -> str:
    """Recomputes every flight, and says what agrees. Refuses if a stored sum or published report differs."""
    record = record_of(run)
    months = {
        calculation.legs["date"].iloc[0].month: Summed(calculation, run.airport).only(TABLES)
        for calculation in replay(record, by_month(record, run.year, "Recomputing flights", progress))
    }
    as_stored = _rows_as_stored(run, months) if record.rules == TODAYS_RULES else None
    sum_count, faults = _check_sums(run, months) if as_stored is None else (as_stored, [])
    reports = ""
    if publication := Publication.objects.filter(run=run).first():
        faults += _faults_of_publication(publication, YearSums(run.year, record, Results.of(months.values())))
        reports = f" and its {publication.reports.count()} published reports"
    if faults:
        made = f"It was made by Skyledger {run.versions.get('skyledger')}"
        raise Refusal(
            f"Run {run.pk} does not agree with its recomputation. {made}. In {'. In '.join(faults)}."
        )
    return f"Recomputed {run} from its record and its logs: its {sum_count:,} stored sums{reports} agree."


def _rows_as_stored(run: Run, months: dict[int, Tables]) -> int | None:
    """How many rows agree, table by table. It is None if any differs, perhaps only in its order."""
    if set(run.results.values_list("month", flat=True)) != set(months):
        return None
    count = 0
    for month, replayed in months.items():
        results = run.results.filter(month=month, name__in=TABLES)
        stored = {result.name: unpack(bytes(result.content)) for result in results}
        if not all(name in stored and _is_same_table(stored[name], replayed(name)) for name in TABLES):
            return None
        count += sum(map(len, stored.values()))
    return count


def _is_same_table(stored: pd.DataFrame, replayed: pd.DataFrame) -> bool:
    def is_same(old: pd.Series, new: pd.Series) -> bool:
        if old.dtype.kind in "biuf":
            return np.allclose(old, new, rtol=TOLERANCE, atol=0, equal_nan=True)
        positions = pd.Categorical(new.array).set_categories(old.cat.categories).codes
        return np.array_equal(old.cat.codes, positions) and old.isna().sum() == new.isna().sum()

    is_same_shape = len(stored) == len(replayed) and list(stored) == list(replayed)
    return is_same_shape and all(is_same(stored[name], replayed[name]) for name in stored)


def _check_sums(run: Run, months: dict[int, Tables]) -> tuple[int, list[str]]:
    """How many sums were compared, and the first difference if there is one."""
    count = 0
    for month in MONTHS:
        stored_results = results_of(run, month=month)
        replayed_results = Results.of([months[month]] if month in months else [])
        for view, keys in COMPARED:
            stored = stored_results.by(view, keys)
            replayed = replayed_results.by(view, keys)
            count += len(stored)
            if lost := [name for name in replayed if name not in stored]:
                return count, [f"the stored sums of month {month}: the column {lost[0]} is missing"]
            if difference := _difference(stored, replayed):
                return count, [f"the stored sums of month {month}: {difference}"]
    return count, []


def _faults_of_publication(publication: Publication, replayed: YearSums) -> Iterator[str]:
    run = publication.run
    if publication.record_sha256 != sha256_of_record(run):
        yield "the record has changed since it was published"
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
