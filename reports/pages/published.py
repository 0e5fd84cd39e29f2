"""The time series of published years."""

import pandas as pd
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.method.national.annex_layout import KG_IN, ROWS
from inventory.method.record.vocabulary import LTO
from inventory.models import Publication, Run
from reports import tables
from reports.pages.masses import plain_table
from reports.readable import label_of
from reports.units import Units, unit_of
from web.figures import figure
from web.pages import chosen, page
from web.parts import Cell, Chart, Table

GASES = ("co2e_kt", "co2_kt", "ch4_kt", "n2o_kt", "biogenic_co2_kt", "consumption_tj")
POLLUTANTS = ("nox_kt", "nmvoc_kt", "sox_kt", "pm2_5_kt", "bc_kt", "co_kt", "pb_t")
CATEGORIES = {"1.A.3.a": "Domestic", "1.D.1.a": "International", "1.A.5.b": "Military"}


def published_cards(run: Run, units: Units) -> list[tuple[str, str, str]]:
    """The totals that the treaties count, from the published cells."""
    crt, nfr = (tables.of_run(name, run) for name in ("crt", "nfr"))
    civil_lto = nfr[nfr["nfr_code"].isin([row.code for row in ROWS if row.phase == LTO])]
    totals = [
        ("CO₂, domestic", "co2_kg", crt["co2_kt"][crt["category"] == "1.A.3.a"]),
        ("CO₂, international", "co2_kg", crt["co2_kt"][crt["category"] == "1.D.1.a"]),
        ("NOx, civil LTO", "nox_kg", civil_lto["nox_kt"]),
        ("CO, civil LTO", "co_kg", civil_lto["co_kt"]),
        ("Lead, civil LTO", "lead_kg", civil_lto["pb_t"]),
    ]
    cards = []
    for label, quantity, cells in totals:
        mass_kg = pd.to_numeric(cells, errors="coerce").sum() * KG_IN[unit_of(str(cells.name))]
        unit, size = units[quantity]
        cards.append((label, figure(mass_kg / size), unit))
    return cards


def _series(
    name: str, key: str, names: dict[str, str], column: str, published: list[Publication]
) -> pd.DataFrame:
    """Years by the table's rows. A notation key counts as nothing."""
    sums = {}
    for publication in published:
        table = tables.of_run(name, publication.run)
        sums[str(publication.run.year)] = (
            pd.to_numeric(table[column], errors="coerce").groupby(table[key]).sum()
        )
    return pd.DataFrame(sums).reindex(list(names)).fillna(0.0).rename(index=names).T


@require_safe
def years(request: HttpRequest) -> HttpResponse:
    in_force = list(Publication.in_force())
    gas, pollutant = (
        chosen(request, "gas", GASES, GASES[0]),
        chosen(request, "pollutant", POLLUTANTS, POLLUTANTS[0]),
    )
    series = {
        gas: _series("crt", "category", CATEGORIES, gas, in_force),
        pollutant: _series(
            "nfr",
            "nfr_code",
            {r.code: r.name.replace(" aviation", "").removesuffix(" (civil)") for r in ROWS},
            pollutant,
            in_force,
        ),
    }
    links = [reverse("staff:review", args=[each.run_id]) for each in in_force]
    drawn = [
        Chart(
            label_of(name),
            label_of(name).rpartition(", ")[2],
            list(frame.index),
            frame.to_dict("list"),
            links,
        )
        for name, frame in series.items()
    ]
    figures = [
        plain_table(label_of(name), frame.rename_axis("year").reset_index()) for name, frame in series.items()
    ]
    rows = [
        [
            Cell(f"{each.run.year}, run {each.run_id}", reverse("staff:review", args=[each.run_id])),
            Cell(f"{each.published_at:%Y-%m-%d}", note=each.published_by),
            "In force" if each in in_force else "Superseded",
            each.note,
            Cell(
                "What changed",
                f"{reverse('staff:compare')}?previous={each.supersedes.run_id}&latest={each.run_id}",
            )
            if each.supersedes
            else "",
        ]
        for each in Publication.objects.select_related("run", "supersedes").order_by("-run__year", "-pk")
    ]
    empty = "Nothing is published yet. Open Official reports on the dashboard, review them, and publish."
    context = {
        "listed": Table(
            "Publications", ["Year", "Published", "State", "Note", ""], rows, labels=5, empty=empty
        ),
        "charts": drawn if in_force else [],
        "tables": figures,
        "gases": {name: label_of(name) for name in GASES},
        "pollutants": {name: label_of(name) for name in POLLUTANTS},
    }
    return page(request, "reports/published.html", "Published years", gas=gas, pollutant=pollutant, **context)
