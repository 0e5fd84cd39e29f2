"""What people changed in the reference data between two runs, from the history."""

from engines.models import DataSheet
from engines.origins import INSTALLER
from inventory.method.national.recalculation import StaffEdits
from inventory.models import Run
from web.models import Edit

NAMES = {"engines.enginealias", "flights.typealias", "flights.aircraftclass", "inventory.guess"}


def edits_between(one: Run, other: Run) -> StaffEdits:
    first, last = sorted([one.edits_seen, other.edits_seen])
    edits = Edit.objects.order_by("pk").values_list("model", "key", "by")[first:last]
    keys: dict[str, set[str]] = {}
    for model, key, by in edits:
        if by != INSTALLER:
            keys.setdefault(model, set()).add(key)
    edited_sheets = keys.get("engines.datasheet", set())
    sheets = DataSheet.objects.values_list("pk", "uid", "name")
    return StaffEdits(
        types=frozenset(keys.get("flights.aircrafttype", ())),
        sheets=frozenset(text for key, *texts in sheets if str(key) in edited_sheets for text in texts),
        has_names=not NAMES.isdisjoint(keys),
        has_reported_fuel="inventory.fuelburn" in keys,
    )
