"""Takes standard, level and class from FOCA's register as that is imported. No other column is kept."""

import datetime as dt
import re
from typing import Any

import numpy as np
from django.dispatch import receiver

from flights.register.layouts import NOISE_COLUMNS
from flights.register.snapshot_writes import KEYS_A_QUERY
from flights.register.snapshots import Snapshot, snapshot_stored
from flights.register.withdrawing import snapshot_withdrawn
from noise.models import RegisterNoise
from tabular.errors import plural, some_of

STANDARD, LEVEL, CLASS = NOISE_COLUMNS
_LEVEL_WITH_UNIT = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?dB ?(?:\(A\)|A)?", re.IGNORECASE)


def _level_with_unit(text: str) -> float | None:
    found = _LEVEL_WITH_UNIT.fullmatch(text)
    return float(found[1].replace(",", ".")) if found else None


@receiver(snapshot_stored)
def store_noise(
    snapshot: Snapshot, as_of: dt.date, warnings: list[str], side_effects: dict[str, Any], **others: Any
) -> None:
    """The inventory does not wait for noise data, so a bad cell is left empty, with a warning."""
    table = snapshot.table
    if table is None or not any(column in table for column in NOISE_COLUMNS):
        return
    rows = zip(
        snapshot.row_keys,
        table.text(STANDARD),
        np.nan_to_num(table.number(LEVEL, 0, 140, also=_level_with_unit)).tolist(),
        table.text(CLASS, str.upper, longest=20),
        strict=True,
    )
    found = {
        (mark, since): RegisterNoise(None, mark, since, as_of, standard, level_db or None, noise_class)
        for (mark, since), standard, level_db, noise_class in rows
        if mark in snapshot.listings
    }
    marks = list(snapshot.listings)
    deleted: list[Any] = []
    for start in range(0, len(marks), KEYS_A_QUERY):
        same_day = RegisterNoise.objects.filter(
            as_of=as_of, registration__in=marks[start : start + KEYS_A_QUERY]
        )
        deleted += same_day.values()
        same_day.delete()
    known = set(RegisterNoise.objects.values_list("registration", flat=True))  # an empty row ends their class
    kept = [r for r in found.values() if r.standard or r.level_db or r.noise_class or r.registration in known]
    RegisterNoise.objects.bulk_create(kept, batch_size=2000)
    side_effects["noise"] = {"added": [row.pk for row in kept], "deleted": deleted}
    if problems := sorted(table.problems):
        cells = plural(len(problems), "cell")
        warnings.append(f"{cells} of noise data could not be read: {some_of(map(str, problems), 3)}.")


@receiver(snapshot_withdrawn)
def restore_noise(side_effects: dict[str, Any], **others: Any) -> None:
    if "noise" not in side_effects:
        return
    added = side_effects["noise"]["added"]
    for start in range(0, len(added), KEYS_A_QUERY):
        RegisterNoise.objects.filter(pk__in=added[start : start + KEYS_A_QUERY]).delete()
    returning = (RegisterNoise(**values) for values in side_effects["noise"]["deleted"])
    RegisterNoise.objects.bulk_create(returning, batch_size=2000)
