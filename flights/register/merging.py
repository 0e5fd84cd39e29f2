"""Merges the rows of a register table into the stored entries, so that no day has two entries.

An entry is identified by its registration and its first day.
"""

import datetime as dt
from collections.abc import Iterable

from engines.origins import Changes, Origin, differing
from flights.models import RegisterEntry
from flights.moments import DAY
from flights.register.journal import Journal
from flights.register.reading import ReadRegister
from flights.register.snapshot_writes import FROM_SNAPSHOTS, in_batches
from flights.register.snapshots import by_mark, give_way
from web.models import Edit

FIELDS = (
    "aircraft_type",
    "model",
    "engine",
    "engine_count",
    "fuel_id",
    "mtom_kg",
    "valid_to",
    "aircraft_class",
    "engine_kind",
    "freighter",
)
WRITTEN = (*FIELDS, "origin")

ByRow = dict[int, RegisterEntry]  # by the position of its row in the table
ByFirstDay = dict[dt.date, RegisterEntry]


def store_rows(read: ReadRegister, by: str, file_name: str, journal: Journal) -> Changes:
    changes = Changes("register row", warnings=read.warnings)
    stored = by_mark(RegisterEntry.objects.exclude(FROM_SNAPSHOTS))
    to_save = []
    for mark, incoming in _rows_by_mark(read).items():
        _note_repeats(incoming, stored.get(mark, []), journal)
        to_save += _merge(read, incoming, stored.get(mark, []), changes)
    read.table.check()
    _save(to_save, journal)
    changes.record(by, file_name)
    changes.warnings += give_way(to_save, by, file_name, journal)
    return changes


def _rows_by_mark(read: ReadRegister) -> dict[str, ByRow]:
    rows: dict[str, ByRow] = {}
    for row, entry in read.entries.items():
        rows.setdefault(entry.registration, {})[row] = entry
    return rows


def _note_repeats(incoming: ByRow, stored: list[RegisterEntry], journal: Journal) -> None:
    """A row that changes nothing still says that its entry is right."""
    keys = {entry.first_day: entry.pk for entry in stored}
    for entry in incoming.values():
        if entry.first_day in keys:
            journal.repeated[keys[entry.first_day]] = entry.valid_to is not None


def _note_changes(entries: list[RegisterEntry], journal: Journal) -> None:
    new = {entry.pk: entry for entry in entries}
    for batch in in_batches(list(new)):
        for old in batch.values("pk", *WRITTEN):
            entry = new[old["pk"]]
            before = {name: old[name] for name in WRITTEN if old[name] != getattr(entry, name)}
            journal.note_change(entry.pk, entry.registration, before)


def _save(entries: list[RegisterEntry], journal: Journal) -> None:
    changed = [entry for entry in entries if entry.pk]
    added = [entry for entry in entries if not entry.pk]
    _note_changes(changed, journal)
    RegisterEntry.objects.bulk_update(changed, WRITTEN, batch_size=200)
    RegisterEntry.objects.bulk_create(added, batch_size=2000)
    journal.added.update({entry.pk: entry.registration for entry in added})


def _merge(
    read: ReadRegister, incoming: ByRow, stored: list[RegisterEntry], changes: Changes
) -> list[RegisterEntry]:
    """The entries to save for one registration."""
    if _reject_overlap_within_file(read, incoming):
        return []
    merged = {entry.first_day: entry for entry in stored}
    first_days = merged.keys() | {entry.first_day for entry in incoming.values()}
    accepted = {}
    for row, entry in incoming.items():
        _end_before_next(entry, first_days)
        entry.origin = Origin.IMPORTED
        if old := merged.get(entry.first_day):
            is_accepted = _accept_update(entry, old, changes)
        else:
            is_accepted = _accept_addition(entry, stored, changes)
        if is_accepted:
            merged[entry.first_day] = entry
            accepted[row] = entry
    ended = _end_open_entries(merged, changes)
    _reject_overlaps_with_stored(read, accepted, merged)
    return [*accepted.values(), *ended]


def _reject_overlap_within_file(read: ReadRegister, incoming: ByRow) -> bool:
    """Rejects each row that shares a day with an earlier good row. Returns whether there is one."""
    good: ByRow = {}
    for row, entry in incoming.items():
        earlier_row = next((other for other, earlier in good.items() if entry.overlaps(earlier)), None)
        if earlier_row is None:
            good[row] = entry
        else:
            earlier_line = read.table.line_name(read.table.lines[earlier_row])
            reason = (
                f"this registration is also on {earlier_line} for some of the "
                "same days; give each row its own valid_from and valid_to, or write mixed engines in "
                "one row as A + B"
            )
            read.table.reject_row(row, "registration", reason)
    return len(good) < len(incoming)


def _values(entry: RegisterEntry) -> dict[str, object]:
    return {name: getattr(entry, name) for name in FIELDS}


def _accept_update(entry: RegisterEntry, old: RegisterEntry, changes: Changes) -> bool:
    differences = differing(_values(old), _values(entry))
    if not changes.admit(str(entry), differences, old.origin, entry.origin):
        return False
    entry.pk = old.pk
    changes.edits.append((entry, Edit.CHANGED, differences))
    return True


def _accept_addition(entry: RegisterEntry, stored: list[RegisterEntry], changes: Changes) -> bool:
    for old in stored:
        if old.origin == Origin.STAFF and old.overlaps(entry):
            changes.skipped.append(
                (str(entry), f"staff's entry {old} covers some of the same days, and takes precedence")
            )
            return False
    changes.added.append(str(entry))
    changes.edits.append((entry, Edit.ADDED, differing({}, _values(entry))))
    return True


def _end_before_next(entry: RegisterEntry, first_days: Iterable[dt.date]) -> None:
    later = [day for day in first_days if day > entry.first_day]
    if entry.valid_to is None and later:
        entry.valid_to = min(later) - DAY


def _end_open_entries(merged: ByFirstDay, changes: Changes) -> list[RegisterEntry]:
    """Only the latest entry may have an open end. Returns the entries that were given an end."""
    latest = max(merged)
    ended = [entry for entry in merged.values() if entry.valid_to is None and entry.first_day != latest]
    for entry in ended:
        _end_before_next(entry, merged)
        changes.edits.append((entry, Edit.CHANGED, {"valid_to": (None, entry.valid_to)}))
        changes.warnings.append(
            f"The stored entry {entry} now ends on {entry.valid_to}, because a later entry starts on the "
            "next day."
        )
    return ended


def _reject_overlaps_with_stored(read: ReadRegister, accepted: ByRow, merged: ByFirstDay) -> None:
    for row, entry in accepted.items():
        others = (other for other in merged.values() if other is not entry)
        if overlapped := next(filter(entry.overlaps, others), None):
            end = f"ends on {overlapped.valid_to}" if overlapped.valid_to else "has no last day"
            reason = f"its days overlap the stored entry {overlapped}, which {end}"
            read.table.reject_row(row, "registration", reason)
