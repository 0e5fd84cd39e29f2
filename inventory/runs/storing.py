"""A run's record and its tables of sums, to and from the database."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import groupby

import msgspec
import pandas as pd

from inventory.method.packing import pack, unpack
from inventory.method.record.aircraft import AircraftEvidence
from inventory.method.record.rows import FateCount, RowDecisions
from inventory.method.record.run_record import Record
from inventory.method.recording import MonthSummary
from inventory.method.totals.results import Results
from inventory.method.totals.tables import Tables
from inventory.models import Result, Run, RunRecord

# A month's summary is stored only until the run's engines are assigned. A run may wait through an upgrade.
EVIDENCE_TABLE = "survey_clues"
FLIGHTS_TABLE = "survey_flights"
ROWS_TABLE = "survey_rows"
EVIDENCE_COLUMN = "clues"


def store_record(run: Run, record: Record) -> None:
    run.save()
    run.logs.set({period.log_id for period in record.spans})
    RunRecord(run=run, content=msgspec.json.encode(record).decode()).save()


def record_of(run: Run) -> Record:
    return msgspec.json.decode(run.record.content, type=Record)


class _RecordedSettings(msgspec.Struct):
    settings: dict[str, object]


def stored_settings(run: Run, record: Record) -> dict[str, float]:
    """Only those that existed when the run was made. Its decoded record has defaults for the later ones."""
    stored = msgspec.json.decode(run.record.content, type=_RecordedSettings).settings
    return {name: value for name, value in asdict(record.settings).items() if name in stored}


def packed(month: int, tables: Mapping[str, pd.DataFrame]) -> list[Result]:
    return [
        Result(month=month, name=name, rows=len(rows), content=pack(rows)) for name, rows in tables.items()
    ]


def store_results(run: Run, results: list[Result]) -> None:
    for result in results:
        result.run = run
    Result.objects.bulk_create(results)


def tables_of(run: Run, names: Sequence[str], **where: object) -> Iterator[Tables]:
    return (tables.__getitem__ for tables in _by_month(run, names, **where))


def _by_month(run: Run, names: Sequence[str], **where: object) -> Iterator[dict[str, pd.DataFrame]]:
    """From one query."""
    results = run.results.filter(name__in=names, **where).order_by("month")
    for _, of_month in groupby(results, key=lambda result: result.month):
        yield {result.name: unpack(bytes(result.content)) for result in of_month}


def results_of(run: Run, **where: object) -> Results:
    return Results(lambda names: tables_of(run, names, **where))


def packed_summary(month: int, summary: MonthSummary) -> list[Result]:
    def as_table(name: str, value: object) -> dict[str, pd.DataFrame]:
        return {name: pd.DataFrame({name: [msgspec.json.encode(value).decode()]})}

    tables = as_table(EVIDENCE_TABLE, summary.evidence) | as_table(
        ROWS_TABLE, (summary.decisions, summary.fates)
    )
    if summary.flights is not None:
        tables[FLIGHTS_TABLE] = summary.flights.rename(columns={"evidence": EVIDENCE_COLUMN})
    return packed(month, tables)


def summaries_of(run: Run) -> list[MonthSummary]:
    return [_summary(tables) for tables in _by_month(run, [EVIDENCE_TABLE, FLIGHTS_TABLE, ROWS_TABLE])]


def _summary(tables: dict[str, pd.DataFrame]) -> MonthSummary:
    evidence = msgspec.json.decode(tables[EVIDENCE_TABLE][EVIDENCE_TABLE].item(), type=list[AircraftEvidence])
    flights = tables[FLIGHTS_TABLE].rename(columns={EVIDENCE_COLUMN: "evidence"}) if evidence else None
    if ROWS_TABLE not in tables:
        return MonthSummary(evidence, flights, RowDecisions(), None)
    rows = msgspec.json.decode(
        tables[ROWS_TABLE][ROWS_TABLE].item(), type=tuple[RowDecisions, list[FateCount]]
    )
    return MonthSummary(evidence, flights, *rows)
