"""What the mapper's page shows of a register, and what it suggests. Neither holds anything of owners.

Any column that is not understood may be about owners, so no cell of such a column is sampled.
"""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from engines.models import load_catalogue
from flights.models import AircraftType
from flights.register.layouts import Headers, Layout
from flights.register.marks import looks_like_mark
from flights.register.vocabulary import is_about_owners, vocabulary
from tabular.moments import looks_like_date
from tabular.table import Table, header_key

SAMPLED_COLUMNS = 200
SAMPLED_LENGTH = 60
TESTED_VALUES = 20
SHOWN_VALUES = 4
SHARE_THAT_MUST_MATCH = 0.6
SIMILAR_FROM = 0.8

Test = Callable[[str], object]
# What the cells must look like, if a header is only similar to a usual one.
SHAPES: dict[str, Test] = {
    "valid_from": looks_like_date,
    "valid_to": looks_like_date,
    "engine_count": re.compile(r"[0-8]").fullmatch,
    "mtom_kg": re.compile(r"[0-9][0-9.,' ]+").fullmatch,
    "model": re.compile(r"[0-9]").search,
}


@dataclass(frozen=True)
class Sample:
    """It is empty for the FAA's files, whose columns are fixed."""

    columns: list[tuple[str, list[str]]] = field(default_factory=list)  # each header with some values
    suggested: Headers = field(default_factory=dict)
    about_owners: int = 0  # the number of such columns
    prefix: str = ""


def sample_of(table: Table, layout: Layout) -> Sample:
    values = {}
    for position, header in enumerate(table.header[:SAMPLED_COLUMNS]):
        if header and not is_about_owners(header):
            texts = map(str.strip, table.cells[position].unique()[:TESTED_VALUES])
            values[header] = [text[:SAMPLED_LENGTH] for text in texts if text]
    as_written = {header_key(header): header for header in values}
    read = {name: as_written.get(header_key(header), "") for name, header in layout.headers.items()}
    suggested = {name: header for name, header in read.items() if header}
    if not layout.mapping.columns:
        suggested = _with_guesses(suggested, values)
    # The maker of a homebuilt aircraft is often its owner.
    shown = {header for name, header in suggested.items() if name != "manufacturer"}
    return Sample(
        columns=[
            (header, cells[:SHOWN_VALUES] if header in shown else []) for header, cells in values.items()
        ],
        suggested=suggested,
        about_owners=sum(map(is_about_owners, table.header)),
        prefix=layout.mapping.prefix,
    )


def _mostly(test: Test, cells: list[str]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > SHARE_THAT_MUST_MATCH * len(cells)


def _with_guesses(recognised: Headers, values: dict[str, list[str]]) -> Headers:
    designators = set(AircraftType.objects.values_list("designator", flat=True))
    catalogue = load_catalogue()
    by_cells: dict[str, Test] = {
        "registration": looks_like_mark,
        "aircraft_type": designators.__contains__,
        "engine": lambda cell: re.search(r"\w-?[0-9]{2}", cell) and catalogue.installed(cell),
    }
    headers = dict(recognised)
    for name, test in (by_cells | SHAPES).items():
        usual = list(map(header_key, vocabulary().columns[name]))
        for header, cells in values.items():
            if name in headers or header in headers.values():
                continue
            is_similar = difflib.get_close_matches(header_key(header), usual, cutoff=SIMILAR_FROM)
            if (name in by_cells or is_similar) and _mostly(test, cells):
                headers[name] = header
    return headers
