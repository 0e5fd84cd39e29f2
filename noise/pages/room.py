"""A room's report."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from noise.models import Room, RoomPart
from noise.models.rooms import RoomResult
from noise.pages.parts import db, facts_of, form_url, heading, left_out
from tabular.errors import plural
from web.layout import Buttons, Notice
from web.pages import page
from web.parts import Cell, Facts, Table

LEFT_OUT = [
    "Roofs are taken from Maack's tables (ITA Wiesbaden). Rafter roofs have 20 cm of fibre insulation; "
    "other thicknesses, and insulation above the rafters, are not covered.",
    "Flanking paths, leaks and workmanship are left out, and no safety margin is subtracted.",
    "The requirement is used as entered, with no correction for the room's size or use.",
    "Assumed: the tables' C and Ctr also hold for other linings, resilient bars and clay tiles.",
]


def verdict_in_words(room: Room, result: RoomResult) -> str:
    side = "above" if result.is_met else "below"
    return (
        f"{'Met' if result.is_met else 'Not met'}: {room.get_judged_by_display()} is "
        f"{abs(result.margin_db):.2f} dB {side} the requirement of {room.requirement_db:g} dB."
    )


def _cells(part: RoomPart, share_pct: float) -> list[object]:
    details = {
        plural(part.boards or 0, "board"): part.boards,
        f"lining of {part.lining_kg_m2 or 0:g} kg/m²": part.lining_kg_m2,
        "resilient bars": part.resilient_bars,
        "clay tiles": part.clay_tiles,
    }
    rw_db, c_db, ctr_db = part.insulation()
    built = Cell(
        part.get_construction_display(), note=", ".join(text for text, has in details.items() if has)
    )
    return [part, built, f"{part.area_m2:g}", *map(db, (rw_db, c_db, ctr_db, rw_db + ctr_db, share_pct))]


@require_safe
def show(request: HttpRequest, number: int) -> HttpResponse:
    room = get_object_or_404(Room, pk=number)
    parts: list[Any] = [Buttons({"Edit": form_url(room)}, can_print=True)]
    if result := room.result():
        stored = list(room.parts.all())
        figures = ("Area, m²", "Rw, dB", "C, dB", "Ctr, dB", "Rw + Ctr, dB", "Sound let in, %")
        rows = [_cells(*pair) for pair in zip(stored, result.shares_pct, strict=True)]
        total = ["Combined", "", f"{sum(part.area_m2 for part in stored):g}", db(result.rw_db), "", ""]
        total += [db(result.rw_ctr_db), "100.0"]
        parts.append(Notice(verdict_in_words(room, result), "success" if result.is_met else "error"))
        parts.append(Table("Outer shell", ["Part", "Construction", *map(heading, figures)], rows, total, 2))
    else:
        parts.append(Notice("The room has no parts yet. Edit it, and add its roof, walls and windows."))
    parts += [Facts("Room", facts_of(room, ["requirement_db", "judged_by", "remarks"])), left_out(LEFT_OUT)]
    return page(request, "web/parts_page.html", f"Sound insulation: {room}", parts=parts)
