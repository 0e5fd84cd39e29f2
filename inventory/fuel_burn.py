"""Stores the fuel that operators report."""

import math
from collections import Counter

from django.db import transaction

from engines.origins import Changes, differing
from flights import terms
from flights.logs.layouts import usual_words
from flights.names.type_names import load_type_matcher
from inventory.models.studies import BURN_LIMITS, FuelBurn
from inventory.runs.calibration import COLUMNS, Report
from tabular.errors import plural, some_of
from tabular.files import File
from tabular.reading import read_table
from tabular.table import Conventions, Table
from tasks.bulk import take_turn
from web.models import Edit, compared, values_of

REQUIRED = ("aircraft_type", "departures", "distance_km", "fuel_kg")
FASTEST_KMH = 1300  # over the ground


@transaction.atomic
def import_fuel_burn(file: File, conventions: Conventions, by: str, replace: bool = False) -> Changes:
    """A row has no key, so one that is stored is left and any other is added, unless its year is replaced."""
    table = read_table(file, COLUMNS, conventions)
    given = _reports_in(table)
    take_turn("reported fuel")
    changes = Changes(
        str(FuelBurn._meta.verbose_name), "reports of fuel burnt", warnings=table.unread_warning(COLUMNS)
    )
    new = Counter(given)
    years = {report.year for report in given}
    others = []
    for stored in FuelBurn.objects.all():
        report = Report(*(getattr(stored, name) for name in COLUMNS))
        if new[report] > 0:
            new[report] -= 1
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
    for row in FuelBurn.objects.bulk_create(FuelBurn(**report._asdict()) for report in new.elements()):
        changes.added.append(str(row))
        changes.edits.append((row, Edit.ADDED, differing({}, values_of(row))))
    matcher = load_type_matcher()
    if unknown := sorted({each.aircraft_type for each in given if not matcher.match(each.aircraft_type)}):
        changes.warnings.append(
            f"These aircraft types are not known, and calibrate nothing: {some_of(unknown)}."
        )
    changes.record(by, file.name)
    return changes


def _reports_in(table: Table) -> list[Report]:
    table.require(*REQUIRED)
    numbers = {
        name: table.number(name, *limits, whole=name in ("year", "departures"), required=name in REQUIRED)
        for name, limits in BURN_LIMITS.items()
    }
    is_too_fast = 60 * numbers["distance_km"] / numbers["airborne_min"] > FASTEST_KMH
    table.reject(
        is_too_fast, "airborne_min", "too short for the distance; give the mean minutes of one flight"
    )
    columns = {
        name: [None if math.isnan(each) else each for each in values.tolist()]
        for name, values in numbers.items()
    }
    for name in ("year", "departures"):
        columns[name] = [each and int(each) for each in columns[name]]
    columns["aircraft_type"] = list(table.text("aircraft_type", str.upper, required=True, longest=40))
    columns["airline"] = list(table.text("airline", str.upper, longest=60))
    columns["freighter"] = [word == terms.YES for word in table.choice("freighter", usual_words("freighter"))]
    table.check()
    return list(map(Report, *(columns[name] for name in COLUMNS)))
