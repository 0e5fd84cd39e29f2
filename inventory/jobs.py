"""A run as jobs: one makes its record, and queues a sub-job for each month, or each part of a large month.

A large year is also summarised by sub-jobs, and then a sub-job of its own assigns the engines.
Before that, each month of several parts has a sub-job that decides on its repeats and doubled flights.
"""

import calendar
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver

from access.roles import Caller
from engines.jobs import declare_import
from engines.row_importing import RowTable
from flights.jobs import log_uploaded, what_it_counts_as
from flights.logs.covered import has_movements
from flights.logs.reading import ReadLog
from flights.models import Log
from flights.models.logs import coverage_in_force
from inventory.fuel_burn import import_fuel_burn
from inventory.method.record.run_record import Record
from inventory.models import AirportFigures, AnnexFactor, ReportingFactors, Result, Run, Scenario, Uncertainty
from inventory.outlines import import_outline
from inventory.runs import computing, storing
from inventory.runs.previewing import counts_by_class
from inventory.runs.reference import load_reference
from inventory.runs.replaying import Batch, in_parts, parts_of_month
from inventory.runs.scenarios import differences
from inventory.sales import SALES
from inventory.work_queue.sheet import import_decisions
from tabular.errors import Refusal
from tabular.writing import plain_rows
from tasks.heartbeat import Abandoned
from tasks.kinds import Store, declare
from tasks.models import Job
from tasks.progress import Progress
from tasks.queueing import Part, enqueue, enqueue_parts
from tasks.running import cancel, lock_whole
from tasks.uploads import conventions_of, file_of

# The kinds of job are stored.
RUN = "compute"
DECIDE = "decide_month"
SUMMARISE = "survey_month"
ASSIGN = "settle"
MONTH = "compute_month"
SCENARIO = "scenario"
IMPORT_DECISIONS = "import_decisions"
SUMMARISED_APART_ABOVE_ROWS = 500_000
FACTORS = RowTable(ReportingFactors, ["from_year"])
UNCERTAINTIES = RowTable(Uncertainty, ["source", "substance"])
OWN_FACTORS = RowTable(AnnexFactor, ["column", "fuel", "phase", "from_year"])
AIRPORT_FIGURES = RowTable(AirportFigures, ["airport", "from_year"])

declare_import("import_airport_figures", AIRPORT_FIGURES.import_rows)
declare_import("import_annex_factors", OWN_FACTORS.import_rows)
declare_import("import_outline", import_outline)
declare_import("import_fuel_burn", import_fuel_burn)
declare_import("import_fuel_sales", SALES.import_rows)
declare_import("import_reporting_factors", FACTORS.import_rows)
declare_import("import_uncertainties", UNCERTAINTIES.import_rows)


@declare(IMPORT_DECISIONS)
def _import_decisions(job: Job, progress: Progress) -> Store:
    file, run = file_of(job), Run.objects.get(pk=job.arguments["run"])
    return lambda: import_decisions(file, conventions_of(job), run, job.started_by)


def start_run(year: int, by: Caller, **options: bool) -> Job:
    return enqueue(RUN, f"Run for {year}", by.name, arguments={"year": year, "options": options})


def airport_jobs(airport: str, year: int) -> QuerySet[Job]:
    return Job.objects.filter(kind=RUN, audience=airport, arguments__year=year)


@transaction.atomic
def start_provisional_run(airport: str, year: int, by: str) -> None:
    """One that is queued will do: the lock keeps it from starting before the caller's log is committed.

    One that has started is cancelled, or it could end last and displace the newer run.
    """
    earlier = airport_jobs(airport, year).filter(status__in=Job.UNFINISHED).select_for_update(no_key=True)
    is_queued = False
    for job in earlier:
        if job.status == Job.Status.QUEUED:
            is_queued = True
        else:
            cancel(job)
    if not is_queued:
        title = f"Provisional inventory of {airport} for {year}"
        enqueue(RUN, title, by, airport, arguments={"year": year, "options": {}})


@receiver(what_it_counts_as)
def _for_preview(read: ReadLog, **others: Any) -> list[dict[str, Any]]:
    return counts_by_class(read)


@receiver(log_uploaded)
def _after_upload(log: Log, job: Job, **others: Any) -> None:
    """An airport sees the effect of its upload without waiting for the authority's next run."""
    spanned = set(range(log.first_day.year, log.last_day.year + 1))
    started = set(log.years[-10:]) if job.audience and log.rows else set()
    for year in sorted(started):
        start_provisional_run(job.audience, year, job.started_by)
    if job.audience or not log.rows:  # a declared period can empty a year in which the log has no row
        renew_provisional_runs(log, (spanned | _years_of_replaced_rows(log)) - started, job.started_by)


def _years_of_replaced_rows(log: Log) -> set[int]:
    """Of provisional runs that read a log which no longer counts. Its stray rows may be of any year."""
    if log.on_overlap != Log.Overlap.REPLACE or not log.airport:
        return set()
    in_force = {period.log_id for period in coverage_in_force()}
    read = Run.of_every_kind.filter(airport=log.airport).values_list("year", "logs")
    return {year for year, read_log in read if read_log not in in_force}


def renew_provisional_runs(log: Log, years: set[int], by: str) -> None:
    """Of the log's airports, but only where one has asked for it, by an upload or with its button."""
    if log.whole_flights:
        return
    asked = Job.objects.filter(kind=RUN, audience__in=log.coverage.values("airport")).exclude(audience="")
    coverage = coverage_in_force()
    for airport, year in sorted(set(asked.values_list("audience", "arguments__year"))):
        if year not in years:
            continue
        if has_movements(year, computing.coverage_for(year, airport, coverage)):
            start_provisional_run(airport, year, by)
        else:
            _drop_provisional_run(airport, year)


def _drop_provisional_run(airport: str, year: int) -> None:
    for job in airport_jobs(airport, year).filter(status__in=Job.UNFINISHED):
        cancel(job)
    Run.of_every_kind.filter(airport=airport, year=year).delete()


def _conclude(job: Job) -> None:
    run = Run.of_every_kind.get(pk=job.result["run"])
    computing.complete(run, storing.record_of(run))
    if run.airport:
        Run.of_every_kind.filter(airport=run.airport, year=run.year, is_complete=True, pk__lt=run.pk).delete()
    else:
        Job.objects.filter(pk=job.pk).update(result=job.result | {"warnings": run.warnings})


def _abandon(job: Job) -> None:
    Run.of_every_kind.filter(pk=job.result.get("run")).delete()
    Job.objects.filter(pk=job.pk).update(result={})


@declare(RUN, conclude=_conclude, abandon=_abandon)
def plan(job: Job, progress: Progress) -> Store:
    run = Run(year=job.arguments["year"], airport=job.audience, started_by=job.started_by)
    reference = computing.reference_for(run, **job.arguments["options"])
    is_large = computing.rows_in(reference.base.spans) > SUMMARISED_APART_ABOVE_ROWS
    if is_large:
        record = computing.started_record(run, reference)
    else:
        record = computing.record_for(run, reference, progress)

    def store() -> dict[str, Any]:
        storing.store_record(run, record)
        enqueue_parts(
            job, [*(_making_the_record(run, record) if is_large else []), *_by_part(run, record, MONTH)]
        )
        return {"run": run.pk, "messages": [f"Computed {run}."], "warnings": []}

    return store


def _making_the_record(run: Run, record: Record) -> list[Part]:
    deciding = [
        Part(
            DECIDE,
            f"Finding the repeats in {calendar.month_name[month]} of {run}",
            {"run": run.pk, "month": month},
        )
        for month in record.cuts
    ]
    assigning = Part(ASSIGN, f"Finding the engines of {run}", {"run": run.pk})
    return [*deciding, *_by_part(run, record, SUMMARISE), assigning]


def _by_part(run: Run, record: Record, kind: str) -> Iterator[Part]:
    verb = "Computing" if kind == MONTH else "Reading"
    for batch in in_parts(record, run.year):
        part = f"part {batch.part + 1} of " if batch.month in record.cuts else ""
        title = f"{verb} {part}{calendar.month_name[batch.month]} of {run}"
        yield Part(kind, title, {"run": run.pk, "month": batch.month, "part": batch.part})


def _batch_of(job: Job, run: Run, record: Record) -> Batch:
    """A job that an earlier release queued names no part."""
    return parts_of_month(record, run.year, job.arguments["month"])[job.arguments.get("part", 0)]


def _run_of(job: Job) -> tuple[Run, Record]:
    if not (run := Run.of_every_kind.select_related("record").filter(pk=job.arguments["run"]).first()):
        raise Abandoned
    return run, storing.record_of(run)


def _storing(run: Run, results: list[Result]) -> Store:
    def store() -> dict[str, Any]:
        storing.store_results(run, results)
        return {}

    return store


@declare(DECIDE)
def decide_month(job: Job, progress: Progress) -> Store:
    run, record = _run_of(job)
    month = job.arguments["month"]
    return _storing(run, storing.packed_decisions(month, computing.decisions_of_month(run, record, month)))


@declare(SUMMARISE)
def summarise_part(job: Job, progress: Progress) -> Store:
    run, record = _run_of(job)
    batch = _batch_of(job, run, record)
    summary = computing.summary_of_part(run, record, batch)
    return _storing(run, storing.packed_summary(batch.month, batch.part, summary))


@declare(ASSIGN)
def assign_engines(job: Job, progress: Progress) -> Store:
    run, started = _run_of(job)
    reference = replace(load_reference([]), base=started)
    record = computing.finish_record(run, started, storing.summaries_of(run), reference, progress)

    def store() -> dict[str, Any]:
        if lock_whole(job).is_finished:  # cancelled, and the run is gone
            raise Abandoned
        storing.store_record(run, record)
        run.results.all().delete()
        return {}

    return store


@declare(MONTH)
def compute_part(job: Job, progress: Progress) -> Store:
    run, record = _run_of(job)
    return _storing(run, computing.results_of_part(run, record, _batch_of(job, run, record)))


def start_scenario(scenario: Scenario) -> None:
    """Inside a transaction."""
    scenario.job = enqueue(SCENARIO, f"Scenario {scenario}", scenario.made_by)
    scenario.save()


@declare(SCENARIO)
def compute_scenario(job: Job, progress: Progress) -> Store:
    if not (scenario := Scenario.objects.filter(job=job).first()):
        raise Refusal("The scenario has been deleted.")
    rows = plain_rows(differences(scenario, progress))

    def store() -> dict[str, Any]:
        Scenario.objects.filter(job=job).update(rows=rows)
        return {"messages": [f"Computed the scenario {scenario}. It is under Scenarios."], "warnings": []}

    return store
