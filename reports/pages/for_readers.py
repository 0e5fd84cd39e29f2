"""The published tables, for feed readers. They see nothing that the feeds do not give."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.views.decorators.http import require_safe

from inventory.models import Publication, Submission
from reports import tables
from reports.pages.official import SHOWN, shown_table
from reports.series import submitting
from web.layout import Notice
from web.pages import page
from web.parts import Cell, Table


@require_safe
def years(request: HttpRequest) -> HttpResponse:
    rows = [
        [
            Cell(each.run.year, reverse("readers:year", args=[each.run.year]), f"run {each.run_id}"),
            f"{each.published_at:%Y-%m-%d}",
            each.note,
        ]
        for each in Publication.in_force().reverse()
    ]
    table = Table("Years", ["Year", "Published", "Note"], rows, labels=3, empty="Nothing is published yet.")
    return page(request, "web/parts_page.html", "Published tables", parts=[table, _submissions()])


def _submissions() -> Table:
    rows = [
        [
            f"{str(each).capitalize()}, published on {each.published_at:%Y-%m-%d}",
            submitting.TITLES[name],
            *(
                Cell(f"{name}.{ending}", reverse("api:submission_file", args=[each.pk, name, ending]))
                for ending in ("xlsx", "csv")
            ),
        ]
        for each in Submission.published()
        for name in each.tables
    ]
    return Table(
        "Whole submissions",
        ["Submission", "Table", "XLSX", "CSV"],
        rows,
        labels=4,
        empty="None is published yet.",
    )


@require_safe
def of_year(request: HttpRequest, year: int) -> HttpResponse:
    publication = get_object_or_404(Publication.in_force(), run__year=min(year, 9999))
    run = publication.run

    def link(name: str, ending: str) -> Cell:
        return Cell(f"{name}.{ending}", reverse("api:feed", args=[year, name, ending]))

    feeds = [[tables.TITLES[name], link(name, "csv"), link(name, "json")] for name in tables.FOR_READERS]
    note = "A program finds the year's latest publication at these addresses. It needs a token."
    parts = [
        Notice(
            f"Run {run.pk}, published on {publication.published_at:%Y-%m-%d}: {publication.note}", "success"
        ),
        *(shown_table(name, tables.of_run(name, run)) for name in SHOWN),
        Table("Downloads", ["Table", "CSV", "JSON"], feeds, labels=3, notes=[note]),
    ]
    return page(request, "web/parts_page.html", f"Published tables of {year}", parts=parts)


urlpatterns = [path("", years, name="years"), path("<int:year>/", of_year, name="year")]
