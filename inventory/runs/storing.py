"""A run's tables of sums, to and from the database."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import msgspec
import pandas as pd

from inventory.method.record.run_record import Clues
from inventory.method.recording import Survey
from inventory.method.totals.packing import pack, unpack
from inventory.method.totals.results import Results, Tables
from inventory.models import Result, Run

CLUES, FLIGHTS = "survey_clues", "survey_flights"  # kept only until the record is settled


def packed(month: int, tables: Mapping[str, pd.DataFrame]) -> list[Result]:
    return [
        Result(month=month, name=name, rows=len(rows), content=pack(rows)) for name, rows in tables.items()
    ]


def store(run: Run, results: list[Result]) -> None:
    for result in results:
        result.run = run
    Result.objects.bulk_create(results)


def tables_of(run: Run, names: Sequence[str], **where: object) -> Iterator[Tables]:
    """Month by month, from one query."""
    rows = (
        run.results.filter(name__in=names, **where).order_by("month").values_list("month", "name", "content")
    )
    for _, own in groupby(rows, key=lambda row: row[0]):
        yield {name: unpack(bytes(content)) for _, name, content in own}.__getitem__


def results_of(run: Run, **where: object) -> Results:
    return Results(lambda names: tables_of(run, names, **where))


def packed_survey(month: int, survey: Survey) -> list[Result]:
    clues = pd.DataFrame({CLUES: [msgspec.json.encode(survey.clues).decode()]})
    return packed(month, {CLUES: clues, FLIGHTS: survey.flights})


def surveys_of(run: Run) -> list[Survey]:
    return [
        Survey(msgspec.json.decode(tables(CLUES)[CLUES][0], type=list[Clues]), tables(FLIGHTS))
        for tables in tables_of(run, [CLUES, FLIGHTS])
    ]
