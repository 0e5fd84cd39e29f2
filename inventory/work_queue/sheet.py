"""The work queue as a table that staff fill in and import."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from flights.models import AircraftType
from flights.names.places import Places
from inventory.method.fleet.aircraft_types import ENGINE_KINDS
from inventory.method.record import vocabulary
from inventory.models import Guess, Run
from inventory.models.guesses import CAUSES, KINDS, Question
from inventory.work_queue.advice import Adviser, Answer
from inventory.work_queue.items import question_of
from inventory.work_queue.queue import Entry, Queue, decide
from tabular.errors import plural
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table, by_word

ANSWERS = ["aircraft_type", "engine", "airport"]
COLUMNS = [
    "year",
    "kind",
    "name",
    "cause",
    "airline",
    "flights",
    "fuel_kg",
    "suggestion",
    "decision",
    *ANSWERS,
]
ACCEPT, DISMISS = "accept", "dismiss"
DECISIONS = by_word({ACCEPT: ["accept", "accepted", "yes"], DISMISS: ["dismiss", "dismissed"]})
# The columns that can answer a question, by its kind and cause. Any other question can only be dismissed.
ANSWERED_BY = {
    (vocabulary.REGISTRATION, vocabulary.UNKNOWN): ["aircraft_type", "engine"],
    (vocabulary.AIRCRAFT_TYPE, vocabulary.UNKNOWN): ["aircraft_type"],
    (vocabulary.AIRCRAFT_TYPE, vocabulary.NO_ENGINE): ["engine"],
    (vocabulary.ENGINE, vocabulary.UNKNOWN): ["engine"],
    (vocabulary.AIRPORT, vocabulary.UNKNOWN): ["airport"],
}


class Slip(Exception):
    """Its arguments are the column and the reason."""


def to_fill_in(entries: Iterable[Entry], adviser: Adviser) -> pd.DataFrame:
    rows = [
        vars(entry.item)
        | {"year": adviser.year, "suggestion": adviser.in_words(entry.advice.suggestion)}
        | dict.fromkeys(["decision", *ANSWERS], "")
        for entry in entries
    ]
    return pd.DataFrame(rows, columns=COLUMNS).round({"fuel_kg": 1})


def import_decisions(file: File, conventions: Conventions, run: Run, by: str) -> dict[str, Any]:
    """A row that gives an answer accepts it. A row with no answer and no decision stays open."""
    queue = Queue(run)
    table = read_table(file, COLUMNS, conventions)
    table.require("year", "kind", "name", "cause", "decision")
    rows = _read(table, queue.adviser)
    suggestions = {
        guess.question: Answer(*(getattr(guess, name) for name in ANSWERS)) for guess in Guess.objects.all()
    }
    suggestions |= {entry.question: entry.advice.suggestion for entry in queue.entries}
    classes = dict(AircraftType.objects.values_list("pk", "aircraft_class"))
    answers: dict[Question, Answer] = {}
    left_open = 0
    for number, (year, kind, name, cause, decision, *cells) in enumerate(rows):
        question, given = question_of(kind, name, cause, run.year), Answer(*cells)
        if not (decision or given):
            left_open += 1
            continue
        try:
            if year != run.year:
                raise Slip("year", f"this is the work queue of {run.year}; choose the year on its page first")
            if question not in suggestions:
                raise Slip("name", f"the work queue of {run} has no such item; download the queue again")
            answer = _answer(question, decision, given, suggestions[question])
            _check_fit(
                answer,
                classes.get(answer.aircraft_type or name * (kind == vocabulary.AIRCRAFT_TYPE), ""),
                queue.adviser,
            )
            if answers.setdefault(question, answer) != answer:
                raise Slip("name", "an earlier row decides this differently; keep only one of them")
        except Slip as slip:
            table.reject_row(number, *slip.args)
    table.check()
    changed = decide(answers, f"{by}, importing {file.name}")
    accepted = sum(map(bool, answers.values()))
    summary = (
        f"{plural(len(table), 'row')}: {accepted:,} accepted, {len(answers) - accepted:,} dismissed, "
        f"{left_open:,} left open. {plural(changed, 'decision')} new or changed."
    )
    return {"messages": [summary], "warnings": table.unread_warning(COLUMNS)}


def _read(table: Table, adviser: Adviser) -> list[tuple[Any, ...]]:
    def designator(text: str) -> str:
        if not (match := adviser.matcher.match(text)) or match.is_guess:
            raise ValueError("not a known type; write its ICAO designator, such as C172")
        return match.designator

    def uid(text: str) -> str:
        if not (sheet := adviser.catalogue.find(text)):
            raise ValueError("no data sheet has this UID or name")
        return sheet.uid

    columns = [
        table.number("year", 1950, 2100, whole=True, required=True),
        table.choice("kind", {code: code for code in KINDS}, required=True),
        table.text("name", required=True, longest=300),
        table.choice("cause", {code: code for code in CAUSES}, required=True),
        table.choice("decision", DECISIONS),
        table.text("aircraft_type", designator),
        table.text("engine", uid),
        table.text("airport", Places.for_log_of("").known),
    ]
    table.check()
    return list(zip(*columns, strict=True))


def _answer(question: Question, decision: str, given: Answer, suggestion: Answer) -> Answer:
    kind, _, cause, _ = question
    allowed = [] if decision == DISMISS else ANSWERED_BY.get((kind, cause), [])
    for column, value in vars(given).items():
        if value and column not in allowed:
            raise Slip(
                column, f"this row takes {' and '.join(allowed) or 'no answer'}; leave this cell empty"
            )
    if decision == DISMISS:
        return Answer()
    if not (given or suggestion):
        raise Slip(
            "decision",
            f"there is no suggestion to accept; {'fill in ' + allowed[0] if allowed else 'dismiss it'}",
        )
    if given.engine and not given.aircraft_type:
        return Answer(suggestion.aircraft_type, given.engine)
    return given or suggestion


def _check_fit(answer: Answer, aircraft_class: str, adviser: Adviser) -> None:
    sheet, kinds = adviser.catalogue.sheets.get(answer.engine), ENGINE_KINDS.get(aircraft_class)
    if sheet and kinds and sheet.kind not in kinds:
        raise Slip(
            "engine", f"the {sheet.name} does not fit this type; give the right type too, or use the register"
        )
