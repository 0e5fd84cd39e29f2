"""Any total from a year's tables of sums, whether they are stored or in memory."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from inventory.method.columns import ACTIVITY, QUANTITIES
from inventory.method.totals.details import sums_in_detail
from inventory.method.totals.tables import (
    DETAILS,
    FLEET,
    KEY_DTYPES,
    OF_RECORD,
    OVERVIEWS,
    PLACE_LTO,
    STAGE,
    STAGE_LTO,
    Filters,
    Tables,
    filtered,
)
from tabular.columns import dtypes_of
from tabular.frames import joined, sums_by


@dataclass(frozen=True)
class Results:
    """`months` is told the names of the tables that will be asked for."""

    months: Callable[[Sequence[str]], Iterable[Tables]]

    @classmethod
    def of(cls, months: Iterable[Tables]) -> "Results":
        in_memory = list(months)
        return cls(lambda names: in_memory)

    def by(self, view: str, keys: Sequence[str], **filters: object) -> pd.DataFrame:
        """The count, the minutes and the masses for each set of these keys, sorted.

        A quantity that the run did not estimate has no column. The two views count the same flights,
        so they must never be added.
        """
        months = self._rows_by_month(view, keys, filters)
        estimated = [name for name in QUANTITIES if all(name in rows for rows in months)]
        value_dtypes = dtypes_of(ACTIVITY) | dict.fromkeys(estimated, "float64")
        key_dtypes = {key: KEY_DTYPES[key] for key in keys}
        columns = [*keys, *value_dtypes]
        months = [rows[columns] for rows in months if len(rows)]
        if not months:
            return pd.DataFrame(columns=columns, dtype=float).astype(key_dtypes | value_dtypes)
        sums = sums_by(joined(months), keys, list(value_dtypes))
        return sums.astype(key_dtypes).sort_values([*keys], ignore_index=True)

    def movements(self, view: str, keys: Sequence[str], **filters: object) -> pd.DataFrame:
        """The `count` by these keys of flights, `movement` and `aircraft`, an index into the record's."""
        name = STAGE_LTO if view == STAGE else PLACE_LTO
        keys = [*keys, "movement", "aircraft"]
        months = []
        for tables in self.months([FLEET, name]):
            rows, fleet = filtered(tables(name), filters), tables(FLEET)
            if OF_RECORD in fleet:
                rows = rows.assign(aircraft=fleet[OF_RECORD].to_numpy()[rows["aircraft"]])
            if len(rows):
                months.append(sums_by(rows, keys, ["count"]))
        dtypes = {key: KEY_DTYPES.get(key, "int64") for key in keys}
        if not months:
            return pd.DataFrame(columns=[*keys, "count"], dtype=float).astype(dtypes)
        return sums_by(joined(months), keys, ["count"]).astype(dtypes)

    def _rows_by_month(self, view: str, keys: Sequence[str], filters: Filters) -> list[pd.DataFrame]:
        """From an overview if one has all these keys, because that is far smaller."""
        for name, overview in OVERVIEWS.items():
            if overview.view == view and {*keys, *filters} <= {*overview.keys}:
                return [filtered(tables(name), filters) for tables in self.months([name])]
        return [sums_in_detail(tables, view, keys, filters) for tables in self.months(DETAILS[view])]
