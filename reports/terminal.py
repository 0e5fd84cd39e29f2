"""A report as text in columns."""

import pandas as pd

from inventory.method.cruise.feat import NOT_FOR_COMPARING_TYPES
from inventory.method.record.assumptions import explained
from reports.checks.wording import as_text
from reports.readable import readable
from reports.tables import OF_SUMS
from reports.units import LABELS, NOT_ESTIMATED, NOT_ESTIMATED_NOTE, unit_for
from tabular.errors import plural
from web.figures import figure

SHOWN_FLIGHTS = 40
OF_FLIGHTS = ("flights", "departures", "arrivals", "circuits")
COUNTS = (*OF_FLIGHTS, *(f"filled_{name}" for name in OF_FLIGHTS), "count", "skipped_rows", "rows")
LEFT_OUT_OF_FLIGHTS = ["log", "movement", "registration", "scope", "fuel", "engine_count"]


def to_text(name: str, table: pd.DataFrame, title: str) -> str:
    if name == "checks":
        return f"{title}\n\n{as_text(table)}"
    if table.empty:
        return f"{title}\n\nThere is no data for this report."
    notes = explained(" ".join(set(table.get("assumed", []))))
    notes = ["Assumed values in these figures:", *(f"  {note}" for note in notes)] if notes else []
    table = table.drop(columns="assumed", errors="ignore")
    if name in OF_SUMS:
        return plain_text(table, title, [OF_SUMS[name].note, *notes], OF_SUMS[name].headed_by).rstrip()
    if any(table[column].isna().all() for column in table if column in LABELS):
        notes.append(NOT_ESTIMATED_NOTE)
    if name == "ledger" and table["log"].isna().all():
        table = table.drop(columns="log")
    if name == "types":
        table = table.sort_values("fuel_kg", ascending=False)
        notes.append(NOT_FOR_COMPARING_TYPES)
    if name == "quality" and (fuel_kg := table["fuel_kg"].sum()):
        table.insert(3, "share of fuel, %", 100 * table["fuel_kg"] / fuel_kg)
    totals = table[[c for c in table if c in LABELS or c in COUNTS or c.endswith("%")]].sum(min_count=1)
    if name == "national":  # a flight has a row in each phase
        totals.update(table.loc[table["phase"] == "lto", table.columns.intersection(COUNTS)].sum())
    if name == "flights":
        if (more := len(table) - SHOWN_FLIGHTS) > 0:
            notes.insert(
                0, f"The total includes {plural(more, 'more row')}. Use --format csv for all of them."
            )
        table = table.drop(columns=LEFT_OUT_OF_FLIGHTS).head(SHOWN_FLIGHTS)

    columns = [_column(table[column], totals.get(column), column == table.columns[0]) for column in table]
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return "\n".join([title, "", *lines, *([""] if notes else []), *notes])


def plain_text(table: pd.DataFrame, title: str, notes: list[str], headed_by: int = 0) -> str:
    rows, labels = readable(table.drop(columns=["name", "warning"], errors="ignore"), headed_by)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = [
        "  ".join(
            (str.ljust if n < labels else str.rjust)(cell, widths[n]) for n, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]
    return "\n".join([title, "", *lines, "", *notes, ""])


def _column(values: pd.Series, total: float | None, first: bool) -> list[str]:
    heading, unit, size = str(values.name).replace("_", " ").capitalize(), "", 1.0
    if values.name in LABELS:
        heading, (unit, size) = LABELS[str(values.name)], unit_for(values.max(), str(values.name))
    if total is None:
        cells, align = [*map(str, values), "Total" if first else ""], str.ljust
    elif pd.isna(total):
        cells, align, unit = [NOT_ESTIMATED] * (len(values) + 1), str.rjust, ""
    elif values.name in COUNTS:
        cells, align = [f"{int(value):,}" for value in (*values, total)], str.rjust
    else:
        cells, align = [figure(value / size) for value in (*values, total)], str.rjust
    width = max(map(len, [heading, *cells]))
    return [align(cell, width) for cell in (heading, unit, "-" * width, *cells[:-1], "-" * width, cells[-1])]
