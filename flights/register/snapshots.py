"""Stores a national register's snapshot, around the entries that people have given."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from django.db import transaction
from django.db.models import Max, Q
from django.dispatch import Signal

from engines.origins import Changes, Origin, differing
from flights.models import RegisterEntry, RegisterSnapshot
from flights.register.timeline import DAY, Facts, Listing, Span, sightings, timeline, without_days
from tabular.errors import plural, some_of
from tabular.table import Table
from tasks.bulk import insert_frame, take_turn
from web.models import Differences, Edit

COLUMNS = (*Facts._fields, *Span._fields[1:])
SEEN = ("first_seen", "last_seen")
ADDITIONS_IN_HISTORY = 10_000  # beyond this, the snapshot's own row is the record of who added them
KEYS_A_QUERY = 900
FROM_SNAPSHOTS = ~Q(snapshot_source="") & ~Q(origin=Origin.STAFF)

snapshot_stored = Signal()  # within the transaction, with `snapshot`, `as_of`, and `warnings` to add to


@dataclass
class Snapshot:
    """A whole register on one day. A mark has several rows where earlier holders are listed too."""

    source: str
    listings: dict[str, list[Listing]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    table: Table | None = None  # FOCA's file, for those who read further columns


def lacking_columns(table: Table, expected: Iterable[str]) -> list[str]:
    """Most of a national register's columns are not read, so a renamed one shows only by its absence."""
    lacking = [column for column in expected if column not in table]
    return [f"{table.name} was read without the columns that it lacks: {some_of(lacking)}."] * bool(lacking)


@transaction.atomic
def store_snapshot(snapshot: Snapshot, as_of: dt.date, by: str, file_name: str) -> Changes:
    """A second file of the same day replaces the first for the marks that it lists."""
    take_turn("register")
    source = snapshot.source
    earlier = sorted(RegisterSnapshot.objects.filter(source=source).values_list("as_of", flat=True))
    days = sorted({*earlier, as_of})
    stored = _stored_spans(source)
    given: dict[str, list[RegisterEntry]] = {}
    for entry in RegisterEntry.objects.exclude(FROM_SNAPSHOTS, snapshot_source=source):
        given.setdefault(entry.registration, []).append(entry)

    writes = _Writes(source)
    writes.changes.warnings += snapshot.warnings
    unlisted = 0
    for mark in sorted(stored.keys() | snapshot.listings.keys()):
        old, listed = stored.get(mark, {}), snapshot.listings.get(mark, [])
        seen = [pair for pair in sightings(old.values(), earlier) if not (listed and pair[0] == as_of)]
        spans = timeline(seen + [(as_of, listing) for listing in listed], days)
        if mark in given:
            spans = _around(given[mark], spans, as_of, writes)
        writes.replace(mark, old, spans, bool(listed))
        unlisted += not listed and _open(old.values()) and not _open(spans)
    if unlisted:
        writes.changes.warnings.append(
            f"The file leaves out {plural(unlisted, 'mark')} of an earlier snapshot, taken as deregistered "
            f"by {as_of}. If it is only part of the register, import the rest with the same date."
        )
    writes.save()
    RegisterSnapshot.objects.update_or_create(
        source=source, as_of=as_of, defaults={"file_name": file_name[:255], "imported_by": by[:200]}
    )
    writes.changes.record(by, file_name)
    snapshot_stored.send(Snapshot, snapshot=snapshot, as_of=as_of, warnings=writes.changes.warnings)
    return writes.changes


def give_way(entries: list[RegisterEntry], by: str, file_name: str) -> list[str]:
    """Takes the days of these entries from what snapshots gave, as if they had come first. Gives warnings."""
    taken: dict[str, list[tuple[dt.date, dt.date]]] = {}
    for entry in entries:
        taken.setdefault(entry.registration, []).append((entry.first_day, entry.last_day))
    warnings = []
    for source in sorted(set(RegisterSnapshot.objects.values_list("source", flat=True))):
        writes, marks = _Writes(source), []
        stored = _stored_spans(source)
        for mark in sorted(stored.keys() & taken.keys()):
            left = [piece for span in stored[mark].values() for piece in without_days(span, taken[mark])]
            if left != list(stored[mark].values()):
                writes.replace(mark, stored[mark], left, listed=False)
                marks.append(mark)
        if marks:
            writes.save()
            writes.changes.record(by, file_name)
            warnings.append(f"On their days, these rows replace the {source} register's: {some_of(marks)}.")
    return warnings


def _stored_spans(source: str) -> dict[str, dict[int, Span]]:
    """By mark, and by the entry's key."""
    rows = RegisterEntry.objects.filter(FROM_SNAPSHOTS, snapshot_source=source)
    stored: dict[str, dict[int, Span]] = {}
    size = len(Facts._fields)
    for pk, mark, *row in rows.values_list("pk", "registration", *COLUMNS).iterator():
        stored.setdefault(mark, {})[pk] = Span(Facts(*row[:size]), *row[size:])
    return stored


def _open(spans: Iterable[Span]) -> bool:
    return any(span.valid_to is None for span in spans)


def _values(span: Span) -> dict[str, Any]:
    return dict(zip(COLUMNS, (*span.facts, *span[1:]), strict=True))


def _name(mark: str, span: Span) -> str:
    return f"{mark} from {span.valid_from}" if span.valid_from else mark


def _around(given: list[RegisterEntry], spans: list[Span], as_of: dt.date, writes: "_Writes") -> list[Span]:
    """Entries from staff, or from a file of another kind, keep their days."""
    for entry in given:
        if entry.snapshot_source == writes.source and (end := _end_of_tenure(entry, spans)):
            writes.update(entry, {"valid_to": (None, end)})
            writes.changes.warnings.append(
                f"Staff's entry {entry} now ends on {end}, as the aircraft has given up its mark."
            )
            entry.valid_to = end
    left = []
    for span in spans:
        pieces = without_days(span, [(entry.first_day, entry.last_day) for entry in given])
        if pieces != [span] and span.first_seen <= as_of <= span.last_seen:
            whose = "staff" if any(entry.origin == Origin.STAFF for entry in given) else "another file"
            reason = f"an entry from {whose} has {'some of ' if pieces else ''}its days, and is kept"
            if said := ", ".join(
                filter(None, (span.facts.aircraft_type, span.facts.model, span.facts.engine))
            ):
                reason += f"; this file says {said}"
            writes.changes.skipped.append((_name(given[0].registration, span), reason))
        left += pieces
    return left


def _end_of_tenure(entry: RegisterEntry, spans: list[Span]) -> dt.date | None:
    """A correction is about one aircraft, so it ends when that is struck off or another takes the mark."""
    if entry.valid_to or not entry.last_seen:
        return None
    ends = []
    for span in spans:
        since = span.facts.registered_on
        if span.deregistered_on and since == entry.registered_on:
            ends.append(span.deregistered_on)
        elif since and since > entry.last_seen and span.facts.model != entry.model:
            ends.append(since - DAY)
    return min((end for end in ends if end >= entry.first_day), default=None)


@dataclass
class _Writes:
    """Gathers the writes, so that 300,000 entries need few queries."""

    source: str
    changes: Changes = field(default_factory=lambda: Changes("register entry", "register entries"))
    new: list[tuple[Any, ...]] = field(default_factory=list)
    updates: dict[tuple[tuple[str, Any], ...], list[int]] = field(default_factory=dict)
    deleted: list[int] = field(default_factory=list)

    def replace(self, mark: str, stored: dict[int, Span], spans: list[Span], listed: bool) -> None:
        """A span takes the stored row with its first day, else one with its facts."""
        left, unpaired = dict(stored), spans
        for trait in ("valid_from", "facts"):
            waiting, unpaired = unpaired, []
            for span in waiting:
                alike = [pk for pk, old in left.items() if getattr(old, trait) == getattr(span, trait)]
                if alike:
                    self._change(mark, alike[0], left.pop(alike[0]), span, listed)
                else:
                    unpaired.append(span)
        for span in unpaired:
            self.new.append((mark, *span.facts, *span[1:]))
            self.changes.added.append(_name(mark, span))
        for pk, span in left.items():
            self.deleted.append(pk)
            self.changes.changed.append(f"{_name(mark, span)} (removed)")
            entry = RegisterEntry(pk=pk, registration=mark, valid_from=span.valid_from)
            was = {name: (value, None) for name, value in _values(span).items()}
            self.changes.edits.append((entry, Edit.DELETED, was))

    def _change(self, mark: str, pk: int, old: Span, new: Span, listed: bool) -> None:
        if old._replace(first_seen=new.first_seen, last_seen=new.last_seen) == new:
            self.changes.unchanged += listed
        else:
            found = {k: pair for k, pair in differing(_values(old), _values(new)).items() if k not in SEEN}
            self.changes.changed.append(f"{_name(mark, new)} ({', '.join(found)})")
            self.update(RegisterEntry(pk=pk, registration=mark, valid_from=new.valid_from), found)
        if seen := tuple((k, getattr(new, k)) for k in SEEN if getattr(new, k) != getattr(old, k)):
            self.updates.setdefault(seen, []).append(pk)

    def update(self, entry: RegisterEntry, found: Differences) -> None:
        self.updates.setdefault(tuple((name, new) for name, (_, new) in found.items()), []).append(entry.pk)
        self.changes.edits.append((entry, Edit.CHANGED, found))

    def save(self) -> None:
        entries = RegisterEntry.objects
        for values, keys in self.updates.items():
            for start in range(0, len(keys), KEYS_A_QUERY):
                entries.filter(pk__in=keys[start : start + KEYS_A_QUERY]).update(**dict(values))
        newest = entries.aggregate(pk=Max("pk"))["pk"] or 0
        frame = pd.DataFrame(self.new, columns=["registration", *COLUMNS], dtype=object)
        for name in (name for name in COLUMNS if name.endswith(("_on", "_seen", "_from", "_to"))):
            frame[name] = frame[name].map(str, na_action="ignore")
        insert_frame(RegisterEntry, frame.assign(snapshot_source=self.source, origin=Origin.IMPORTED.value))
        for start in range(0, len(self.deleted), KEYS_A_QUERY):
            entries.filter(pk__in=self.deleted[start : start + KEYS_A_QUERY]).delete()
        if len(self.new) <= ADDITIONS_IN_HISTORY:
            for entry in entries.filter(pk__gt=newest):
                added = differing({}, {name: getattr(entry, name) for name in COLUMNS})
                self.changes.edits.append((entry, Edit.ADDED, added))
