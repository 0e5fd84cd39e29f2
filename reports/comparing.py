"""Two runs side by side, with their difference split by cause."""

import pandas as pd

from inventory.method.calculation import calculate
from inventory.method.movements.legs import SCOPES
from inventory.method.national.derived import REPORTED, with_derived
from inventory.method.national.recalculation import (
    FACTORS,
    FLEET,
    FUEL_SALES,
    MASSES,
    MOVEMENTS,
    explained,
    flights_of,
    with_factors_of,
)
from inventory.method.totals.results import LTO
from inventory.models import Run
from inventory.runs.computing import months_of, movements_of
from reports.sums import YearSums
from tasks.progress import Progress, silent, track

CAUSES = [MOVEMENTS, FLEET, FACTORS, FUEL_SALES]
KEYS = ["scope", "phase", "quantity"]
NOISE = 1e-12  # of a total: what the order of additions can do
NOTE = (
    "The totals are those of the NFR and CRT tables. Fuel sales is the change in what reconciling adds, "
    "so with the same sales it offsets the other causes' fuel."
)


def compare(previous: Run, latest: Run, progress: Progress = silent) -> pd.DataFrame:
    """One row for each scope, phase and quantity. The four causes add up to the difference."""
    old, new = YearSums.of_run(previous), YearSums.of_run(latest)
    cells = pd.MultiIndex.from_product([SCOPES, *MASSES.levels], names=KEYS)

    def totals(rows: pd.DataFrame) -> pd.Series:
        return rows.groupby(KEYS[:2])[list(REPORTED)].sum().stack().reindex(cells, fill_value=0.0)

    table = pd.DataFrame({"previous": totals(old.reported), "latest": totals(new.reported)})
    modelled = [totals(with_derived(sums.stages, sums.record, sums.year)) for sums in (old, new)]
    parts = {cause: pd.Series(0.0, cells) for cause in (MOVEMENTS, FLEET)}
    # The factors change first, on the previous flights. What is new is then valued at the latest factors.
    sides = [(old.year, with_factors_of(old.record, new.record, new.year)), (new.year, new.record)]
    months = sorted({month for year, record in sides for month in months_of(record.spans, year)})
    for month in track(months, "Comparing flights", progress):
        calculations = [calculate(movements_of(record.spans, year, month), record) for year, record in sides]
        flights = [flights_of(each) if each else None for each in calculations]
        if any(each is not None and len(each) for each in flights):
            found = explained(*flights)
            for cause in parts:
                parts[cause] += found.loc[cause].stack(KEYS[1:]).reindex(cells, fill_value=0.0)
    difference = table["latest"] - table["previous"]
    parts[FACTORS] = modelled[1] - modelled[0] - parts[MOVEMENTS] - parts[FLEET]
    parts[FUEL_SALES] = difference - (modelled[1] - modelled[0])
    size = pd.concat([table, *modelled], axis=1).max(axis=1)
    causes = pd.DataFrame(
        {cause: part.where(part.abs() > NOISE * size, 0.0) for cause, part in parts.items()}
    )
    percent = (100 * difference / table["previous"]).where(table["previous"] > 0)
    table = table.assign(difference=difference, difference_percent=percent).join(causes[CAUSES])[size > 0]
    order = {name: place for place, name in enumerate([*SCOPES, LTO, "cruise", *REPORTED])}
    return table.reset_index().sort_values(KEYS, key=lambda column: column.map(order), ignore_index=True)
