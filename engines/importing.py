"""Stores data sheets, from a user's file or from those that come with Skyledger."""

from dataclasses import replace
from typing import Any

from django.db import transaction

from engines import databank, sheet_table
from engines.models import FACTS, FIGURES, DataSheet, EngineAlias, Fuel, FuelFactors, Mode, stored_sheets
from engines.origins import (
    COMMAND_LINE,
    INSTALLER,
    Changes,
    Origin,
    csv_rows,
    differing,
    load_bundled,
    own_file,
)
from engines.sheets import MEASURED_SOOT, MODES, Sheet
from engines.versions import add_version
from tabular.errors import some_of
from tabular.files import File, open_file
from tabular.reading import find_table
from tabular.table import Conventions
from tasks.bulk import take_turn
from web.models import Differences, Edit

UNCHECKED = "Assumed rating: compiled by a language model, and not checked against a type certificate"
OWN_SHEETS = (
    "piston_engines.csv",
    "turboprop_engines.csv",
    "helicopter_engines.csv",
    "unmeasured_engines.csv",
)


def import_engines(file: File, conventions: Conventions | None = None, by: str = COMMAND_LINE) -> Changes:
    """Read the ICAO workbook or a table of data sheets, and store all of it or nothing."""
    content = open_file(file, conventions.encoding if conventions else "")
    if isinstance(content, dict) and databank.is_databank(content):
        return _import_databank(databank.read_workbook(file.name, content), by, file.name)
    table = find_table(file.name, content, sheet_table.COLUMNS, conventions)
    sheets, warnings = sheet_table.read_sheets(table)
    as_mixture = {
        uid.upper() for uid in DataSheet.objects.filter(nox_as_no2=False).values_list("uid", flat=True)
    }
    kept = as_mixture & sheet_table.silent_on_nox(table)
    sheets = [replace(sheet, nox_as_no2=False) if sheet.uid.upper() in kept else sheet for sheet in sheets]
    changes = _store(sheets, Origin.IMPORTED, by, file.name)
    if kept:
        warnings.append(
            f"The NOx of {some_of(sorted(kept))} is still taken as a mixture of NO and NO2, as before. "
            "If the file gives it as NO2, add the column nox_as with the word no2."
        )
    changes.warnings += warnings + table.unread_warning(sheet_table.COLUMNS)
    return changes


def _import_databank(bank: databank.Databank, by: str, file_name: str) -> Changes:
    newest = max(DataSheet.objects.values_list("source", flat=True), key=databank.issue_order, default="")
    changes = _store(bank.sheets, Origin.IMPORTED, by, file_name)
    changes.skipped += bank.skipped
    changes.warnings += bank.warnings
    changes.title = f"{databank.SOURCE}, issue {bank.issue}"
    if changes.changed and databank.issue_order(changes.title) < databank.issue_order(newest):
        changes.warnings.append(
            f"This workbook is older than the {newest}, so the sheets that it changed now have older figures."
        )
    return changes


def load_bundled_engines() -> list[Changes]:
    fuels = csv_rows(own_file("engines", "fuels.csv"))
    names = [{"code": row["fuel_id"], "name": row.pop("name")} for row in fuels]
    loaded = [load_bundled(Fuel, ["code"], names), load_bundled(FuelFactors, ["fuel_id", "from_year"], fuels)]
    sheets = databank.read_bundled().sheets
    _add_particle_numbers(sheets)
    for name in OWN_SHEETS:
        table = find_table(name, open_file(File.at(own_file("engines", name))), sheet_table.COLUMNS)
        sheets += [
            sheet if sheet.modes else replace(sheet, source=UNCHECKED)
            for sheet in sheet_table.read_sheets(table)[0]
        ]
    return [*loaded, _store(sheets, Origin.BUNDLED, INSTALLER), _load_aliases()]


def _same_soot(one: Sheet, other: Sheet) -> bool:
    def soot(sheet: Sheet) -> dict[str, Any]:
        return {mode: getattr(sheet.modes.get(mode), "soot_mg_kg", None) for mode in MODES}

    return not differing(soot(one), soot(other))


@transaction.atomic
def _add_particle_numbers(bundled: list[Sheet]) -> None:
    """Once, after an upgrade. A sheet that was imported or edited gets them too, if it has the same soot."""
    if Mode.objects.filter(particles_per_kg__isnull=False).exists():
        return
    stored = {sheet.uid: sheet for sheet in stored_sheets()}
    for sheet in bundled:
        if (
            sheet.soot_source == MEASURED_SOOT
            and sheet.uid in stored
            and _same_soot(sheet, stored[sheet.uid])
        ):
            DataSheet.objects.filter(uid=sheet.uid).update(**_peaks_of(sheet))
            for mode, figures in sheet.modes.items():
                row = Mode.objects.filter(sheet__uid=sheet.uid, mode=mode)
                row.update(particles_per_kg=figures.particles_per_kg)


def _peaks_of(sheet: Sheet) -> dict[str, Any]:
    return {name: getattr(sheet, name) for name in ("peak_soot_mg_kg", "peak_particles_per_kg")}


def _with_what_a_file_lacks(sheet: Sheet, stored: Sheet) -> Sheet:
    """An older databank issue does not know that a sheet has been superseded since. No file has peaks."""
    sheet = replace(sheet, superseded_by=sheet.superseded_by or stored.superseded_by)
    if _same_soot(sheet, stored) and not any(_peaks_of(sheet).values()):
        return replace(sheet, **_peaks_of(stored))
    return sheet


def _load_aliases() -> Changes:
    """The table was compiled by a language model. A row with no UID is an electric motor."""
    ids = {"": "", **dict(DataSheet.objects.values_list("uid", "id"))}
    rows = csv_rows(own_file("engines", "engine_aliases.csv"))
    aliases = ({"name": row["name"], "sheet_id": ids[row["uid"]]} for row in rows if row["uid"] in ids)
    return load_bundled(EngineAlias, ["name"], aliases)


def _values(sheet: Sheet) -> dict[str, Any]:
    """The same figures from another file are no change, so the source is left out."""
    facts = {name: getattr(sheet, name) for name in FACTS if name not in ("source", "version")}
    return facts | {
        f"{mode} {name}": getattr(sheet.modes.get(mode), name, None) for mode in MODES for name in FIGURES
    }


def _fields(sheet: Sheet, origin: str) -> dict[str, Any]:
    facts = {name: getattr(sheet, name) for name in FACTS if name != "fuel"}
    return facts | {"fuel_id": sheet.fuel, "origin": origin}


@transaction.atomic
def _store(sheets: list[Sheet], origin: str, by: str, file_name: str = "") -> Changes:
    take_turn("data sheets")
    changes = Changes("data sheet")
    stored = {sheet.uid: sheet for sheet in stored_sheets()}
    origins = dict(DataSheet.objects.values_list("uid", "origin"))
    written: list[tuple[Sheet, str, Differences]] = []
    spelling = {uid.upper(): uid for uid in stored}
    for sheet in sheets:
        sheet = replace(sheet, uid=spelling.get(sheet.uid.upper(), sheet.uid))
        if sheet.uid not in stored:
            changes.added.append(sheet.uid)
            written.append((sheet, Edit.ADDED, differing({}, _values(sheet))))
            continue
        sheet = _with_what_a_file_lacks(sheet, stored[sheet.uid])
        found = differing(_values(stored[sheet.uid]), _values(sheet))
        fields = dict.fromkeys(name.split()[-1] for name in found)
        if changes.admit(sheet.uid, fields, origins[sheet.uid], origin):
            DataSheet.objects.filter(uid=sheet.uid).update(**_fields(sheet, origin))
            Mode.objects.filter(sheet__uid=sheet.uid).delete()
            add_version(stored[sheet.uid], sheet, f"{by}, importing {file_name}" if file_name else by)
            written.append((sheet, Edit.CHANGED, found))
    DataSheet.objects.bulk_create(
        DataSheet(**_fields(s, origin)) for s, _, _ in written if s.uid not in stored
    )
    ids = dict(DataSheet.objects.values_list("uid", "id"))
    Mode.objects.bulk_create(
        Mode(sheet_id=ids[sheet.uid], mode=mode, **{name: getattr(figures, name) for name in FIGURES})
        for sheet, _, _ in written
        for mode, figures in sheet.modes.items()
    )
    if stored:  # what an installation starts with is no edit
        changes.edits = [
            (DataSheet(id=ids[s.uid], uid=s.uid, name=s.name), action, found) for s, action, found in written
        ]
        changes.record(by, file_name)
    return changes
