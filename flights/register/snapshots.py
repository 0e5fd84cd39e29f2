"""Stores a national register's snapshot, around the entries that people have given."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.dispatch import Signal

from engines.origins import Changes, Origin
from flights.models import RegisterEntry, RegisterSnapshot
from flights.moments import DAY
from flights.register.journal import Journal
from flights.register.snapshot_writes import (
    ADDITIONS_IN_HISTORY,
    FROM_SNAPSHOTS,
    Writes,
    entry_name,
    stored_periods,
)
from flights.register.timeline import (
    Facts,
    Listing,
    RegistrationPeriod,
    sightings,
    timeline,
    without_days,
)
from tabular.errors import plural, some_of
from tabular.table import Table
from web.models import Edit

# Within the transaction, with `snapshot` and `as_of`, and with `warnings` and `side_effects` to add to.
snapshot_stored = Signal()


@dataclass
class Snapshot:
    """A whole register on one day. A mark has several rows where earlier holders are listed too."""

    source: str
    listings: dict[str, list[Listing]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    table: Table | None = None  # for those who read further columns
    row_keys: list[tuple[str, dt.date | None]] = field(default_factory=list)  # mark and date of registration
    unread: set[str] = field(default_factory=set)  # the marks of bad rows that were left out


def lacking_columns(table: Table, expected: Iterable[str]) -> list[str]:
    """Most of a national register's columns are not read, so a renamed one shows only by its absence."""
    lacking = [column for column in expected if column not in table]
    if not lacking:
        return []
    return [f"{table.name} lacks these columns, and was read without them: {some_of(lacking)}."]


def by_mark(entries: Iterable[RegisterEntry]) -> dict[str, list[RegisterEntry]]:
    grouped: dict[str, list[RegisterEntry]] = {}
    for entry in entries:
        grouped.setdefault(entry.registration, []).append(entry)
    return grouped


def store_snapshot(snapshot: Snapshot, as_of: dt.date, by: str, file_name: str, journal: Journal) -> Changes:
    """A second file of the same day replaces the first for the marks that it lists."""
    writes = _writes_for(snapshot, as_of, journal)
    writes.save()
    same_day = RegisterSnapshot.objects.filter(source=snapshot.source, as_of=as_of)
    journal.snapshot_of = snapshot.source
    journal.snapshot_before = dict(same_day.values("file_name", "imported_by").first() or {})
    row, _ = RegisterSnapshot.objects.update_or_create(
        source=snapshot.source, as_of=as_of, defaults={"file_name": file_name[:255], "imported_by": by[:200]}
    )
    if len(writes.new_rows) > ADDITIONS_IN_HISTORY:
        writes.changes.edits.append((row, Edit.ADDED, {"entries": (None, len(writes.new_rows))}))
    writes.changes.record(by, file_name)
    snapshot_stored.send(
        Snapshot,
        snapshot=snapshot,
        as_of=as_of,
        warnings=writes.changes.warnings,
        side_effects=journal.side_effects,
    )
    return writes.changes


def _writes_for(snapshot: Snapshot, as_of: dt.date, journal: Journal) -> Writes:
    source = snapshot.source
    stored_days = sorted(RegisterSnapshot.objects.filter(source=source).values_list("as_of", flat=True))
    all_days = sorted({*stored_days, as_of})
    day_before = max((day for day in stored_days if day < as_of), default=None)
    stored = stored_periods(source)
    prevailing = by_mark(RegisterEntry.objects.exclude(FROM_SNAPSHOTS, snapshot_source=source))

    writes = Writes(source, journal)
    writes.changes.warnings += snapshot.warnings
    vanished = 0
    for mark in sorted(stored.keys() | snapshot.listings.keys()):
        old = stored.get(mark, {})
        listings = snapshot.listings.get(mark, [])
        seen = sightings(old.values(), stored_days)
        if listings:
            seen = [(day, listing) for day, listing in seen if day != as_of]
            seen += [(as_of, listing) for listing in listings]
        elif mark in snapshot.unread and as_of not in stored_days:
            # A bad row is no deregistration, so the aircraft stays as the snapshot before showed it.
            seen += [(as_of, listing) for day, listing in seen if day == day_before]
        periods = timeline(seen, all_days)
        if mark in prevailing:
            if periods:
                journal.yielded.add(mark)
            _end_corrections(prevailing[mark], periods, writes)
            periods = _around(mark, prevailing[mark], periods, as_of, writes.changes)
        writes.replace(mark, old, periods, is_listed=bool(listings))
        if not listings and _has_open_end(old.values()) and not _has_open_end(periods):
            vanished += 1
    if vanished:
        writes.changes.warnings.append(
            f"The file leaves out {plural(vanished, 'registration')} of an earlier snapshot. Such aircraft "
            f"count as deregistered by {as_of}. If the file is only part of the register, import the rest "
            "with the same date."
        )
    return writes


def give_way(entries: list[RegisterEntry], by: str, file_name: str, journal: Journal) -> list[str]:
    """Removes the days of these entries from what snapshots gave. Returns warnings."""
    entries_of = by_mark(entries)
    warnings = []
    for source in sorted(set(RegisterSnapshot.objects.values_list("source", flat=True))):
        writes = Writes(source, journal)
        stored = stored_periods(source)
        changed_marks = []
        for mark in sorted(stored.keys() & entries_of.keys()):
            old = list(stored[mark].values())
            taken = _days_of(entries_of[mark])
            left = [remainder for period in old for remainder in without_days(period, taken)]
            if left != old:
                writes.replace(mark, stored[mark], left, is_listed=False)
                changed_marks.append(mark)
        if changed_marks:
            writes.save()
            writes.changes.record(by, file_name)
            marks = some_of(changed_marks)
            warnings.append(
                f"For the days that they cover, the imported rows replace the {source} register's entries "
                f"of: {marks}."
            )
    return warnings


def _days_of(entries: list[RegisterEntry]) -> list[tuple[dt.date, dt.date]]:
    return [(entry.first_day, entry.last_day) for entry in entries]


def _has_open_end(periods: Iterable[RegistrationPeriod]) -> bool:
    return any(period.valid_to is None for period in periods)


def _end_corrections(entries: list[RegisterEntry], periods: list[RegistrationPeriod], writes: Writes) -> None:
    """Ends staff's corrections of this register's entries, if the aircraft no longer has the mark."""
    for entry in entries:
        if entry.snapshot_source == writes.source and (end := _last_day_with_mark(entry, periods)):
            writes.update(entry, {"valid_to": (None, end)})
            writes.changes.warnings.append(
                f"Staff's entry {entry} now ends on {end}, because the aircraft no longer has this "
                "registration."
            )
            entry.valid_to = end


def _last_day_with_mark(entry: RegisterEntry, periods: list[RegistrationPeriod]) -> dt.date | None:
    """A correction is about one aircraft, so it ends when that is deregistered or another takes the mark."""
    if entry.valid_to or not entry.last_seen:
        return None
    ends = []
    for period in periods:
        registered_on = period.facts.registered_on
        if period.deregistered_on and registered_on == entry.registered_on:
            ends.append(period.deregistered_on)
        elif registered_on and registered_on > entry.last_seen and period.facts.model != entry.model:
            ends.append(registered_on - DAY)
    return min((end for end in ends if end >= entry.first_day), default=None)


def _around(
    mark: str,
    prevailing: list[RegisterEntry],
    periods: list[RegistrationPeriod],
    as_of: dt.date,
    changes: Changes,
) -> list[RegistrationPeriod]:
    """What is left of the periods, because entries from staff or from another kind of file prevail."""
    left = []
    for period in periods:
        remainders = without_days(period, _days_of(prevailing))
        is_in_this_file = period.first_seen <= as_of <= period.last_seen
        if is_in_this_file and remainders != [period]:
            reason = _why_skipped(period.facts, prevailing, is_partly=bool(remainders))
            changes.skipped.append((entry_name(mark, period), reason))
        left += remainders
    return left


def _why_skipped(facts: Facts, prevailing: list[RegisterEntry], is_partly: bool) -> str:
    whose = "staff" if any(entry.origin == Origin.STAFF for entry in prevailing) else "another file"
    days = "some of the same days" if is_partly else "the same days"
    reason = f"an entry from {whose} covers {days}, and takes precedence"
    if aircraft := ", ".join(filter(None, (facts.aircraft_type, facts.model, facts.engine))):
        reason += f"; this file says {aircraft}"
    return reason
