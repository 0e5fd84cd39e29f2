from typing import Any

from django import template
from django.forms import BoundField

from web import wording

register = template.Library()


@register.filter
def translated(value: Any) -> Any:
    """Markup stays as it is. A template's own literals count as markup too, unless they have no tag."""
    is_markup = hasattr(value, "__html__") and ("<" in value or "&" in value)
    return value if is_markup or not wording.is_translating() else wording.translated(value)


@register.filter
def with_translated_choices(field: BoundField) -> BoundField:
    widget = field.field.widget
    if hasattr(widget, "choices") and wording.is_translating():
        widget.choices = [(value, wording.translated(label)) for value, label in widget.choices]
    if message := widget.attrs.get("data-too-large"):
        widget.attrs["data-too-large"] = wording.translated(message)
    return field
