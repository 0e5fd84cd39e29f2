"""Imports a register: a national snapshot, or a table of entries with their own dates."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.db import transaction

from engines.models import load_catalogue
from engines.origins import COMMAND_LINE, Changes, Origin
from flights.models import RegisterEntry, RegisterImport
from flights.moments import DAY
from flights.names.unknown import unknown_in_words, unknown_names
from flights.register import faa
from flights.register.journal import Journal
from flights.register.merging import store_rows
from flights.register.reading import ReadRegister, read_register
from flights.register.snapshots import Snapshot, store_snapshot
from flights.register.timeline import Facts, Listing
from tabular.errors import Refusal, some_of
from tabular.files import File
from tabular.table import Conventions
from tasks.bulk import take_turn

EARLIEST_SNAPSHOT = dt.date(1950, 1, 1)


@dataclass
class Imported(Changes):
    number: int = 0  # of its `RegisterImport`

    def details(self) -> list[str]:
        return [*super().details(), f"This is register import {self.number}. Use this number to withdraw it."]

    def as_result(self) -> dict[str, Any]:
        return super().as_result() | {"register_import": self.number}


def import_register(
    file: File | Path,
    conventions: Conventions | None = None,
    by: str = COMMAND_LINE,
    as_of: dt.date | None = None,
) -> Imported:
    """`as_of` is the day that a national register's snapshot shows. A path may be the FAA's folder."""
    today = dt.date.today()
    if as_of and not EARLIEST_SNAPSHOT <= as_of <= today + DAY:
        raise Refusal(f"A snapshot's date must be between {EARLIEST_SNAPSHOT} and today, not {as_of}.")
    read = _read(file, conventions)
    if isinstance(read, ReadRegister):
        if as_of:
            read.warnings.append(
                "The snapshot's date is not used, because only FOCA's and the FAA's files are snapshots."
            )
        return _import_table(read, by, file.name)
    changes = _import_snapshot(read, as_of or today, by, file.name)
    if not as_of:
        changes.title += " (today, as no date was given)"
    return changes


@transaction.atomic
def _import_table(read: ReadRegister, by: str, file_name: str) -> Imported:
    take_turn("register")
    journal = Journal()
    changes = store_rows(read, by, file_name, journal)
    return _numbered(changes, journal, by, file_name)


def _import_snapshot(snapshot: Snapshot, as_of: dt.date, by: str, file_name: str) -> Imported:
    if not snapshot.listings:
        raise Refusal(f"{file_name} lists no registered aircraft.")
    _choose_one_holder(snapshot)
    _warn_of_later_dates(snapshot, as_of)
    _warn_of_unknown_names(snapshot)
    with transaction.atomic():
        take_turn("register")
        journal = Journal()
        changes = store_snapshot(snapshot, as_of, by, file_name, journal)
        changes.title = f"The {snapshot.source} register as of {as_of}"
        return _numbered(changes, journal, by, file_name, as_of)


def _numbered(
    changes: Changes, journal: Journal, by: str, file_name: str, as_of: dt.date | None = None
) -> Imported:
    """Stores the record by which the import can be withdrawn."""
    of_staff = RegisterEntry.objects.filter(origin=Origin.STAFF).values_list("pk", "valid_to")
    journal.staff_ends = {key: last_day for key, last_day in of_staff if key in journal.changed}
    record = RegisterImport.objects.create(
        file_name=file_name[:255],
        source=journal.snapshot_of,
        as_of=as_of,
        summary=changes.summary(),
        imported_by=by[:200],
        journal=journal.packed(),
    )
    return Imported(**vars(changes), number=record.pk)


def _read(file: File | Path, conventions: Conventions | None) -> ReadRegister | Snapshot:
    if isinstance(file, Path):
        if files := faa.files_at(file):
            return faa.read_faa(files, load_catalogue(), conventions)
        file = File.at(file)
    if files := faa.files_in(file):
        return faa.read_faa(files, load_catalogue(), conventions)
    return read_register(file, conventions)


def _choose_one_holder(snapshot: Snapshot) -> None:
    """If several aircraft are said to hold a mark now, only the one that was registered last stays."""
    shared_marks = []
    for mark, listings in snapshot.listings.items():
        if len(listings) == 1:
            continue
        holders = {listing for listing in listings if not listing.deregistered_on}
        if len(holders) > 1:
            former_holders = [listing for listing in listings if listing.deregistered_on]
            listings[:] = [*former_holders, max(holders, key=_order_of_registration)]
            shared_marks.append(mark)
    if shared_marks:
        snapshot.warnings.append(
            "These registrations belong to several aircraft at once, so the newest is taken: "
            f"{some_of(shared_marks)}."
        )


def _order_of_registration(listing: Listing) -> tuple[dt.date, str]:
    """The text breaks a tie, so that the order of the rows does not."""
    return listing.facts.registered_on or dt.date.min, repr(listing)


def _all_facts(snapshot: Snapshot) -> list[Facts]:
    return [listing.facts for listings in snapshot.listings.values() for listing in listings]


def _warn_of_later_dates(snapshot: Snapshot, as_of: dt.date) -> None:
    latest = max(facts.registered_on or as_of for facts in _all_facts(snapshot))
    if latest > as_of:
        snapshot.warnings.append(
            f"The file has an aircraft that was registered on {latest}, after the snapshot's date {as_of}. "
            "Check that date."
        )


def _warn_of_unknown_names(snapshot: Snapshot) -> None:
    """Engines are matched here, because a register also gives their kind and rating."""
    aircraft = _all_facts(snapshot)
    types = {facts.aircraft_type for facts in aircraft}
    engines = {(facts.engine, facts.engine_kind, facts.engine_rating) for facts in aircraft if facts.engine}
    catalogue = load_catalogue()
    unknown = {name for name, kind, rating in engines if not catalogue.installed(name, None, kind, rating)}
    snapshot.warnings += unknown_names(airports=[], types=types, engines=[])
    snapshot.warnings += unknown_in_words(airports=set(), types=set(), engines=unknown)
