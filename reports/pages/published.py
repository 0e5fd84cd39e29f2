"""The time series of published years."""

import pandas as pd
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.models import Publication
from reports import tables
from reports.official.nfr import ROWS
from reports.pages.masses import plain_table
from reports.readable import label_of
from web.pages import chosen, page
from web.parts import Cell, Chart, Table

GASES = ("co2e_kt", "co2_kt", "ch4_kt", "n2o_kt", "biogenic_co2_kt", "consumption_tj")
POLLUTANTS = ("nox_kt", "nmvoc_kt", "sox_kt", "pm2_5_kt", "bc_kt", "co_kt", "pb_t")
CATEGORIES = {"1.A.3.a": "Domestic", "1.D.1.a": "International", "1.A.5.b": "Military"}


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
