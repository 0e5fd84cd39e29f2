"""Engines, or versions of one, side by side."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from engines import sheets
from engines.catalogue import Catalogue
from engines.measurement.exhaust import INDICES
from engines.models import DataSheet, load_catalogue
from engines.sheets import Sheet
from engines.versions import SheetVersion
from reports.pages.data_sheet import address_of, identity
from reports.pages.sheet_totals import TOTALS, AsFlown, as_flown
from web.figures import exact, figure
from web.layout import Buttons, InPairs, Notice
from web.pages import page
from web.parts import Cell, Chart, Table

MOST_ENGINES = 4


def _find(text: str, catalogue: Catalogue) -> Sheet | None:
    """A UID or a name, or a UID with a version: PF12 v1."""
    found = re.fullmatch(r"(\S+) v([0-9]{1,6})", text)
    if found and (sheet := catalogue.sheets.get(found[1]) or catalogue.sheets.get(found[1].upper())):
        version = SheetVersion.objects.filter(sheet__uid=sheet.uid, number=found[2]).first()
        return version.as_sheet() if version else sheet if sheet.version == int(found[2]) else None
    sheet = catalogue.find(text[:200])
    return sheet if sheet and sheet.uid in catalogue.sheets else None


def _beside_the_first(values: Sequence[float | None], form: Callable[[float], str] = figure) -> list[Cell]:
    first = values[0]
    return [
        Cell(
            "" if value is None else form(value),
            note=f"{value / first - 1:+z,.1%}" if place and first and value is not None else "",
        )
        for place, value in enumerate(values)
    ]


def _parts(flown: list[AsFlown]) -> list[Any]:
    numbers = dict(DataSheet.objects.filter(uid__in=[f.sheet.uid for f in flown]).values_list("uid", "pk"))
    short = [f"{each.sheet.uid} v{each.sheet.version}" for each in flown]
    names = [
        Cell(each.sheet.name, address_of(numbers[each.sheet.uid], each.sheet.version), note)
        for each, note in zip(flown, short, strict=True)
    ]
    facts = [identity(each.sheet) | {"Source": each.sheet.source, "Estimate": each.note} for each in flown]
    rows = [[name, *(each[name] for each in facts)] for name in facts[0] if any(each[name] for each in facts)]
    parts: list[Any] = [Table("Engines", ["", *names], rows, labels=len(flown) + 1)]

    totals, tables = [each.totals() for each in flown], []
    for phase in dict.fromkeys(phase for each in totals for phase in each):
        masses = [
            [f"{label}, {unit}", *_beside_the_first([each.get(phase, {}).get(name) for each in totals])]
            for name, (label, unit) in TOTALS.items()
        ]
        tables.append(Table(f"{phase} of one engine", ["", *short], masses))
    charts = [
        Chart(
            f"{label} in an LTO",
            unit,
            short,
            {label: [each["LTO"][name] for each in totals]},
            horizontal=True,
        )
        for name, (label, unit) in TOTALS.items()
        if name in ("fuel_kg", "nox_kg", "co_kg", "hc_kg")
    ]
    parts.append(InPairs(charts))
    for group in (tables, [Notice(" ".join(_notes(flown)))], _by_mode(flown, short)):
        parts += [InPairs(group)] if len(flown) == 2 and len(group) > 1 else group
    return parts


def _notes(flown: list[AsFlown]) -> list[str]:
    notes = ["The percentages are differences from the first engine."]
    if len({tuple(each.cycle.minutes) for each in flown}) > 1:
        notes.append("Each engine flies the LTO of its own class, and their times differ.")
    for each in flown:
        assumed = {
            "times": each.cycle.assumed,
            "SO₂": each.fuel.so2_assumed,
            "soot": each.engine.soot_assumed,
            "particles": each.engine.particles_assumed,
        }
        if names := [name for name, is_assumed in assumed.items() if is_assumed]:
            notes.append(f"Assumed for {each.sheet.uid}: {', '.join(names)}.")
        if any(figures.estimated for figures in each.modes.values()):
            notes.append(f"The cruise of {each.sheet.uid} is estimated.")
    return list(dict.fromkeys(notes))


def _by_mode(flown: list[AsFlown], header: list[str]) -> list[Table]:
    modes = {mode: label for mode, label in sheets.MODES.items() if any(mode in each.modes for each in flown)}

    def table(title: str, cell: Callable[[AsFlown, str], object]) -> Table:
        rows = [
            [label, *(cell(f, mode) if mode in f.modes else "" for f in flown)]
            for mode, label in modes.items()
        ]
        return Table(title, ["Mode", *header], rows)

    def index(name: str) -> Callable[[AsFlown, str], str]:
        return lambda each, mode: figure(getattr(each.modes[mode], name))

    return [
        table("Time, min", lambda each, mode: f"{each.minutes(mode):g}"),
        table("Fuel flow, kg/s", lambda each, mode: exact(float(f"{each.modes[mode].fuel_flow_kg_s:.4g}"))),
        *(table(f"{label}, g/kg", index(name)) for name, label in INDICES.items()),
        table("Soot, mg/kg", AsFlown.soot),
        table("Particles per kg", AsFlown.particles),
    ]


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    catalogue = load_catalogue()
    asked = list(filter(None, map(str.strip, request.GET.getlist("engine"))))
    found = {text: _find(text, catalogue) for text in asked[:MOST_ENGINES]}
    parts: list[Any] = [
        Notice(f"No data sheet has the UID or name {t}.", "error") for t, s in found.items() if not s
    ]
    if len(asked) > MOST_ENGINES:
        parts.append(Notice(f"A page holds {MOST_ENGINES} engines, so the others are left out.", "warning"))
    shown = list({(sheet.uid, sheet.version): sheet for sheet in found.values() if sheet}.values())
    if len(shown) < 2:
        parts.append(
            Notice("Name two engines or more, by UID or name. For an earlier version, write PF12 v1.")
        )
    else:
        parts += [Buttons({}, can_print=True), *_parts(as_flown(shown))]
    texts = [*asked, *[""] * MOST_ENGINES][:MOST_ENGINES]
    context = {"texts": texts, "sheets": catalogue.sheets.values(), "parts": parts}
    return page(request, "reports/engine_comparison.html", "Engines side by side", **context)
