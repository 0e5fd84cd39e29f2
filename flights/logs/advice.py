"""Refuses a log once for all that it must still be told, and suggests a mapping."""

import pandas as pd

from flights.logs.layout_detection import UnknownLayout
from flights.logs.layouts import DetectedLayout
from flights.logs.omissions import omissions_of
from flights.logs.suggestions import suggestion_for
from flights.names.places import Places
from tabular.errors import Refusal
from tabular.table import Table


def refuse_omissions(table: Table, detected: DetectedLayout, places: Places, months: pd.PeriodIndex) -> None:
    cause = " ".join(omissions_of(table, detected, places))
    if detected.missing_columns() or (detected.shape and detected.shape.questions):
        suggestion = suggestion_for(table, detected, places, months)
        raise UnknownLayout(cause, table.header, suggestion.guesses, suggestion.obstacle)
    if cause:
        raise Refusal(cause)
