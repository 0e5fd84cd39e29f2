"""The items that wait for a decision, in groups that one decision settles."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction

from inventory.method.record.vocabulary import REGISTRATION
from inventory.models import Guess, Run
from inventory.models.guesses import Question
from inventory.work_queue.advice import Advice, Adviser, Answer
from inventory.work_queue.items import Item, items_of, question_of
from tasks.bulk import take_turn
from web.models import Edit, compared, values_of


@dataclass(frozen=True)
class Entry:
    item: Item
    question: Question
    advice: Advice


@dataclass(frozen=True)
class Group:
    """Registrations of one type and one airline, or else a single name."""

    key: str
    entries: list[Entry]

    @property
    def fuel_kg(self) -> float:
        return sum(entry.item.fuel_kg for entry in self.entries)

    @property
    def flights(self) -> int:
        return sum(entry.item.flights for entry in self.entries)


class Queue:
    def __init__(self, run: Run) -> None:
        self.run, self.adviser = run, Adviser(run)

    @cached_property
    def entries(self) -> list[Entry]:
        return [
            Entry(
                item, question_of(item.kind, item.name, item.cause, self.run.year), self.adviser.advise(item)
            )
            for item in items_of(self.run)
        ]

    @cached_property
    def open(self) -> list[Entry]:
        decided = {guess.question for guess in Guess.objects.all()}
        return [
            each for each in self.entries if each.question not in decided and not each.advice.is_known_now
        ]


def grouped(entries: Iterable[Entry]) -> list[Group]:
    """The most fuel comes first."""
    by_key = defaultdict(list)
    for entry in entries:
        item = entry.item
        alike = (item.aircraft_type, item.airline) if item.kind == REGISTRATION else item.name
        shared = repr((item.kind, item.cause, alike, entry.advice.suggestion))
        by_key[hashlib.sha256(shared.encode()).hexdigest()[:16]].append(entry)
    return sorted(map(Group, by_key, by_key.values()), key=lambda group: -group.fuel_kg)


@transaction.atomic
def decide(answers: dict[Question, Answer], by: str) -> int:
    """An empty answer dismisses its question. Gives the number of decisions that are new or changed."""
    take_turn("work queue")
    stored = {guess.question: guess for guess in Guess.objects.all()}
    new, edits = [], []
    for question, answer in answers.items():
        kind, name, cause, year = question
        guess = stored.get(question) or Guess(kind=kind, name=name, cause=cause, year=year)
        before = values_of(guess) if guess.pk else {}
        guess.decision = Guess.Decision.ACCEPTED if answer else Guess.Decision.DISMISSED
        vars(guess).update(vars(answer))
        if not guess.pk:
            new.append(guess)
        elif differences := compared(before, values_of(guess)):
            guess.save()
            edits.append(Edit.of(guess, Edit.CHANGED, by, differences))
    Guess.objects.bulk_create(new, batch_size=2000)
    edits += [Edit.of(guess, Edit.ADDED, by, compared({}, values_of(guess))) for guess in new]
    Edit.objects.bulk_create(edits, batch_size=2000)
    return len(edits)
