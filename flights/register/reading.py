"""Reads a register that is one table, as entries with their own dates or as a snapshot."""

from dataclasses import dataclass

import numpy as np

from engines.models import load_catalogue
from flights import terms
from flights.models import RegisterEntry
from flights.models.fleet import engine_faults
from flights.names.unknown import unknown_names
from flights.register import faa, layouts, marks
from flights.register.cells import Row, read_rows, unknown_words
from flights.register.describing import Describer
from flights.register.layouts import DESCRIBING, Layout, Mapping, UnknownLayout, known_headers
from flights.register.snapshots import Snapshot
from flights.register.timeline import Listing
from tabular.errors import Refusal, plural, some_of
from tabular.files import File, open_file
from tabular.reading import find_table
from tabular.table import Conventions, Table, header_key


@dataclass(frozen=True)
class ReadRegister:
    table: Table
    entries: dict[int, RegisterEntry]  # by the position of the row in the table
    listings: dict[str, list[Listing]]  # the same, by mark
    warnings: list[str]


def register_table(file: File, conventions: Conventions, mapping: Mapping) -> Table:
    content = open_file(file, conventions.encoding)
    if isinstance(content, str) and faa.is_one_of_three(content):
        raise Refusal(f"{file.name} is only one of the FAA's three files. {faa.HOW_TO_GIVE}")
    headers = [*known_headers(), *filter(None, mapping.columns.values())]
    table = find_table(file.name, content, headers, conventions, any_header=True)
    if "registration" not in table and any(_is_surely_a_mark(header) for header in table.header):
        raise Refusal(f"{file.name} has no header row. Add a first line that names its columns.")
    return table


def _is_surely_a_mark(header: str) -> bool:
    return marks.looks_like_mark(header) and header_key(header) not in map(header_key, known_headers())


def read_entries(table: Table, layout: Layout) -> ReadRegister:
    rows = read_rows(table, layout)
    listings, warnings = _listings(table, layout, rows)
    warnings += _drop_repeats(rows, listings)
    entries = {position: _entry(rows[position].mark, listing) for position, listing in listings.items()}
    if layout.name != layouts.PLANES:
        _reject_contradictions(table, entries)
    table.check()
    if not entries:
        raise Refusal(f"{table.name} lists no registered aircraft.")
    burning = [entry for entry in entries.values() if entry.aircraft_class != terms.UNPOWERED]
    types = {entry.aircraft_type or entry.model for entry in burning}
    engines = {entry.engine for entry in burning}
    warnings += unknown_names(airports=[], types=types, engines=engines)
    return ReadRegister(table, entries, _by_mark(rows, listings), warnings)


def read_snapshot(table: Table, layout: Layout) -> Snapshot:
    rows = read_rows(table, layout)
    listings, warnings = _listings(table, layout, rows)
    table.check()
    source, *others = (
        [marks.FOCA] if layout.name == layouts.FOCA else marks.registers_of(row.mark for row in rows)
    )
    if others:
        warnings.append(
            f"The file counts as the {source} register, but it also has marks of {some_of(others)}. "
            "Import each State's register from a file of its own."
        )
    row_keys = [(row.mark, row.first_day) for row in rows]
    return Snapshot(source, _by_mark(rows, listings), warnings, table, row_keys)


def _drop_repeats(rows: list[Row], listings: dict[int, Listing]) -> list[str]:
    """Some registers have a row for each of an aircraft's owners. Gives the warning."""
    first_rows: dict[tuple[str, Listing], int] = {}
    for position, listing in listings.items():
        first_rows.setdefault((rows[position].mark, listing), position)
    repeats = sorted(listings.keys() - first_rows.values())
    for position in repeats:
        del listings[position]
    repeated = some_of(dict.fromkeys(rows[position].mark for position in repeats))
    warning = f"These aircraft have several rows that say the same, and count once: {repeated}."
    return [warning] if repeats else []


def _by_mark(rows: list[Row], listings: dict[int, Listing]) -> dict[str, list[Listing]]:
    by_mark: dict[str, list[Listing]] = {}
    for position, listing in listings.items():
        by_mark.setdefault(rows[position].mark, []).append(listing)
    return by_mark


def _listings(table: Table, layout: Layout, rows: list[Row]) -> tuple[dict[int, Listing], list[str]]:
    """By the position of the row, and the warnings."""
    warnings = _check_prefixes(table, layout, rows)
    describer = Describer(layout.name)
    is_described = np.any([table.filled(name) for name in DESCRIBING], axis=0)
    listings = {}
    left_out = []
    for position, (row, has_aircraft) in enumerate(zip(rows, is_described, strict=True)):
        is_in_use = row.last_day or row.status not in ("deregistered", "not_in_use")
        if is_in_use and has_aircraft:
            listings[position] = Listing(describer.facts(row), row.last_day)
        elif is_in_use and layout.name != layouts.FOCA:
            table.reject_row(position, "aircraft_type", "give a type or an engine")
        else:
            left_out.append(row.mark)
    if left_out:
        warnings.append(
            f"Left out {plural(len(left_out), 'row')}, because the registration is only reserved, or the "
            f"file does not say when or by which aircraft it was used: {some_of(left_out)}."
        )
    return listings, warnings if layout.name == layouts.FOCA else warnings + unknown_words(table)


def _check_prefixes(table: Table, layout: Layout, rows: list[Row]) -> list[str]:
    """A mark without its prefix would never match a flight. In one's own table, the logs may write it so."""
    short = [row.mark for row in rows if row.mark and marks.lacks_prefix(row.mark)]
    if layout.mapping.prefix or layout.name == layouts.FOCA or 2 * len(short) <= len(rows):
        return []
    message = (
        f"The marks in {table.name} seem to lack their nationality prefix: {some_of(short, 3)}. "
        "Give it with --prefix, such as VH for Australia."
    )
    if header_key(layout.headers["registration"]) in ("registration", "tailnum"):
        return [message]
    raise UnknownLayout(message)


def _entry(mark: str, listing: Listing) -> RegisterEntry:
    values = listing.facts._asdict()
    first_day = values.pop("registered_on")
    return RegisterEntry(registration=mark, valid_from=first_day, valid_to=listing.deregistered_on, **values)


def _reject_contradictions(table: Table, entries: dict[int, RegisterEntry]) -> None:
    catalogue = load_catalogue()
    names = {(entry.engine, entry.engine_kind) for entry in entries.values()}
    engines = {(name, kind): catalogue.installed(name, kind=kind) for name, kind in names}
    for row, entry in entries.items():
        installed = engines[entry.engine, entry.engine_kind]
        for column, fault in engine_faults(installed, entry.engine_count, entry.fuel_id or "").items():
            table.reject_row(row, column, fault)
