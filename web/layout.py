"""Parts that stand around a page's tables and charts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from web.wording import translated


@dataclass(frozen=True)
class Buttons:
    """Links, by their texts."""

    links: Mapping[str, str]
    primary: str = ""
    can_print: bool = False

    def html(self) -> SafeString:
        return render_to_string("web/buttons.html", vars(self))


@dataclass(frozen=True)
class Notice:
    text: str
    level: str = ""  # success, warning or error

    def html(self) -> SafeString:
        return format_html('<p class="sk-notice {}">{}</p>', self.level, translated(self.text))


@dataclass(frozen=True)
class InPairs:
    parts: Sequence[Any]

    def html(self) -> SafeString:
        inner = format_html_join("", "{}", ((part.html(),) for part in self.parts))
        return format_html('<div class="sk-grid pairs">{}</div>', inner)
