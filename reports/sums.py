"""One year's summed results with their record: what every official report is made from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from flights import terms
from inventory.method.airport.inventory import all_sources, stages_with_other_sources, wear_of_stages
from inventory.method.national.derived import with_derived
from inventory.method.national.reconciliation import Balance, balances, reconciled
from inventory.method.record.assumptions import Assumed, in_words
from inventory.method.record.run_record import Record
from inventory.method.totals.results import Results
from inventory.method.totals.tables import OUTSIDE_ANNEX
from inventory.models import Run
from inventory.runs.storing import record_of, results_of

NATIONAL = ("scope", "phase", "mode", "fuel", "aircraft_class", "basis", "cruise_basis", "assumed")


def assumed_in(rows: pd.DataFrame, has_particles: bool = False) -> str:
    """For a table that shows their number, or one that does not."""
    bits = int(np.bitwise_or.reduce(rows["assumed"].to_numpy(dtype=int)))
    return in_words(bits if has_particles else bits & ~Assumed.PARTICLES.value)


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
        return self.stages_by("engine") if self.record.has_mixed_nox else self.stages_by()

    def stages_by(self, *keys: str) -> pd.DataFrame:
        """With `annex_scope`: the scope for Annex I, which is empty for a stage that it leaves out."""
        places = ("airport", "to_state") if self.record.outside_annex else ()
        rows = stages_with_other_sources(self.results, self.record, self.year, [*NATIONAL, *keys, *places])
        return self._with_annex_scope(rows)

    @cached_property
    def wear(self) -> pd.DataFrame:
        """The dust of the stages' landings, with `annex_scope`. It does not follow the fuel sold."""
        return self._with_annex_scope(wear_of_stages(self.results, self.record, self.year))

    @cached_property
    def at_airports(self) -> pd.DataFrame:
        return all_sources(self.results, self.record, self.year)

    def _with_annex_scope(self, rows: pd.DataFrame) -> pd.DataFrame:
        if not (outside := self.record.outside_annex):
            return rows.assign(annex_scope=rows["scope"])
        leaves = (rows["to_state"] == OUTSIDE_ANNEX) & (rows["scope"] == terms.DOMESTIC)
        scope = rows["scope"].mask(leaves, terms.INTERNATIONAL)
        return rows.assign(annex_scope=scope.mask(rows["airport"].isin(outside), ""))

    @cached_property
    def balances(self) -> list[Balance]:
        return balances(self.stages, self.record, self.year)

    @cached_property
    def modelled(self) -> pd.DataFrame:
        """The stages with their derived substances, whatever was sold."""
        return with_derived(self.stages, self.record, self.year)

    @cached_property
    def reported(self) -> pd.DataFrame:
        return self.as_reported(self.stages)

    def as_reported(self, stages: pd.DataFrame) -> pd.DataFrame:
        """Reconciled wherever sales are known, and with their derived substances."""
        return with_derived(reconciled(stages, self.balances), self.record, self.year)
