"""Imports a register: a national snapshot, or a table of entries with their own dates."""

import datetime as dt
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from django.db import transaction

from engines.models import load_catalogue
from engines.origins import COMMAND_LINE, Changes, Origin
from flights import terms
from flights.models import RegisterEntry, RegisterImport
from flights.moments import DAY
from flights.names.unknown import unknown_in_words, unknown_names
from flights.register import faa
from flights.register.bad_rows import LeftOut
from flights.register.journal import Journal
from flights.register.layouts import FOCA, Layout, Mapping, detect_layout, layout_warnings, with_fields
from flights.register.marks import with_prefix
from flights.register.merging import store_rows
from flights.register.reading import ReadRegister, read_entries, read_snapshot, register_table
from flights.register.sheet_names import with_sheet_names
from flights.register.snapshots import Snapshot, store_snapshot
from flights.register.timeline import Facts, Listing
from tabular.errors import Refusal, some_of
from tabular.files import File
from tabular.table import Conventions, Table
from tasks.bulk import take_turn

EARLIEST_SNAPSHOT = dt.date(1950, 1, 1)
PREVIEWED_ROWS = 8
PREVIEWED = ("aircraft_type", "model", "aircraft_class", "engine", "engine_count", "mtom_kg")

# Called before a file can be refused for its layout or its rows. The FAA's files give it nothing.
OnLayout = Callable[[Table | None, Layout | None], None]


@dataclass(frozen=True)
class RegisterOptions:
    mapping: Mapping = field(default_factory=Mapping)
    skip_bad_rows: bool = False


@dataclass
class Imported(Changes):
    number: int = 0  # of its `RegisterImport`
    layout: Layout | None = None  # the FAA's files have none
    listings: dict[str, list[Listing]] = field(default_factory=dict)  # what the file says, by mark
    skipped_rows: int = 0

    def details(self) -> list[str]:
        lines = super().details()
        if self.layout and self.layout.remembered_from:
            lines.append(f"The file was read with the mapping of import {self.layout.remembered_from}.")
        return [*lines, f"This is register import {self.number}. Use this number to withdraw it."]

    def as_result(self) -> dict[str, Any]:
        return super().as_result() | {"register_import": self.number, "skipped_rows": self.skipped_rows}


@dataclass(frozen=True)
class _Request:
    """Who imports which file, and how."""

    file_name: str
    by: str
    as_of: dt.date | None
    left_out: LeftOut
    layout: Layout | None = None


def _ignore_layout(table: Table | None, layout: Layout | None) -> None:
    """Only the browser needs to know."""


def import_register(
    file: File | Path,
    conventions: Conventions | None = None,
    by: str = COMMAND_LINE,
    as_of: dt.date | None = None,
    options: RegisterOptions | None = None,
) -> Imported:
    """With `as_of`, the file is a State's whole register on that day. A path may be the FAA's folder."""
    return _prepared(file, conventions or Conventions(), by, as_of, options or RegisterOptions())()


def preview_register(
    file: File, conventions: Conventions, as_of: dt.date | None, options: RegisterOptions, on_layout: OnLayout
) -> dict[str, Any]:
    """What an import would do. It is found by importing the file, and rolling that back."""
    store = _prepared(file, conventions, "a preview", as_of, options, on_layout)
    with transaction.atomic():
        imported = store()
        transaction.set_rollback(True)
    rows = [(mark, listing) for mark, listings in imported.listings.items() for listing in listings]
    categories = Counter(terms.CATEGORIES.get(row.facts.aircraft_class, "By their type") for _, row in rows)
    return {
        "layout": imported.layout.name if imported.layout else "the FAA's files",
        "columns": imported.layout.headers if imported.layout else {},
        "snapshot": imported.title,
        "summary": imported.summary(),
        "categories": dict(categories),
        "skipped_rows": imported.skipped_rows,
        "first_rows": [_previewed(mark, listing) for mark, listing in rows[:PREVIEWED_ROWS]],
        "warnings": imported.warnings,
    }


def _previewed(mark: str, listing: Listing) -> dict[str, Any]:
    days = {"valid_from": listing.facts.registered_on, "valid_to": listing.deregistered_on}
    facts = {name: getattr(listing.facts, name) for name in PREVIEWED}
    return {"registration": mark} | facts | {name: day and day.isoformat() for name, day in days.items()}


def _prepared(
    file: File | Path,
    conventions: Conventions,
    by: str,
    as_of: dt.date | None,
    options: RegisterOptions,
    on_layout: OnLayout = _ignore_layout,
) -> Callable[[], Imported]:
    """Opens the file and finds its layout. The function that it returns does the rest."""
    request = _Request(file.name, by, as_of, LeftOut(options.skip_bad_rows))
    files = faa.files_at(file) if isinstance(file, Path) else None
    if not files:
        file = File.at(file) if isinstance(file, Path) else file
        files = faa.files_in(file)
    if files:
        on_layout(None, None)
        if options.mapping != Mapping():
            raise Refusal("The FAA's files have fixed columns. Import them without a mapping or a prefix.")
        snapshot = faa.read_faa(files, load_catalogue(), conventions, request.left_out)
        return partial(_import_snapshot, snapshot, request)
    assert isinstance(file, File)
    table = register_table(file, conventions, options.mapping)
    layout = detect_layout(table, options.mapping)
    on_layout(table, layout)
    return partial(_import_file, table, layout, replace(request, layout=layout))


def _import_file(as_written: Table, layout: Layout, request: _Request) -> Imported:
    layout = with_sheet_names(as_written, layout)
    table = with_fields(as_written, layout)
    left_out = request.left_out
    if request.as_of or layout.name == FOCA:
        snapshot = left_out.without_bad_rows(table, "registration", lambda: read_snapshot(table, layout))
        snapshot.unread = {with_prefix(mark, layout.mapping.prefix) for mark in left_out.marks}
        imported = _import_snapshot(snapshot, request)
    else:
        imported = left_out.without_bad_rows(
            table, "registration", lambda: _import_table(read_entries(table, layout), request)
        )
    imported.warnings[:0] = layout_warnings(as_written, layout)
    return imported


@transaction.atomic
def _import_table(read: ReadRegister, request: _Request) -> Imported:
    take_turn("register")
    journal = Journal()
    changes = store_rows(read, request.by, request.file_name, journal)
    return _numbered(changes, journal, request, read.listings)


def _import_snapshot(snapshot: Snapshot, request: _Request) -> Imported:
    today = dt.date.today()
    as_of = request.as_of or today
    if not EARLIEST_SNAPSHOT <= as_of <= today + DAY:
        raise Refusal(f"A snapshot's date must be between {EARLIEST_SNAPSHOT} and today, not {as_of}.")
    if not snapshot.listings:
        raise Refusal(f"{request.file_name} lists no registered aircraft.")
    _choose_one_holder(snapshot)
    _warn_of_later_dates(snapshot, as_of)
    _warn_of_unknown_names(snapshot)
    with transaction.atomic():
        take_turn("register")
        journal = Journal()
        changes = store_snapshot(snapshot, as_of, request.by, request.file_name, journal)
        changes.title = f"The {snapshot.source} register as of {as_of}"
        if not request.as_of:
            changes.title += " (today, as no date was given)"
        return _numbered(changes, journal, replace(request, as_of=as_of), snapshot.listings)


def _numbered(
    changes: Changes, journal: Journal, request: _Request, listings: dict[str, list[Listing]]
) -> Imported:
    """Stores the record by which the import can be withdrawn, and by which its mapping is remembered."""
    of_staff = RegisterEntry.objects.filter(origin=Origin.STAFF).values_list("pk", "valid_to")
    journal.staff_ends = {key: last_day for key, last_day in of_staff if key in journal.changed}
    record = RegisterImport.objects.create(
        file_name=request.file_name[:255],
        source=journal.snapshot_of,
        as_of=request.as_of,
        summary=changes.summary(),
        imported_by=request.by[:200],
        journal=journal.packed(),
        mapping=request.layout.to_remember() if request.layout else {},
    )
    changes.warnings += request.left_out.warnings()
    return Imported(
        **vars(changes),
        number=record.pk,
        layout=request.layout,
        listings=listings,
        skipped_rows=request.left_out.row_count,
    )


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
