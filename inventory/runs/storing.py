"""A run's record and its tables of sums, to and from the database."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import accumulate, groupby

import msgspec
import pandas as pd
from django.db.models import QuerySet

from inventory.method.packing import pack, unpack
from inventory.method.record.aircraft import AircraftEvidence
from inventory.method.record.rows import FateCount, RowDecisions
from inventory.method.record.run_record import Record
from inventory.method.recording import Summary
from inventory.method.totals.results import Results
from inventory.method.totals.tables import OVERVIEWS, Tables
from inventory.models import Result, Run, RunRecord
from tasks.bulk import insert_large
from tasks.heartbeat import Abandoned

# These are stored only until the run's engines are assigned. A run may wait through an upgrade.
DECISIONS_TABLE = "decisions"
EVIDENCE_TABLE = "survey_clues"
FLIGHTS_TABLE = "survey_flights"
ROWS_TABLE = "survey_rows"
EVIDENCE_COLUMN = "clues"
FETCHED_AT_ONCE_ROWS = 3_000_000


def store_record(run: Run, record: Record) -> None:
    is_new = run.pk is None  # else Django would send the large record twice, first as an update
    run.save()
    run.logs.set({period.log_id for period in record.spans})
    RunRecord(run=run, content=msgspec.json.encode(record).decode()).save(force_insert=is_new)


def record_of(run: Run) -> Record:
    return msgspec.json.decode(run.record.content, type=Record)


@dataclass(frozen=True)
class Sendable:
    """A record for another process. MessagePack is five times as quick as pickle itself."""

    record: Record

    def __reduce__(self) -> tuple[Callable[[bytes], "Sendable"], tuple[bytes]]:
        return _received, (msgspec.msgpack.encode(self.record),)


def _received(content: bytes) -> Sendable:
    return Sendable(msgspec.msgpack.decode(content, type=Record))


class _RecordedSettings(msgspec.Struct):
    settings: dict[str, object]


def stored_settings(run: Run, record: Record) -> dict[str, float]:
    """Only those that existed when the run was made. Its decoded record has defaults for the later ones."""
    stored = msgspec.json.decode(run.record.content, type=_RecordedSettings).settings
    return {name: value for name, value in asdict(record.settings).items() if name in stored}


def packed(month: int, part: int, tables: Mapping[str, pd.DataFrame]) -> list[Result]:
    return [
        Result(month=month, part=part, name=name, rows=len(rows), content=pack(rows))
        for name, rows in tables.items()
    ]


def store_results(run: Run, results: Iterable[Result]) -> None:
    def of_run(result: Result) -> Result:
        result.run = run
        return result

    insert_large(Result, map(of_run, results))


def tables_of(run: Run, names: Sequence[str], **where: object) -> Iterator[Tables]:
    return (tables.__getitem__ for tables in _by_part(run, names, **where))


def _by_part(run: Run, names: Sequence[str], **where: object) -> Iterator[dict[str, pd.DataFrame]]:
    results = run.results.filter(name__in=names, **where).order_by("month", "part")
    for _, of_part in groupby(_fetched(results, names), key=lambda result: (result.month, result.part)):
        yield {result.name: unpack(bytes(result.content)) for result in of_part}


def _fetched(results: QuerySet[Result], names: Sequence[str]) -> Iterator[Result]:
    """The overviews are small, so one query does. Other tables are fetched a few at a time."""
    if set(names) <= OVERVIEWS.keys():
        yield from results
        return
    sizes = list(results.values_list("pk", "rows"))
    before = accumulate((rows for _, rows in sizes), initial=0)
    for _, chosen in groupby(
        zip(sizes, before, strict=False), key=lambda each: each[1] // FETCHED_AT_ONCE_ROWS
    ):
        yield from results.filter(pk__in=[pk for (pk, _), _ in chosen])


def results_of(run: Run, **where: object) -> Results:
    return Results(lambda names: tables_of(run, names, **where))


def _as_table(name: str, value: object) -> dict[str, pd.DataFrame]:
    return {name: pd.DataFrame({name: [msgspec.json.encode(value).decode()]})}


def packed_decisions(month: int, decisions: RowDecisions) -> list[Result]:
    return packed(month, 0, _as_table(DECISIONS_TABLE, decisions))


def decisions_of(run: Run, month: int) -> RowDecisions:
    for tables in _by_part(run, [DECISIONS_TABLE], month=month):
        return msgspec.json.decode(tables[DECISIONS_TABLE][DECISIONS_TABLE].item(), type=RowDecisions)
    raise Abandoned  # the run was cancelled in the meantime


def packed_summary(month: int, part: int, summary: Summary) -> list[Result]:
    tables = _as_table(EVIDENCE_TABLE, summary.evidence)
    tables |= _as_table(ROWS_TABLE, (summary.decisions, summary.fates))
    if summary.flights is not None:
        tables[FLIGHTS_TABLE] = summary.flights.rename(columns={"evidence": EVIDENCE_COLUMN})
    return packed(month, part, tables)


def summaries_of(run: Run) -> Iterator[Summary]:
    return map(_summary, _by_part(run, [EVIDENCE_TABLE, FLIGHTS_TABLE, ROWS_TABLE]))


def _summary(tables: dict[str, pd.DataFrame]) -> Summary:
    evidence = msgspec.json.decode(tables[EVIDENCE_TABLE][EVIDENCE_TABLE].item(), type=list[AircraftEvidence])
    flights = tables[FLIGHTS_TABLE].rename(columns={EVIDENCE_COLUMN: "evidence"}) if evidence else None
    if ROWS_TABLE not in tables:
        return Summary(evidence, flights, RowDecisions(), None)
    rows = msgspec.json.decode(
        tables[ROWS_TABLE][ROWS_TABLE].item(), type=tuple[RowDecisions, list[FateCount]]
    )
    return Summary(evidence, flights, *rows)
