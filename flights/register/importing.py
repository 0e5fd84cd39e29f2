"""Stores a register. An entry is known by its registration and its first day."""

import datetime as dt
from collections.abc import Iterable
from pathlib import Path

from django.db import transaction

from engines.models import load_catalogue
from engines.origins import COMMAND_LINE, Changes, Origin, differing
from flights.models import RegisterEntry
from flights.names.unknown import unknown_in_words, unknown_names
from flights.register import faa
from flights.register.reading import ReadRegister, read_register
from flights.register.snapshots import FROM_SNAPSHOTS, Snapshot, give_way, store_snapshot
from flights.register.timeline import DAY
from tabular.errors import Refusal, some_of
from tabular.files import File
from tabular.table import Conventions
from tasks.bulk import take_turn
from web.models import Edit

FIELDS = ("aircraft_type", "model", "engine", "engine_count", "fuel_id", "mtom_kg", "valid_to")
EARLIEST_SNAPSHOT = dt.date(1950, 1, 1)


def import_register(
    file: File | Path,
    conventions: Conventions | None = None,
    by: str = COMMAND_LINE,
    as_of: dt.date | None = None,
) -> Changes:
    """`as_of` is the day that a national register's snapshot shows. A path may be the FAA's folder."""
    today = dt.date.today()
    if as_of and not EARLIEST_SNAPSHOT <= as_of <= today + DAY:
        raise Refusal(f"A snapshot's date must be between {EARLIEST_SNAPSHOT} and today, not {as_of}.")
    read = _read(file, conventions)
    if isinstance(read, ReadRegister):
        if as_of:
            read.warnings.append("The snapshot's date is not used: only FOCA's and the FAA's files take one.")
        return _store_rows(read, by, file.name)
    if not read.listings:
        raise Refusal(f"{file.name} lists no registered aircraft.")
    day = as_of or today
    read.warnings += _keep_one_holder(read) + _later_dates(read, day) + _unknown(read)
    changes = store_snapshot(read, day, by, file.name)
    changes.title = (
        f"The {read.source} register as of {day}{'' if as_of else ' (today, as no date was given)'}"
    )
    return changes


def _read(file: File | Path, conventions: Conventions | None) -> ReadRegister | Snapshot:
    if isinstance(file, Path):
        if files := faa.files_at(file):
            return faa.read_faa(files, load_catalogue(), conventions)
        file = File.at(file)
    if files := faa.files_in(file):
        return faa.read_faa(files, load_catalogue(), conventions)
    return read_register(file, conventions)


def _keep_one_holder(snapshot: Snapshot) -> list[str]:
    """Of several aircraft that are said to hold a mark now, the one registered last."""
    doubled = []
    for mark, listings in snapshot.listings.items():
        if len(listings) > 1 and len(holders := {row for row in listings if not row.deregistered_on}) > 1:
            last = max(holders, key=lambda row: (row.facts.registered_on or dt.date.min, repr(row)))
            listings[:] = [*(row for row in listings if row.deregistered_on), last]
            doubled.append(mark)
    text = f"These marks have several aircraft at once, so the newest is taken: {some_of(doubled)}."
    return [text] if doubled else []


def _later_dates(snapshot: Snapshot, as_of: dt.date) -> list[str]:
    latest = max(row.facts.registered_on or as_of for rows in snapshot.listings.values() for row in rows)
    text = f"The file has a registration of {latest}, so it is newer than the {as_of} given for it."
    return [text] if latest > as_of else []


def _unknown(snapshot: Snapshot) -> list[str]:
    facts = [row.facts for rows in snapshot.listings.values() for row in rows]
    catalogue = load_catalogue()
    engines = {(f.engine, f.engine_kind, f.engine_rating) for f in facts if f.engine}
    unknown = {name for name, kind, rating in engines if not catalogue.installed(name, None, kind, rating)}
    return unknown_names([], {f.aircraft_type for f in facts}, []) + unknown_in_words(set(), set(), unknown)


def _store_rows(read: ReadRegister, by: str, file_name: str) -> Changes:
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
