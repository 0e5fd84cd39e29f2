"""One year's summed results with their record: what every official report is made from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from inventory.method import results
from inventory.method.assumptions import in_words
from inventory.method.derived import with_derived
from inventory.method.reconciliation import Balance, balances, reconciled
from inventory.method.record import Record
from inventory.models import Run
from inventory.runs import RESULT_DTYPES, read_results, record_of


def assumed_in(rows: pd.DataFrame) -> str:
    return in_words(int(np.bitwise_or.reduce(rows["assumed"].to_numpy(dtype=int))))


@dataclass(frozen=True)
class YearSums:
    year: int
    record: Record
    read: Callable[[str], pd.DataFrame]  # the rows of one view

    @classmethod
    def of_run(cls, run: Run) -> "YearSums":
        return cls(run.year, record_of(run), lambda view: read_results(run.results.filter(view=view)))

    @classmethod
    def of_rows(cls, year: int, record: Record, rows: pd.DataFrame) -> "YearSums":
        return cls(year, record, lambda view: rows[rows["view"] == view].astype(RESULT_DTYPES))

    @cached_property
    def stages(self) -> pd.DataFrame:
        return self.read(results.STAGE)

    @cached_property
    def places(self) -> pd.DataFrame:
        return self.read(results.PLACE)

    @cached_property
    def balances(self) -> list[Balance]:
        return balances(self.stages, self.record, self.year)

    @cached_property
    def reported(self) -> pd.DataFrame:
        """The stages, reconciled wherever sales are known, with their derived substances."""
        return with_derived(reconciled(self.stages, self.balances), self.record, self.year)
