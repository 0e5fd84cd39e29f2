"""The parts that pages are made of. Each renders itself, and escapes its texts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString

from web.figures import figure
from web.wording import translated


@dataclass(frozen=True)
class Cell:
    text: object
    link: str = ""
    note: str = ""  # in small print under the text
    style: str = ""


@dataclass(frozen=True)
class Tick:
    """A cell with a checkbox, for a table inside a form."""

    name: str
    value: str
    label: str


def verbatim(text: object) -> SafeString:
    """A user's own text, which is never translated."""
    return format_html('<span translate="no">{}</span>', text)


def _cell(value: object) -> Cell | Tick:
    return value if isinstance(value, Cell | Tick) else Cell(value)


@dataclass(frozen=True)
class Table:
    """The first `labels` columns hold words; the others hold figures, and are set to the right."""

    title: str
    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    total: Sequence[object] = ()
    labels: int = 1
    notes: Sequence[str] = ()
    empty: str = "Nothing to show."

    def html(self) -> SafeString:
        header, total, *rows = ([*map(_cell, row)] for row in (self.header, self.total, *self.rows))
        return render_to_string(
            "web/table.html", {"table": self, "header": header, "rows": rows, "total": total}
        )


@dataclass(frozen=True)
class Facts:
    title: str
    facts: Mapping[str, object]

    def html(self) -> SafeString:
        facts = [(name, _cell(value)) for name, value in self.facts.items()]
        return render_to_string("web/facts.html", {"title": self.title, "facts": facts})


@dataclass(frozen=True)
class Chart:
    """Bars, with the same figures as a table for those who cannot see them. A label may lead somewhere."""

    title: str
    unit: str
    labels: Sequence[str]
    series: Mapping[str, Sequence[float]]
    links: Sequence[str] = ()
    horizontal: bool = False
    stacked: bool = True
    colours: Mapping[str, int] = field(default_factory=dict)  # places in the palette, by series

    def html(self) -> SafeString:
        links = self.links or [""] * len(self.labels)
        rows = [
            [Cell(label, link), *(figure(values[row]) for values in self.series.values())]
            for row, (label, link) in enumerate(zip(self.labels, links, strict=True))
        ]
        table = Table("", ["", *(Cell(name, note=self.unit) for name in self.series)], rows)
        data: dict[str, Any] = vars(self) | {
            "title": translated(self.title),
            "labels": list(map(translated, self.labels)),
            "series": {translated(name): list(values) for name, values in self.series.items()},
            "colours": {translated(name): place for name, place in self.colours.items()},
        }
        if self.horizontal and len(self.series) == 1:  # a bar too short to see still shows its figure
            data["captions"] = [translated(row[1]) for row in rows]
        return render_to_string("web/chart.html", {"chart": data, "data": data, "table": table})
