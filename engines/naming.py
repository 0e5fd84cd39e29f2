"""Engines by name, for people: in lists, and as the suggestions of a field."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from engines.models import DataSheet


def sheet_names() -> dict[str, str]:
    return dict(DataSheet.objects.order_by("name", "uid").values_list("uid", "name"))


def named(engines: str, names: Mapping[str, str]) -> str:
    """UIDs, which may be joined by +, get their names before them. Any other text stays."""
    parts = [part.strip() for part in engines.split("+")]
    if not all(part in names for part in parts):
        return engines
    return f"{' + '.join(names[part] for part in parts)} ({engines})"


def name_engines(rows: Sequence[Any]) -> None:
    """Gives each row `engine_in_words`."""
    names = sheet_names()
    for row in rows:
        row.engine_in_words = named(row.engine, names)


class EngineInput(forms.TextInput):
    """It takes any text, since a register may name an engine that has no data sheet."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        names = sheet_names()
        options = format_html_join("", '<option value="{}">{}</option>', names.items())
        field = super().render(name, value, {**(attrs or {}), "list": f"{name}_sheets"}, renderer)
        chosen = format_html(' <span class="sk-small">{}</span>', names[value]) if value in names else ""
        return format_html('{}<datalist id="{}_sheets">{}</datalist>{}', field, name, options, chosen)
