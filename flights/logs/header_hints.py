"""What the words within an unknown header hint at. The words are in `data/layouts.toml`."""

import re

from flights.logs.layouts import declared
from tabular.moments import without_accents


def hints_of(header: str) -> set[str]:
    """`towPlaneType` hints at `tug` and at `aircraft_type`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_accents(header))
    words = " ".join(re.findall(r"[^\W\d_]+", spaced.casefold()))
    return {hint for hint, patterns in declared().hints.items() if re.search("|".join(patterns), words)}
