"""The one history of the installation."""

import pandas as pd
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from overview.deeds import AREAS, Deed, all_deeds
from web.models import Event
from web.pages import chosen, page, table_file
from web.parts import Cell, Table

ROWS_A_PAGE = 100


def _areas(request: HttpRequest) -> dict[str, str]:
    """Accounts are the administrators' matter."""
    return {code: name for code, name in AREAS.items() if code != Event.ACCOUNTS or request.user.is_superuser}


def _matching(request: HttpRequest) -> list[Deed]:
    areas = _areas(request)
    area, words = chosen(request, "area", areas, ""), request.GET.get("q", "").casefold().split()
    return [
        deed
        for deed in all_deeds()
        if deed.area in areas
        and area in ("", deed.area)
        and all(word in f"{deed.at:%Y-%m-%d} {deed.by} {deed.what}".casefold() for word in words)
    ]


@require_safe
def history(request: HttpRequest) -> HttpResponse:
    shown = Paginator(_matching(request), ROWS_A_PAGE).get_page(request.GET.get("page"))
    rows = [
        [f"{deed.at:%Y-%m-%d %H:%M}", deed.by, AREAS[deed.area], Cell(deed.what, deed.link)] for deed in shown
    ]
    area = chosen(request, "area", AREAS, "")
    context = {
        "table": Table("What was done", ["When, UTC", "Who", "Area", "What"], rows, labels=4),
        "areas": {"": "All"} | _areas(request),
        "area": area,
        "shown": shown,
        "page_url": "?" + urlencode({"area": area, "q": request.GET.get("q", "")}),
    }
    return page(request, "overview/history.html", "History", **context)


@require_safe
def as_file(request: HttpRequest, ending: str) -> HttpResponse:
    rows = [[f"{deed.at:%Y-%m-%dT%H:%M:%SZ}", deed.by, deed.area, deed.what] for deed in _matching(request)]
    return table_file(pd.DataFrame(rows, columns=["at", "by", "area", "what"]), "history", ending)


urlpatterns = [
    path("history/", history, name="history"),
    path("history.<slug:ending>", as_file, name="history_file"),
]
