"""One search for a registration, a type, an engine, an airport or a log."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import quote
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from engines.models import DataSheet
from flights.models import AircraftType, Airport, Log, Movement, RegisterEntry
from web.layout import Notice
from web.pages import page
from web.parts import Cell, Table

SHOWN = 8
MOST_WORDS = 10
# The lists that are searched, each with what is shown beside a row's name.
LISTS: dict[Any, tuple[str, ...]] = {
    RegisterEntry: ("aircraft_type", "model", "engine"),
    AircraftType: ("name",),
    DataSheet: ("manufacturer", "kind"),
    Airport: ("iata", "city", "country"),
    Log: ("airport", "first_day", "last_day"),
    Movement: ("registration", "date", "airport"),
}


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    text = " ".join(request.GET.get("q", "")[:200].split()[:MOST_WORDS])
    has_words = any(letter.isalnum() for letter in text)
    tables = [table for model in LISTS if has_words and (table := _found_in(model, text, request))]
    nothing = Notice("Nothing was found. Search for a registration, a type, an engine, an airport or a log.")
    return page(
        request, "web/parts_page.html", f"Search for {text}" if text else "Search", parts=tables or [nothing]
    )


def _found_in(model: Any, text: str, request: HttpRequest) -> Table | None:
    model_admin = admin.site.get_model_admin(model)
    found, _ = model_admin.get_search_results(request, model_admin.get_queryset(request), text)
    if model is Log and (number := text.lower().removeprefix("log ")).isdecimal() and len(number) < 10:
        found |= model_admin.get_queryset(request).filter(pk=number)
    route = f"admin:{model._meta.app_label}_{model._meta.model_name}"
    first = list(found[: SHOWN + 1])
    rows: list[list[object]] = [
        [
            Cell(row, reverse(f"{route}_change", args=[quote(row.pk)])),
            ", ".join(str(value) for name in LISTS[model] if (value := getattr(row, name))),
        ]
        for row in first[:SHOWN]
    ]
    if len(first) > SHOWN:
        rows.append([Cell("Show all", f"{reverse(f'{route}_changelist')}?{urlencode({'q': text})}"), ""])
    title = str(model._meta.verbose_name_plural).capitalize()
    return Table(title, ["Name", "Details"], rows, labels=2) if rows else None
