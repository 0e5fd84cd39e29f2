"""A site forecast's report."""

from typing import Any

import pandas as pd
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from noise import site_notes
from noise.acoustics import rating
from noise.acoustics.levels import whole_db
from noise.acoustics.outlines import area_m2
from noise.acoustics.propagation import INTERIM, OCTAVES_HZ
from noise.models import Receiver, Site, Source
from noise.models.sites import AREAS, OCTAVES
from noise.pages.contour_map import contour_map
from noise.pages.parts import Drawn, db, facts_of, form_url, heading, left_out, shown
from tabular.writing import to_csv
from web.layout import Buttons, Notice
from web.pages import chosen, download, page
from web.parts import Cell, Facts, Table

VERDICTS = {
    rating.OUTSIDE: Cell("Outside the influence"),
    rating.MET: Cell("Met"),
    rating.TOLERATED: Cell("Tolerated", style="partial"),
    rating.EXCEEDED: Cell("Exceeded", style="missing"),
}
RATING_NOTES = [
    "Levels are in dB(A), and are rounded half up to whole dB before they are compared with a limit. In "
    "residential, pure residential and health areas, 6 dB are added during the rest periods: 3 of the 16 "
    "daytime hours on a weekday, and 7 on a Sunday.",
    "“Outside the influence” means that the added load is 10 dB or more under the limit, either in all "
    "three periods, or in each period whose total is over the limit. “Tolerated” means that the added load "
    "keeps the limit, but with the existing load the total is 1 dB over it.",
]
TERMS = {
    "distance_m": "Distance, m",
    "lwa_db": "LWA",
    "dc_db": "+ Dc",
    **{f"{name.lower()}_db": f"- {name}" for name in ("Adiv", "Aatm", "Agr", "Cmet")},
    "surcharges_db": "+ Surcharges",
    "day_db": "= Day",
    "night_db": "Night",
}
MOST_TERMS = 1000


def _ratings(table: pd.DataFrame) -> Table:
    def cell(row: dict[str, Any], column: str) -> Cell:
        limit_db = row["limit_night_db" if "night" in column else "limit_day_db"]
        is_over = column.startswith("total") and whole_db(row[column]) > limit_db
        return Cell(db(row[column]), note="over" * is_over, style="missing" * is_over)

    rows = [
        [
            Cell(row["receiver"], note=AREAS[row["area"]]),
            VERDICTS[row["verdict"]],
            f"{row['limit_day_db']} / {row['limit_night_db']}",
            *(cell(row, column) for column in rating.LEVEL_COLUMNS),
        ]
        for row in table.to_dict("records")
    ]
    loads = [Cell(load.capitalize(), note=when.title()) for load in rating.LOADS for when in rating.PERIODS]
    header = ["Receiver", "Verdict", Cell("Limit", note="Day / night"), *loads]
    return Table("Rating levels", header, rows, labels=2, notes=RATING_NOTES)


def _terms(table: pd.DataFrame) -> Table:
    rows = [
        [row["receiver"], row["source"], *(db(row[name], 2) for name in TERMS)]
        for row in table[:MOST_TERMS].to_dict("records")
    ]
    notes = [
        "The terms are in dB, without the surcharge for rest periods. For a source with octaves or an area "
        "source, each term is its effect on the summed level. The distance to an area source is measured "
        "to its nearest point."
    ]
    notes += [f"These are the first {MOST_TERMS:,} rows. The download has all rows."] * (
        len(table) > MOST_TERMS
    )
    return Table("Every term", ["Receiver", "Source", *map(heading, TERMS.values())], rows, (), 2, notes)


def _place(row: Source | Receiver) -> list[str]:
    return [shown(row, name) for name in ("x_m", "y_m", "z_m", "height_m")]


def _inputs(sources: list[Source], receivers: list[Receiver]) -> list[Table]:
    def cells(row: Source) -> list[object]:
        source, emitter = row.plain(), row.emitter
        area = f"{area_m2(emitter.corners):,.0f} m² at {row.lwa_m2_db:g} dB/m²" if row.outline else ""
        spectrum = "assumed spectrum" * (emitter.method == INTERIM and not row.octaves_db)
        given = zip(
            map(shown, [row] * 3, ("sigma_r_db", "sigma_p_db", "sigma_prog_db")), row.sigmas_db, strict=True
        )
        sigmas = ", ".join(text or f"{usual:g} assumed" for text, usual in given) * row.work_out_surcharge
        return [
            Cell(row, form_url(row), area),
            row.get_group_display(),
            Cell(emitter.method.capitalize(), note=spectrum),
            *_place(row),
            db(emitter.lwa_db),
            db(emitter.lwa_db + source.at_night_db) or "silent",
            Cell(db(row.uncertainty_db), note=sigmas, style="wraps"),
            *map(db, (row.tone_db, row.impulse_db, row.permit_db)),
        ]

    place = [*map(heading, ("East, m", "North, m", "Level z, m", "Height, m"))]
    powers = ("LWA, day", "LWA, night", "Uncertainty, dB", "Tone, dB", "Impulse, dB", "LWA, to permit")
    of_sources = ["Name", "Group", "Method", *place, *map(heading, powers)]
    places = [[Cell(row, form_url(row)), row.get_area_display(), *_place(row)] for row in receivers]
    spectra = [[row, *(shown(row, name) for name in OCTAVES)] for row in sources if row.octaves_db]
    outlines = [f"Outline of {row}: {row.outline}" for row in sources if row.outline]
    empty = "There are none yet. Import or add them."
    return [
        Table("Sources", of_sources, [*map(cells, sources)], labels=3, notes=outlines, empty=empty),
        *[Table("Octave powers, dB(A)", ["Source", *(f"{hz} Hz" for hz in OCTAVES_HZ)], spectra)]
        * bool(spectra),
        Table("Receivers", ["Name", "Area", *place], places, labels=2, empty=empty),
    ]


def _buttons(site: Site, lacks: str) -> Buttons:
    links = {}
    for noun in ("source", "receiver"):
        links[f"Import {noun}s"] = reverse(f"staff:noise_{noun}s", args=[site.pk])
        links[f"Add a {noun}"] = f"{reverse(f'admin:noise_{noun}_add')}?study={site.pk}"
    links["Edit"] = form_url(site)
    if not lacks:
        links |= {"Levels as CSV": "?download=receivers", "Terms as CSV": "?download=terms"}
    return Buttons(links, lacks and f"Import {lacks}", can_print=True)


@require_safe
def show(request: HttpRequest, number: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=number)
    result, sources, receivers = site.result(), list(site.sources.all()), list(site.receivers.all())
    if result and (name := chosen(request, "download", ("receivers", "terms"), "")):
        content = to_csv(getattr(result, name))
        return download(HttpResponse(content, content_type="text/csv; charset=utf-8"), f"{name}.csv")
    parts: list[Any] = [_buttons(site, "" if result else "receivers" if sources else "sources")]
    parts += [Notice(text, "warning") for text in site_notes.cautions(sources, receivers)]
    parts += map(Notice, site_notes.assumptions(sources))
    if result:
        usual = "day" if all(row.day_only for row in sources) else "night"
        drawn: Drawn = contour_map(site, chosen(request, "map", ("day", "night"), usual))
        parts += [_ratings(result.receivers), drawn]
    about = {"Method": "ISO 9613-2, rated by TA Lärm"} | facts_of(site, ["c0_db", "remarks"])
    parts += [
        *_inputs(sources, receivers),
        Facts("About this forecast", about),
        left_out(site_notes.LEFT_OUT),
    ]
    parts += [_terms(result.terms)] if result else []
    return page(request, "web/parts_page.html", f"Site forecast: {site}", parts=parts)
