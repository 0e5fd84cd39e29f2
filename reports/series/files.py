"""The series as files."""

import datetime as dt

import pandas as pd

from flights.models import HomeCountry
from inventory.models import Submission
from reports.formats import written
from reports.official import annex
from reports.series.building import SERIES
from tabular.files import File


def _by_year(table: pd.DataFrame) -> dict[int, pd.DataFrame]:
    return {int(year): rows for year, rows in table.groupby("year")}


def _country() -> str:
    return HomeCountry.objects.get(is_main=True).code


def as_file(name: str, table: pd.DataFrame, chosen: str, submission: Submission | None = None) -> bytes:
    """The workbook of Annex I has a sheet for each year, with the figures in their official cells."""
    if (name, chosen) != (SERIES, "xlsx") or table.empty:
        return written(name, table, chosen, None)
    earlier = Submission.published().filter(year=table["year"].max())
    version = 1 + (earlier.filter(pk__lt=submission.pk) if submission else earlier).count()
    day = submission.proposed_at.date() if submission else dt.date.today()
    return annex.new_workbook(_by_year(table), _country(), day, version)


def filled(file: File, table: pd.DataFrame) -> tuple[bytes, list[str]]:
    return annex.filled(file, _by_year(table), _country())
