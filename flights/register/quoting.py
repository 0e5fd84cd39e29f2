"""Which cells a message may quote. If a row's cells have slipped, its owner may stand in any column.

A job stores its refusal and its warnings, and owners are never stored.
"""

import re

from flights.register.marks import looks_like_mark
from tabular.moments import looks_like_date
from tabular.table import ERROR_CELL, Table

WITHHELD = "(text)"
_WORD = re.compile(r"[^\W\d_]{2,}")
_TWO_WORDS = re.compile(r"\b[^\W\d_]{2,}[ ,.]+[^\W\d_]{2,}\b")
_SURELY_A_MARK = re.compile(r"[A-Z0-9]{1,2}-.*|.*[0-9].*")  # ANNA-LENA has the shape of a mark too


def may_hold_owners(table: Table) -> bool:
    """Any column that is not read may. So may the makers, since a homebuilt's maker is often its owner."""
    return table.has_unread_columns() or "manufacturer" in table


def may_be_a_name(cell: str, table: Table) -> bool:
    cell = cell.strip()
    if _TWO_WORDS.search(cell):
        return True
    is_mark = looks_like_mark(cell) and _SURELY_A_MARK.fullmatch(cell)
    if is_mark or looks_like_date(cell) or ERROR_CELL.fullmatch(cell):
        return False
    return bool(_WORD.search(cell)) and may_hold_owners(table)
