"""Makes a report that needs a replay, keeps it, and knows when the kept one is out of date."""

import hashlib
import json
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import pandas as pd
from django.db.models import Sum

from flights.models import Runway
from inventory.method.airport import hours
from inventory.method.geography.border import Border
from inventory.method.totals.results import Results
from inventory.method.totals.tables import TABLES
from inventory.models import MadeReport, Run
from inventory.outlines import outline_for
from inventory.runs.estimating import Estimate
from inventory.runs.replaying import in_parts, replay
from inventory.runs.territory import cruises_inside
from reports.airport.replayed import notes_on_hours
from reports.mapped import gridded, territory
from reports.sums import YearSums
from tabular.errors import Refusal
from tabular.writing import from_frozen, frozen
from tasks.kinds import Store, declare
from tasks.models import Job
from tasks.progress import Progress, silent
from tasks.queueing import enqueue
from web.models import Edit

GRIDDED, TERRITORY, ALTITUDE_GRID = "gridded", "territory", "altitude_grid"
HOURS = "hours"
TITLES = {
    GRIDDED: "Annex I's LTO on the 0.1 degree grid",
    TERRITORY: "The total by territory",
    ALTITUDE_GRID: "Stages by month, height and 0.5 degree cell",
    HOURS: "Airports' profiles by hour, weekday and month",
}
MAKE = "make_report"  # the kind of job
AT_ONCE_UP_TO_ROWS = 20_000


@dataclass(frozen=True)
class Made:
    """`content` is a frozen table, or a NetCDF file."""

    content: bytes
    notes: list[str]

    @property
    def table(self) -> pd.DataFrame:
        return from_frozen(json.loads(self.content))

    @classmethod
    def of(cls, table: pd.DataFrame, notes: list[str]) -> "Made":
        return cls(json.dumps(frozen(table)).encode(), notes)


def make(name: str, run: Run, progress: Progress = silent) -> Made:
    sums = YearSums.of_run(run)
    record = sums.record
    batches = in_parts(record, run.year, "Placing flights", progress)
    if name == HOURS:
        factors = hours.factors(map(hours.sums_by_time, replay(record, batches)))
        return Made.of(factors, notes_on_hours(factors))
    if name == GRIDDED:
        return Made.of(gridded.table(sums, replay(record, batches), gridded.stored_runways()), [gridded.NOTE])
    if name == ALTITUDE_GRID:
        # These load SciPy, for which no other report should wait.
        from inventory.method.geography.altitude import altitude_grid
        from reports.mapped import netcdf

        grid = altitude_grid(replay(record, batches), record)
        if not len(grid.cells):
            raise Refusal(f"Run {run.pk} has no stage, so it has no altitude grid.")
        return Made(netcdf.written(grid, run, record), [netcdf.NOTE])
    outline, its_name = outline_for(record.reporting.country)
    cruises = cruises_inside(record, (batch.judged(record) for batch in batches), Border(outline))
    table, notes = territory.table(sums.results, [] if cruises is None else [cruises], its_name)
    return Made.of(table, [territory.NOTE, *notes])


def territory_of(estimated: Estimate) -> tuple[pd.DataFrame, list[str]]:
    outline, its_name = outline_for(estimated.years[0].record.reporting.country)
    border = Border(outline)
    cruises = (cruises_inside(year.record, year.judged(), border) for year in estimated.years)
    results = Results.of(estimated.results().months(TABLES))
    return territory.table(results, [each for each in cruises if each is not None], its_name)


def _made_from(name: str) -> str:
    """Runways and outlines are not in a run's record, and neither are the engines of overflights."""
    inputs: list[Any] = [version("skyledger")]
    if name == GRIDDED:
        inputs += Runway.objects.order_by("pk").values_list()
    elif name == TERRITORY:
        inputs.append(Edit.objects.values_list("pk", flat=True).first())
    return hashlib.sha256(repr(inputs).encode()).hexdigest()


def is_small(run: Run) -> bool:
    return (run.logs.aggregate(rows=Sum("rows"))["rows"] or 0) <= AT_ONCE_UP_TO_ROWS


def made_or_job(name: str, run: Run, by: str) -> Made | Job:
    """A small run's report is made at once."""
    if is_small(run):
        return make(name, run)
    arguments = {"run": run.pk, "name": name, "made_from": _made_from(name)}
    if kept := MadeReport.objects.filter(**arguments).first():
        return Made(bytes(kept.content), kept.notes)
    under_way = Job.objects.filter(kind=MAKE, arguments=arguments, status__in=Job.UNFINISHED).first()
    return under_way or enqueue(MAKE, f"Make {name} of {run}", by, arguments=arguments)


@declare(MAKE)
def _make(job: Job, progress: Progress) -> Store:
    name, run = job.arguments["name"], Run.objects.get(pk=job.arguments["run"])
    made = make(name, run, progress)

    def store() -> dict[str, Any]:
        kept = {"made_from": job.arguments["made_from"], "content": made.content, "notes": made.notes}
        MadeReport.objects.update_or_create(run=run, name=name, defaults=kept)
        return {"messages": [f"The report {name} of {run} is ready. Ask for it again."], "warnings": []}

    return store
