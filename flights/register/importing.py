"""Stores a register. An entry is known by its registration and its first day."""

import datetime as dt
from pathlib import Path

from engines.models import load_catalogue
from engines.origins import COMMAND_LINE, Changes
from flights.names.unknown import unknown_in_words, unknown_names
from flights.register import faa
from flights.register.merging import store_rows
from flights.register.reading import ReadRegister, read_register
from flights.register.snapshots import Snapshot, store_snapshot
from flights.register.timeline import DAY
from tabular.errors import Refusal, some_of
from tabular.files import File
from tabular.table import Conventions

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
        return store_rows(read, by, file.name)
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
