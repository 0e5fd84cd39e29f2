"""One run at a glance."""

from functools import partial

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from flights.models.logs import logged_years
from inventory import jobs
from inventory.method.airport.other_sources import DUST
from inventory.method.columns import QUANTITIES, estimated_in
from inventory.method.record.vocabulary import BASES, EMITTERS, LTO
from inventory.method.totals.tables import PLACE, STAGE
from inventory.models import Run
from inventory.runs.staleness import changes_since
from inventory.runs.storing import results_of
from reports import tables
from reports.airport import sources as whole_airport
from reports.pages import charts
from reports.pages.airport_map import AirportMap
from reports.pages.breakdown import breakdown_url
from reports.pages.masses import (
    FUEL_NAMES,
    PAGE_LABELS,
    PHASE_NAMES,
    assumptions_in,
    headline,
    mass_table,
    plain_table,
    quantity_choice,
    units_for,
)
from reports.pages.published import published_cards
from reports.sums import YearSums
from tasks.models import Job
from web.figures import figure
from web.pages import chosen, page
from web.parts import Cell, Table


@require_safe
def dashboard(request: HttpRequest) -> HttpResponse:
    runs, logged = list(Run.objects.all()), logged_years()
    years = sorted({*logged, *(run.year for run in runs)}, reverse=True)
    run = next((run for run in runs if str(run.pk) == request.GET.get("run")), None)
    year = chosen(
        request,
        "year",
        years,
        run.year if run else max((r.year for r in runs), default=max(years, default=0)),
    )
    runs = [each for each in runs if each.year == year]
    run = run if run in runs else next(iter(runs), None)
    quantity = chosen(request, "quantity", QUANTITIES, "co2_kg")
    context = {
        "years": years,
        "year": year,
        "runs": {each.pk: f"{each.pk}, {each.created_at:%Y-%m-%d %H:%M}" for each in runs},
        "run": run,
        "quantities": PAGE_LABELS,
        "quantity": quantity,
        "running": Job.objects.filter(kind=jobs.RUN, audience="", status__in=Job.UNFINISHED),
    }
    if run:
        context |= {"since": changes_since([run])[run.pk], **_results(run, quantity)}
        context["warnings"] = run.warnings
    return page(request, "reports/dashboard.html", f"Inventory {year}" if year else "Dashboard", **context)


def _results(run: Run, quantity: str) -> dict[str, object]:
    keys = ["month", "scope", "phase", "fuel", "aircraft_class", "basis", "movement", "mode", "assumed"]
    results = results_of(run)
    stages = results.by(STAGE, keys)
    choice = quantity_choice(stages, quantity)
    quantity = choice["quantity"]
    units = units_for(stages)
    link = partial(breakdown_url, run)
    national = tables.summed_report("national", results)
    totals = national[["flights", *estimated_in(national)]].sum()
    totals["flights"] = national.loc[national["phase"] == LTO, "flights"].sum()

    def leading(row: dict[str, str]) -> list[object]:
        to = link(scope=row["scope"], phase=row["phase"], fuel=row["fuel"])
        return [Cell(row["scope"].capitalize(), to), PHASE_NAMES[row["phase"]], FUEL_NAMES[row["fuel"]]]

    fuel_kg = stages.groupby("basis")["fuel_kg"].sum()
    shares = [
        [Cell(meaning, link(basis=basis)), figure(100 * fuel_kg[basis] / (fuel_kg.sum() or 1))]
        for basis, meaning in BASES.items()
        if basis in fuel_kg
    ]
    by_place = results.by(PLACE, ["airport"]).set_index("airport")[quantity]
    sources = YearSums.of_run(run).at_airports
    by_source = whole_airport.by_source(sources, [])
    dust = by_source[DUST].set_axis(by_source["source"].map(EMITTERS)).reset_index()
    return choice | {
        "sources": mass_table(
            "All sources at the airports, up to 3,000 ft",
            by_source[["source", *estimated_in(stages)]],
            ["Source"],
            lambda row: [EMITTERS[row["source"]]],
            notes=[whole_airport.NOTE, *assumptions_in(sources)],
            page_units=units,
        ),
        "dust": plain_table("Particulate matter of all sources at the airports", dust),
        "cards": headline(stages, {"Flights": int(totals["flights"])}, units),
        "published_cards": published_cards(run, units) if hasattr(run, "publication") else [],
        "national": mass_table(
            tables.TITLES["national"],
            national,
            ["Scope", "Phase", "Fuel"],
            leading,
            ["flights"],
            totals,
            assumptions_in(stages),
            units,
        ),
        "charts": [
            charts.by_month(stages, quantity, units, "scope", link),
            charts.ranked(
                results.by(STAGE, ["airport"]), quantity, units, "airport", "airport of departure", link
            ),
            charts.ranked(stages, quantity, units, "aircraft_class", "engine class", link),
            charts.shares_of_substances(stages),
            charts.shares_of_sources(sources),
        ],
        "map": AirportMap(
            f"{PAGE_LABELS[quantity]} of the LTO at each airport",
            by_place,
            units[quantity],
            partial(link, view=PLACE),
        ),
        "quality": Table(
            "How the engines were identified", ["Basis", Cell("Share of the fuel", note="%")], shares
        ),
    }
