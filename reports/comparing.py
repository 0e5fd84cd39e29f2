"""Two runs side by side, with their difference split by cause.

The previous run is changed step by step: first its method, then its factors. What is then still different
is explained flight by flight, at the latest method and factors.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain

import pandas as pd

from flights.models import Log
from inventory.method.calculation import Calculation
from inventory.method.national.attribution import (
    CAUSES,
    FACTORS,
    FLEET,
    FUEL_SALES,
    LATEST,
    METHOD,
    MOVEMENTS,
    PREVIOUS,
    Attribution,
    reported_masses,
)
from inventory.method.national.derived import REPORTED, reported_in
from inventory.method.national.recalculation import StaffEdits, with_factors_of, with_rules_of
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import CRUISE, LTO, SCOPES
from inventory.method.totals.results import Results
from inventory.method.totals.summing import Summed
from inventory.method.totals.tables import TABLES
from inventory.models import Run
from inventory.runs.edits_between import edits_between
from inventory.runs.ledger import Ledger
from inventory.runs.replaying import MONTHS, Batch, parts_of_month, parts_of_year, replay
from reports.sums import YearSums
from tabular.errors import Refusal
from tasks.progress import Progress, silent
from tasks.side_by_side import side_by_side

KEYS = ["scope", "phase", "quantity"]
CELLS = pd.MultiIndex.from_product([SCOPES, [LTO, CRUISE], REPORTED], names=KEYS)
NOISE = 1e-12  # of a total: what the order of additions can do
NOTE = (
    "The totals are those of the NFR and CRT tables. The cause 'fuel sales' is the change in what "
    "reconciling adds. So with the same sales, it offsets the fuel of the other causes. "
    "The cause 'method' is zero unless the two runs were made with different editions of the method."
)


def compare(previous: Run, latest: Run, progress: Progress = silent) -> pd.DataFrame:
    """One row for each scope, phase and quantity. The causes add up to the difference.

    A quantity that only one of the runs estimates has no difference, and no causes.
    """
    old = YearSums.of_run(previous)
    new = YearSums.of_run(latest)
    table = pd.DataFrame({"previous": _totals(old.reported), "latest": _totals(new.reported)})
    size = pd.concat([table, _modelled(old), _modelled(new)], axis=1).max(axis=1)
    table["difference"] = without_noise(table["latest"] - table["previous"], size)
    table["difference_percent"] = (100 * table["difference"] / table["previous"]).where(table["previous"] > 0)
    causes = _causes(
        old, new, _months_with_other_logs(previous, latest), edits_between(previous, latest), progress
    )
    for cause, part in causes.items():
        table[cause] = without_noise(part, size).where(table["difference"].notna())
    return table[size > 0].reset_index()


def without_noise(difference: pd.Series, total: pd.Series) -> pd.Series:
    return difference.mask(difference.abs() <= NOISE * total, 0.0)


def _months_with_other_logs(previous: Run, latest: Run) -> set[int]:
    """Those that a log touches which was imported or withdrawn between the two runs."""
    if previous.year != latest.year:
        return set(MONTHS)

    def logs_of(ledger: Ledger) -> set[Log]:
        return {log for log in ledger.logs if not ledger.was_withdrawn(log)}

    changed = logs_of(Ledger(previous)) ^ logs_of(Ledger(latest))
    return {
        month
        for month in MONTHS
        for log in changed
        if (log.first_day.year, log.first_day.month)
        <= (latest.year, month)
        <= (log.last_day.year, log.last_day.month)
    }


def _causes(
    old: YearSums, new: YearSums, with_other_logs: set[int], edits: StaffEdits, progress: Progress
) -> dict[str, pd.Series]:
    attribution = Attribution(old.record, new.record, edits)
    on_new_method = old
    if not attribution.is_same_method:
        on_new_method = _on(old, with_rules_of(old.record, new.record, edits), "the later method", progress)
    modelled_on_new_method = _modelled(on_new_method)
    of_rules = modelled_on_new_method - _modelled(old)
    of_blend = _modelled(_on_blend_of(on_new_method, new.record, progress)) - modelled_on_new_method
    on_new_factors = replace(old, record=with_factors_of(on_new_method.record, new.record, new.year))

    of_flights = {cause: pd.Series(0.0, CELLS) for cause in (MOVEMENTS, FLEET, METHOD)}
    months = sorted({part.month for run in (old, new) for part in parts_of_year(run.record, run.year)})
    runs = {PREVIOUS: on_new_factors, LATEST: new}

    def of_month(month: int) -> list[tuple[str, pd.Series]]:
        return list(_of_flights(attribution, runs, month, has_same_logs=month not in with_other_logs))

    for found in side_by_side(of_month, months, "Comparing flights", progress):
        for cause, masses in found:
            of_flights[cause] += masses

    of_reconciling = pd.Series(0.0, CELLS)
    with suppress(Refusal):  # the old sales may not fit the new method; it then all counts as fuel sales
        of_reconciling = _added_by_sales(on_new_method) - _added_by_sales(old)
    causes = {
        MOVEMENTS: of_flights[MOVEMENTS],
        FLEET: of_flights[FLEET],
        FACTORS: _modelled(new) - modelled_on_new_method - of_blend - sum(of_flights.values()),
        FUEL_SALES: _added_by_sales(new) - _added_by_sales(old) - of_reconciling + of_blend,
        METHOD: of_rules + of_flights[METHOD] + of_reconciling,
    }
    return {cause: causes[cause] for cause in CAUSES}


def _on_blend_of(sums: YearSums, other: Record, progress: Progress) -> YearSums:
    """The blend comes from the fuel sales."""
    reporting = replace(sums.record.reporting, blend_percent=other.reporting.blend_percent)
    if reporting == sums.record.reporting:
        return sums
    return _on(sums, replace(sums.record, reporting=reporting), "the later blend", progress)


def _on(sums: YearSums, record: Record, change: str, progress: Progress) -> YearSums:
    """The same flights, on a changed record."""

    def sums_of(part: Batch) -> list[dict[str, pd.DataFrame]]:
        return [{name: summed(name) for name in TABLES} for summed in map(Summed, replay(record, [part]))]

    parts = side_by_side(sums_of, parts_of_year(record, sums.year), f"Applying {change}", progress)
    return YearSums(sums.year, record, Results.of(tables.__getitem__ for tables in chain(*parts)))


def _of_flights(
    attribution: Attribution, runs: dict[int, YearSums], month: int, has_same_logs: bool
) -> Iterator[tuple[str, pd.Series]]:
    """Causes, and what some of the month's stages add to them. A large month is replayed twice."""
    parts = [
        (sign, part) for sign, run in runs.items() for part in parts_of_month(run.record, run.year, month)
    ]

    @lru_cache(maxsize=len(runs))
    def replayed(number: int) -> Calculation | None:
        sign, part = parts[number]
        return next(replay(runs[sign].record, [part]), None)

    facts = {
        number: attribution.facts_of(calculation, sign)
        for number, (sign, _) in enumerate(parts)
        if (calculation := replayed(number))
    }
    if not facts:
        return
    shares = attribution.shares(pd.concat(facts.values(), ignore_index=True), has_same_logs)
    end = 0
    for number, of_part in facts.items():
        start, end = end, end + len(of_part)
        sign, _ = parts[number]
        for cause, share in shares.items():
            if share[start:end].any() and (calculation := replayed(number)):
                yield cause, sign * _totals(reported_masses(calculation, share[start:end])).fillna(0.0)


def _totals(rows: pd.DataFrame) -> pd.Series:
    """For each of `CELLS`. It is NaN for a quantity that the rows lack."""
    estimated = reported_in(rows)
    sums = rows.groupby(["scope", "phase"])[estimated].sum().stack().reindex(CELLS, fill_value=0.0)
    return sums.where(CELLS.get_level_values("quantity").isin(estimated))


def _modelled(sums: YearSums) -> pd.Series:
    return _totals(sums.modelled)


def _added_by_sales(sums: YearSums) -> pd.Series:
    return _totals(sums.reported) - _modelled(sums)
