"""What the noise reports share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Model
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from web.parts import Cell


@dataclass(frozen=True)
class Drawn:
    """A part with a template of its own."""

    template: str
    context: dict[str, Any]

    def html(self) -> SafeString:
        return render_to_string(f"noise/{self.template}.html", self.context)


def left_out(texts: Sequence[str]) -> Drawn:
    return Drawn("left_out", {"texts": texts})


def db(value: float | None, places: int = 1, sign: str = "") -> str:
    return "" if value is None or not math.isfinite(value) else f"{value:{sign}z.{places}f}"


def heading(label: str) -> Cell:
    """A field's label, with the unit under it."""
    name, _, unit = label.removeprefix("or ").partition(", ")
    return Cell(capfirst(name), note=unit)


def shown(row: Model, name: str) -> str:
    if display := getattr(row, f"get_{name}_display", None):
        return display() or ""
    value = getattr(row, name)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return f"{value:.10g}" if isinstance(value, float) else str(value or "")


def label(model: Any, name: str) -> str:
    return str(model._meta.get_field(name).verbose_name)


def facts_of(row: Model, names: Iterable[str]) -> dict[str, object]:
    """Those that are filled in."""
    return {capfirst(label(row, name)) or "": text for name in names if (text := shown(row, name))}


def form_url(row: Model) -> str:
    return reverse(f"admin:noise_{row._meta.model_name}_change", args=[row.pk])
