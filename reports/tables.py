"""Every report, from a run or from an estimate. Every format is written from these frames."""

import json
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from engines.sheets import FUELS, NO_FUEL
from flights import terms
from inventory.method.calculation import Calculation
from inventory.method.columns import MASS_NAMES, PARTICLES, estimated_in
from inventory.method.record.assumptions import Assumed, in_words
from inventory.method.record.vocabulary import BASES, CRUISE, CRUISE_BASES, LTO, NONE, SCOPES
from inventory.method.totals.results import Results
from inventory.method.totals.stages import stages
from inventory.method.totals.tables import PLACE, STAGE, TABLES
from inventory.models import PublishedReport, Run
from inventory.runs.estimating import Estimate
from inventory.runs.ledger import Ledger
from inventory.runs.replaying import Batch, in_order_of_logs, in_parts, replay
from inventory.runs.storing import record_of, results_of
from reports import airport as of_airports
from reports.checks.finding import table_of
from reports.checks.listing import findings_of
from reports.mapped import making
from reports.official import REPORTS
from reports.sums import YearSums
from tabular.errors import Refusal
from tabular.writing import from_frozen
from tasks.progress import Progress, silent
from tasks.side_by_side import side_by_side

SKIPPED = "skipped"
LEDGER = "ledger"
OF_SUMS = REPORTS | of_airports.REPORTS
TITLES = {
    "national": "National inventory: every stage that departs from a home airport",
    "airports": "Airport inventories: LTO of main engines",
    "types": "Stages by aircraft type and engine",
    "flights": "Stages, one by one",
    "quality": "What the engines and the cruise rest on",
    LEDGER: "Ledger: what became of every row of every file",
    **{name: report.title for name, report in OF_SUMS.items()},
    "checks": "Checks before publishing",
}
# Single flights name aircraft, and the ledger names files.
FOR_READERS = tuple(name for name in TITLES if name not in ("flights", LEDGER))
# Findings depend on the day, so a publication stores them apart from the reports that `verify` recomputes.
FROZEN = tuple(name for name in FOR_READERS if name != "checks")
FOR_ESTIMATES = (*(name for name in TITLES if name != "checks"), making.TERRITORY)
NO_CHECKS_IN_ESTIMATES = (
    "The checks are made on a stored run, so an estimate has none. Import the log and compute its year first."
)
# Of each summed report: the view of the results that it reads, and what it has a row for.
SUMMED = {
    "national": (STAGE, ["scope", "phase", "fuel"]),
    "airports": (PLACE, ["airport"]),
    "types": (STAGE, ["aircraft_type", "engine"]),
    "quality": (STAGE, ["basis", "cruise_basis"]),
}
FLIGHT_COLUMNS = [
    *("line", "date", "origin", "destination", "aircraft_type", "engine", "engine_count", "count", "basis"),
    *("cruise_basis", "lto_fuel_kg", "cruise_fuel_kg", "log", "movement", "registration", "scope", "fuel"),
    *(PARTICLES, "assumed", *MASS_NAMES),
]
_ORDER = {
    "scope": SCOPES,
    "phase": (LTO, CRUISE),
    "fuel": (*FUELS, NO_FUEL),
    "basis": tuple(BASES),
    "cruise_basis": tuple(CRUISE_BASES),
}


def of_run(name: str, run: Run, progress: Progress = silent, airport: str = "") -> pd.DataFrame:
    if name == "flights":
        record = record_of(run)
        return _flights(replay(record, in_parts(record, run.year, "Recomputing flights", progress)))
    if name == "checks":
        return table_of(findings_of(run))
    if name == LEDGER:
        return Ledger(run, airport).table()
    if published := PublishedReport.objects.filter(publication__run=run, name=name).first():
        table = from_frozen(json.loads(published.content))
        return table[table["airport"] == airport] if airport else table
    if name in OF_SUMS:
        table = OF_SUMS[name].make(YearSums.of_run(run))
        return table[table["airport"] == airport] if airport else table
    filters = {"airport": airport} if airport else {}
    return _with_every_quantity(summed_report(name, results_of(run), skipped_rows_of(run), **filters))


def flights_in_parts(run: Run, progress: Progress = silent) -> Iterator[pd.DataFrame]:
    """So that a year of any size fits in memory."""
    record = record_of(run)

    def of_batch(batch: Batch) -> pd.DataFrame | None:
        calculation = next(replay(record, [batch]), None)
        return _flights([calculation]) if calculation else None

    tables = side_by_side(of_batch, in_order_of_logs(run, record), "Recomputing flights", progress)
    return (table for table in tables if table is not None)


def skipped_rows_of(run: Run) -> int:
    return sum(run.logs.values_list("skipped_rows", flat=True))


def of_sums(name: str, sums: YearSums, skipped_rows: int) -> pd.DataFrame:
    if name in OF_SUMS:
        return OF_SUMS[name].make(sums)
    return _with_every_quantity(summed_report(name, sums.results, skipped_rows))


def _with_every_quantity(table: pd.DataFrame) -> pd.DataFrame:
    """A quantity that the run did not estimate has empty cells."""
    ending = [PARTICLES, "assumed", *MASS_NAMES]
    return table.reindex(columns=[*(name for name in table if name not in ending), *ending])


def _with_skipped(name: str, table: pd.DataFrame, skipped_rows: int) -> pd.DataFrame:
    """Bad rows that were left out of a log are no flights, so they have a row and a column of their own."""
    if name != "quality":
        return table
    table.insert(table.columns.get_loc("assumed"), "skipped_rows", 0)
    skipped = dict.fromkeys(table, 0) | {
        "basis": SKIPPED,
        "cruise_basis": NONE,
        "assumed": "",
        "skipped_rows": skipped_rows,
    }
    return pd.concat([table, pd.DataFrame([skipped])], ignore_index=True) if skipped_rows else table


def of_estimate(name: str, estimated: Estimate) -> pd.DataFrame:
    if name == LEDGER:
        return estimated.ledger
    if name == making.TERRITORY:
        table, notes = making.territory_of(estimated)
        estimated.warnings.extend(notes)
        return table
    if name == "flights":
        return _flights(estimated.calculations())
    if name in OF_SUMS:
        return OF_SUMS[name].make(_sums_of_one_year(name, estimated))
    return _with_every_quantity(summed_report(name, estimated.results(), estimated.skipped_rows))


def _sums_of_one_year(name: str, estimated: Estimate) -> YearSums:
    years = [year for year in estimated.years if year.counted]
    if len(years) != 1:
        raise Refusal(f"The report {name} is of one year, but the file's flights count in {len(years)}.")
    summed = Results.of(estimated.results().months(TABLES))
    return YearSums(years[0].year, years[0].record, summed)


def counted_rows(rows: pd.DataFrame, view: str, of_each_phase: bool = False) -> dict[str, pd.Series]:
    """A flight passes through several modes, so its count is taken from one of them."""
    takeoff, movement = rows["mode"] == "takeoff", rows["movement"]
    if view == PLACE:
        counted = {
            "departures": takeoff & (movement == terms.DEPARTURE),
            "arrivals": (rows["mode"] == "approach") & (movement == terms.ARRIVAL),
            "circuits": takeoff & (movement == terms.CIRCUIT),
        }
    else:
        counted = {"flights": takeoff | (rows["mode"] == CRUISE) if of_each_phase else takeoff}
    return {column: rows["count"] * where for column, where in counted.items()}


def summed_report(name: str, summed: Results, skipped_rows: int = 0, **filters: str) -> pd.DataFrame:
    view, keys = SUMMED[name]
    rows = summed.by(view, [*keys, "movement", "mode", "assumed"], **filters)
    counted = counted_rows(rows, view, of_each_phase="phase" in keys)
    if (is_filled := (rows["assumed"] & Assumed.FILLED.value) > 0).any():
        counted |= {f"filled_{name}": count * is_filled for name, count in counted.items()}
    groups = rows.assign(**counted).groupby(keys)
    table = groups[[*counted, *estimated_in(rows)]].sum()
    assumed = [in_words(int(np.bitwise_or.reduce(bits.to_numpy()))) for _, bits in groups["assumed"]]
    table.insert(len(counted), "assumed", assumed)
    table = table.reset_index().sort_values(keys, key=_in_order, ignore_index=True)
    return _with_skipped(name, table, skipped_rows)


def _in_order(column: pd.Series) -> pd.Series:
    return column.map(_ORDER[column.name].index) if column.name in _ORDER else column


def _flights(calculations: Iterable[Calculation]) -> pd.DataFrame:
    tables = [stages(calculation) for calculation in calculations]
    if not tables:
        return pd.DataFrame(columns=FLIGHT_COLUMNS)
    table = pd.concat(tables).sort_values(["log_id", "line"], kind="stable", ignore_index=True)
    return table.assign(
        log=table["log_id"].astype("Int64").replace(0, pd.NA),
        date=table["date"].astype("category").cat.rename_categories(lambda day: day.date().isoformat()),
        assumed=table["assumed"].astype("category").cat.rename_categories(in_words),
    ).reindex(columns=FLIGHT_COLUMNS)
