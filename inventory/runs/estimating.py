"""The method straight from a file. No movement and no run is stored."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from flights.logs import notices
from flights.logs.reading import LogOptions, read_log
from inventory.method.calculation import Calculation, calculate
from inventory.method.movements.fates import each_line_once
from inventory.method.movements.legs import JudgedLegs, judge
from inventory.method.record.rows import BAD, CANCELLED, FateCount, StoredLogs
from inventory.method.record.run_record import Record
from inventory.method.recording import make_record
from inventory.runs.calibration import calibrated
from inventory.runs.checks import NOTHING_COUNTS, warnings_of_record
from inventory.runs.ledger import ledger_table
from inventory.runs.reference import load_reference, load_reporting
from tabular.errors import Refusal
from tabular.files import File
from tasks.progress import Progress, silent


@dataclass(frozen=True)
class Estimate:
    calculations: list[Calculation]  # one a year
    warnings: list[str]
    skipped_rows: int
    ledger: pd.DataFrame
    years: list[tuple[Record, pd.DataFrame]]  # each one's record and movements

    def judged(self) -> Iterator[tuple[Record, JudgedLegs]]:
        """With the flights that count in no inventory."""
        return ((record, judge(movements, record)) for record, movements in self.years)


def estimate(file: File, log_options: LogOptions, progress: Progress = silent, **options: bool) -> Estimate:
    """Each year in the file is computed as its own run would be."""
    progress(f"Reading {file.name}")
    read = read_log(file, log_options)
    if read.movements.empty:
        raise Refusal(f"{file.name} has a header but no rows, so there is nothing to estimate.")
    reference = load_reference(read.coverage(), **options)
    logs = StoredLogs(newest=0, withdrawn=[], traits={0: read.traits}, around_the_year=[])
    reference = replace(reference, base=replace(reference.base, logs=logs))
    movements = read.movements.rename_axis("id").reset_index()
    fates = Counter({CANCELLED: len(read.lines_without_flights), BAD: read.skipped_rows})
    counts: list[FateCount] = []
    calculations, of_years = [], []
    warnings = (
        read.notes + notices.of_repeats(read, movements, 0, logs.traits, {}) + notices.of_rows_abroad(read)
    )
    years = movements["date"].dt.year
    for year in sorted(years.unique().tolist()):
        record, counted = make_record(movements, (years == year).to_numpy(), reference, progress)
        reporting = replace(load_reporting(year), sales=[])  # a file need not be a whole year
        record = calibrated(replace(record, reporting=reporting), reference, year, progress)
        warnings += warnings_of_record(record)
        counts += record.fates or []
        of_years.append((record, movements if years.nunique() == 1 else movements[years == year]))
        progress("Computing")
        if counted:
            calculations.append(calculate(counted, record))
    if not calculations:
        warnings.append(NOTHING_COUNTS)
    for count in each_line_once(counts):
        fates[count.fate] += count.rows
    ledger = ledger_table([(None, file.name, fates)])
    return Estimate(calculations, list(dict.fromkeys(warnings)), read.skipped_rows, ledger, of_years)
