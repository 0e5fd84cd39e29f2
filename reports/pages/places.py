"""The pages of the grid, the total by territory and the altitude grid."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe

from access.guard import signed_in
from inventory.method.columns import estimated_in
from inventory.method.national.annex_layout import SUBSTANCES
from inventory.method.record.assumptions import explained
from inventory.models import Run
from reports.formats import formats_of
from reports.mapped import making
from reports.pages.base_map import HEIGHT, WIDTH, base_map
from reports.pages.masses import mass_table, plain_table, units_for
from reports.readable import label_of
from reports.sums import YearSums
from tabular.errors import Refusal
from tasks.models import Job
from web.figures import significant
from web.layout import Buttons, Notice
from web.pages import chosen, page

LARGEST_CELLS = 20
DECADES_SHOWN = 5
PART_NAMES = {
    "lto": "LTO at home airports",
    "domestic": "Cruise of domestic stages",
    "departing": "Cruise of departures",
    "arriving": "Cruise of arrivals",
    "overflying": "Overflights",
}


@require_safe
def show(request: HttpRequest, number: int, name: str) -> HttpResponse:
    run = get_object_or_404(Run, pk=number)
    if name not in making.TITLES:
        raise Http404
    try:
        made = making.made_or_job(name, run, signed_in(request).name)
    except Refusal as refusal:
        return page(request, "web/message.html", "This report cannot be made", message=str(refusal))
    if isinstance(made, Job):
        return redirect("staff:job", made.pk)
    links = {
        f"{name}.{ending}": reverse("staff:report", args=[number, name, ending])
        for ending in formats_of(name)
    }
    parts: list[Any] = [Buttons(links | {"Official reports": reverse("staff:review", args=[number])})]
    if name == making.GRIDDED:
        parts += _of_grid(request, made.table)
    elif name == making.TERRITORY:
        parts += _of_territory(made.table, run)
    parts += map(Notice, made.notes)
    return page(request, "web/parts_page.html", f"{making.TITLES[name]}, {run}", parts=parts)


def _of_grid(request: HttpRequest, table: pd.DataFrame) -> list[Any]:
    names = [column.name for column in SUBSTANCES if table[column.name].dtype == float]
    if table.empty or not names:
        return [Notice("The run has no civil LTO in Annex I.")]
    name = chosen(request, "substance", names, names[0])
    largest = table.nlargest(LARGEST_CELLS, name)[["longitude", "latitude", name]]
    total = f"All {len(table):,} cells together have {significant(table[name].sum())}."
    return [
        Buttons({label_of(each): f"?substance={each}" for each in names}, primary=label_of(name)),
        GridMap(label_of(name), table[table[name] > 0].dropna(subset="longitude"), name),
        plain_table("The largest cells", largest, [total]),
    ]


@dataclass(frozen=True)
class GridMap:
    title: str
    table: pd.DataFrame
    name: str

    def html(self) -> SafeString:
        if self.table.empty:
            return SafeString("")
        centres, amounts = self.table[["longitude", "latitude"]].to_numpy(), self.table[self.name].to_numpy()
        project, shapes = base_map(centres)
        darkness = np.clip(1 + np.log10(amounts / amounts.max()) / DECADES_SHOWN, 0.12, 1)
        cells = []
        for centre, amount, opacity in zip(centres, amounts, darkness, strict=True):
            corner, opposite = project(centre + np.array([[-0.05, 0.05], [0.05, -0.05]]))
            at = [f"{value:.2f}" for value in (*corner, *np.maximum(opposite - corner, 3), opacity)]
            cells.append({"at": at, "title": f"{centre[1]:.2f}, {centre[0]:.2f}: {significant(amount)}"})
        context = {"title": self.title, "size": f"{WIDTH} {HEIGHT}", "shapes": shapes, "cells": cells}
        return render_to_string("reports/map.html", context)


def _of_territory(table: pd.DataFrame, run: Run) -> list[Any]:
    table = table.dropna(axis=1, how="all")
    units, sums = units_for(table), YearSums.of_run(run)
    assumed = [note.partition(": ")[2] for note in explained(" ".join(table["assumed"]))]
    notes = [f"Assumed in these figures: {'; '.join(assumed)}."] * bool(assumed)

    def leading(row: Any) -> list[object]:
        return [PART_NAMES[row["part"]], f"{row['flights']:,}", f"{row['distance_km']:,.0f}"]

    parts = [
        mass_table(
            "By territory",
            table,
            ["Part", "Flights", "Distance inside, km"],
            leading,
            notes=notes,
            page_units=units,
        )
    ]
    if not any(balance.fault for balance in sums.balances):
        sold = sums.reported.groupby("scope")[estimated_in(sums.reported)].sum().reset_index()
        title = "For comparison, and never to be added: by fuel sold"
        parts.append(
            mass_table(title, sold, ["Scope"], lambda row: [row["scope"].capitalize()], page_units=units)
        )
    return parts
