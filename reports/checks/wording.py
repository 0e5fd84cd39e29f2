"""Findings as text, for the terminal."""

import textwrap
from collections.abc import Sequence

import pandas as pd

from reports.checks.finding import SERIOUS
from tabular.errors import plural
from web.figures import figure

WIDTH = 100


def summary(severities: Sequence[str]) -> str:
    if not severities:
        return "The checks found nothing."
    serious = severities.count(SERIOUS)
    notes = len(severities) - serious
    return f"The checks list {plural(serious, 'serious finding')} and {plural(notes, 'note')}."


def as_text(table: pd.DataFrame) -> str:
    paragraphs = [summary(table["severity"].tolist())]
    for row in table.to_dict("records"):
        at_stake = []
        if pd.notna(row["flights"]):
            at_stake.append(plural(int(row["flights"]), "flight"))
        if pd.notna(row["fuel_kg"]):
            at_stake.append(f"{figure(row['fuel_kg'])} kg of fuel")
        heading = f"{row['severity'].capitalize()}: {row['check']}"
        if at_stake:
            heading += f" ({', '.join(at_stake)})"
        message = textwrap.fill(row["message"], WIDTH, initial_indent="  ", subsequent_indent="  ")
        paragraphs.append(f"{heading}\n{message}")
    return "\n\n".join(paragraphs)
