"""Gives entries back the values that an import's journal holds, around what staff have done since."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from django.db.models import QuerySet

from engines.origins import Origin
from flights.models import RegisterEntry
from flights.register.journal import Change, Journal, Values
from flights.register.snapshot_writes import ADDITIONS_IN_HISTORY, SEEN, NewValues, in_batches
from web.models import Edit, compared, values_of

DAYS = {"valid_from", "valid_to"}


class Stored(NamedTuple):
    registration: str
    origin: str
    valid_from: dt.date | None
    valid_to: dt.date | None


@dataclass
class Undoing:
    """The writes that undo an import. Entries are named by their primary keys."""

    to_remove: dict[int, str] = field(default_factory=dict)  # the mark of each
    to_revert: dict[int, Change] = field(default_factory=dict)
    to_bring_back: dict[int, Values] = field(default_factory=dict)
    edited_marks: set[str] = field(default_factory=set)  # staff's edit stays, and the rest is undone
    blocked_marks: set[str] = field(default_factory=set)  # nothing is undone

    def visibly_reverted(self) -> list[int]:
        """To be seen in one snapshot fewer is no change of an entry."""
        return [key for key, change in self.to_revert.items() if change.before.keys() - SEEN]

    def save(self, by: str) -> None:
        """As with an import, the history has no line for each entry if there are very many."""
        shown = [*self.to_remove, *self.visibly_reverted(), *self.to_bring_back]
        if len(shown) > ADDITIONS_IN_HISTORY:
            shown = []
        before = _entries(shown)
        self._write()
        Edit.objects.bulk_create(_edits(before, _entries(shown), by), batch_size=2000)

    def _write(self) -> None:
        for batch in in_batches(list(self.to_remove)):
            batch.delete()
        keys_by_values: dict[NewValues, list[int]] = {}
        for key, change in self.to_revert.items():
            keys_by_values.setdefault(tuple(change.before.items()), []).append(key)
        for values, keys in keys_by_values.items():
            for batch in in_batches(keys):
                batch.update(**dict(values))
        returning = (RegisterEntry(**values) for values in self.to_bring_back.values())
        RegisterEntry.objects.bulk_create(returning, batch_size=2000)


def undoing_of(journal: Journal) -> Undoing:
    """Changes nothing."""
    rows: QuerySet = RegisterEntry.objects.order_by().values_list("pk", *Stored._fields)
    stored = {key: Stored(*values) for key, *values in rows.iterator()}
    undoing = Undoing(to_bring_back=journal.deleted)
    for key, mark in journal.added.items():
        if key not in stored:
            continue
        if stored[key].origin == Origin.STAFF:
            undoing.edited_marks.add(mark)
        else:
            undoing.to_remove[key] = mark
    for key, change in journal.changed.items():
        if key in stored and not _is_edited(key, stored[key], journal):
            undoing.to_revert[key] = change
        else:
            undoing.edited_marks.add(change.mark)
    return _without(undoing, _marks_that_would_overlap(undoing, stored))


def _is_edited(key: int, entry: Stored, journal: Journal) -> bool:
    """An edit makes an entry staff's. If it was so before, only an edit of its last day is at stake."""
    if key in journal.staff_ends:
        return entry.valid_to != journal.staff_ends[key]
    return entry.origin == Origin.STAFF


def _marks_that_would_overlap(undoing: Undoing, stored: dict[int, Stored]) -> set[str]:
    """Staff may have given another entry the days that an entry would get back."""
    redated = [key for key, change in undoing.to_revert.items() if DAYS & change.before.keys()]
    periods: dict[str, list[tuple[str, str]]] = {stored[key].registration: [] for key in redated}
    for values in undoing.to_bring_back.values():
        periods.setdefault(values["registration"], []).append(_first_and_last_day(values))
    for key, entry in stored.items():
        if entry.registration in periods and key not in undoing.to_remove:
            before = undoing.to_revert[key].before if key in undoing.to_revert else {}
            periods[entry.registration].append(_first_and_last_day(entry._asdict() | before))
    return {
        mark
        for mark, days in periods.items()
        if any(next_first <= last for (_, last), (next_first, _) in pairwise(sorted(days)))
    }


def _first_and_last_day(values: Values) -> tuple[str, str]:
    """As ISO texts, which sort as dates do."""
    return str(values["valid_from"] or dt.date.min), str(values["valid_to"] or dt.date.max)


def _without(undoing: Undoing, marks: set[str]) -> Undoing:
    return Undoing(
        to_remove={key: mark for key, mark in undoing.to_remove.items() if mark not in marks},
        to_revert={key: change for key, change in undoing.to_revert.items() if change.mark not in marks},
        to_bring_back={
            key: values
            for key, values in undoing.to_bring_back.items()
            if values["registration"] not in marks
        },
        edited_marks=undoing.edited_marks - marks,
        blocked_marks=marks,
    )


def _entries(keys: list[int]) -> dict[int, RegisterEntry]:
    return {entry.pk: entry for batch in in_batches(keys) for entry in batch}


def _edits(before: dict[int, RegisterEntry], after: dict[int, RegisterEntry], by: str) -> Iterator[Edit]:
    for key, entry in (before | after).items():
        old = values_of(before[key]) if key in before else {}
        new = values_of(after[key]) if key in after else {}
        action = Edit.ADDED if not old else Edit.CHANGED if new else Edit.DELETED
        yield Edit.of(entry, action, by, compared(old, new))
