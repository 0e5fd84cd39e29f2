"""What the checks read of a run. Each part is read once."""

from dataclasses import dataclass
from functools import cached_property

from inventory.models import Run
from inventory.runs.storing import results_of
from reports.checks.traffic import Stages
from reports.choosing import year_before
from reports.sums import YearSums


@dataclass(frozen=True)
class CheckedRun:
    run: Run

    @cached_property
    def sums(self) -> YearSums:
        return YearSums.of_run(self.run)

    @cached_property
    def stages(self) -> Stages:
        return Stages(self.sums.results)

    @cached_property
    def run_before(self) -> Run | None:
        return year_before(self.run)

    @cached_property
    def stages_before(self) -> Stages | None:
        return Stages(results_of(self.run_before)) if self.run_before else None
