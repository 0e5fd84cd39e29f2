"""The method straight from a file. No movement and no run is stored."""

from dataclasses import dataclass, replace

from flights.logs.reading import LogOptions, read_log
from inventory.method.calculation import Calculation, calculate
from inventory.method.recording import make_record
from inventory.runs.calibration import calibrated
from inventory.runs.checks import NOTHING_COUNTS, warnings_of_record
from inventory.runs.reference import load_reference, load_reporting
from tabular.files import File
from tasks.progress import Progress, silent


@dataclass(frozen=True)
class Estimate:
    calculations: list[Calculation]  # one a year
    warnings: list[str]
    skipped_rows: int


def estimate(file: File, log_options: LogOptions, progress: Progress = silent, **options: bool) -> Estimate:
    """Each year in the file is computed as its own run would be."""
    progress(f"Reading {file.name}")
    read = read_log(file, log_options)
    reference = load_reference(read.coverage(), **options)
    calculations = []
    warnings = list(read.notes)
    years = read.movements["date"].dt.year
    for year in sorted(years.unique().tolist()):
        record, counted = make_record(read.movements[years == year], reference, progress)
        reporting = replace(load_reporting(year), sales=[])  # a file need not be a whole year
        record = calibrated(replace(record, reporting=reporting), reference, year, progress)
        warnings += warnings_of_record(record)
        progress("Computing")
        if counted:
            calculations.append(calculate(counted, record))
    if not calculations:
        warnings.append(NOTHING_COUNTS)
    return Estimate(calculations, list(dict.fromkeys(warnings)), read.skipped_rows)
