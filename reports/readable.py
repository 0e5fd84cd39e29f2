"""Any table as rounded text, with its columns named as people name them."""

import re
from typing import Any

import pandas as pd

from inventory.method.national.annex_layout import COLUMNS
from reports.units import UNITS, unit_of
from web.figures import significant
from web.wording import translated

NAMES = {column.name: column.label for column in COLUMNS} | {"pm10_kg": "PM10", "pm2_5_kg": "PM2.5"}
WORDS = {
    **{
        word.lower(): word
        for word in ("CO2", "CO2e", "CH4", "N2O", "H2O", "SO2", "SOx", "NOx", "CO", "HC", "PM")
    },
    **{word.lower(): word for word in ("NMVOC", "LTO", "NFR", "AVGAS", "100LL", "UL", "MOGAS", "APU")},
    "takeoff": "take-off",
    "climbout": "climb-out",
}
CODED = ("fuel", "total", "substance", "gap_to", "scope", "phase", "figures", "source")


def in_words(code: str) -> str:
    text = " ".join(WORDS.get(word, word) for word in code.split("_"))
    return text[:1].upper() + text[1:]


def label_of(column: str) -> str:
    name = translated(NAMES.get(column) or in_words(re.sub(f"({'|'.join(UNITS)})$", "", column)))
    return f"{name}, {unit}" if (unit := unit_of(column)) else name


def _text(column: str, value: Any) -> str:
    if isinstance(value, str):
        return label_of(value) if column == "quantity" else in_words(value) if column in CODED else value
    if pd.isna(value):
        return ""
    return (
        f"{value:.2f}"
        if column in ("longitude", "latitude")
        else f"{value:,}"
        if isinstance(value, int)
        else significant(value)
    )


def readable(table: pd.DataFrame, headed_by: int = 0) -> tuple[list[list[str]], int]:
    """The header and the rows, and how many leading columns hold words. See `Report.headed_by`."""
    columns = [[label_of(name), *(_text(name, value) for value in table[name].tolist())] for name in table]
    if headed_by:
        header = [" ".join(cells) for cells in zip(*columns[:headed_by], strict=True)]
        return [["", *header[1:]], *columns[headed_by:]], 1
    worded = [all(isinstance(value, str) for value in table[name]) for name in table]
    return [list(row) for row in zip(*columns, strict=True)], [*worded, False].index(False)
