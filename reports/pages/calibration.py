"""Modelled against reported fuel, by aircraft type."""

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.runs.calibration import of_known_types, stored_reports, with_modelled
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
    sums = reports.groupby("aircraft_type")[["departures", "fuel_kg", "modelled_kg"]].sum()
    table = sums[["departures"]].assign(
        reported_per_flight_kg=sums["fuel_kg"] / sums["departures"],
        modelled_per_flight_kg=sums["modelled_kg"] / sums["departures"],
        error_percent=100 * (sums["modelled_kg"] / sums["fuel_kg"] - 1),
        factor=sums["fuel_kg"] / sums["modelled_kg"],
    )
    tonnes = (table.iloc[:, 1:3] / 1000).to_numpy()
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
            "By type, with default engines and standard times",
            table.reset_index(),
            [
                "A calibrated run takes each type's factor from the reports of the run's year. If the type "
                "has none for that year, it uses the reports of all years."
            ],
        ),
    ]
    return page(request, "web/parts_page.html", TITLE, parts=parts)
