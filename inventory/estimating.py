"""The method straight from a file. No movement and no run is stored."""

from dataclasses import dataclass, replace

from flights.log_reading import LogOptions, read_log
from inventory.calibration import calibrated
from inventory.method.calculation import Calculation, calculate
from inventory.method.recording import make_record
from inventory.reference import load_reference, load_reporting
from inventory.runs import NOTHING_COUNTS, warnings_of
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
    reference = load_reference(read.spans(), **options)
    calculations, warnings = [], list(read.notes)
    for year, movements in read.movements.groupby(read.movements["date"].dt.year):
        reporting = replace(load_reporting(year), sales=[])  # a file need not be a whole year
        record = replace(make_record([movements], reference, progress), reporting=reporting)
        record = calibrated(record, reference, year, progress)
        warnings += warnings_of(record)
        progress("Computing")
        if calculation := calculate(movements, record):
            calculations.append(calculation)
    return Estimate(
        calculations,
        list(dict.fromkeys(warnings if calculations else [*warnings, NOTHING_COUNTS])),
        read.skipped_rows,
    )
