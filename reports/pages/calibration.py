"""Modelled against reported fuel, by aircraft type."""

import pandas as pd
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.method.cruise.feat import NOT_FOR_COMPARING_TYPES
from inventory.runs.calibration import FLEET, TYPE, factors_of, of_known_types, stored_reports, with_modelled
from inventory.runs.reference import load_reference
from reports.pages.masses import plain_table
from web.layout import Buttons, InPairs, Notice
from web.pages import chosen, page
from web.parts import Chart
from web.plots import DASHES, DOTS, Plot, Series

TITLE = "Modelled and reported fuel"


@require_safe
def show(request: HttpRequest) -> HttpResponse:
    reference = load_reference([])
    reports = with_modelled(of_known_types(stored_reports(), reference), reference)
    if (reports := reports[reports["modelled_kg"] > 0]).empty:
        return page(request, "web/message.html", TITLE, message="Import a file under Reported fuel first.")
    years = sorted(int(year) for year in reports["year"].dropna().unique())
    if year := chosen(request, "year", years, 0):
        reports = reports[reports["year"] == year]
    errors = 100 * (reports["modelled_kg"] / reports["fuel_kg"] - 1)
    table = _compared(reports, TYPE)
    tonnes = (table[["reported_per_flight_kg", "modelled_per_flight_kg"]] / 1000).to_numpy()
    series = [
        Series("A type", DOTS, [(x, y) for x, y in tonnes.tolist()]),
        Series("Equal", DASHES, [(0, 0), (float(tonnes.max()),) * 2], colour=5),
    ]
    worst = table["error_percent"].sort_values(key=abs, ascending=False).head(10)
    address = reverse("staff:calibration")
    parts = [
        Buttons(
            {"All years": address} | {str(y): f"{address}?year={y}" for y in years}, str(year or "All years")
        ),
        Notice(
            f"Without calibration, the model differs from the reported fuel by {errors.abs().median():.1f}% "
            f"at the median, by {errors.abs().quantile(0.9):.1f}% at the 90th percentile, and by "
            f"{100 * (reports['modelled_kg'].sum() / reports['fuel_kg'].sum() - 1):+.1f}% in total."
        ),
        InPairs(
            [
                Plot("Block fuel of one flight", "modelled, t", series, along="reported, t"),
                Chart(
                    "The types with the largest errors", "error, %", list(worst.index), {"Error": list(worst)}
                ),
            ]
        ),
        plain_table(
            "By type, with default engines",
            table.reset_index(),
            [
                "The modelled fuel of a jet airliner includes its APU's. Times are the standard ones, unless "
                "a report gives its own.",
                "A calibrated run takes each factor from the reports of the run's year. If there are none "
                "for that year, it uses the reports of all years.",
                NOT_FOR_COMPARING_TYPES,
            ],
        ),
    ]
    if not (of_airlines := reports[reports["airline"] != ""]).empty:
        note = "A flight takes its airline's factor if there is one, and else its type's."
        parts.append(plain_table("By type and airline", _compared(of_airlines, FLEET).reset_index(), [note]))
    return page(request, "web/parts_page.html", TITLE, parts=parts)


def _compared(reports: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    sums = reports.groupby(keys)[["departures", "fuel_kg", "modelled_kg"]].sum()
    return sums[["departures"]].assign(
        reported_per_flight_kg=sums["fuel_kg"] / sums["departures"],
        modelled_per_flight_kg=sums["modelled_kg"] / sums["departures"],
        error_percent=100 * (sums["modelled_kg"] / sums["fuel_kg"] - 1),
        factor=factors_of(reports, None, keys),
    )
