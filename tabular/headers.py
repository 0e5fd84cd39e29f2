"""Finds the header among the first rows of a table. It may take two rows."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from tabular.moments import looks_like_date, months_across
from tabular.table import header_key

HEADER_WITHIN_LINES = 30
LONGEST_CELL = 200  # of a longer one, only the start is looked at

Rows = Sequence[Sequence[str]]


class Header(NamedTuple):
    names: list[str]
    first_row: int
    last_row: int


def best_row(rows: Rows, keys: set[str]) -> tuple[int, int]:
    """The best row's score and index. It takes two known columns, or else three words, to be a header.

    A row that holds a date is data, and nothing below a full row of data can be the header.
    """
    scores = []
    for row in rows[:HEADER_WITHIN_LINES]:
        cells = [cell[:LONGEST_CELL] for cell in row if cell.strip()]
        if _names_months(cells, keys):
            scores.append(len(cells))
        elif any(map(looks_like_date, cells)):
            if len(cells) >= 3 and 2 * len(cells) > max(map(len, rows[:HEADER_WITHIN_LINES])):
                break
            scores.append(0)
        elif keys:
            known = len(_known(cells, keys))
            scores.append(known if known >= 2 else 0)
        else:
            scores.append(len(cells) if len(cells) >= 3 and _are_words(cells) else 0)
    best = max(scores, default=0)
    return best, scores.index(best) if best else 0


def find_header(rows: Rows, keys: set[str], merged_down: Collection[int] = ()) -> Header | None:
    """`merged_down` are the rows that have a cell merged with the one below it."""
    if header := _months_over_columns(rows):
        return header
    score, best = best_row(rows, keys)
    if not score:
        return _known_only_together(rows, keys)
    for upper in (best, best - 1):
        if upper < 0 or upper + 1 >= len(rows) or not _may_be_one_header(rows[upper], rows[upper + 1]):
            continue
        names = _joined_names(rows[upper], rows[upper + 1], keys)
        knows_more = len(_known(names, keys)) > len(_known(rows[best], keys))
        tells_apart = upper < best and _has_twins(rows[best], keys) and not _has_twins(names, keys)
        if knows_more or tells_apart or upper in merged_down:
            return Header(names, upper, upper + 1)
    return Header([" ".join(name.split()) for name in rows[best]], best, best)


def _names_months(cells: Sequence[str], keys: set[str]) -> bool:
    """As `Type, 2024-01, 2024-02`. Such a header is taken only where no row has two known columns."""
    if keys:
        return False
    has_words = any(re.match(r"[^\W\d]", cell) for cell in cells)
    months = months_across(cells)
    others = [cell for cell in cells if cell not in months]
    return has_words and (len(months) > len(others) or (bool(months) and _are_titles(others)))


def _are_titles(cells: Sequence[str]) -> bool:
    """A row of data would have a figure in a type, a registration or a time."""
    return all(re.fullmatch(r"[^\W\d][^\d-]*", cell) for cell in cells)


def _months_over_columns(rows: Rows) -> Header | None:
    """As `Jan` and `Feb`, each above `Arrivals` and `Departures`."""
    for number, (upper, lower) in enumerate(pairwise(rows[:HEADER_WITHIN_LINES])):
        months = months_across([cell[:LONGEST_CELL] for cell in upper if cell.strip()])
        below = {under.strip() for above, under in zip(upper, lower, strict=False) if above in months}
        if len(below) == 1 and _are_titles(list(below)):
            return Header(_joined_names(upper, lower, set()), number, number + 1)
    return None


def _known_only_together(rows: Rows, keys: set[str]) -> Header | None:
    for upper, pair in enumerate(pairwise(rows[:HEADER_WITHIN_LINES])):
        if keys and _may_be_one_header(*pair):
            names = _joined_names(*pair, keys)
            if len(_known(names, keys)) >= 3:
                return Header(names, upper, upper + 1)
    return None


def _known(names: Sequence[str], keys: set[str]) -> set[str]:
    return keys & {header_key(name) for name in names if name}


def _are_words(cells: Sequence[str]) -> bool:
    return all(re.search(r"[^\W\d]", cell) for cell in cells)


def _has_twins(names: Sequence[str], keys: set[str]) -> bool:
    counts = Counter(header_key(name) for name in names if name)
    return any(count > 1 for key, count in counts.items() if key in keys)


def _may_be_one_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """A title is a single cell, and a row of data has figures or dates."""
    above = [cell for cell in upper if cell.strip()]
    below = [cell[:LONGEST_CELL] for cell in lower if cell.strip()]
    if len(above) < 2 or not below:
        return False
    return _are_words(below) and not any(map(looks_like_date, above + below))


def _joined_names(upper: Sequence[str], lower: Sequence[str], keys: set[str]) -> list[str]:
    """A name in the upper row also stands over the columns to its right, up to the next name."""
    uses = Counter(header_key(name) for name in lower if name)
    names, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        above, below = " ".join(above.split()), " ".join(below.split())
        if not below:
            names.append(above)
            group = ""
            continue
        group = above or group
        choices = [f"{group} {below}".strip(), f"{below} {group}".strip()]
        if uses[header_key(below)] == 1:
            choices.append(below)
        names.append(next((name for name in choices if header_key(name) in keys), choices[0]))
    return names
