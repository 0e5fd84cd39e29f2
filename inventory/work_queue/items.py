"""A run's unknown and guessed names."""

from dataclasses import dataclass

import pandas as pd

from inventory.method.record.vocabulary import AIRCRAFT_TYPE, GUESSED, NO_ENGINE, REGISTRATION, UNKNOWN
from inventory.method.totals.tables import DATA_ISSUES
from inventory.models import Run
from inventory.models.guesses import Question
from inventory.runs.storing import tables_of
from tabular.frames import joined, sums_by

KEYS = ["kind", "name", "cause"]
USED = ["aircraft_type", "engine", "airline"]


@dataclass(frozen=True)
class Item:
    """`aircraft_type` and `engine` are what the run used instead, for most of the fuel."""

    kind: str
    name: str
    cause: str
    aircraft_type: str
    engine: str
    airline: str
    flights: int
    fuel_kg: float


def question_of(kind: str, name: str, cause: str, year: int) -> Question:
    """Causes that one answer settles are one question."""
    is_unknown = (kind, cause) in ((REGISTRATION, NO_ENGINE), (AIRCRAFT_TYPE, GUESSED))
    return kind, name, UNKNOWN if is_unknown else cause, year if kind == REGISTRATION else None


def items_of(run: Run) -> list[Item]:
    """The most fuel comes first."""
    tables = [each(DATA_ISSUES) for each in tables_of(run, [DATA_ISSUES])]
    rows = joined(tables)
    rows = sums_by(
        rows if "airline" in rows else rows.assign(airline=""), [*KEYS, *USED], ["count", "fuel_kg"]
    )
    rows = rows.astype(dict.fromkeys([*KEYS, *USED], "str")).sort_values(USED)
    groups = rows.sort_values("fuel_kg", ascending=False, kind="stable").groupby(KEYS)
    sums: pd.DataFrame = groups.agg(dict.fromkeys(USED, "first") | {"count": "sum", "fuel_kg": "sum"})
    ranked = sums.reset_index().sort_values("fuel_kg", ascending=False, kind="stable")
    return [Item(*row) for row in ranked.itertuples(index=False)]
