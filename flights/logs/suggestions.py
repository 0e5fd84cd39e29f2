"""Suggests what the columns of a file hold, for a person to confirm. Each suggestion has been tried."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from flights.logs.cell_tests import CellTests
from flights.logs.guessing import Column, Guesser, Headers, columns_of
from flights.logs.layout_detection import detect_layout
from flights.logs.layouts import DetectedLayout, Mapping
from flights.logs.trials import some_rows, tried
from flights.logs.words import Vocabulary
from flights.names.places import Places
from tabular.table import Table, header_key

# A column with more bad cells than this does not hold the field. With fewer, the cells are at fault.
LARGEST_BAD_SHARE = 0.3
MOST_TRIALS = 6


@dataclass(frozen=True)
class Suggestion:
    guesses: Headers
    obstacle: str  # why the file would still be refused, or empty


@dataclass(frozen=True)
class Sample:
    """What the mapper's page shows of a file."""

    columns: list[tuple[str, list[str]]]  # each header with some values; stored JSON keeps no order of keys
    suggested: dict[str, str]  # headers by field
    fixed: list[str]  # the headers that a published layout reads
    directions: dict[str, str]  # the movement that each known word means
    utc: bool
    launches: dict[str, str] = field(default_factory=dict)
    statuses: dict[str, str] = field(default_factory=dict)
    months: tuple[str, ...] = ()  # the headers that are read as the counts of a month

    @cached_property
    def values(self) -> dict[str, list[str]]:
        return dict(self.columns)

    def meanings(self, name: str) -> dict[str, str]:
        return {"movement": self.directions, "launch": self.launches, "status": self.statuses}[name]


def suggestion_for(
    table: Table, detected: DetectedLayout, places: Places, months: pd.PeriodIndex
) -> Suggestion:
    """A guess that fails its trial gives way to the next best."""
    if detected.layout.has_own_columns:
        return Suggestion({}, "")
    sample = some_rows(table)
    guesser = Guesser(columns_of(sample), detected, CellTests(detected, places))
    for _ in range(MOST_TRIALS):
        guesses = guesser.guesses()
        if not guesses:
            break
        trial = tried(sample, detected, guesses, places, months)
        wrong = {pair for pair in guesses.items() if trial.bad_shares.get(pair[1], 0) > LARGEST_BAD_SHARE}
        if not wrong:
            return Suggestion(dict(sorted(guesses.items())), trial.obstacle)
        guesser.ruled_out |= wrong
    return Suggestion({}, "")


def sample_of(table: Table, detected: DetectedLayout, places: Places) -> Sample:
    columns = columns_of(table)
    directions = detected.words_by_key("movement")
    texts = (text for column in columns for text in column.values)
    suggested = dict(detected.headers)
    if detected.missing_columns() or table.other_columns(detected.columns_read):
        suggested |= suggestion_for(table, detected, places, pd.PeriodIndex([], freq="M")).guesses
    return Sample(
        columns=[(column.header, column.values) for column in columns],
        suggested=suggested,
        fixed=_headers_of_layout(table) if detected.layout.has_own_columns else [],
        directions={text: directions[header_key(text)] for text in texts if header_key(text) in directions},
        utc=detected.mapping.utc,
        launches=_known_words(columns, Vocabulary(detected.words("launch"))),
        statuses=_known_words(columns, Vocabulary(detected.words("status"))),
        months=tuple(header for header in detected.columns_read if header not in detected.headers.values()),
    )


def _known_words(columns: list[Column], vocabulary: Vocabulary) -> dict[str, str]:
    meanings = {text: vocabulary.meaning_of(text) for column in columns for text in column.values}
    return {text: meaning for text, meaning in meanings.items() if meaning}


def _headers_of_layout(table: Table) -> list[str]:
    headers = detect_layout(table, Mapping()).headers
    return list(dict.fromkeys(headers.values()))
