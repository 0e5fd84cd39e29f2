"""The cruises of a run, or of an estimate, as far as they are inside a border."""

from collections.abc import Iterable

import pandas as pd

from inventory.method.fleet.aircraft_builder import AircraftBuilder
from inventory.method.geography import territory
from inventory.method.geography.border import Border
from inventory.method.movements.legs import JudgedLegs
from inventory.method.record.run_record import Record
from inventory.runs.cached_tables import CachedTables
from inventory.runs.reference import base_record, load_resolver
from tabular.frames import joined


def cruises_inside(record: Record, months: Iterable[JudgedLegs], border: Border) -> pd.DataFrame | None:
    """None if nothing cruises. Overflights get their engines from today's reference data."""
    resolver = load_resolver(base_record([]).classes)
    builder = AircraftBuilder(resolver, record.settings, CachedTables(), list(record.curves))
    sums = (territory.cruises_of(judged, record, builder) for judged in months)
    found = [each for each in sums if each is not None and len(each)]
    return territory.inside(joined(found), record, border) if found else None
