"""From a total to its airports, an airport's aircraft types, and a type's single movements."""

import calendar
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from engines.naming import named
from flights import terms
from flights.models import AircraftType, Airport
from inventory.method.arrays import Flags
from inventory.method.calculation import Calculation
from inventory.method.columns import estimated_in
from inventory.method.lto.masses_per_minute import Masses
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import BASES, CRUISE, LTO, NONE
from inventory.method.totals.tables import PLACE, STAGE
from inventory.models import Run
from inventory.runs.replaying import MONTHS, parts_of_month, replay
from inventory.runs.storing import record_of, results_of
from reports import tables
from reports.pages.masses import FUEL_NAMES, PHASE_NAMES, assumptions_in, mass_table
from web.pages import chosen, page
from web.parts import Cell

# What a total can be narrowed by, with the words for each value.
FILTERS: dict[str, dict[str, str]] = {
    "scope": {scope: scope.capitalize() for scope in (terms.DOMESTIC, terms.INTERNATIONAL, terms.MILITARY)},
    "phase": PHASE_NAMES,
    "fuel": FUEL_NAMES,
    "aircraft_class": terms.CLASSES,
    "basis": BASES,
    "month": {str(month): calendar.month_name[month] for month in MONTHS},
    "airport": {},
    "aircraft_type": {},
}
VIEWS = {STAGE: "National: whole stages, by airport of departure", PLACE: "Airports: the LTO flown at each"}
OF_AIRCRAFT = ("aircraft_type", "aircraft_class", "fuel", "basis")
PER_PAGE = 100


def breakdown_url(run: Run, **filters: Any) -> str:
    query = urlencode({name: value for name, value in filters.items() if value})
    return f"{reverse('staff:breakdown', args=[run.pk])}?{query}"


@require_safe
def breakdown(request: HttpRequest, number: int) -> HttpResponse:
    run, view = get_object_or_404(Run, pk=number), chosen(request, "view", VIEWS, STAGE)
    filters = {name: request.GET[name] for name in FILTERS if request.GET.get(name)}
    if any(FILTERS[name] and value not in FILTERS[name] for name, value in filters.items()):
        raise Http404
    link = partial(breakdown_url, run, view=view, **filters)
    context = {
        "run": run,
        "views": [(words, link(view=name), name == view) for name, words in VIEWS.items()],
        "chips": [(FILTERS[name].get(value, value), link(**{name: ""})) for name, value in filters.items()],
    }
    if "airport" not in filters:
        context["table"] = _sums(run, view, filters, "airport", Airport, link)
    elif "aircraft_type" not in filters:
        context["table"] = _sums(run, view, filters, "aircraft_type", AircraftType, link)
    else:
        context |= _movements(request, run, view, filters, link)
    subject = (
        " at ".join(filters[name] for name in ("aircraft_type", "airport") if name in filters) or "Airports"
    )
    return page(request, "reports/breakdown.html", f"{subject}, {run.year}", **context)


def _sums(
    run: Run, view: str, filters: dict[str, str], key: str, model: Any, link: Callable[..., str]
) -> Any:
    rows = results_of(run).by(view, [key, "movement", "mode", "assumed"], **filters)
    counted = tables.counted_rows(rows, view, of_each_phase=filters.get("phase") == CRUISE)
    sums = rows.assign(**counted).groupby(key)[[*counted, *estimated_in(rows)]].sum()
    names = dict(model.objects.filter(pk__in=list(sums.index)).values_list("pk", "name"))
    return mass_table(
        f"By {key.replace('_', ' ')}",
        sums.sort_values("fuel_kg", ascending=False).reset_index(),
        [key.replace("_", " ").capitalize()],
        lambda row: [Cell(row[key], link(**{key: row[key]}), names.get(row[key], "Not known"))],
        list(counted),
        notes=assumptions_in(rows),
    )


def _movements(
    request: HttpRequest, run: Run, view: str, filters: dict[str, str], link: Callable[..., str]
) -> Any:
    """Single movements are recomputed from the run's record, a month at a time."""
    rows = results_of(run).by(
        view, ["month", "assumed"], **{k: v for k, v in filters.items() if k != "month"}
    )
    months = sorted(set(rows["month"]))
    month = int(filters.get("month") or min(months, default=1))
    record = record_of(run)
    legs, names = _legs(record, run.year, view, filters, month), record.engine_names
    shown = Paginator(range(len(legs)), PER_PAGE).get_page(request.GET.get("page"))

    def leading(leg: Any) -> list[object]:
        to = f"{reverse('admin:flights_movement_change', args=[leg['id']])}?run={run.pk}"
        route = "Circuit" if leg["is_circuit"] else f"{leg['origin']} to {leg['destination']}"
        return [
            Cell(leg["date"].date().isoformat(), to) if leg["id"] > 0 else Cell("Filled", note="in no log"),
            route,
            leg["registration"],
            Cell(named(leg["engine"], names), note=leg["basis"]),
        ]

    title = f"Movements in {calendar.month_name[month]}"
    notes = ["The total is that of the whole month.", *assumptions_in(rows)]
    on_page, totals = legs.iloc[list(shown)], legs[["count", *estimated_in(legs)]].sum()
    return {
        "months": [(calendar.month_abbr[each], link(month=each), each == month) for each in months],
        "table": mass_table(
            title, on_page, ["Date", "Route", "Registration", "Engine"], leading, ["count"], totals, notes
        ),
        "shown": shown,
        "page_url": link(month=month),
    }


def _legs(record: Record, year: int, view: str, filters: dict[str, str], month: int) -> pd.DataFrame:
    batches = (part.at(record, filters["airport"]) for part in parts_of_month(record, year, month))
    parts = [_wanted_legs(calculation, view, filters) for calculation in replay(record, batches)]
    if not parts:
        return pd.DataFrame(columns=["count", *record.rules.quantities])
    return pd.concat(parts, ignore_index=True).sort_values(["date", "minute_of_day", "id"])


def _wanted_legs(calculation: Calculation, view: str, filters: dict[str, str]) -> pd.DataFrame:
    wanted, masses = _share_of(calculation, view, filters["airport"], filters.get("phase", ""))
    legs = calculation.legs.assign(
        **{name: calculation.of_aircraft(name) for name in (*OF_AIRCRAFT, "engine")},
        **{name: each * calculation.legs["count"] for name, each in masses.items()},
    )
    for name in filters.keys() & {"scope", *OF_AIRCRAFT}:
        wanted = wanted & (legs[name] == filters[name]).to_numpy()
    return legs[wanted]


def _share_of(calculation: Calculation, view: str, airport: str, phase: str) -> tuple[Flags, Masses]:
    """The legs that count at the airport in this view and phase, and what one flight of each adds."""
    if view == PLACE:
        modes = calculation.modes_at(airport)
        is_there = np.any(list(modes.values()), axis=0)
        return is_there & (phase != CRUISE), calculation.lto_masses_kg(modes)
    legs = calculation.legs
    starts_there = (legs["is_stage"] & (legs["origin"] == airport)).to_numpy()
    cruise = calculation.cruise
    if phase == CRUISE:
        return starts_there & (cruise.basis != NONE), cruise.masses_kg
    lto_kg = calculation.lto_masses_kg()
    if phase == LTO:
        return starts_there, lto_kg
    return starts_there, {name: lto_kg[name] + cruise.masses_kg[name] for name in lto_kg}
