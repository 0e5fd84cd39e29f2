"""One year's summed results with their record: what every official report is made from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from inventory.method.national.derived import with_derived
from inventory.method.national.reconciliation import Balance, balances, reconciled
from inventory.method.record.assumptions import in_words
from inventory.method.record.run_record import Record
from inventory.method.totals.results import Results
from inventory.method.totals.tables import STAGE
from inventory.models import Run
from inventory.runs.storing import record_of, results_of

NATIONAL = ("scope", "phase", "mode", "fuel", "aircraft_class", "basis", "cruise_basis", "assumed")


def assumed_in(rows: pd.DataFrame) -> str:
    return in_words(int(np.bitwise_or.reduce(rows["assumed"].to_numpy(dtype=int))))


@dataclass(frozen=True)
class YearSums:
    year: int
    record: Record
    results: Results

    @classmethod
    def of_run(cls, run: Run) -> "YearSums":
        return cls(run.year, record_of(run), results_of(run))

    @cached_property
    def stages(self) -> pd.DataFrame:
        return self.results.by(STAGE, NATIONAL)

    @cached_property
    def balances(self) -> list[Balance]:
        return balances(self.stages, self.record, self.year)

    @cached_property
    def reported(self) -> pd.DataFrame:
        return self.as_reported(self.stages)

    def as_reported(self, stages: pd.DataFrame) -> pd.DataFrame:
        """Reconciled wherever sales are known, and with their derived substances."""
        return with_derived(reconciled(stages, self.balances), self.record, self.year)
