"""Merges the rows of a register table into the stored entries."""

import datetime as dt
from collections.abc import Iterable

from django.db import transaction

from engines.origins import Changes, Origin, differing
from flights.models import RegisterEntry
from flights.register.reading import ReadRegister
from flights.register.snapshots import FROM_SNAPSHOTS, give_way
from flights.register.timeline import DAY
from tasks.bulk import take_turn
from web.models import Edit

FIELDS = ("aircraft_type", "model", "engine", "engine_count", "fuel_id", "mtom_kg", "valid_to")


def store_rows(read: ReadRegister, by: str, file_name: str) -> Changes:
    changes = Changes("register row", warnings=read.warnings)
    with transaction.atomic():
        take_turn("register")
        stored: dict[str, list[RegisterEntry]] = {}
        for entry in RegisterEntry.objects.exclude(FROM_SNAPSHOTS):
            stored.setdefault(entry.registration, []).append(entry)
        rows_of: dict[str, list[int]] = {}
        for row, entry in enumerate(read.entries):
            rows_of.setdefault(entry.registration, []).append(row)
        written = [
            entry
            for registration, rows in rows_of.items()
            for entry in _merge(read, rows, stored.get(registration, []), changes)
        ]
        read.table.check()
        RegisterEntry.objects.bulk_update([e for e in written if e.pk], [*FIELDS, "origin"], batch_size=200)
        RegisterEntry.objects.bulk_create([e for e in written if not e.pk], batch_size=2000)
        changes.record(by, file_name)
        changes.warnings += give_way(written, by, file_name)
    return changes


def _values(entry: RegisterEntry) -> dict[str, object]:
    return {name: getattr(entry, name) for name in FIELDS}


def _end_before_next(entry: RegisterEntry, starts: Iterable[dt.date]) -> None:
    if entry.valid_to is None and (later := [day for day in starts if day > entry.first_day]):
        entry.valid_to = min(later) - DAY


def _merge(
    read: ReadRegister, rows: list[int], stored: list[RegisterEntry], changes: Changes
) -> list[RegisterEntry]:
    """One registration's entries to write, such that no day has two."""
    incoming = {row: read.entries[row] for row in rows}
    for position, row in enumerate(rows):
        if clash := [other for other in rows[:position] if incoming[row].overlaps(incoming[other])]:
            reason = (
                f"also on line {read.table.lines[clash[0]]} for some of the same days; "
                "give each its own valid_from and valid_to, or write mixed engines as A + B"
            )
            read.table.reject_row(row, read.mark_column, reason)
            return []

    timeline = {entry.first_day: entry for entry in stored}
    starts = timeline.keys() | {entry.first_day for entry in incoming.values()}
    written = {}
    for row, entry in incoming.items():
        _end_before_next(entry, starts)
        entry.origin = Origin.IMPORTED
        if old := timeline.get(entry.first_day):
            if not changes.admit(
                str(entry), found := differing(_values(old), _values(entry)), old.origin, entry.origin
            ):
                continue
            entry.pk = old.pk
            changes.edits.append((entry, Edit.CHANGED, found))
        elif own := [old for old in stored if old.origin == Origin.STAFF and old.overlaps(entry)]:
            changes.skipped.append((str(entry), f"staff's entry {own[0]} has some of its days, and is kept"))
            continue
        else:
            changes.added.append(str(entry))
            changes.edits.append((entry, Edit.ADDED, differing({}, _values(entry))))
        timeline[entry.first_day] = written[row] = entry

    closed = [
        entry for entry in timeline.values() if entry.valid_to is None and entry.first_day != max(timeline)
    ]
    for entry in closed:
        _end_before_next(entry, timeline)
        changes.edits.append((entry, Edit.CHANGED, {"valid_to": (None, entry.valid_to)}))
        changes.warnings.append(
            f"The stored entry {entry} now ends on {entry.valid_to}, as a later one starts."
        )
    for row, entry in written.items():
        if clashes := [other for other in timeline.values() if other is not entry and entry.overlaps(other)]:
            end = clashes[0].valid_to or "no day"
            reason = f"its days overlap the stored entry {clashes[0]}, which ends on {end}"
            read.table.reject_row(row, read.mark_column, reason)
    return [*written.values(), *closed]
