"""The method straight from a file. No movement and no run is stored."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import pandas as pd

from flights.logs import notices
from flights.logs.copies import starts_of_parts
from flights.logs.reading import LogOptions, read_log
from inventory.method.calculation import Calculation, calculate
from inventory.method.movements.evidence import LegsWithEvidence
from inventory.method.movements.fates import each_line_once
from inventory.method.movements.legs import JudgedLegs, judge
from inventory.method.record.rows import BAD, CANCELLED, FateCount, StoredLogs
from inventory.method.record.run_record import Record
from inventory.method.recording import make_record
from inventory.method.totals.results import Results
from inventory.method.totals.summing import Summed
from inventory.method.totals.tables import OF_PLACES, Tables
from inventory.runs.calibration import calibrated
from inventory.runs.checks import NOTHING_COUNTS, warnings_of_record
from inventory.runs.ledger import ledger_table
from inventory.runs.reference import load_reference, load_reporting
from tabular.errors import Refusal
from tabular.files import File
from tasks.progress import Progress, silent

PART_ROWS = 250_000  # small parts use the same memory again and again, which is quicker


@dataclass(frozen=True)
class Year:
    year: int
    record: Record
    parts: list[pd.DataFrame]  # of its movements
    counted: list[LegsWithEvidence]

    def judged(self) -> Iterator[JudgedLegs]:
        """With the flights that count in no inventory."""
        return (judge(part, self.record) for part in self.parts)


@dataclass(frozen=True)
class Estimate:
    years: list[Year]
    warnings: list[str]
    skipped_rows: int
    ledger: pd.DataFrame

    def calculations(self) -> Iterator[Calculation]:
        return (calculate(legs, year.record) for year in self.years for legs in year.counted)

    def results(self) -> Results:
        """Each question computes the flights anew, and makes only the tables that it needs."""

        def tables(names: Sequence[str]) -> Iterator[Tables]:
            needs_only_stages = OF_PLACES.isdisjoint(names)
            for year in self.years:
                for counted in year.counted:
                    legs = counted.legs
                    if needs_only_stages and legs["is_stage"].any():
                        legs = legs[legs["is_stage"]].reset_index(drop=True)
                    yield Summed(calculate(replace(counted, legs=legs), year.record)).only(names)

        return Results(tables)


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
    of_years = []
    warnings = (
        read.notes + notices.of_repeats(read, movements, 0, logs.traits, {}) + notices.of_rows_abroad(read)
    )
    years = movements["date"].dt.year
    for year in sorted(years.unique().tolist()):
        is_of_year = (years == year).to_numpy()
        parts = _in_parts(movements if is_of_year.all() else movements[is_of_year])
        record, counted = make_record(parts, [movements[~is_of_year]].copy, reference, progress)
        reporting = replace(load_reporting(year), sales=[])  # a file need not be a whole year
        record = calibrated(replace(record, reporting=reporting), reference, year, progress)
        warnings += warnings_of_record(record)
        counts += record.fates or []
        of_years.append(Year(year, record, parts, counted))
    progress("Computing")
    if not any(year.counted for year in of_years):
        warnings.append(NOTHING_COUNTS)
    for count in each_line_once(counts):
        fates[count.fate] += count.rows
    ledger = ledger_table([(None, file.name, fates)])
    return Estimate(of_years, list(dict.fromkeys(warnings)), read.skipped_rows, ledger)


def _in_parts(movements: pd.DataFrame) -> list[pd.DataFrame]:
    starts = starts_of_parts(movements["line"].to_numpy(), PART_ROWS)
    return [movements.iloc[start:end] for start, end in pairwise([*starts, len(movements)])]
