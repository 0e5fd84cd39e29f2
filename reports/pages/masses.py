"""Sums of results as tables and headline figures."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from inventory.method.columns import PARTICLES, QUANTITIES, estimated_in
from inventory.method.record.assumptions import explained, in_words
from inventory.method.record.vocabulary import CRUISE
from reports.readable import readable
from reports.units import LABELS, NO_FACTOR_NOTE, NOT_ESTIMATED, NOT_ESTIMATED_NOTE, Units, unit_for
from web.figures import figure
from web.parts import Cell, Table

PAGE_LABELS = {name: LABELS[name].replace("2", "₂") for name in QUANTITIES}
FUEL_NAMES = {
    "jet": "Jet A-1",
    "avgas_100ll": "AVGAS 100LL",
    "avgas_ul": "AVGAS UL",
    "mogas": "MOGAS",
    "none": "None",
}
PHASE_NAMES = {"lto": "LTO", CRUISE: "Cruise"}


def assumptions_in(rows: pd.DataFrame) -> list[str]:
    notes = explained(in_words(int(np.bitwise_or.reduce(rows["assumed"].to_numpy(dtype=int)))))
    return (
        [f"Assumed in these figures: {'; '.join(note.partition(': ')[2] for note in notes)}."]
        if notes
        else []
    )


def units_for(rows: pd.DataFrame) -> Units:
    """For a page with several tables and charts, on which each quantity keeps one unit."""
    return {name: unit_for(rows[name].sum(), name) for name in estimated_in(rows)}


def in_units(frame: pd.DataFrame, units: Units) -> pd.DataFrame:
    """For `plain_table`, which reads a column's unit from its name."""
    scaled = {name: frame[name] / units[name][1] for name in units if name in frame and name != PARTICLES}
    return frame.assign(**scaled).rename(columns={name: name[:-2] + units[name][0] for name in scaled})


def mass_table(
    title: str,
    sums: pd.DataFrame,
    labels: Sequence[str],
    cells_of: Callable[[Any], Sequence[object]],
    counts: Sequence[str] = (),
    totals: Any = None,
    notes: Sequence[str] = (),
    page_units: Units | None = None,
) -> Table:
    """`cells_of` gives a row's leading cells. Unless the page has a unit, the largest row chooses it."""
    units = {
        name: (page_units or {}).get(name) or unit_for(sums[name].max(), name) for name in estimated_in(sums)
    }

    def mass(row: Any, name: str) -> str:
        if name not in units or pd.isna(row[name]):
            return NOT_ESTIMATED
        _, kg_in_unit = units[name]
        return figure(row[name] / kg_in_unit)

    def figures(row: Any) -> list[str]:
        return [f"{int(row[name]):,}" for name in counts] + [mass(row, name) for name in QUANTITIES]

    header = [
        *labels,
        *map(str.capitalize, counts),
        *(Cell(PAGE_LABELS[name], note=units[name][0] if name in units else "") for name in QUANTITIES),
    ]
    total = figures(sums[[*counts, *units]].sum() if totals is None else totals)
    rows = [[*cells_of(row), *figures(row)] for row in sums.to_dict("records")]
    has_gaps = sums[list(units)].isna().any(axis=None)
    if has_gaps and "source" in sums:
        notes = [*notes, NO_FACTOR_NOTE]
    if len(units) < len(QUANTITIES) or (has_gaps and "source" not in sums):
        notes = [*notes, NOT_ESTIMATED_NOTE]
    return Table(title, header, rows, ["Total", *[""] * (len(labels) - 1), *total], len(labels), notes)


def quantity_choice(rows: pd.DataFrame, wanted: str) -> dict[str, Any]:
    """The quantities that a page can draw from these rows, and the one to draw."""
    labels = {name: PAGE_LABELS[name] for name in estimated_in(rows)}
    return {"quantities": labels, "quantity": wanted if wanted in labels else "co2_kg"}


def headline(rows: pd.DataFrame, counts: dict[str, int], units: Units) -> list[tuple[str, str, str]]:
    """A label, a figure and its unit for each card."""
    cards = [(label, f"{count:,}", "") for label, count in counts.items()]
    for name in ("fuel_kg", "co2_kg", "nox_kg", "co_kg", "lead_kg"):
        unit, size = units[name]
        cards.append((PAGE_LABELS[name], figure(rows[name].sum() / size), unit))
    return cards


def plain_table(
    title: str,
    frame: pd.DataFrame,
    notes: Sequence[str] = (),
    headed_by: int = 0,
    empty: str = "No flight counts here.",
) -> Table:
    """Any frame, in its own units."""
    (header, *rows), labels = readable(frame, headed_by)
    return Table(title, header, rows if len(frame) else [], labels=labels, notes=notes, empty=empty)
