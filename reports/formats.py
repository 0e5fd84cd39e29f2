"""Which formats each report comes in, and its bytes in each."""

import datetime as dt

import pandas as pd

from inventory.method.record.rules import TODAYS_RULES
from inventory.models import Publication, Run
from inventory.runs.storing import record_of
from reports.official import annex, places
from reports.tables import TITLES
from tabular.writing import WRITERS

MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
}


def formats_of(name: str) -> list[str]:
    """As a download. A workbook cannot be sent in parts, as a year of flights must be."""
    if name not in TITLES:
        return []
    return {"flights": ["json", "csv"], "grid": list(MEDIA_TYPES)}.get(name, list(WRITERS))


def written(name: str, table: pd.DataFrame, chosen: str, run: Run | None) -> bytes:
    if chosen == "geojson":
        rules = record_of(run).rules if run else TODAYS_RULES
        return places.to_geojson(table, rules.grid_cells_a_degree)
    if (name, chosen) != ("nfr", "xlsx") or run is None:
        return WRITERS[chosen](table)
    published = Publication.objects.filter(run=run).first()
    made_on: dt.date = (published.published_at if published else run.created_at).date()
    version = 1 + Publication.objects.filter(run__year=run.year, run__lt=run.pk).count()
    return annex.new_workbook(table, record_of(run).reporting.country, run.year, made_on, version)
