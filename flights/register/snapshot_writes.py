"""Reads and writes the entries that come from snapshots, in few queries."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from django.db.models import Max, Q, QuerySet

from engines.origins import Changes, Origin, differing
from flights.models import RegisterEntry
from flights.register.journal import Journal
from flights.register.timeline import Facts, RegistrationPeriod
from tasks.bulk import insert_frame
from web.models import Differences, Edit

PERIOD_DAYS = ("deregistered_on", "first_seen", "last_seen", "valid_from", "valid_to")
COLUMNS = (*Facts._fields, *PERIOD_DAYS)
DATE_COLUMNS = ("registered_on", *PERIOD_DAYS)
SEEN = ("first_seen", "last_seen")
ADDITIONS_IN_HISTORY = 10_000  # beyond this, the history has one line for the whole snapshot
KEYS_A_QUERY = 900
FROM_SNAPSHOTS = ~Q(snapshot_source="") & ~Q(origin=Origin.STAFF)

StoredPeriods = dict[int, RegistrationPeriod]  # by the entry's primary key
NewValues = tuple[tuple[str, Any], ...]  # pairs of a field and its value


def stored_periods(source: str) -> dict[str, StoredPeriods]:
    """By mark."""
    rows = RegisterEntry.objects.filter(FROM_SNAPSHOTS, snapshot_source=source)
    stored: dict[str, StoredPeriods] = {}
    for pk, mark, *values in rows.values_list("pk", "registration", *COLUMNS).iterator():
        stored.setdefault(mark, {})[pk] = _period_of(values)
    return stored


def _period_of(row: list[Any]) -> RegistrationPeriod:
    """From values in the order of `COLUMNS`. This and `_row_of` go by position, for speed."""
    fact_count = len(Facts._fields)
    return RegistrationPeriod(Facts(*row[:fact_count]), *row[fact_count:])


def _row_of(period: RegistrationPeriod) -> tuple[Any, ...]:
    facts, *days = period
    return (*facts, *days)


def _values(period: RegistrationPeriod) -> dict[str, Any]:
    return dict(zip(COLUMNS, _row_of(period), strict=True))


def entry_name(mark: str, period: RegistrationPeriod) -> str:
    return f"{mark} from {period.valid_from}" if period.valid_from else mark


def in_batches(keys: list[int]) -> list[QuerySet[RegisterEntry]]:
    starts = range(0, len(keys), KEYS_A_QUERY)
    return [RegisterEntry.objects.filter(pk__in=keys[start : start + KEYS_A_QUERY]) for start in starts]


@dataclass
class Writes:
    """Gathers the writes, so that 300,000 entries need few queries."""

    source: str
    journal: Journal
    changes: Changes = field(default_factory=lambda: Changes("register entry", "register entries"))
    new_rows: list[tuple[Any, ...]] = field(default_factory=list)
    updated_keys: dict[NewValues, list[int]] = field(default_factory=dict)
    deleted_keys: list[int] = field(default_factory=list)

    def replace(
        self, mark: str, stored: StoredPeriods, periods: list[RegistrationPeriod], is_listed: bool
    ) -> None:
        """A period reuses the stored row with the same first day, else a row with the same facts."""
        unused = dict(stored)
        unpaired = self._reuse_rows(mark, unused, periods, "valid_from", is_listed)
        for period in self._reuse_rows(mark, unused, unpaired, "facts", is_listed):
            self.new_rows.append((mark, *_row_of(period)))
            self.changes.added.append(entry_name(mark, period))
        for pk, period in unused.items():
            self._delete(mark, pk, period)

    def _reuse_rows(
        self, mark: str, unused: StoredPeriods, periods: list[RegistrationPeriod], same: str, is_listed: bool
    ) -> list[RegistrationPeriod]:
        """Takes from `unused` the rows that agree in the field `same`. Returns the periods with none."""
        unpaired = []
        for period in periods:
            alike = [pk for pk, old in unused.items() if getattr(old, same) == getattr(period, same)]
            if alike:
                self._change(mark, alike[0], unused.pop(alike[0]), period, is_listed)
            else:
                unpaired.append(period)
        return unpaired

    def _change(
        self, mark: str, pk: int, old: RegistrationPeriod, new: RegistrationPeriod, is_listed: bool
    ) -> None:
        """To be seen in one more snapshot is no change of an entry, and stays out of the history."""
        if old._replace(first_seen=new.first_seen, last_seen=new.last_seen) != new:
            differences = differing(_values(old), _values(new))
            differences = {name: pair for name, pair in differences.items() if name not in SEEN}
            self.changes.changed.append(f"{entry_name(mark, new)} ({', '.join(differences)})")
            self.update(RegisterEntry(pk=pk, registration=mark, valid_from=new.valid_from), differences)
        elif is_listed:
            self.changes.unchanged += 1
        seen = tuple((name, getattr(new, name)) for name in SEEN if getattr(new, name) != getattr(old, name))
        if seen:
            self.updated_keys.setdefault(seen, []).append(pk)
            self.journal.note_change(pk, mark, {name: getattr(old, name) for name, _ in seen})

    def _delete(self, mark: str, pk: int, period: RegistrationPeriod) -> None:
        self.deleted_keys.append(pk)
        self.changes.changed.append(f"{entry_name(mark, period)} (removed)")
        entry = RegisterEntry(pk=pk, registration=mark, valid_from=period.valid_from)
        differences = {name: (value, None) for name, value in _values(period).items()}
        self.changes.edits.append((entry, Edit.DELETED, differences))

    def update(self, entry: RegisterEntry, differences: Differences) -> None:
        values = tuple((name, new) for name, (_, new) in differences.items())
        self.updated_keys.setdefault(values, []).append(entry.pk)
        before = {name: old for name, (old, _) in differences.items()}
        self.journal.note_change(entry.pk, entry.registration, before)
        self.changes.edits.append((entry, Edit.CHANGED, differences))

    def save(self) -> None:
        for values, keys in self.updated_keys.items():
            for batch in in_batches(keys):
                batch.update(**dict(values))
        newest_before = RegisterEntry.objects.aggregate(pk=Max("pk"))["pk"] or 0
        self._insert()
        added = RegisterEntry.objects.filter(FROM_SNAPSHOTS, pk__gt=newest_before)
        self.journal.added.update(added.order_by().values_list("pk", "registration"))
        self.journal.sources.add(self.source)
        for batch in in_batches(self.deleted_keys):
            self.journal.deleted.update({values["id"]: dict(values) for values in batch.values()})
            batch.delete()
        if len(self.new_rows) <= ADDITIONS_IN_HISTORY:
            for entry in added:
                values_added = differing({}, {name: getattr(entry, name) for name in COLUMNS})
                self.changes.edits.append((entry, Edit.ADDED, values_added))

    def _insert(self) -> None:
        frame = pd.DataFrame(self.new_rows, columns=["registration", *COLUMNS], dtype=object)
        for name in DATE_COLUMNS:
            frame[name] = frame[name].map(str, na_action="ignore")
        insert_frame(RegisterEntry, frame.assign(snapshot_source=self.source, origin=Origin.IMPORTED.value))
