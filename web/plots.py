"""A chart of points and lines on two scales. `plots.js` draws it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

DOTS, RINGS, CROSSES, LINE, DASHES, INTERVALS = "dots", "rings", "crosses", "line", "dashes", "intervals"


@dataclass(frozen=True)
class Series:
    """Each of the `INTERVALS` is two points in a row."""

    name: str
    style: str
    points: Sequence[tuple[float, float]]
    colour: int = 0  # a place in the palette


@dataclass(frozen=True)
class Plot:
    """Its figures belong in a table on the same page. `labels` name the places 0, 1, 2... along it."""

    title: str
    unit: str
    series: Sequence[Series]
    along: str = ""
    labels: Sequence[str] = ()

    def html(self) -> SafeString:
        return render_to_string("web/plot.html", {"plot": self, "data": asdict(self)})
