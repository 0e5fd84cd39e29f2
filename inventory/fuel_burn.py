"""Stores the fuel that operators report."""

from collections import Counter

import numpy as np
import pandas as pd
from django.db import transaction

from engines.origins import Changes, differing
from flights.names.type_names import load_type_matcher
from inventory.models.studies import BURN_LIMITS, FuelBurn
from inventory.runs.calibration import COLUMNS
from tabular.errors import plural, some_of
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions
from tasks.bulk import take_turn
from web.models import Edit, compared, values_of


@transaction.atomic
def import_fuel_burn(file: File, conventions: Conventions, by: str, replace: bool = False) -> Changes:
    """A row has no key, so one that is stored is left and any other is added, unless its year is replaced."""
    table = read_table(file, COLUMNS, conventions)
    table.require(*COLUMNS[1:])
    columns = {
        name: table.number(name, *limits, whole=name in COLUMNS[:3], required=name != "year")
        for name, limits in BURN_LIMITS.items()
    }
    rows = pd.DataFrame(columns).assign(
        aircraft_type=table.text("aircraft_type", str.upper, required=True, longest=40)
    )
    table.check()
    given = [
        (None if np.isnan(year) else int(year), name, int(departures), km, kg)
        for year, name, departures, km, kg in rows[COLUMNS].itertuples(index=False)
    ]
    take_turn("reported fuel")
    changes = Changes(
        str(FuelBurn._meta.verbose_name), "reports of fuel burnt", warnings=table.unread_warning(COLUMNS)
    )
    new, years, others = Counter(given), {row[0] for row in given}, []
    for stored in FuelBurn.objects.all():
        if new[key := tuple(getattr(stored, name) for name in COLUMNS)] > 0:
            new[key] -= 1
            changes.unchanged += 1
        elif stored.year in years:
            others.append(stored)
    if replace:
        changes.edits += [(row, Edit.DELETED, compared(values_of(row), {})) for row in others]
        changes.changed += [f"{row} (removed)" for row in others]
        FuelBurn.objects.filter(pk__in=[row.pk for row in others]).delete()
    elif others and new.total():
        changes.warnings.append(
            f"The same years still have {plural(len(others), 'earlier report')}, which count too."
        )
    for row in FuelBurn.objects.bulk_create(
        FuelBurn(**dict(zip(COLUMNS, each, strict=True))) for each in new.elements()
    ):
        changes.added.append(str(row))
        changes.edits.append((row, Edit.ADDED, differing({}, values_of(row))))
    matcher = load_type_matcher()
    if unknown := sorted({row[1] for row in given if not matcher.match(row[1])}):
        changes.warnings.append(
            f"These aircraft types are not known, and calibrate nothing: {some_of(unknown)}."
        )
    changes.record(by, file.name)
    return changes
