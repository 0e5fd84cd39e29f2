"""Which formats each report comes in, and its bytes in each."""

import datetime as dt

import pandas as pd

from inventory.method.record.rules import TODAYS_RULES
from inventory.models import Publication, Run
from inventory.runs.storing import record_of
from reports.mapped.making import TITLES as OF_PLACES
from reports.official import annex, crt, places
from reports.tables import TITLES
from tabular import writing
from tabular.writing import IN_PARTS, WRITERS

NETCDF = "nc"
TABLE_FORMATS = ("json", "csv", "xlsx", "geojson", "parquet")
GRIDS = ("grid", "gridded")
MEDIA_TYPES = writing.MEDIA_TYPES | {"geojson": "application/geo+json", NETCDF: "application/x-netcdf"}


def formats_of(name: str) -> list[str]:
    """As a download. A workbook cannot be sent in parts, as a year of flights must be."""
    if name not in (*TITLES, *OF_PLACES, "series", "series_crt"):
        return []
    special = {"flights": list(IN_PARTS), "altitude_grid": [NETCDF]} | {
        each: [*WRITERS, "geojson"] for each in GRIDS
    }
    return special.get(name, list(WRITERS))


def written(name: str, table: pd.DataFrame, chosen: str, run: Run | None) -> bytes:
    if chosen == "geojson":
        rules = record_of(run).rules if run else TODAYS_RULES
        return places.to_geojson(table, rules.grid_cells_a_degree)
    if name == "flights" and chosen in IN_PARTS:
        return b"".join(IN_PARTS[chosen]([table]))
    if (name, chosen) == ("crt", "xlsx"):
        table = crt.with_totals(table)
    if (name, chosen) != ("nfr", "xlsx") or run is None:
        return WRITERS[chosen](table)
    published = Publication.objects.filter(run=run).first()
    made_on: dt.date = (published.published_at if published else run.created_at).date()
    version = 1 + Publication.objects.filter(run__year=run.year, run__lt=run.pk).count()
    return annex.new_workbook({run.year: table}, record_of(run).reporting.country, made_on, version)
